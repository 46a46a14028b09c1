"""graph-gen's random families, and convert, against plain definitions in exact fractions."""
import itertools
import json
import math
import tempfile
from collections import Counter, defaultdict
from fractions import Fraction

from gen_model import as_list, generate, spread
from harness import check, main, run

AWKWARD = ["007", "7", "-1", "1e3", "inf", "NA", "from", "to", "cost", "u", "v", "New York", " a",
           "a ", "a  b", "a,b", "a;b", "a;", "a#b", "#a", "a #b", "#@goal x", "a\tb", "a\nb", "a\r",
           "a\\", "a\\tb", "\\x41", '"a"', 'a"b', "'a'", "=1+1", "+a", "-a", "-", "@a", "%a", "~",
           "<a>", "{a}", "[0, 1]", "a|b", "a:b", "\x1b[31m", "\x7f", "Zürich", "東京", "\U0001f697",
           "\ufeffa", "a\u00a0", "a\u2028b", "\u202ea", "true", "c", "p", "e", "a", "b#2", "b"]


def pairs(model):
    return [(int(row["from"]), int(row["to"])) for row in model["edges"]]


def reach(arcs, sources):
    seen, stack, heads = set(sources), list(sources), defaultdict(list)
    for a, b in arcs:
        heads[a].append(b)
    while stack:
        for node in set(heads[stack.pop()]) - seen:
            seen.add(node)
            stack.append(node)
    return seen


def turned(arcs):
    return [(b, a) for a, b in arcs]


@check(25)
def grids(rng):
    rows, cols, count = rng.randint(1, 5), rng.randint(1, 5), rng.randint(1, 3)
    kind = rng.choice([[], ["--dag"], ["--undirected"]])
    command = ["grid", "--rows", rows, "--cols", cols, "--min-cost", 2, "--max-cost", 5,
               "--outcomes", count, "--seed", rng.getrandbits(64), *kind]
    model = generate(*command)
    want = [(a, b) for a, b in itertools.product(range(rows * cols), repeat=2)
            if math.dist(divmod(a, cols), divmod(b, cols)) == 1 and (a < b or not kind)]
    assert sorted(pairs(model)) == want
    assert (model["start"], model["goal"]) == ("0", str(rows * cols - 1))
    for row in model["edges"]:
        assert set(spread(row["cost"])) <= {2, 3, 4, 5}
        assert list(spread(row["cost"]).values()) == [Fraction(1, count)] * count
    if kind != ["--undirected"]:
        height = {"0": 0}
        for plain, row in zip(model["edges"], generate(*command, "--potential", 9)["edges"]):
            shift = min(spread(row["cost"])) - min(spread(plain["cost"]))
            there = height[row["from"]] - shift
            assert height.setdefault(row["to"], there) == there
        assert max(height.values()) - min(height.values()) <= 9


@check(40)
def random_graphs(rng):
    nodes, kind = rng.randint(2, 30), rng.choice([[], ["--dag"], ["--undirected"]])
    least, most = (nodes - 1, nodes * (nodes - 1) // 2) if kind else (nodes, nodes * (nodes - 1))
    edges = rng.choice([least, min(least + 3, most), most, rng.randint(least, most)])
    arcs = pairs(generate("random", "--nodes", nodes, "--edges", edges, *kind,
                          "--seed", rng.getrandbits(64)))
    assert len(arcs) == len(set(arcs)) == edges
    assert all(a < b if kind else a != b for a, b in arcs)
    assert reach(arcs, [0]) == reach(turned(arcs), [nodes - 1]) == set(range(nodes))


@check(25)
def random_mdps(rng):
    states = rng.randint(2, 60)
    actions, successors, goals = rng.randint(1, 3), rng.randint(1, min(4, states)), \
        rng.randint(1, states - 1)
    model = generate("random-mdp", "--states", states, "--actions", actions, "--goals", goals,
                     "--successors", successors, "--seed", rng.getrandbits(64))
    targets = set(map(int, as_list(model["goal"])))
    outcomes = defaultdict(dict)
    for row in model["edges"]:
        assert 0 <= row["cost"] <= 100 and row["prob"] > 0 and int(row["from"]) not in targets
        outcomes[row["from"], row["action"]][row["to"]] = row["prob"]
    assert len(targets) == goals and len(outcomes) == (states - goals) * actions
    assert all(len(o) == successors and sum(o.values()) == 1 for o in outcomes.values())
    assert reach(turned(pairs(model)), targets) == set(range(states))


def splitmix(state):
    """The stream of lib/rng.h, which gives the points of a roadmap."""
    def mix(x):
        x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9 % 2**64
        x = (x ^ x >> 27) * 0x94d049bb133111eb % 2**64
        return x ^ x >> 31
    state = mix(mix((state + 0x9e3779b97f4a7c15) % 2**64))
    while True:
        state = (state + 0x9e3779b97f4a7c15) % 2**64
        yield mix(state)


@check(15)
def roadmaps(rng):
    """The roads are the sides of the triangles whose circumcircles hold no other point."""
    nodes, seed = rng.randint(3, 20), rng.getrandbits(64)
    stream = (word >> 34 for word in splitmix(seed))
    points = list(zip(sorted(itertools.islice(stream, nodes)), stream))

    def is_empty(a, b, c):
        (bx, by), (cx, cy) = ((p[0] - a[0], p[1] - a[1]) for p in (b, c))
        area = 2 * (bx * cy - by * cx)
        x = a[0] + Fraction(cy * (bx * bx + by * by) - by * (cx * cx + cy * cy), area)
        y = a[1] + Fraction(bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by), area)
        radius = (a[0] - x) ** 2 + (a[1] - y) ** 2
        return all((p[0] - x) ** 2 + (p[1] - y) ** 2 >= radius for p in points)

    want = {side for corners in itertools.combinations(range(nodes), 3)
            if is_empty(*(points[i] for i in corners))
            for side in itertools.combinations(corners, 2)}
    model = generate("roadmap", "--nodes", nodes, "--seed", seed)
    assert pairs(model) == sorted(want) and model["directed"] is False
    for row in model["edges"]:
        cost, blocked = spread(row["cost"])
        assert 1 <= cost <= 50 and blocked == math.inf and sum(spread(row["cost"]).values()) == 1


