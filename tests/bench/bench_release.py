"""The work that the first release was measured on, by its tools and by today's."""
import bench_ctp as ctp
import bench_efh as efh
import bench_read as read
import bench_rsmdp as rsmdp
import bench_rsp as rsp
from harness import agree, benchmark, generate, once, race, release, report

NOISE = 1.15  # a ratio of best times moves by about this much from run to run
SECONDS = 4  # a short job gets as many rounds as fit in this


def beside_release(what, command):
    """A ratio beyond the noise gets more rounds, since a slow spell of the machine passes."""
    commands = command, [release(command[0]), *command[1:]]
    ours, theirs = race(*commands, rounds=1)
    rounds = max(2, min(round(SECONDS / (ours.seconds + theirs.seconds)), 30))
    for _ in range(3):
        ours, theirs = (min(pair, key=lambda run: run.seconds)
                        for pair in zip((ours, theirs), race(*commands, rounds=rounds)))
        if ours.seconds <= NOISE * theirs.seconds:
            break
    if "value" in command:
        agree(ours.text(), theirs.text())
    report(f"{command[0]} / the release, {what}", ours.seconds / theirs.seconds, "times",
           at_most=NOISE, detail=rsmdp.beside(ours, theirs))


def guarantee(command):
    """Without --stats, which today also checks the paper's assumptions."""
    return ["rsp-solve", "-f", "json", "--no-policy", generate(command)]


@benchmark
def reading():
    for name, command in ("grid", read.GRID), ("random graph", read.RANDOM):
        for form in "edges", "json":
            beside_release(f"{name} as {form}", guarantee(f"{command} --format {form}"))
    for command in read.small_batches():
        beside_release("1,000 small files", command)


@benchmark
def robust():
    beside_release("700 x 700 grid", guarantee("graph-gen grid --size 700"))
    for name, (_, large) in rsp.GAMES.items():
        beside_release(name, ["rsp-solve", generate(large)])


@benchmark
def horizons():
    for shape, make in efh.SHAPES.items():
        beside_release(f"{shape}, T = 1000", efh.sweep(make(10 ** 6), 1000))
    for shape in "grid", "random graph":
        path = efh.SHAPES[shape](10 ** 6)
        for horizon in 10, 100, 10 ** 6:
            beside_release(f"{shape}, T = {horizon}", efh.sweep(path, horizon))
        beside_release(f"{shape}, the curve", ["efh-solve", "-f", "json", "--curve", path])


@benchmark
def travellers():
    beside_release("dag", ctp.solve(ctp.grid(ctp.SIDE)))
    beside_release("dag with its policy", ["ctp-solve", ctp.grid(ctp.SIDE)])
    beside_release("paths", ctp.solve(ctp.delayed_path(10 ** 6)))
    beside_release("resample on a grid", ctp.solve("--resample", ctp.grid(250, "-u")))
    if city := rsmdp.delayed("Philadelphia"):
        beside_release("resample on Philadelphia",
                       ctp.solve("--resample", "-s", 1, "-g", 1525, city))
    if small := ctp.real("ctp/test0?_10.graph"):
        beside_release("search",
                       ["ctp-solve", "-f", "json", "--good-weather", "-a", "search", *small])
    if large := ctp.real("ctp/test0?_20_T.graph"):
        for policy, trips in ("optimistic", 1000), ("uct", 50):
            beside_release(policy, ctp.solve("--good-weather", "-a", policy, "--runs", trips,
                                             "--trips", *large))


@benchmark
def budgets():
    for states, options, budget in ((10000, "", 8000), (10000, "", 80000), (50000, "", 2000),
                                    (500000, "", 2000), (200000, rsmdp.UNIT_COSTS, 1000),
                                    (2000000, rsmdp.UNIT_COSTS, 200)):
        beside_release(f"{states:,} states, {'unit costs, ' * bool(options)}budget {budget:,}",
                       rsmdp.value(rsmdp.random_mdp(states, options), budget))
    path = rsmdp.random_mdp(50000)
    beside_release("50,000 states, one thread", rsmdp.value(path, 2000, "-j", 1))
    beside_release("50,000 states, with the policy", ["rsmdp-solve", "-b", 2000, path])
    beside_release("a road of 10^6 nodes",
                   rsmdp.value(generate("graph-gen path --nodes 1000000"), 10 ** 9))


@benchmark
def domains():
    """The least and the greatest budget that auto is measured on. C is the least expected cost."""
    models = {f"{goals} goals": (rsmdp.random_mdp(10000, f"--goals {goals}"), (0.25, 1))
              for goals in (1, 10, 100)}
    models |= {name: (generate(f"graph-gen {name}"), (0.5, 1.5)) for name in rsmdp.DOMAINS}
    for name, (path, factors) in models.items():
        cost = once(["rsmdp-solve", "--objective", "expected-cost", "-f", "value", path])
        for factor in factors:
            beside_release(f"{name}, {factor} C",
                           rsmdp.value(path, int(factor * float(cost.text()))))
