#!/usr/bin/env bats
# graph-gen convert.
load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# converts 'ROW;...' 'ROW;...' OPTION...
converts() {
    run -0 --separate-stderr graph-gen convert "${@:3}" < <(tr ';' '\n' <<<"$1")
    same "$(grep -v '^#' <<<"$output" | sed 1d | tr '\t' ' ' | paste -s -d ';' -)" "$2"
}

@test "random models with awkward names survive both formats" {
    oracle gen lossless
}

@test "observations, delays, blocks and rounding agree with exact arithmetic" {
    oracle gen changes
}

@test "rows keep their order, so that parallel roads keep their names" {
    converts 'c d 1;b a 7;a b 3;c a 1' 'c d 1;b a 7;a b 3;c a 1' --undirected
    run -0 rsp-solve --start a --goal b --format json <<<"$output"
    holds '.nodes[] | select(.node == "a") | .action == "b#2"'
}

@test "a delay joins equal costs, and may be repeated" {
    converts 'a b 0;a c inf;a d 1:0.5|3:0.5' 'a b 0;a c +inf;a d 1:0.4|3:0.5|9:0.1' --delay 3:0.2
    converts 'a b 1' 'a b 1:0.25|2:0.5|4:0.25' --delay 2:0.5 --delay 2:1/2
}

@test "a block is an infinite cost" {
    converts 'a b 2' 'a b 2:0.9|+inf:0.1' --block 0.1
}

@test "rounding comes after a delay" {
    converts 'a b 0.4;a c -2.5' 'a b 0:0.5|1:0.5;a c -8:0.5|-3:0.5' --round 0 --delay 3:0.5
}

@test "rounding mends costs that no solver can hold" {
    printf 'a b 1e30\nb c 0.1234567890123456789012345678901234567890123\n' >wide
    run -3 --separate-stderr graph-gen convert wide
    says --round
    converts "$(cat wide)" 'a b 1000000000000000000000000000000;b c 0.12' --round 2
}

@test "a road takes the distribution of its observations, and others keep their costs" {
    printf 'from,to,cost\na,b,3\na,b,5\nb,a,8\na,b,3\na,x,1\na,x,2\n' >seen
    converts 'a b 1;b c 1:0.5|2:0.5' 'a b 3:2/3|5:1/3;b c 1:0.5|2:0.5' --observations seen
    says "seen:4: " "from 'b' to 'a'" "seen:6: " "its 2 observations"
    converts 'a b 1;a x 7' 'a b 3:0.5|5:0.25|8:0.25;a x 1:0.5|2:0.5' --observations seen -u
    same "${stderr?}" ''
}

@test "an action tells parallel roads apart" {
    printf 'from to cost action\na b 4 b\na b 6 b#2\n' >seen
    converts 'a b 1;a b 2' 'a b 4;a b 6' --observations seen
    same "${stderr?}" ''
    echo 'a b 4' >seen
    converts 'a b 1;a b 2' 'a b 4;a b 4' --observations seen
    says '2 roads' 'action column'
}

@test "many observations that match nothing make few warnings" {
    seq 100 | sed 's/.*/a & 1/' >seen
    converts 'a 1 5' 'a 1 1' --observations seen
    says '99 of the 100 observations'
    (($(wc -l <<<"${stderr?}") == 11))
}

@test "zones and counted nodes of other formats are kept" {
    printf '<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<END OF METADATA>\n' >net.tntp
    printf '%s %s 1 1 %s 0 0 ;\n' 1 2 1 2 4 1 1 3 5 3 4 5 >>net.tntp
    same "$(graph-gen convert -s 1 -g 4 net.tntp | rsp-solve --format value)" 10
}

@test "a label becomes goals, now or later" {
    printf '3 2 3\n0 0 1 0.5\n0 0 2 0.5\n1 0 1 1\n' >m.tra
    printf '0="init" 1="done"\n0: 0\n1: 1\n2: 1\n' >m.lab
    run -0 graph-gen convert --goal 'done' --format json m.tra
    holds '.start == "0" and .goal == ["1", "2"]'
    same "$(graph-gen convert m.tra | rsp-solve --goal 'done' --format value)" 1
}

@test "several models need JSON, where a bad one does not stop the others" {
    echo 'a b 1' >one
    echo 'a b many' >bad
    run -1 --separate-stderr graph-gen convert --format json one bad missing one
    says bad:1: missing
    same "$(jq -c '.edges | length' <<<"$output" | paste -s -d ' ' -)" '1 1'

    echo "$output" >two
    same "$(graph-gen convert -f json --block 0.5 two | jq -c '.edges[0].cost' | uniq -c | xargs)" \
        '2 [[1,0.5],[inf,0.5]]'
    for files in two 'one one'; do
        # shellcheck disable=SC2086 # one file, or two
        run -2 --separate-stderr graph-gen convert $files
        same "$output" ''
        says '--format json'
    done
}

@test "bad options are refused before any input" {
    for option in --delay=3 --delay=3:1.5 --delay=-1:0.5 --delay=x:0.5 --block=2 --round=-1 \
        --observations=-; do
        run -2 --separate-stderr graph-gen convert "$option" </dev/null
        says "${option%=*}"
    done
}
