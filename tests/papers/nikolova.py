"""Nikolova and Karger (2008), Route planning under uncertainty: the Canadian Traveller Problem."""
import tempfile
from fractions import Fraction

from harness import FULL, compare, depart, output, plot, section, solve, trend


def example(name, options=""):
    return solve(f"graph-gen example nikolova-{name} | ctp-solve --exact {options}")


def ask(model, rows, options):
    """The answer for a traveller who has seen these rows."""
    with tempfile.NamedTemporaryFile("w") as seen:
        seen.write("".join(row + "\n" for row in rows))
        seen.flush()
        return solve(f"{model} | ctp-solve --no-policy --observed {seen.name} {options}")


@section("Nikolova and Karger: resampling, and Theorem 1")
def dags():
    compare("with resampling, a free cycle waits for the low cost", "3/2",
            example("resample", "--resample")["exact"])
    depart("the nested formula, for one fair 0/1 edge", "1/4", example("theorem-1")["exact"], "1/2",
           "its probabilities must be conditional")
    grid = "graph-gen zero-one-grid --size 4 | ctp-solve --exact"
    compare("on a DAG, resampling changes nothing", solve(f"{grid} -a search")["exact"],
            solve(f"{grid} --resample -a resample")["exact"])


@section("Nikolova and Karger: disjoint paths, Theorems 3 to 6")
def paths():
    result = example("theorem-3")
    depart("Theorem 3: the first move", "a1", result["decisions"][0]["route"][0], "b1",
           f"{result['exact']} against 630/27")
    compare("Theorem 4: the closed form, against search",
            example("theorem-4", "-a search")["exact"], example("theorem-4")["exact"])
    depart("explore and then commit is optimal", example("commit", "-a paths-commit")["exact"],
           example("commit")["exact"], "4689573/15625", "it can pay to leave a cheap path")
    depart("explore the shorter path first", "10332/243", example("shortest-first")["exact"],
           "10331/243", "Theorem 3 is false")


@section("Nikolova and Karger: turning back, Lemma 7")
def turning_back():
    for n in 4, 32:
        model = f"graph-gen series-parallel --paths {n}"
        seen = [f"a p{path}_1 1" for path in range(1, n + 1)]
        turns = "back" if ask(model, seen, "--start a -a search")["next"] == "s" else "on"
        if n == 32:
            compare(f"at A with only 1s in sight, n = {n}", "back", turns)
        else:
            depart(f"at A with only 1s in sight, n = {n}", "back", turns, "on",
                   "the lemma needs n > 16")


@section("Nikolova and Karger: the heuristics, Lemmas 8 and 9")
def heuristics():
    for n in 4, 10:
        links = f"graph-gen parallel-links --links {n} | ctp-solve --exact"
        compare(f"Lemma 8, {n} links: the optimum, p^n", Fraction(1, 2 ** n), solve(links)["exact"])
        compare(f"Lemma 8, {n} links: min-expected, p - epsilon", "49/100",
                solve(f"{links} -a min-expected")["exact"])
    for name in "lemma-9", "theorem-4":
        compare(f"Lemma 9: expected-min is optimal on {name}", example(name)["exact"],
                example(name, "-a expected-min --samples 20000")["exact"])


CURVES = {
    "min-expected, first of a tie": "-a min-expected",
    "min-expected, random ties": "-a min-expected --ties random",
    "expected-min, 10 samples": "-a expected-min --samples 10",
    "expected-min, 1000 samples": "-a expected-min --samples 1000",
    "optimum": "",
}


@section("Nikolova and Karger: grids of 0/1 edges, Figure 4")
def grids():
    """The paper plots means of 1,000 trips and prints no figures. Ours are expected values."""
    def cost(n, options):
        grid = f"graph-gen zero-one-grid --size {n}"
        return solve(f"{grid} | ctp-solve --no-policy {options}")["value"]

    costs = {n: [cost(n, options) for options in CURVES.values()]
             for n in range(5, 51, 1 if FULL else 5)}
    for n in 5, 20, 50:
        fixed, tossed, crude, fine, best = costs[n]
        trend(f"n = {n}: min-expected / optimum {best:.4f}", "poor",
              f"{fixed / best:.3f} or {tossed / best:.3f}", fixed > tossed > 1.05 * best)
        trend(f"n = {n}: expected-min / optimum", "comparable", f"{fine / best:.4f}",
              best - 1e-9 <= fine < 1.005 * best)
        trend(f"n = {n}: the same from 10 samples", "slightly longer", f"{crude / best:.4f}",
              fine - 0.01 < crude < 1.05 * best)

    output("nikolova-grids.tsv").write_text(
        "".join("\t".join(map(str, [n, *row])) + "\n" for n, row in costs.items()))
    styles = ("linespoints pt 5 lc 7", "linespoints pt 4 lc 4", "linespoints pt 9 lc 2",
              "points pt 6 ps 1.4 lc 6", "lines lc 8")
    curves = [f"'nikolova-grids.tsv' using 1:{i + 2} with {style} lw 2 title '{name}'"
              for i, (name, style) in enumerate(zip(CURVES, styles))]
    plot("nikolova-grids",
         "set title 'Expected cost across an n x n grid of fair 0/1 edges'\n"
         "set xlabel 'n'\nset ylabel 'expected cost'\nset key top left reverse Left\n"
         "plot " + ", ".join(curves))
