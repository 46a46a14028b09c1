"""usage: run.py BUILD [NAME]...

Run the benchmarks of every bench_*.py here, or those whose names contain a NAME.
"""
import importlib
import os
import shutil
import sys
from pathlib import Path

import harness

build, wanted = Path(sys.argv[1]).resolve(), sys.argv[2:] or [""]
os.environ["HEDGE_BUILD"] = str(build)
os.environ["PATH"] = f"{build / 'bin'}:{os.environ['PATH']}"
for module in sorted(harness.HERE.glob("bench_*.py")):
    importlib.import_module(module.stem)

chosen = [f for name, f in harness.BENCHMARKS.items() if any(word in name for word in wanted)]
if not chosen:
    sys.exit("no such benchmark; there are: " + " ".join(harness.BENCHMARKS))
shutil.rmtree(harness.scratch(""))
for function in chosen:
    function()
shutil.rmtree(harness.scratch(""))
if harness.MISSED:
    sys.exit(f"{len(harness.MISSED)} targets missed")
