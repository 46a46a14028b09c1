"""ctp-solve: dag against LEMON, growth with size, and the standard benchmark of blocked roads."""
import math
import os
from pathlib import Path

from harness import agree, benchmark, generate, once, peer, race, report, solving

SIDE = 1415  # of a one-way grid with four million edges


def solve(*args):
    return ["ctp-solve", "--format", "json", "--no-policy", "--stats", *args]


def grid(side, options="--dag"):
    """Each edge has two costs, as likely as each other."""
    return generate(f"graph-gen grid --size {side} --outcomes 2 {options}")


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
    def delayed_path(nodes):
        return generate(f"graph-gen path --nodes {nodes} -u | graph-gen convert --delay 3:0.2")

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


@benchmark
def uct():
    """Bonet and Geffner (2012) give 1553.6 for optimistic UCT. The graphs do not share weathers."""
    paths = real("ctp/test0?_20_T.graph")
    if not paths:
        return
    for policy in "optimistic", "uct":
        runs = [once(solve("--good-weather", "-a", policy, "--runs", 1000, "--trips",
                           "--seed", 1 + i, path)) for i, path in enumerate(paths)]
        total = sum(run.json()["value"] for run in runs)
        error = math.hypot(*(run.json()["stderr"] for run in runs))
        report(f"ctp {policy}, sum over the 20-node graphs, 1,000 trips each", total, "",
               at_most=round(1553.6 + 2 * error, 1) if policy == "uct" else None,
               detail=f"+- {error:.1f}, in {sum(run.seconds for run in runs):.0f} s: "
                      + " ".join(f"{run.json()['value']:.1f}" for run in runs))
    report("ctp hindsight on the same trips", sum(run.json()["hindsight"] for run in runs), "")

    quietly = ["sh", "-c", 'exec "$@" 2>/dev/null', "-"]
    bounds = [once(quietly + solve("--good-weather", "-a", "search", "--memory-limit", "200M",
                                   path), (0, 4)).json() for path in paths]
    lower = [result.get("lower", result["value"]) for result in bounds]
    report("ctp search's lower bounds in 200 MB, their sum", sum(lower), "",
           detail=" ".join(f"{bound:.1f}" for bound in lower))
