#!/usr/bin/env bats
# rsmdp-solve on travel times: continuous laws, hours and fixed routes.
load helpers

COMMUTE=$ROOT/data/commute.edges

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# model ROW...: a file from a to z.
model() {
    printf '%s\n' '#@start a' '#@goal z' "$@" >model
}

# city SIZE: a grid whose roads have a mean and a deviation.
city() {
    graph-gen grid --size "$1" | awk '/^#@/ { print } /^[0-9]/ {
        print $1, $2, $3 "+lognormal(" 1 + NR % 7 "," 1 + NR % 5 * (NR % 3) ")" }' >city
}

@test "the error holds against closed forms" { oracle times_laws gamma_chains; }
@test "the error holds where there is a choice, by the hour too" { oracle times_laws choices; }
@test "trips on the true laws agree with the value and the costs" { oracle times_laws simulations; }
@test "every node, and many queries, get what each gets alone" { oracle times_laws many_questions; }
@test "a fixed route with laws is the best of all the routes" { oracle times_laws fixed_routes; }
@test "coarse grids drop no edge that matters" { oracle times_laws dropped_edges; }
@test "hours, waiting and departures agree with brute force" { oracle times hours departures; }
@test "fixed routes agree with brute force" { oracle times fixed_routes fixed_quantiles; }
@test "a printed policy or route attains its value by the hour" { oracle times replays; }

@test "a sure route that just fits counts in full, whatever its digits" {
    model 'a b 3.14159265' 'b z 1.41421356' 'a z gamma(4,3)'
    run -0 rsmdp-solve -b 4.55580621 -f json model
    holds '.value == 1 and .error == 0 and .route == ["a", "b", "z"]'
    run -0 rsmdp-solve --quantile 0.99 -f json model
    holds '(.value - 4.55580621 | fabs) <= .error'
    model 'a b 3.1:0.8|inf:0.2' 'b z 4.2' 'a z gamma(40,3)'
    run -0 rsmdp-solve -b 7.3 -f json model
    holds '(.value - 0.8 | fabs) < 1e-12'
    run -0 rsmdp-solve --quantile 0.8 -f json model
    holds '.value == 7.3'
}

@test "the error owns up to a jump at the budget that no grid resolves" {
    model 'a b 3.14159265:0.8|uniform(8,9):0.2' 'b z 1.41421356'
    run -0 --separate-stderr rsmdp-solve -b 4.55580621 --tolerance 0.01 -f json model
    holds '(.value - 0.8 | fabs) <= .error'
    says 'above the tolerance'
}

@test "no budget makes an endless tail certain, but a bounded law can be" {
    model 'a z lognormal(10,2):0.8|inf:0.2'
    for p in 0.8 0.9 1; do
        run -0 rsmdp-solve --quantile $p -f json model
        holds '.value == "inf"'
    done
    model 'a b 0.1+uniform(0,0.2)' 'b z uniform(1,2)'
    run -0 rsmdp-solve --quantile 1 -f json model
    holds '.value == 2.3 and .error == 0'
}

@test "certainty is refused where the greatest draws do not decide it" {
    ask=(--unit min --arrive-by 9:00 --quantile 1 -f json model)
    model 'from to when cost' 'a b 0:00 uniform(1,10)' 'b z 0:00 100' 'b z 8:55 1'
    run -0 rsmdp-solve "${ask[@]}"
    holds '.value == 11'
    run -3 --separate-stderr rsmdp-solve "${ask[@]}" --fixed-route
    says 'quantile of 1' 99.99%
    model 'a b 0 try 0.5' 'a z uniform(1,2) try 0.5' 'b a 0'
    run -3 --separate-stderr rsmdp-solve --quantile 1 model
    says 'cycle of cost 0'
    run -0 rsmdp-solve --arrive-by 9:00 --quantile 1 --stats -f json "$COMMUTE"
    holds '.value == "inf" and .stats.grids == 0'
}

@test "of the routes that surely arrive, a traveller with no limit takes the fastest" {
    model 'a z gamma(9,1)' 'a b gamma(2,1)' 'b z gamma(2,1)' 'a z 1:0.9|inf:0.1'
    run -0 rsmdp-solve -b inf --fixed-route -f json model
    holds '.value == 1 and .route == ["a", "b", "z"]'
}

@test "with every node, no start means no value, and a policy for all states serves each" {
    printf '%s\n' 'a z gamma(3,1)' 'b z gamma(9,0.1)' 'b z gamma(8,8)' 'c z uniform(0,10.001)' >model
    run -0 rsmdp-solve -g z -b 10 --per-node -f json model
    holds '.value == null and .status == "approximate"'
    run -0 rsmdp-solve -s a -g z -b 10 --per-node --all-states -f json model
    holds '[.policy[] | select(.state == "b") | .action] == ["z#2", "z"]'
}

