"""ctp-solve: dag against LEMON, growth with size, flooded cities, and the standard benchmark."""
import math
import os
import random
import statistics
from pathlib import Path

from harness import agree, benchmark, generate, once, peer, race, release, report, scratch, solving

SIDE = 1415  # of a one-way grid with four million edges
UCT_TRIPS = 3000  # enough to show a gain of 0.2% on common weathers
QUIETLY = ["sh", "-c", 'exec "$@" 2>/dev/null', "-"]

# A trip in each city, and the least cost above hindsight of a plain prototype of detour.
CITIES = (("Anaheim", 50, 400, 30), ("ChicagoSketch", 400, 930, 274),
          ("Philadelphia", 2000, 9000, 135))


def solve(*args):
    return ["ctp-solve", "--format", "json", "--no-policy", "--stats", *args]


def grid(side, options="--dag"):
    """Each edge has two costs, as likely as each other."""
    return generate(f"graph-gen grid --size {side} --outcomes 2 {options}")


def delayed_path(nodes):
    return generate(f"graph-gen path --nodes {nodes} -u | graph-gen convert --delay 3:0.2")


def real(pattern):
    data = os.environ.get("HEDGE_DATA")
    files = sorted(Path(data).glob(pattern)) if data else []
    if not files:
        print(f"ctp on {pattern}: skipped, for want of DATA=DIRECTORY (see tests/real/README.md)")
    return files


@benchmark
def dag():
    """LEMON gets twice the mean costs, which are whole. On those our answers must agree."""
    nodes, edges, path = SIDE ** 2, 2 * SIDE * (SIDE - 1), grid(SIDE)
    means = generate(f"echo p sp {nodes} {edges}; awk '/^[0-9]/ {{ n = split($3, c, /[:|]/); "
                     f"print \"a\", $1 + 1, $2 + 1, c[1] + c[n == 4 ? 3 : 1] }}' {path}")
    ours, theirs = race(solve("-a", "dag", path), [peer("lemon_dijkstra.cc"), means, 1, nodes],
                        rounds=5, key=solving)
    agree(once(solve("-s", 1, "-g", nodes, means)).json()["value"], theirs.text().split()[0], 0)
    report("ctp dag / LEMON on the means, 4 * 10^6 edges, solving", solving(ours) / solving(theirs),
           "times", at_most=1, detail=f"{solving(ours):.3f} s against {solving(theirs):.3f} s")

    whole = once(["ctp-solve", path])
    report("ctp dag with its policy, peak for each outcome", whole.peak / (2 * edges), "bytes",
           at_most=100, detail=f"{whole.seconds:.1f} s, {whole.peak / 1e6:.0f} MB")


@benchmark
def scaling():
    for what, options, small, large in (
            ("dag, 4 * 10^6 edges / a tenth", [], grid(448), grid(SIDE)),
            ("resample, 250 x 250 grid / a tenth", ["--resample"], grid(79, "-u"), grid(250, "-u")),
            ("paths, 10^6 edges / a tenth", [], delayed_path(10 ** 5), delayed_path(10 ** 6))):
        few, many = race(solve(*options, small), solve(*options, large))
        report(f"ctp {what}", many.seconds / few.seconds, "times", at_most=None if options else 20,
               detail=f"{many.seconds:.2f} s, {many.peak / 1e6:.0f} MB")


@benchmark
def resample():
    for path in real("roads/Philadelphia_net.tntp"):
        city = generate(f"graph-gen convert --delay 3:0.2 -s 1 -g 1525 {path}")
        run = once(solve("--resample", city))
        report("ctp --resample, Philadelphia with delays", run.seconds, "s", at_most=5,
               detail=f"{run.peak / 1e6:.0f} MB, {run.json()['stats']['iterations']} rounds")


@benchmark
def search():
    runs = [once(["ctp-solve", "-f", "json", "--good-weather", "-a", "search", path])
            for path in real("ctp/test0?_10.graph")]
    if runs:
        report("ctp search with its policy, the slowest of the 10-node graphs",
               max(run.seconds for run in runs), "s", at_most=2,
               detail=f"{max(run.peak for run in runs) / 1e6:.0f} MB at most")


def flood(network: Path, seed: int) -> Path:
    """Two-way roads in seconds. One in five is shut half the time, the others 3 times in 100."""
    chance, roads = random.Random(seed), {}
    for row in map(str.split, network.read_text().splitlines()):
        if len(row) > 5 and row[0].isdigit():
            roads.setdefault(tuple(sorted(map(int, row[:2]))), max(1, round(float(row[4]) * 60)))
    path = scratch(f"{network.stem}-{seed}.flood")
    with open(path, "w") as out:
        print("#@directed false", file=out)
        for (a, b), seconds in roads.items():
            shut = 0.5 if chance.random() < 0.2 else 0.03
            print(a, b, f"{seconds}:{1 - shut:.2f}|inf:{shut}", file=out)
    return path


