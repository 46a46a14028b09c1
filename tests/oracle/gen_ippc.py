"""The planning domains, against a direct simulation of their rules.

Each class plays one step on sets and tuples, asking coin(p) for every random event. Trying all
answers of the coin gives the exact outcomes, which the model must have row for row. Tossing it
plays the competition's instance 1, whose mean reward under a random policy is known.
"""
import itertools
import math
import re
import statistics
from collections import defaultdict

from gen_model import generate
from harness import check, main

COMPASS = {"north": (0, 1), "south": (0, -1), "east": (1, 0), "west": (-1, 0)}


def board(cols, rows):
    return [(x, y) for y in range(rows) for x in range(cols)]


def moved(cell, action, cells):
    dx, dy = COMPASS.get(action, (0, 0))
    target = cell[0] + dx, cell[1] + dy
    return target if target in cells else cell


def bits(universe, members):
    return "".join("01"[item in members] for item in universe)


def digits(values):
    return "".join(str(int(value)) for value in values)


class Life:
    NOISE = [[0.020850267, 0.031577107, 0.02465339], [0.017134635, 0.014217583, 0.037390165],
             [0.017355671, 0.044999346, 0.049556054]]

    def __init__(self, cols, rows):
        self.command = "game-of-life", "--cols", cols, "--rows", rows
        self.cells = board(cols, rows)
        self.start = frozenset(self.cells) & {(0, 0), (0, 2), (1, 0), (1, 1)}
        self.actions = ["noop"] + [f"set-{x}-{y}" for x, y in self.cells]
        self.top = len(self.cells)

    def name(self, alive):
        return "a" + bits(self.cells, alive)

    def step(self, alive, action, coin):
        def survives(x, y):
            near = sum(max(abs(x - a), abs(y - b)) == 1 for a, b in alive)
            should = near == 3 or near == 2 and (x, y) in alive or action == f"set-{x}-{y}"
            return coin(1 - self.NOISE[x][y] if should else self.NOISE[x][y])
        return frozenset(c for c in self.cells if survives(*c)), len(alive) - (action != "noop")


class SysAdmin:
    LINKS = [(1, 4), (1, 9), (2, 8), (3, 4), (3, 9), (4, 5), (5, 7), (6, 4), (6, 8), (7, 9),
             (8, 6), (8, 10), (9, 6), (10, 2)]

    def __init__(self, count):
        self.command = "sysadmin", "--computers", count
        self.all = range(1, count + 1)
        self.start = frozenset(self.all)
        self.actions = ["noop"] + [f"reboot-{c}" for c in self.all]
        self.top = count

    def name(self, running):
        return "r" + bits(self.all, running)

    def step(self, running, action, coin):
        def runs(computer):
            if action == f"reboot-{computer}":
                return True
            if computer not in running:
                return coin(0.05)
            up = [a in running for a, b in self.LINKS if b == computer and a in self.all]
            return coin(0.45 + 0.5 * (1 + sum(up)) / (1 + len(up)))
        return frozenset(filter(runs, self.all)), len(running) - 0.75 * (action != "noop")