@test "laws of any size are solved to the same relative error" {
    for size in 1e-9 1 1e15; do
        model "a z lognormal($size,$size)"
        run -0 rsmdp-solve --quantile 0.5 -f json model
        holds "(.value - $size / (2 | sqrt) | fabs) <= .error and .error < $size / 1000"
    done
}

@test "a retry that seldom works, and a free cycle, are solved with laws" {
    model 'a z gamma(1,1) try 1e-5' 'a a gamma(1,1) try 0.99999'
    run -0 rsmdp-solve -b 1e5 -f json model
    holds '(.value - 1 + (-1 | exp) | fabs) <= .error'
    model 'a b 0' 'b a 0' 'b z uniform(0,10)'
    run -0 rsmdp-solve -b 4 --runs 20000 -f json model
    holds '(.computed - 0.4 | fabs) < 1e-6 and (.value - 0.4 | fabs) < 0.02'
}

@test "a factor multiplies the mean, and a curve with no budget nears its limit" {
    model 'a z normal(10,1):0.5|inf:0.5' 'a z uniform(0,40)'
    run -0 rsmdp-solve --budget-factor 1.5 -f json model
    holds '.budget == 30 and (.value - 0.75 | fabs) <= .error'
    run -0 rsmdp-solve --curve -f json model
    holds '.status == "approximate" and .error == 0'
    holds '.value == 1 and .curve[-1].value > 0.9998 and (.curve | map(.value) | . == sort)'
}

@test "the costs of the policy of least mean have that mean" {
    model 'a b 2+lognormal(5,4):0.9|30:0.1' 'b z gamma(3,2)'
    run -0 rsmdp-solve --objective expected-cost --cost-distribution -f json model
    holds '.value == 12.3 and (.costs | map(.cost * .prob) | add - 12.3 | fabs) < 1e-3'
}

@test "a traveller waits for the rush to end, but not on a fixed route" {
    ask=(--arrive-by 9:50 -b 24 -s ramp -f json "$COMMUTE")
    run -0 rsmdp-solve "${ask[@]}" --per-node
    holds '.nodes[] | select(.node == "town") | .action == "(wait)"'
    run -0 rsmdp-solve "${ask[@]}" -b 21 --fixed-route
    holds '.adaptive_value > 0.998 and .value < 0.98 and .route == ["ramp", "town", "work"]'
    rsmdp-solve "${ask[@]}" >saved
    run -3 --separate-stderr rsmdp-solve --at 9:00 --policy saved "$COMMUTE"
    says --arrive-by
    run -0 rsmdp-solve --arrive-by 9:50 -b 30 -f dot "$COMMUTE"
    [[ $output == *'wait if'* ]]
}

@test "a road counts for nothing before its hour, when edges are dropped" {
    model 'from to action when cost' 'a z z 0:00 40' 'a z z 8:59 5' 'a b b 0:00 1' 'a b b 8:44:53 30' 'b a a 0:00 1'
    ask=(--unit min --arrive-by 9:00 -b 17 -f value model)
    echo 'b z z 0:00 lognormal(8,9)' >>model
    alone=$(rsmdp-solve "${ask[@]}")
    seq 9 48 | awk '{ print "b z", $1, "0:00 lognormal(" $1 ",9)" }' >>model
    run -0 rsmdp-solve "${ask[@]}"
    near "$output" "$alone" 1e-4
}

@test "pooled trips give a departure time by the hour" {
    printf '%s\n' from,to,when,cost a,z,7:10,10 a,z,7:40,12 a,z,8:05,30 a,z,8:50,70 >trips
    graph-gen convert --pool --column when=when --unit min trips >pooled
    run -0 rsmdp-solve -s a -g z --arrive-by 9:00 --quantile 0.5 -f json pooled
    holds '.value == 30 and .leave_by == "08:30:00" and .status == "optimal"'
    run -0 rsmdp-solve -s a -g z --arrive-by 9:00 --quantile 1 -f json pooled
    holds '.leave_by == "07:59:00"'
}

@test "a quantile just before a period is the same for a policy, a route and the optimum" {
    ask=(--unit min --arrive-by 9:00 --quantile 0.5 model)
    for unused in 'z a 0:00 0.5' 'z a 0:00:30 1'; do
        model 'from to when cost' 'a z 0:00 3' 'a z 8:55 8' "$unused"
        rsmdp-solve "${ask[@]}" >saved
        for option in --stats --policy=saved '--route=a|z' --fixed-route; do
            run -0 rsmdp-solve "${ask[@]}" "$option" -f json
            holds '.value == 5.5 and .leave_by == "08:54:30"'
        done
    done
}

