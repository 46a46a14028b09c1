"""Chatterjee and Doyen (2021), Graph Planning with Expected Finite Horizon."""
from fractions import Fraction

from harness import compare, plot, section, shell, solve


def example(number, options=""):
    return solve(f"graph-gen example chatterjee-example-{number} | efh-solve {options}")


def steps(result):
    """The nodes that a plan enters before its last cycle."""
    return [node for leg in result["plan"][:-1] for node in leg["path"][1:] * leg["repeat"]]


@section("Chatterjee and Doyen, Example 1: a plan must count (n = 4, k = 3)")
def example_1():
    compare("value at T = k n + 1", 1, example(1)["exact"])
    compare("turns of the cycle", 3, steps(example(1)).count("v0"))
    compare("best stationary plan", 0, example(1, "--stationary")["exact"])


@section("Chatterjee and Doyen, Example 2: a plan must take several cycles")
def example_2():
    result = example(2)
    compare("value at T = 32", 1, result["exact"])
    compare("turns of the loops of 6, 10 and 15", [1, 1, 1],
            [steps(result).count(f"c{loop}_1") for loop in (1, 2, 3)])
    compare("Theorem 3: stationary plans lose nothing at worst",
            example(2, "--stopping worst")["exact"],
            example(2, "--stopping worst --stationary")["exact"])
    compare("Theorem 4: Algorithm 2 against our sweep",
            example(2, "--stopping worst -a best-paths")["exact"],
            example(2, "--stopping worst -a sweep")["exact"])


@section("Chatterjee and Doyen, Example 3: the best case needs memory")
def example_3():
    compare("value at T = 31", 1, example(3)["exact"])
    compare("a stationary plan has less", True, Fraction(example(3, "--stationary")["exact"]) < 1)


@section("Chatterjee and Doyen: the value against the horizon")
def horizon_curve():
    model = "graph-gen random --nodes 30 --edges 60 --seed 286 --min-cost -50 --max-cost 50"
    shell(f"{model} >horizon.edges; efh-solve --curve horizon.edges >horizon-worst.tsv; "
          "for t in $(seq 0 24); do echo $t $(for how in fixed best; do "
          "efh-solve -T $t --stopping $how -f value horizon.edges; done); done >horizon-others.tsv")
    last = solve("efh-solve --curve horizon.edges")["curve"][-1]
    ray = "[{horizon}:24] {value} + (x - {horizon}) * {slope}".format(**last)
    plot("horizon-curve", f"""
set title '{model}'
set xlabel 'expected stopping time T'; set ylabel 'value'; set key top left
plot [0:24] 'horizon-others.tsv' using 1:3 with linespoints lw 2 title 'best case', \\
    '' using 1:2 with linespoints lw 2 title 'fixed horizon', \\
    'horizon-worst.tsv' using 1:2 with linespoints lw 2 lc 7 pt 7 title 'worst case (--curve)', \\
    {ray} lw 2 lc 7 notitle
""")