class Reconnaissance:
    BREAKS = {"water": 0.29898286, "life": 0.3058349, "camera": 0}
    BASE, HAZARD = (0, 1), (1, 0)
    top = 0.18377236

    def __init__(self, count):
        self.command = "reconnaissance", "--objects", count
        self.places = [(1, 1), (1, 0), (0, 0), (1, 0)][:count]
        # An object is (water: untested, absent or found; life tests; life found; photographed).
        self.start = self.BASE, frozenset(), ((0, 0, False, False),) * count
        self.actions = ["noop", *COMPASS] + [f"{verb}-{what}" for verb, what in (
            *(("repair", tool) for tool in self.BREAKS),
            *((tool, i) for i in range(count) for tool in self.BREAKS))]

    def name(self, state):
        (x, y), damaged, objects = state
        fields = (letter + digits(column) for letter, column in zip("wnlp", zip(*objects)))
        return f"a{2 * y + x}d{bits(self.BREAKS, damaged)}{''.join(fields)}"

    def step(self, state, action, coin):
        at, damaged, objects = state
        distance = abs(at[0] - self.HAZARD[0]) + abs(at[1] - self.HAZARD[1])
        exposure = 0 if at == self.BASE else {0: 1, 1: 0.5}.get(distance, 0)
        broken = frozenset(
            tool for tool, d in self.BREAKS.items()
            if (not (at == self.BASE and action == f"repair-{tool}") if tool in damaged
                else coin(d * exposure)))
        reward, after = 0, []
        for i, (water, tests, life, shot) in enumerate(objects):
            used = {t for t in self.BREAKS if action == f"{t}-{i}" and at == self.places[i]}
            success = 0.4 if used & damaged else 0.8
            if "camera" in used:
                reward = -0.7311116 if not life else 0 if used & damaged or shot else self.top
            after.append((1 + coin(success) if "water" in used and water == 0 else water,
                          min(2, tests + ("life" in used)),
                          life or "life" in used and water == 2 and tests < 2 and coin(success),
                          "camera" in used - damaged))
        return (moved(at, action, board(2, 2)), broken, tuple(after)), reward


class Traffic:
    RATES = {"e": [0.12959473, 0.17356908], "n": [0.16023976, 0.1621306]}
    top = 0

    def __init__(self, rows, cols, cells):
        self.command = "traffic", "--rows", rows, "--cols", cols, "--cells", cells
        self.junctions = [(i, j) for i in range(rows) for j in range(cols)]
        # A road is its cells, with each junction standing between two of them.
        self.roads = {("e", i): self.road("e", i, [(i, j) for j in range(cols)], cells)
                      for i in range(rows)}
        self.roads.update({("n", j): self.road("n", j, [(i, j) for i in range(rows)], cells)
                           for j in range(cols)})
        cars = {("e", i, cols * cells) for i in range(rows)} | {("n", 1, (rows + 1) * cells - 1)}
        self.start = (0,) * len(self.junctions), frozenset(c for c in cars if c[:2] in self.roads)
        sets = map("".join, itertools.product("01", repeat=len(self.junctions)))
        self.actions = ["noop"] + [f"change-{s}" for s in sets if "1" in s]

    @staticmethod
    def road(way, index, junctions, cells):
        """Each cell, and the junction that comes after it, if any."""
        gates = {(k + 1) * cells - 1: junction for k, junction in enumerate(junctions)}
        return [((way, index, k), gates.get(k)) for k in range((len(junctions) + 1) * cells)]

    def name(self, state):
        return "l" + digits(state[0]) + "".join(
            way + bits([cell for cell, _ in road], state[1])
            for (way, _), road in self.roads.items())

    def step(self, state, action, coin):
        phases, cars = dict(zip(self.junctions, state[0])), state[1]
        after, reward = set(), 0
        for (way, index), road in self.roads.items():
            for (cell, gate), (ahead, _) in zip(road, road[1:]):
                if cell in cars:
                    green = gate is None or phases[gate] == {"n": 1, "e": 3}[way]
                    after.add(ahead if green and ahead not in cars else cell)
                    reward -= ahead in cars
            if road[0][0] not in cars and coin(self.RATES[way][index]):
                after.add(road[0][0])
        chosen = action.partition("-")[2] or "0" * len(phases)
        lights = tuple((p + (p % 2 == 0 or c == "1")) % 4 for p, c in zip(state[0], chosen))
        return (lights, frozenset(after)), reward


