"""Hou, Yeoh and Varakantham (2014), Revisiting Risk-Sensitive MDPs: New Algorithms and Results.

The paper's random MDPs and planning instances are not published, so Tables 2 to 4 can be matched in
trend only. The trends are judged by counts of work where they can be, since those never vary.
"""
from harness import FULL, compare, depart, plot, section, shell, solve, trend

TABLE_1 = {
    "tvi-dfs": {6: "0.167 - - - -", 5: "- - - - -", 4: "- 0.167 0.417 0.300 -",
                3: "- - - - 1.000", 2: "0.000 - - - -", 1: "- - - - -",
                0: "- 0.000 0.000 0.000 -"},
    "tvi-dp": {6: "0.167 0.306 0.514 0.300 1.000", 5: "0.167 0.306 0.514 0.300 1.000",
               4: "0.167 0.167 0.417 0.300 1.000", 3: "0.167 0.167 0.417 0.300 1.000",
               2: "- 0.167 0.417 0.300 1.000", 1: "- 0.167 0.417 0.300 1.000",
               0: "- - - - 1.000"},
}
TABLE_2 = {0.25: 0.18, 0.5: 0.38, 0.75: 0.52, 1: 0.64, 1.25: 0.72, 1.5: 0.79}

# The chances at 0.5, 1 and 1.5 times the least expected cost; and our smaller instance.
TABLE_4 = {
    "crossing-traffic": ((0.34, 0.69, 0.89), ""),
    "elevators": ((0.10, 0.52, 0.89), "--horizon 20"),
    "game-of-life": ((0.00, 0.51, 1.00), "--horizon 6"),
    "navigation": ((0.00, 0.00, 1.00), ""),
    "reconnaissance": ((0.00, 0.77, 1.00), "--objects 1 --horizon 12"),
    "skill-teaching": ((0.00, 0.58, 0.97), "--horizon 20"),
    "sysadmin": ((0.05, 0.56, 0.91), "--computers 4 --horizon 20"),
    "traffic": ((0.33, 0.59, 0.82), ""),
}
METHODS = ["vi", "fvi", "tvi-dfs", "tvi-dp", "tvi-bidirectional"]
STATES = 10000 if FULL else 1000


def example(name, options=""):
    return solve(f"graph-gen example hou-{name} | rsmdp-solve {options}")


def ask(factor, method, options=""):
    """About the model that was generated last. A run that is cut short is only known to be slow."""
    return solve("ask() { rsmdp-solve \"$@\" 2>/dev/null || [ $? = 4 ]; }; ask hou.edges --stats "
                 f"--no-policy --time-limit 60 --budget-factor {factor} -a {method} {options}")


def figures(numbers, form="{:.2f}"):
    return " ".join(map(form.format, numbers))


def agree(results):
    values = [result["value"] for result in results if result["status"] == "optimal"]
    return len(values) > 1 and max(values) - min(values) < 1e-9


@section("Hou, Yeoh and Varakantham, Table 1: the chances of s0 to s4 (Figure 1 is reconstructed)")
def table_1():
    for method, rows in TABLE_1.items():
        table = example("figure-1", f"--table -a {method}")["table"]
        ours = {(row["state"], row["budget"]): f"{row['value']:.3f}" for row in table}
        for budget, row in rows.items():
            compare(f"{method}, budget {budget}", row,
                    " ".join(ours.get((f"s{s}", budget), "-") for s in range(5)))


@section("Hou, Yeoh and Varakantham, Update-SCC and Update on free cycles (the models are ours)")
def free_cycles():
    # Their procedures on the two examples, at their one budget.
    a = b = 0
    residual = 1
    while residual >= 1e-6:
        before = a, b
        a = max(1 / 2, 0.999999999 * b + 0.000000001)
        b = a
        residual = max(a - before[0], b - before[1])
    depart("a loop that is left once in 10^9 rounds", round(a, 6), example("slow-loop")["value"], 1,
           "a small residual is not convergence", 1e-9)
    first_best = shell("graph-gen example hou-free-tie | rsmdp-solve --format value "
                       "--policy <(printf 'a\\t0\\tcircle\\nb\\t0\\tcircle\\n')").strip()
    depart("what the policy attains where actions tie", first_best, example("free-tie")["value"],
           0.5, "the first best action circles for ever")


