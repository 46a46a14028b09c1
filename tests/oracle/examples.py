"""usage: examples.py PAGE...

Run the examples of manual pages and of the README. An example is a line "$ command" in a literal
block, followed by all that it prints, messages too. Runs of blanks are equal, and a line "..."
stands for any lines. A page's examples run in order in one empty directory.
"""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROFF = {r"\e": "\\", r"\&": "", r"\-": "-", r"\(aq": "'", r"\(dq": '"', r"\(ga": "`",
        r"\(ha": "^", r"\(ti": "~", r"\(ba": "|"}


def blocks(page):
    text = page.read_text()
    if page.suffix == ".md":
        return re.findall(r"^```\w*\n(.*?)^```", text, re.S | re.M)
    escapes = re.compile("|".join(map(re.escape, ROFF)))
    return [escapes.sub(lambda found: ROFF[found[0]], block)
            for block in re.findall(r"^\.Bd -literal[^\n]*\n(.*?)^\.Ed", text, re.S | re.M)]


def is_unfinished(command):
    here = re.search(r"<<'?(\w+)'?", command)
    if here:
        return command.split("\n")[-1] != here[1]
    return command.endswith(("\\", "|")) or subprocess.run(
        ["bash", "-n", "-c", command], capture_output=True).returncode != 0


def examples(block):
    for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
        command, *lines = example.splitlines()
        while lines and is_unfinished(command):
            command += "\n" + lines.pop(0)
        yield command, lines


def tidy(lines):
    return [" ".join(line.split()) for line in lines if line.strip()]


def matches(shown, printed):
    pattern = "".join(r"(?:.*\n)*?" if line == "..." else re.escape(line) + r"\n"
                      for line in tidy(shown))
    return re.fullmatch(pattern, "".join(line + "\n" for line in tidy(printed.splitlines())))


def faults(page):
    found = [example for block in blocks(page) for example in examples(block)]
    if not found:
        yield "it has no example"
    with tempfile.TemporaryDirectory() as folder:
        for command, shown in found:
            done = subprocess.run(["bash", "-c", command], cwd=folder, text=True, timeout=300,
                                  stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT)
            # An example may fail only if it shows why.
            excused = any(re.match(r"[a-z]+-(solve|gen): ", line) for line in shown)
            if not matches(shown, done.stdout) or (done.returncode and not excused):
                yield f"$ {command}\nexits {done.returncode} and prints\n{done.stdout[:3000]}"


if __name__ == "__main__":
    wrong = [f"{page}: {fault}" for page in sys.argv[1:] for fault in faults(Path(page))]
    sys.exit("\n".join(wrong) or None)
