"""Bertsekas (2016), Robust Shortest Path Planning and Semicontractive Dynamic Programming."""
from harness import compare, depart, section, solve

TABLE_5_1 = {
    "vi": ["inf inf inf inf", "3 inf inf 5", "3 5 6 2", "3 5 3 2", "3 4 3 2"],
    "async-vi": ["inf inf inf inf", "3 inf inf inf", "3 inf inf 2", "3 inf 3 2", "3 4 3 2"],
}
TABLE_5_2 = ["t; inf inf inf inf 0; t", "1 4; 3 inf inf 5 0; 1", "2 4; 3 5 inf 3 0; 4",
             "2 3; 3 5 4 3 0; 3", "2; 3 4 4 3 0; 2"]
MINIMAX = "--objective minimax"


def example(name, options=""):
    return solve(f"graph-gen example bertsekas-{name} | rsp-solve {options}")


def words(items):
    return " ".join(map(str, items))


def compare_rows(paper, ours):
    compare("rows", len(paper), len(ours))
    for iteration, rows in enumerate(zip(paper, ours)):
        compare(f"iteration {iteration}", *rows)


@section("Bertsekas, Example 4.1: an improper policy with a cycle of cost a")
def example_4_1():
    policy = "--policy <(printf '1\\t0\\trisk\\n')"
    for name, a, cost, regular in (("", -1, 0, True), ("-zero", 0, 0, False),
                                   ("-positive", 1, "inf", False)):
        result = example(f"example-4.1{name}", f"{MINIMAX} {policy}")
        compare(f"a = {a}: its cost", cost, result["value"])
        compare(f"a = {a}: it is regular", regular, result["regular"])


@section("Bertsekas, Example 4.2: an improper policy beats the proper one")
def example_4_2():
    for name, a in ("example-4.2", 0), ("example-4.2-negative", -1):
        compare(f"a = {a}: over proper policies", 1, example(name)["value"])
        compare(f"a = {a}: over all policies", 0, example(name, MINIMAX)["value"])


@section("Bertsekas, Example 4.3: minimax search (the numbers are ours)")
def example_4_3():
    compare("never stopping is optimal", 0, example("example-4.3", MINIMAX)["value"])
    compare("that policy is proper", False, example("example-4.3", MINIMAX)["proper"])
    perturbed = example("example-4.3", f"{MINIMAX} --perturb 1e-9")
    compare("perturbed, the optimal policy is proper", True, perturbed["proper"])
    compare("and its cost tends to the proper optimum", example("example-4.3")["value"],
            perturbed["value"], 1e-8)


@section("Bertsekas, the end of section 5.1: value iteration from other starts")
def fixed_points():
    for name, start, end in (("section-5.1", 5, 1), ("section-5.1", -3, -3), ("example-4.2", 5, 1),
                             ("example-4.2", 0.5, 0.5), ("example-4.2", -3, 0)):
        compare(f"{name}, from {start}", end, example(name, f"--initial {start}")["value"])
    depart("J* of Example 4.2 with a = 0", 1, example("example-4.2", MINIMAX)["value"], 0,
           "1 is the optimum over proper policies; Example 4.2 itself has J* = 0")


@section("Bertsekas, the table of Figure 5.1: all nodes at once, and one at a time")
def table_5_1():
    for method, rows in TABLE_5_1.items():
        trace = example("table-5.1", f"--trace --algorithm {method}")["trace"]
        compare_rows(rows, [words(row["values"]) for row in trace])


@section("Bertsekas, the table of Figure 5.2: candidates; labels; the node that leaves")
def table_5_2():
    compare_rows(TABLE_5_2, [f"{words(row['candidates'])}; {words(row['values'])}; {row['node']}"
                             for row in example("table-5.2", "--trace")["trace"]])
    last = example("table-5.1", "--trace")["trace"][-1]["values"]
    depart("its last row, on the graph of Figure 5.1", "3 4 4 3", words(last), "3 4 3 2",
           "the two tables end at different values, so they have different graphs")