@section(f"Hou, Yeoh and Varakantham, Table 2: a random MDP of {STATES} states, with one goal")
def table_2():
    shell(f"graph-gen random-mdp --states {STATES} >hou.edges")
    chances = [ask(factor, "tvi-dp")["value"] for factor in TABLE_2]
    for (factor, paper), ours, before in zip(TABLE_2.items(), chances, [0] + chances):
        trend(f"the chance rises to {factor} of the expected cost", paper, f"{ours:.2f}",
              ours > before)

    runs = {method: ask(0.5, method) for method in METHODS}
    updates = {method: run["stats"]["updates"] if run["status"] == "optimal" else float("inf")
               for method, run in runs.items()}
    seconds = {method: run["stats"]["solve_seconds"] for method, run in runs.items()}
    compare("the methods agree", True, agree(runs.values()))
    ratio = runs["tvi-dp"]["stats"]["components"] / runs["tvi-dfs"]["stats"]["components"]
    trend("components, tvi-dp / tvi-dfs: about the same", "1.1 to 1.8", f"{ratio:.1f}",
          1 <= ratio < 2)
    for method, paper in ("vi", "14 to 34 in time"), ("fvi", "8 to 142 in time"):
        ratio = updates[method] / updates["tvi-dfs"]
        trend(f"updates, {method} / tvi-dfs", paper,
              f"{ratio:.1f}" if runs[method]["status"] == "optimal" else "stopped at 60 s",
              ratio > 1)
    # At the small size the times are milliseconds, and noise could turn them round.
    for method in ("vi", "fvi", "tvi-dfs", "tvi-bidirectional") if FULL else ():
        ratio = seconds[method] / seconds["tvi-dp"]
        trend(f"time, {method} / tvi-dp", "over 1", f"{ratio:.1f}", ratio > 1)

    shell("rsmdp-solve --budget-factor 2 --curve --no-policy hou.edges >hou-curve.tsv")
    cost = runs["tvi-dp"]["expected_cost"]
    points = "\n".join(f"{factor} {chance}" for factor, chance in TABLE_2.items())
    plot("budget-curve",
         f"$paper <<END\n{points}\nEND\n"
         f"set title 'The best chance within a budget, on a random MDP of {STATES} states'\n"
         "set xlabel 'budget / least expected cost'\nset ylabel 'chance of arriving'\n"
         "set xrange [0:2]\nset yrange [0:1]\nset key bottom right\n"
         f"plot 'hou-curve.tsv' using ($1 / {cost}):2 with steps linewidth 2 title 'rsmdp-solve', "
         "$paper with points pointtype 7 title 'Table 2, on their own MDP'")


@section(f"Hou, Yeoh and Varakantham, Table 3: {STATES} states, with more goals")
def table_3():
    """Their TVI-DP solves every state, as ours does under --all-states."""
    paper = {1: 14314249 / 11657785, 10: 4957647 / 2255975, 100: 780862 / 3124}
    before = 1
    for goals, theirs in paper.items():
        shell(f"graph-gen random-mdp --states {STATES} --goals {goals} >hou.edges")
        dp, dfs = ask(0.5, "tvi-dp", "--all-states"), ask(0.5, "tvi-dfs")
        ratio = dp["stats"]["components"] / max(1, dfs["stats"]["components"])
        trend(f"components, tvi-dp / tvi-dfs, rise with the goals: {goals}", f"{theirs:.1f}",
              f"{ratio:.1f}", ratio > before and agree([dp, dfs]))
        before = ratio


@section("Hou, Yeoh and Varakantham, Table 4: the planning domains, on instances of our own")
def table_4():
    for domain, (paper, smaller) in TABLE_4.items():
        shell(f"graph-gen {domain} {'' if FULL else smaller} >hou.edges")
        chances = [ask(factor, "auto")["value"] for factor in (0.5, 1, 1.5)]
        trend(f"{domain}: chances at 0.5, 1 and 1.5", figures(paper), figures(chances),
              chances == sorted(chances) and (chances[0] < chances[2] or chances[0] > 0))
        dp, dfs = ask(1, "tvi-dp", "--all-states"), ask(1, "tvi-dfs")
        counts = [run["stats"]["components"] for run in (dfs, dp)]
        trend(f"{domain}: components of tvi-dfs and tvi-dp", "fewer by tvi-dfs",
              figures(counts, "{}"), counts[0] < counts[1] and agree([dp, dfs]))
