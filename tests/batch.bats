#!/usr/bin/env bats
# The GNU parallel recipe of hedge(7).
load helpers
load batch

teardown() {
    [ -z "${batch:-}" ] || kill -KILL "$batch" 2>/dev/null || true
}

# interrupt SIGNAL ROWS: start or resume the batch, and stop it once it has so many rows.
interrupt() {
    touch batch.rows
    bash -c "exec $(recipe parallel)" 3>&- &
    batch=$!
    while (($(wc -l <batch.rows) < $2)); do
        kill -0 "$batch"
        sleep 0.02
    done
    kill "-$1" "$batch"
    wait "$batch" || true
    batch=
}

@test "a batch of 1,000 that is killed halfway resumes, and reports each instance once" {
    batch_setup 1000
    interrupt TERM 250
    interrupt KILL 500
    (($(wc -l <batch.rows) < 1000))

    eval "$(recipe parallel)"
    batch_is_complete
    # Only the jobs that were under way can have run twice.
    (($(wc -l <batch.rows) <= 1000 + 2 * $(parallel --number-of-threads)))
}

@test "a job whose row came before its line in the log is still reported once" {
    batch_setup 50
    eval "$(recipe parallel)"
    sed '$d' batch.log >shorter
    mv shorter batch.log

    eval "$(recipe parallel)"
    same "$(($(wc -l <batch.rows)))" 51
    batch_is_complete
}

@test "a job that is killed runs again" {
    batch_setup 3
    mkdir broken
    printf '#!/bin/sh\nkill -KILL $$\n' >broken/rsp-solve
    chmod +x broken/rsp-solve
    run -3 env PATH="$PWD/broken:$PATH" bash -c "$(recipe parallel)"

    eval "$(recipe parallel)"
    batch_is_complete
}

@test "an instance that passes its limit gets a row, and is not tried again" {
    batch_setup 3
    graph-gen grid --size 200 >'maps/map 2.edges'
    command=$(recipe parallel)
    eval "${command/--memory-limit 1G/--memory-limit 2M}"
    eval "$command"

    same "$(sort batch.rows | cut -f 3 | paste -s -d ' ' -)" 'optimal error optimal'
    grep -q 'map 2.*memory' batch.rows
}
