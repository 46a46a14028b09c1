#!/usr/bin/env bats
# graph-gen's planning domains.
load helpers

# instance FAMILY STATES ROWS LEAST-EXPECTED-COST CHANCE-WITHIN-IT
instance() {
    local model=$BATS_TEST_TMPDIR/model
    graph-gen "$1" >"$model"
    same "$(awk '/^t/ { rows++; states += !seen[$1]++ } END { print states + 1, rows }' "$model")" "$2 $3"
    near "$(rsmdp-solve --objective expected-cost --format value "$model")" "$4" 1e-6
    near "$(rsmdp-solve --budget-factor 1 --format value "$model")" "$5" 1e-6
}

@test "Crossing Traffic, instance 1" {
    instance crossing-traffic 2976 29350 4.428571 0.91
}

@test "Elevators, instance 1" {
    instance elevators 5230 62255 176.216547 0.499109
}

@test "Navigation, instance 1" {
    instance navigation 490 2919 9.566935 0.951033
}

@test "Skill Teaching, instance 1" {
    instance skill-teaching 2215 14580 3022.710075 0.564950
}

@test "in those four, a random policy earns what it does in the competition's simulator" {
    oracle gen_ippc exact_means
}

@test "the other four have the rows that a direct simulation of their rules gives" {
    oracle gen_ippc rules
}

@test "in that simulation too, a random policy earns what it does in the competition's" {
    oracle gen_ippc simulated_means
}

# SysAdmin is left out: its links show only from the third step, when it has 50 million rows.
@test "sizes beyond instance 1 draw their parameters from the seed" {
    for size in 'game-of-life --rows 1 --cols 5' 'navigation --size 5' 'skill-teaching --skills 3' \
        'reconnaissance --size 4 --objects 6' 'traffic --rows 3'; do
        read -r family options <<<"$size"
        for seed in 1 2; do
            # shellcheck disable=SC2086 # several options
            graph-gen "$family" -T 4 $options --seed $seed | sed 1d >"$BATS_TEST_TMPDIR/$seed"
        done
        run -1 cmp "$BATS_TEST_TMPDIR/1" "$BATS_TEST_TMPDIR/2"
        near "$(rsmdp-solve --budget inf --format value "$BATS_TEST_TMPDIR/2")" 1
    done
}

@test "a size that cannot fit is refused, with nothing written" {
    for size in 'game-of-life --size 3' 'game-of-life --size 30' 'reconnaissance --objects 4' \
        'sysadmin --computers 10' 'traffic --size 2' 'traffic --size 4' 'elevators --floors 100' \
        'crossing-traffic --size 100' 'navigation --horizon 1e9'; do
        # shellcheck disable=SC2086 # a family and its options
        run -4 --separate-stderr graph-gen $size
        same "$output" ''
        says --horizon --max-rows
    done
}

@test "--max-rows refuses no model that fits it" {
    for family in crossing-traffic elevators game-of-life navigation reconnaissance skill-teaching \
        sysadmin traffic; do
        for horizon in 1 2 5; do
            rows=$(graph-gen $family -T $horizon | grep -c '^t')
            graph-gen $family -T $horizon --max-rows "$rows" >/dev/null
            run -4 graph-gen $family -T $horizon --max-rows $((rows - 1))
        done
    done
}
