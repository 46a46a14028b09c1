"""usage: run.py [--full] [MODULE]...

Print each paper's figures beside ours, and fail on a difference that is not explained.
"""
import importlib
import sys
from pathlib import Path

import harness

modules = [word for word in sys.argv[1:] if word != "--full"] or [
    path.stem for path in sorted(Path(__file__).parent.glob("*.py"))
    if path.stem not in ("harness", "run")]
for module in modules:
    importlib.import_module(module)

harness.show("", "paper", "ours", "")
for _, title, function in harness.SECTIONS:
    print(f"\n{title}")
    function()
if harness.UNEXPLAINED:
    sys.exit(f"\nunexplained differences: {'; '.join(harness.UNEXPLAINED)}")
