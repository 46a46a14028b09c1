#!/usr/bin/env bats
# What the README, the man pages and the examples' comments say must be so.
load helpers

@test "the README's examples print what it shows" {
    oracle examples "$ROOT/README.md"
}

@test "the man pages' examples print what they show" {
    oracle examples "$ROOT"/man/*.[1-9]
}

@test "the demo asks the town all four questions" {
    run -0 sh "$ROOT/data/demo.sh"
    same "$(sed -n 's/^ *# value //p' <<<"$output" | paste -s -d ' ' -)" '24 0.8 14.8 54.6'
}

@test "each example has the answers that its comments give" {
    oracle claims "$ROOT"/data/*.edges
}
