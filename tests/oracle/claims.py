"""usage: claims.py FILE...

An example's comments hold lines such as "#   rsp-solve --perturb 1    gives 4". Check each.
"""
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

CLAIM = re.compile(r"^#   (\w+-solve.*?) +gives (\+inf|-?[0-9]+(?:[./][0-9]+)?)", re.M)


def faults(path):
    claims = CLAIM.findall(path.read_text())
    if not claims and "--trace" not in path.read_text():
        yield "it does not say what the answer is"
    for command, want in claims:
        got = subprocess.run([*command.split(), "--format", "value", path], check=True, text=True,
                             stdout=subprocess.PIPE).stdout.strip()
        if got != want and ("inf" in got + want or abs(Fraction(got) - Fraction(want)) > 1e-12):
            yield f"{command} gives {got}, not {want}"


if __name__ == "__main__":
    wrong = [f"{name}: {fault}" for name in sys.argv[1:] for fault in faults(Path(name))]
    sys.exit("\n".join(wrong) or None)
