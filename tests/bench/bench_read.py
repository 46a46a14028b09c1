"""Reading, against `wc -w`, which only counts the words of the same bytes."""
import sys

from harness import agree, benchmark, generate, race, report, scratch

GRID = "graph-gen grid --size 708 --min-cost 1 --max-cost 100"  # two million rows
RANDOM = "graph-gen random --nodes 500000 --edges 2000000 --min-cost 1 --max-cost 100"


def reading(run):
    return run.json()["stats"]["read_seconds"] if run.text()[0] == "{" else run.seconds


def against_wc(what, path, at_most):
    ours, wc = race(["rsp-solve", "--format", "json", "--no-policy", "--stats", path],
                    ["wc", "-w", path], rounds=5, key=reading)
    report(what, reading(ours) / wc.seconds, "x wc", at_most=at_most,
           detail=f"{reading(ours):.3f} s and {wc.seconds:.3f} s; {ours.peak / 1e6:.0f} MB")
    return ours


@benchmark
def rows():
    for name, command in ("grid", GRID), ("random", RANDOM):
        edges = against_wc(f"reading 2M rows, edge list, {name}", generate(command), 2.5)
        json = against_wc(f"reading 2M rows, JSON, {name}", generate(command + " --format json"), 6)
        agree(edges.json()["value"], json.json()["value"])
        report("  its peak memory", json.peak / edges.peak, "x list", at_most=1.05)


def small_batches():
    """For each solver, a command that solves 1,000 small files."""
    paths = [scratch(f"small-{i}.edges") for i in range(1000)]
    models = generate("for seed in $(seq 1000); do graph-gen random --dag --nodes 20 --edges 60 "
                      "--outcomes 2 --max-cost 9 --seed $seed; echo ==; done")
    for path, model in zip(paths, models.read_text().split("==\n")):
        path.write_text(model)
    loops = generate("graph-gen random --nodes 20 --edges 60")
    return [["rsp-solve", "-f", "json", *paths], ["ctp-solve", "-f", "json", *paths],
            ["rsmdp-solve", "-f", "json", "--budget", "20", *paths],
            ["efh-solve", "-f", "json", "-T", "20", *[loops] * 1000]]


@benchmark
def small_files():
    for command in small_batches():
        run, = race(command)
        if run.text().count('"status":"optimal"') != 1000:
            sys.exit(f"{command[0]} did not solve every file")
        report(f"1,000 small files in one call, {command[0]}", run.seconds, "ms", at_most=1)