def split(rng, count):
    weights = [rng.randint(1, 9) for _ in range(count)]
    return [str(Fraction(weight, sum(weights))) for weight in weights]


def random_cost(rng):
    values = rng.sample(["0", "1", "3", "-2", "0.1", "2.45", "-0.5", "1/7", "inf", "1e-20",
                         "88.83000000000001"], rng.choice([1, 1, 2, 3]))
    return list(zip(values, split(rng, len(values)))) if len(values) > 1 else values[0]


def random_model(rng):
    names = rng.sample(AWKWARD, rng.randint(2, 7))
    model = {"start": names[0], "goal": rng.sample(names, rng.randint(1, 2)),
             "no_through": rng.sample(names, 1), "directed": rng.random() < 0.7,
             "labels": {f"{rng.choice(AWKWARD)}!": rng.sample(names, 2)},
             "nodes": [{"id": name} for name in names], "edges": [],
             "horizon": "7/2", "budget": 12, "resample": True, "distribution": "3:1/2,7:1/2"}
    for action in rng.sample([name for name in AWKWARD if name not in names], rng.randint(1, 8)):
        origin, rows = rng.choice(names), rng.choice([1, 1, 2, 3]) if model["directed"] else 1
        extra = {"action": action} if rows > 1 or rng.random() < 0.3 else {}
        weighted = rows > 1 and rng.random() < 0.7
        for prob in split(rng, rows):
            row = {"from": origin, "to": rng.choice(names), "cost": random_cost(rng), **extra}
            model["edges"].append({**row, "prob": prob} if weighted else row)
    return model


def meaning(model, change=lambda row, chances: chances):
    """All that a model says, in one form."""
    rows = [(row["from"], row["to"], change(row, spread(row["cost"])), row.get("action"),
             Fraction(row.get("prob", -1))) for row in model["edges"]]
    nodes = {node["id"] for node in model.get("nodes", [])} | {n for r in rows for n in r[:2]}
    return (rows, nodes, model["start"], model.get("directed", True),
            [set(as_list(model[key])) for key in ("goal", "no_through")],
            {label: set(members) for label, members in model["labels"].items()},
            [model[key] for key in ("horizon", "budget", "resample", "distribution")])


@check(60)
def lossless(rng):
    model = random_model(rng)
    text = json.dumps(model)
    assert meaning(generate("convert", stdin=text)) == meaning(model), text

    edges = run("graph-gen", "convert", stdin=text).stdout
    assert meaning(generate("convert", stdin=edges)) == meaning(model), text
    again = run("graph-gen", "convert", "--format", "json", stdin=edges).stdout
    assert meaning(generate("convert", stdin=again)) == meaning(model), text


def mixed(chances, branches):
    """The distribution that results when each cost c becomes those of branches(c)."""
    result = Counter()
    for cost, prob in chances.items():
        for new, share in branches(cost):
            result[new] += prob * share
    return {cost: prob for cost, prob in result.items() if prob}


def rounded(cost, decimals):
    if cost == math.inf:
        return cost
    size = Fraction(math.floor(abs(cost) * 10**decimals + Fraction(1, 2)), 10**decimals)
    return -size if cost < 0 else size


@check(60)
def changes(rng):
    model = random_model(rng)
    factor, late, shut = (Fraction(rng.choice(choices)) for choices in (
        ["3", "1.5", "1", "2/7"], ["0.2", "1/3", "0", "1"], ["0.1", "2/3", "0", "1"]))
    decimals = rng.randint(0, 3)
    trips = [(row["from"], row["to"], Fraction(rng.randint(0, 9), 4))
             for row in rng.choices(model["edges"], k=6)]

    def observe(row, chances):
        ends = {(row["from"], row["to"])}
        ends |= set() if model["directed"] else set(turned(ends))
        seen = Counter(cost for a, b, cost in trips if (a, b) in ends)
        return {cost: Fraction(n, sum(seen.values())) for cost, n in seen.items()} or chances

    with tempfile.NamedTemporaryFile("w") as file:
        json.dump({"edges": [{"from": a, "to": b, "cost": str(c)} for a, b, c in trips]}, file)
        file.flush()
        steps = [step for step in [
            (f"--observations={file.name}", observe),
            (f"--delay={factor}:{late}",
             lambda _, c: mixed(c, lambda x: [(x, 1 - late), (x * factor, late)])),
            (f"--block={shut}", lambda _, c: mixed(c, lambda x: [(x, 1 - shut), (math.inf, shut)])),
            (f"--round={decimals}", lambda _, c: mixed(c, lambda x: [(rounded(x, decimals), 1)])),
        ] if rng.random() < 0.6]
        options = rng.sample([option for option, _ in steps], len(steps))
        got = generate("convert", *options, stdin=json.dumps(model))

    def change(row, chances):
        for _, step in steps:
            chances = step(row, chances)
        return chances

    assert meaning(got) == meaning(model, change), (options, json.dumps(model))


if __name__ == "__main__":
    main()
