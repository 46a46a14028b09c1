#!/bin/sh
# make demo: one small town, asked all four questions.
set -eu

# ask QUESTION TOOL
ask() {
    printf '\n%s\n$ graph-gen example town | %s\n' "$1" "$2"
    result=$(graph-gen example town | "$2")
    printf '%s\n' "$result" | grep -E '^# value |^[^#]' | expand -t 20
}

echo '$ graph-gen example town'
graph-gen example town

ask 'How soon can I be sure to arrive? Take the ring road.' rsp-solve
ask 'What is my best chance to arrive within 20 minutes? Go by the market.' rsmdp-solve
ask 'What is quickest on average? Try the bridge, and turn off if it is raised.' ctp-solve
ask 'How many minutes can a taxi bill, if it is stopped at the worst time, after 4 roads on average?' \
    efh-solve
