"""What the benchmarks share: making inputs, timing processes, and judging a figure."""
import hashlib
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
RELEASE = "a8b124f"
BENCHMARKS = {}
MISSED = []


def benchmark(function):
    """Register a function as the benchmark MODULE.FUNCTION."""
    BENCHMARKS[f"{function.__module__}.{function.__name__}"] = function
    return function


def scratch(name):
    """A path in the benchmarks' directory, which is under the build directory."""
    folder = Path(os.environ["HEDGE_BUILD"]) / "bench"
    folder.mkdir(exist_ok=True)
    return folder / name


def generate(command):
    """The file that a shell command writes. It is kept for the rest of the run."""
    path = scratch(hashlib.sha1(command.encode()).hexdigest()[:12] + ".input")
    if not path.exists():
        with open(path, "wb") as out:
            subprocess.run(["bash", "-o", "pipefail", "-c", command], stdout=out, check=True)
    return path


def peer(source):
    """Compile a C or C++ program from this directory, as well as this machine can."""
    program = scratch(Path(source).stem)
    compiler = ["c++", "-w"] if source.endswith(".cc") else ["cc"]
    libraries = ["-llemon"] if source.endswith(".cc") else ["-lm"]
    flags = ["-O3", "-march=native", "-DNDEBUG"]
    subprocess.run([*compiler, *flags, "-o", program, HERE / source, *libraries], check=True)
    return program


def release(tool):
    """The program of the first release, built from the repository's history beside today's."""
    home = Path(os.environ["HEDGE_BUILD"]) / f"bench-{RELEASE}"
    if not (home / "build" / "bin" / tool).exists():
        home.mkdir(exist_ok=True)
        source = subprocess.run(["git", "archive", RELEASE], stdout=subprocess.PIPE, check=True)
        subprocess.run(["tar", "-x", "-C", home], input=source.stdout, check=True)
        subprocess.run(["make", "-s", "-C", home, "BUILD=build"], check=True)
    return home / "build" / "bin" / tool


@dataclass
class Run:
    seconds: float  # of the whole process
    peak: int  # resident bytes
    output: Path

    def json(self):
        return json.loads(self.output.read_bytes())

    def text(self):
        return self.output.read_text().strip()


def once(command, status=(0,)):
    """Time one process, with its output going to a file."""
    handle, output = tempfile.mkstemp(suffix=".output", dir=scratch(""))
    usage = scratch("usage")
    began = time.perf_counter()
    done = subprocess.run(["time", "-q", "-f", "%M", "-o", usage, *map(str, command)],
                          stdout=handle, env={**os.environ, "LC_ALL": "C"})
    seconds = time.perf_counter() - began
    os.close(handle)
    if done.returncode not in status:
        sys.exit(f"exit {done.returncode}: {' '.join(map(str, command[:12]))}")
    return Run(seconds, int(usage.read_text()) * 1024, Path(output))


def race(*commands, rounds=3, key=lambda run: run.seconds):
    """Run the commands in turn, so that noise meets all alike; return the best Run of each."""
    runs = [[once(command) for command in commands] for _ in range(rounds)]
    return [min(column, key=key) for column in zip(*runs)]


def solving(run):
    """The seconds after reading: from our --stats, or the second word that a peer prints."""
    text = run.text()
    return run.json()["stats"]["solve_seconds"] if text[0] == "{" else float(text.split()[1])


def agree(ours, theirs, tolerance=1e-9):
    if not abs(float(ours) - float(theirs)) <= tolerance * max(1, abs(float(theirs))):
        sys.exit(f"the answers differ: {ours} and {theirs}")


def report(what, figure, unit, at_most=None, at_least=None, detail=""):
    """Print one figure beside its target, if it has one. A miss fails the run, at its end."""
    target = (f"at most {at_most:g}" if at_most is not None else
              f"at least {at_least:g}" if at_least is not None else "")
    missed = (at_most is not None and figure > at_most or
              at_least is not None and figure < at_least)
    if missed:
        MISSED.append(what)
    verdict = "MISSED" if missed else "ok" if target else ""
    print(f"{what:<62} {figure:>9.{2 if figure < 100 else 1}f} {unit:<6} {target:<16} {verdict:<6} "
          f"{detail}".rstrip(), flush=True)