def outcomes(domain, state, action):
    """The reward, and {next state: probability}, by trying every answer of the coin."""
    found, scripts = defaultdict(float), [[]]
    while scripts:
        script, tosses = scripts.pop(), []

        def coin(p):
            if p == 0:
                return False
            if len(tosses) == len(script):
                scripts.append(script + [True])
                script.append(False)
            tosses.append(p if script[len(tosses)] else 1 - p)
            return script[len(tosses) - 1]

        after, reward = domain.step(state, action, coin)
        found[after] += math.prod(tosses)
    return reward, found


def load(*command):
    """The start, {state: {action: rows}}, and the top reward and what one unit of cost takes."""
    model = generate(*command)
    states = defaultdict(lambda: defaultdict(list))
    for row in model["edges"]:
        states[row["from"]][row["action"]].append(row)
    top, unit = map(float, re.search(r"is (\S+) less (\S+) times", model["comment"]).groups())
    return model["start"], states, top, unit


def compare(domain, horizon):
    start, states, top, unit = load(*domain.command, "--horizon", horizon)
    assert math.isclose(top, domain.top)

    def name(time, state):
        width = len(str(horizon - 1))
        return "goal" if time == horizon else f"t{time:0{width}}{domain.name(state)}"

    assert start == name(0, domain.start)
    layer, costs = {domain.start}, set()
    for time in range(horizon):
        following = set()
        for state in layer:
            actions = states.pop(name(time, state))
            assert sorted(actions) == sorted(domain.actions)
            for action, rows in actions.items():
                last = time + 1 == horizon
                reward, found = (domain.step(state, action, round)[1], {None: 1}) if last else \
                    outcomes(domain, state, action)
                following.update(found)
                want = {name(time + 1, after): prob for after, prob in found.items()}
                assert len(rows) == len(want) and sum(row["prob"] for row in rows) == 1
                for row in rows:
                    assert abs(row["prob"] - want[row["to"]]) < 1e-14, row
                    assert round(100 * unit) * row["cost"] == round(100 * (top - reward)), row
                    costs.add(row["cost"])
        layer = following
    assert not states and math.gcd(*costs) <= 1


@check(1)
def rules(_):
    """Small sizes for long enough to reach every rule, and instance 1 for its first steps."""
    compare(Life(3, 2), 3)
    compare(Life(3, 3), 2)
    compare(SysAdmin(5), 4)
    compare(SysAdmin(10), 2)
    compare(Reconnaissance(1), 9)
    compare(Reconnaissance(4), 4)
    compare(Traffic(1, 1, 2), 11)
    compare(Traffic(2, 1, 1), 5)
    compare(Traffic(2, 2, 2), 3)


@check(1)
def simulated_means(rng):
    """The rules above are the competition's: a random policy earns what it does in rddlsim."""
    for domain, mean in [(Life(3, 3), 63.8401), (Reconnaissance(4), -1.0686),
                         (SysAdmin(10), 215.9353), (Traffic(2, 2, 2), -21.6)]:
        totals = []
        for _ in range(300):
            state, total = domain.start, 0
            for _ in range(40):
                state, reward = domain.step(state, rng.choice(domain.actions),
                                            lambda p: rng.random() < p)
                total += reward
            totals.append(total)
        error = statistics.stdev(totals) / math.sqrt(len(totals))
        assert abs(statistics.mean(totals) - mean) < 4 * error, (domain, statistics.mean(totals))


@check(1)
def exact_means(_):
    """The same means for the domains that fit, from their models. One has rounded costs."""
    for family, mean, tolerance in [
            ("crossing-traffic", -32.4938, 1e-4), ("elevators", -83.4332, 1e-4),
            ("navigation", -38.9093, 1e-4), ("skill-teaching", 30.5479, 40 * 0.005)]:
        start, states, top, unit = load(family)
        value = {"goal": 0}
        for state, actions in reversed(states.items()):
            value[state] = sum(float(row["prob"]) * (top - unit * row["cost"] + value[row["to"]])
                               for rows in actions.values() for row in rows) / len(actions)
        assert abs(value[start] - mean) < tolerance, (family, value[start])


if __name__ == "__main__":
    main()
