#!/usr/bin/env bats
# Other programs' formats: TNTP, DIMACS, the Canadian Traveller benchmark, PRISM and Storm.
load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    tr '|' '\t' >net.tntp <<'END'
<NUMBER OF ZONES> 2
<NUMBER OF NODES> 5
<FIRST THRU NODE> 3
<NUMBER OF LINKS> 4
<END OF METADATA>
~|init_node|term_node|capacity|length|free_flow_time|b|power|toll|;
|1|2|900|10|1|0.15|4|0|;
|2|4|900|10|1|0.15|4|0|;
|1|3||30|2.50000000000000000000E+00|0.15|4|7|;
|3|4|900|40|3|0.15|4|1;
END
    printf '# Transitions (MDP)\n3 3 4\n0 0 1 1/2 try\n0 0 2 1/2 try\n0 1 2 1 try\n1 0 2 1\n' >m.tra
    printf '0="init" 1="deadlock" 2="done"\n0: 0\n2: 2\n' >m.lab
    cat >m.drn <<'END'
// two rewards
@type: MDP
@parameters

@reward_models
fuel time
@nr_states
2
@model
state 0 [1, 10] init
    action go [2, 0]
        1 : 1
    action go [0, 5]
        1 : 1
state 1 [100, 100] done "two words"
    action stay
        1 : 1
END
}

# gives VALUE OPTION...
gives() {
    run -0 rsp-solve --format value "${@:2}"
    same "$output" "$1"
}

# refuses WORDS OPTION...
refuses() {
    run -1 --separate-stderr rsp-solve "${@:2}"
    says "$1"
}

@test "TNTP: a route may end at a zone but not cross it, and an empty cell shifts nothing" {
    gives 5.5 -s 1 -g 4 net.tntp
    gives 1 -s 1 -g 2 net.tntp
    gives +inf -s 1 -g 5 net.tntp
    gives 70 -s 1 -g 4 --column cost=length net.tntp
    gives 8 -s 1 -g 4 --column cost=toll net.tntp
    refuses capacity -g 4 --column cost=speed net.tntp
    refuses '4 links are declared' -g 4 <(sed '$d' net.tntp)
}

@test "DIMACS, and Dasdan's arcs with a transit time" {
    gives 3 -s 1 -g 3 <(printf 'c map\np sp 4 3\na 1 2 1\nc more\na 2 3 2\na 1 3 4\n')
    gives -1 -s 1 -g 3 <(printf 'p ring 3 2\na 1 2 -3 7\n\na 2 3 2 9\n')
    refuses '37 arcs' -g 3 <(printf 'p sp 3 37\na 1 3 4\n')
    refuses ':2: there is no node 4' -g 3 <(printf 'p sp 3 1\na 1 4 4\n')
}

@test "a .graph file gives the chance that a road is open, before its cost" {
    run -0 graph-gen convert --format json <(printf 'p 2 1\ne 1 2 0.25 7\n')
    holds '.start == "1" and .goal == "2" and .directed == false'
    holds '.edges[0].cost == [[7, 0.25], ["inf", 0.75]]'
}

@test "PRISM: a step costs 1, or the state's reward plus the transition's" {
    gives 1 -g 'done' m.tra
    printf '3 2\n0 10\n2 1000\n' >m.srew
    printf '3 3 2\n0 1 2 5\n1 0 2 1\n' >m.trew
    gives 11 -g 'done' m.tra
    refuses 'init, deadlock, done' -g finished m.tra
}

@test "PRISM: of several rewards one must be chosen" {
    printf '# Reward structure "fuel"\n3 1\n0 10\n' >m1.srew
    printf '# Reward structure "time"\n3 1\n0 20\n' >m2.srew
    refuses 'fuel, time' -g 'done' m.tra
    gives 20 -g 'done' --column cost=time m.tra
}

@test "PRISM: a Markov chain" {
    printf '3 3\n0 1 0.5\n0 2 0.5\n1 2 1\n' >m.tra
    gives 2 -g 'done' m.tra
}

@test "DRN: each action line is an action, and the goal's own reward is not paid" {
    gives 1 -g 'two words' --column cost=fuel m.drn
    gives 10 -g 'done' --column cost=time m.drn
    refuses 'fuel, time' -g 'done' m.drn
    refuses 'cut short' -g 0 --column cost=time <(sed '$d' m.drn)
}

@test "models of other kinds are refused by name" {
    refuses continuous-time -g 1 <(sed 's/MDP/CTMC/' m.drn)
    refuses continuous-time -g 1 <(sed 's/MDP/Markov Automaton/' m.drn)
    refuses 'partially observable' -g 1 <(sed 's/MDP/POMDP/' m.drn)
    refuses parametric -g 1 <(sed 's/^$/p q/' m.drn)
    refuses interval -g 1 --input prism <(sed 's|1/2|[0.4,0.6]|' m.tra)
    refuses continuous-time -g 1 --input prism <(printf '2 2\n0 1 3.5\n1 0 2\n')
    refuses "Storm's own" -g 1 <(printf 'mdp\n0 0 1 1\n')
}
