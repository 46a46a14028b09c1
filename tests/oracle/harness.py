"""What the seeded checks share: running a tool, and running a check over many seeds.

A script here holds the tools against slow, plain methods in exact fractions. bats calls it as
`oracle SCRIPT CHECK`. HEDGE_SEEDS=20 tries twenty times as many models, and under the sanitizers
a tenth are tried.
"""
import json
import os
import random
import subprocess
import sys
import tempfile

CHECKS = {}


def run(tool, *args, stdin="", status=(0,)):
    """Run a tool, which must end with one of the given statuses."""
    command = [tool, *map(str, args)]
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run(command, input=data, capture_output=True, timeout=120)
    assert done.returncode in status, f"{command}: exit {done.returncode}\n{done.stderr}\n{stdin}"
    return done


def solve(tool, model, *args, status=(0,)):
    """The JSON result for one model."""
    return json.loads(run(tool, "--format", "json", *args, stdin=model, status=status).stdout)


def replay(tool, model, policy, *args, status=(0,)):
    """The result of evaluating a policy: a JSON result, or the bytes that a tool wrote."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(policy if isinstance(policy, bytes) else json.dumps(policy).encode())
        file.flush()
        return solve(tool, model, *args, "--policy", file.name, status=status)


def check(seeds):
    """Register a function of a random.Random as a check, to be tried on so many seeds."""
    def register(function):
        CHECKS[function.__name__] = function, seeds
        return function
    return register


def main():
    for name in sys.argv[1:] or CHECKS:
        function, seeds = CHECKS[name]
        if os.environ.get("HEDGE_SANITIZED"):
            seeds = (seeds + 9) // 10
        for seed in range(seeds * int(os.environ.get("HEDGE_SEEDS", 1))):
            try:
                function(random.Random(f"{name} {seed}"))
            except Exception:
                print(f"{name} failed on seed {seed}", file=sys.stderr)
                raise
            # Looking for leaks doubles the time of a small run, so only the first seed does.
            os.environ["LSAN_OPTIONS"] = "detect_leaks=0"
        os.environ.pop("LSAN_OPTIONS", None)
