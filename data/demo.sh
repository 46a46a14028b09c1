#!/bin/sh
# make demo: one small town, asked all four questions.
set -eu

# ask QUESTION TOOL [OPTION]...
ask() {
    question=$1
    shift
    printf '\n%s\n$ graph-gen example town | %s\n' "$question" "$*"
    result=$(graph-gen example town | "$@")
    printf '%s\n' "$result" | grep -E '^# value |^[^#]' | expand -t 12
}

echo '$ graph-gen example town'
graph-gen example town

ask 'How soon can I be sure to arrive? Take the ring road.' rsp-solve
ask 'What is my best chance to arrive within 20 minutes? Go by the market.' rsmdp-solve
ask 'What is quickest on average? Try the bridge, and turn off if it is raised.' ctp-solve --exact
ask 'What can a taxi bill, if stopped at the worst time, after 4 roads on average?' efh-solve