@benchmark
def cities() -> None:
    """The second flood is one on which nothing was chosen, so it has only the release to beat."""
    for name, start, goal, best in CITIES:
        for network in real(f"roads/{name}_net.tntp"):
            for seed in 1, 2:
                trip = solve("-s", start, "-g", goal, "--good-weather", flood(network, seed))
                ours, old = once(QUIETLY + trip), once(QUIETLY + [release("ctp-solve"), *trip[1:]])
                now, before = ours.json(), old.json()
                was = before["value"] - before["hindsight"]
                report(f"ctp auto above hindsight, {name}, flood {seed}",
                       now["value"] - now["hindsight"], "s",
                       at_most=round((best if seed == 1 else was) + now["stderr"], 1),
                       detail=f"+- {now['stderr']:.1f}, by {now['algorithm']}; release: {was:.0f}")
                report("  its time / the release's", ours.seconds / old.seconds, "times", at_most=1,
                       detail=f"{ours.seconds:.1f} s against {old.seconds:.1f} s")


@benchmark
def junction() -> None:
    for network in real("roads/Philadelphia_net.tntp"):
        city = flood(network, 1)
        seen = generate(f"awk '$1 == 2000 || $2 == 2000 {{ print 2000, $1 + $2 - 2000, $3 + 0 }}' "
                        f"{city}")
        ends = ["-s", 2000, "-g", 9000, city]
        ours, robust = race(QUIETLY + solve("--good-weather", "--observed", seen, *ends),
                            QUIETLY + ["rsp-solve", "--format", "value", *ends], rounds=9)
        report("ctp --observed at a junction of Philadelphia / rsp-solve",
               ours.seconds / robust.seconds, "times", at_most=5, detail=f"{ours.seconds:.3f} s")


@benchmark
def flooded_grid() -> None:
    path = generate("graph-gen grid --size 300 -u | graph-gen convert --block 0.1")
    run = once(QUIETLY + solve("--good-weather", path))
    result = run.json()
    report("ctp auto, 300 x 300 grid with closures, trips made", result.get("samples", 0), "",
           at_least=30,
           detail=f"{result['algorithm']}, {run.seconds:.1f} s, {run.peak / 1e6:.0f} MB")


@benchmark
def uct():
    """Bonet and Geffner (2012) give 1553.6 for optimistic UCT, and our aim is 1520."""
    paths = real("ctp/test0?_20_T.graph")
    if not paths:
        return

    def travel(name, program, policy, at_most=None):
        """The cost of each trip, summed over the graphs, which do not share weathers."""
        runs = [once([program, *solve("--good-weather", "-a", policy, "--runs", UCT_TRIPS,
                                      "--trips", "--seed", 1 + i, path)[1:]])
                for i, path in enumerate(paths)]
        results = [run.json() for run in runs]
        report(f"ctp {name}, sum over the 20-node graphs, {UCT_TRIPS} trips each",
               sum(result["value"] for result in results), "", at_most=at_most,
               detail=f"+- {math.hypot(*(result['stderr'] for result in results)):.1f}, "
                      f"in {sum(run.seconds for run in runs):.0f} s: "
                      + " ".join(f"{result['value']:.1f}" for result in results))
        return [sum(costs) for costs in zip(*(result["trips"] for result in results))]

    travel("optimistic", "ctp-solve", "optimistic")
    travel("detour", "ctp-solve", "detour")
    ours = travel("uct", "ctp-solve", "uct", at_most=1520)
    report("  the same, against the published figure", statistics.mean(ours), "", at_most=1553.6)
    old = travel("the release's uct", release("ctp-solve"), "uct")
    gains = [before - now for before, now in zip(old, ours)]
    report("ctp uct's gain on the release, trip by trip", statistics.mean(gains), "",
           detail=f"+- {statistics.stdev(gains) / math.sqrt(len(gains)):.1f}")


def lower_bound(path) -> float:
    """The better of search's bound in 200 MB and the hindsight optimum, less 3 standard errors."""
    searched = once(QUIETLY + solve("--good-weather", "-a", "search", "--memory-limit", "200M",
                                    path), (0, 4)).json()
    sampled = once(solve("--good-weather", "-a", "detour", "--trips", "--runs", 10 ** 5,
                         path)).json()
    return max(searched.get("lower", searched["value"]),
               sampled["hindsight"] - 3 * sampled["hindsight_stderr"])


@benchmark
def lower_bounds():
    bounds = [lower_bound(path) for path in real("ctp/test0?_20_T.graph")]
    if bounds:
        report("ctp lower bounds on the 20-node graphs, their sum", sum(bounds), "",
               detail=" ".join(f"{bound:.1f}" for bound in bounds))
