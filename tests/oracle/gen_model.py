"""Reading what graph-gen writes, in exact fractions, without the tools' own readers."""
import json
import math
from fractions import Fraction

from harness import run


def number(value):
    return math.inf if value == "inf" else Fraction(value)


def spread(cost):
    """A row's cost as {value: probability}."""
    chances = {}
    for value, prob in cost if isinstance(cost, list) else [(cost, 1)]:
        chances[number(value)] = chances.get(number(value), 0) + Fraction(prob)
    return chances


def as_list(value):
    return value if isinstance(value, list) else [value]


def generate(*args, stdin=""):
    """The JSON model that graph-gen writes."""
    text = run("graph-gen", *args, "--format", "json", stdin=stdin).stdout
    return json.loads(text, parse_float=Fraction)
