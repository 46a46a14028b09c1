"""What the papers' checks share. Each paper is a module here, with functions marked @section."""
import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

FULL = "--full" in sys.argv  # make papers FULL=1: the sizes that the paper used
SECTIONS = []
UNEXPLAINED = []


def section(title):
    """Register a function that checks one example or table."""
    def register(function):
        SECTIONS.append((function.__module__, title, function))
        return function
    return register


def shell(command, stdin=None):
    """What a pipeline prints. It runs in the output directory, with the tools on the PATH."""
    return subprocess.run(["bash", "-o", "pipefail", "-c", command], input=stdin, text=True,
                          stdout=subprocess.PIPE, check=True, cwd=output("")).stdout


def solve(command, stdin=None):
    """The result of a pipeline that ends in a solver, to which --format json is added."""
    return json.loads(shell(command + " --format json", stdin))


def output(name):
    """A path in the directory where the pictures go."""
    folder = Path(os.environ["HEDGE_BUILD"]) / "papers"
    folder.mkdir(exist_ok=True)
    return folder / name


def show(what, paper, ours, verdict):
    print(f"  {what:<52} {str(paper):<22} {str(ours):<22} {verdict}".rstrip(), flush=True)
    if verdict == "DIFFERS":
        UNEXPLAINED.append(what)


def equal(a, b, tolerance):
    try:
        return abs(Fraction(str(a)) - Fraction(str(b))) <= tolerance
    except ValueError:
        return str(a) == str(b)


def compare(what, paper, ours, tolerance=0):
    """The paper's figure beside ours. They are numbers, fractions as strings, or any text."""
    show(what, paper, ours, "same" if equal(paper, ours, tolerance) else "DIFFERS")


def depart(what, paper, ours, expected, why, tolerance=0):
    """A difference that is explained, so long as ours is the figure that the explanation gives."""
    explained = equal(expected, ours, tolerance)
    show(what, paper, ours, f"differs: {why}" if explained else "DIFFERS")


def trend(what, paper, ours, holds):
    """A claim of the paper that can be matched in direction only."""
    show(what, paper, ours, "same trend" if holds else "DIFFERS")


def plot(name, script):
    """Draw NAME.svg with gnuplot. The script finds its files in the output directory."""
    shell("gnuplot", f"set terminal svg size 720,440 font 'Helvetica,13' background 'white'\n"
                     f"set output '{name}.svg'\nset grid\n{script}\n")
    print(f"  drew {os.path.relpath(output(name + '.svg'))}")