@test "each row of the queries may have its own deadline" {
    printf '%s\n' 'start goal arrive_by' 'home work 9:00' 'home work 12:00' 'ramp work 12:00' >queries
    run -0 rsmdp-solve --quantile 95% --queries queries -f value "$COMMUTE"
    near "${lines[0]}" 30.89 0.01
    near "${lines[1]}" "$(rsmdp-solve --quantile 95% --at 11:50 -f value "$COMMUTE")" 0.01
}

@test "the output is the same on any threads and instructions" {
    city 24
    for ask in '--quantile 0.9 --fixed-route' '--budget-factor 1.1 --per-node --tolerance 1e-3'; do
        # shellcheck disable=SC2086 # several words
        rsmdp-solve $ask -j 1 -f json city >one
        # shellcheck disable=SC2086
        HEDGE_PORTABLE=1 rsmdp-solve $ask -j 3 -f json city >three
        grep -q approximate one
        cmp one three
    done
}

@test "a limit leaves the grids so far, or the best route and bounds" {
    city 20
    run -0 rsmdp-solve --budget-factor 1.05 -f json city
    value=$(jq .value <<<"$output")
    run -4 --separate-stderr rsmdp-solve --budget-factor 1.05 --tolerance 1e-9 --memory-limit 12M -f json city
    holds ".status == \"approximate\" and (.value - $value | fabs) <= .error + 1e-4 and .policy != []"
    run -4 --separate-stderr rsmdp-solve --budget-factor 1.05 --tolerance 1e-9 --memory-limit 12M -f json \
        --fixed-route city
    holds ".status == \"bounded\" and .lower == .value and .lower <= .upper and .upper < $value + 0.1 and .route != []"
}

@test "a search that is stopped has a good route in hand" {
    awk 'BEGIN { for (i = 0; i < 60; i++) { a = 20 + i * 7 % 41; d = 5 + i * 4 % 15
        print i, i + 1, a; print i, i + 1, a - d ":0.5|" a + d + i % 3 ":0.5"; sum += a }
        print "#@budget", sum - 100 }' >model
    run -4 --separate-stderr rsmdp-solve -s 0 -g 60 --fixed-route --memory-limit 8M -f json model
    holds '.status == "bounded" and .fastest_value == 0 and .value > .upper / 3 and .upper <= .adaptive_value'
}

@test "work that will be long is announced" {
    model 'a z 1 try 1e-9' 'a a gamma(1,1) try 0.999999999'
    mkfifo messages
    rsmdp-solve -b 1e12 model 2>messages >/dev/null 3>&- &
    # shellcheck disable=SC2034 # says reads it
    read -r -t 60 stderr <messages || true
    kill -KILL $!
    says warning quicker
}

@test "what the grids cannot do is refused, with the mend" {
    model 'a z gamma(2,1)'
    for option in --exact --worst-policy; do
        run -3 --separate-stderr rsmdp-solve -b 3 $option model
        says --points
    done
    run -2 --separate-stderr rsmdp-solve -b 3 --arrive-by 9:00 model
    says --unit
    run -2 --separate-stderr rsmdp-solve -b 3 --arrive-by 25:61 model
    run -2 --separate-stderr rsmdp-solve -b 3 --fixed-route --per-node model
    run -2 --separate-stderr rsmdp-solve --arrive-by 9:00 --objective expected-cost "$COMMUTE"
    says --at
    run -3 --separate-stderr rsmdp-solve --arrive-by 9:00 -b 1e9 "$COMMUTE"
    says days
    model 'a z uniform(-1,1)'
    run -3 --separate-stderr rsmdp-solve -b 3 model
    says 'less than 0'
    model 'a z 1 try 0.5' 'a a 1 try 0.5'
    run -3 --separate-stderr rsmdp-solve -b 3 --fixed-route model
    says "'try'" 'several nodes'
    model 'a b 0 try 0.999999999' 'a c 0 try 1e-9' 'b a 0' 'c z gamma(2,1)'
    run -3 --separate-stderr rsmdp-solve -b 3 model
    says 'cycle of cost 0'
}

@test "options that do nothing here get a warning" {
    model 'a z gamma(2,1)'
    run -0 --separate-stderr rsmdp-solve -b 3 -a vi --resolution 1 -f json model
    says --algorithm --resolution 'no effect'
    holds '.algorithm == "grid" and (has("resolution") | not)'
    model 'a z 2'
    run -0 --separate-stderr rsmdp-solve -b 3 --tolerance 0.01 -f json model
    says --tolerance 'no effect'
    holds '.status == "optimal" and (has("tolerance") | not)'
}
