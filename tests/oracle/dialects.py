"""Write a random model in a random dialect, and read the same model back."""
import csv
import io
import json
import subprocess
from fractions import Fraction
from xml.etree import ElementTree

from harness import check, main, replay, run, solve

NAMES = ["a", "007", "7", "90071992547409931", "New York", "gate#2", "#top", "Zürich", "Genève",
         'the "Hub"', "St, north", "a;b", "x|y:z", "l'Est", "tab\there", "two\nlines", "back\\n",
         "=1+1", "@home", "-x", "+1", "NA", "inf", "<b>&amp;", "\x1b[31mred", " padded ", "%5",
         "{x}", "東京", "Москва", "🚲", "from", "u"]
HEADERS = {"from": ["from", "Source", "SRC", "tail", "Origin", "u"],
           "to": ["to", "Target", "DST", "head", "Destination", "v"],
           "cost": ["cost", "Weight", "COST"], "action": ["action", "Action"],
           "prob": ["prob", "Probability"]}


def random_rows(rng, names, forks=True):
    names, rows = rng.sample(names, rng.randint(2, 6)), []
    for k in range(rng.randint(1, 8)):
        tail = rng.choice(names)
        shares = rng.choice([[100], [100], [25, 75], [10, 30, 60]]) if forks else [100]
        action = f"{rng.choice(names)}{k}" if len(shares) > 1 else None
        rows += [{"from": tail, "to": rng.choice(names), "action": action,
                  "cost": Fraction(rng.randint(-50, 9999), rng.choice([1, 10, 100])),
                  "prob": Fraction(share, 100) if action else None} for share in shares]
    return rows


def table(rng, rows):
    """As a spreadsheet or a data frame would save it."""
    separator = rng.choice(",;\t")
    mark = "," if separator != "," and rng.random() < 0.5 else "."
    roles = rng.sample(list(HEADERS), 5) + ["note"] * rng.randint(0, 1)
    index, trailing, percent = (rng.random() < 0.3 for _ in range(3))

    def cell(row, role):
        value = row.get(role, "see\nthe map, or ask; \"here\"")
        if role == "prob" and value and percent:
            return f"{value * 100}%"
        return str(float(value)).replace(".", mark) if isinstance(value, Fraction) else value or ""

    lines = [[""] * index + [rng.choice(HEADERS.get(role, [role])) for role in roles]]
    for i, row in enumerate(rows):
        lines.append([str(i)] * index + [cell(row, role) for role in roles])
        lines += [[""] * len(lines[0])] * (rng.random() < 0.1)
    if rng.random() < 0.3:
        lines.insert(0, ["Road times"] + [""] * (len(lines[0]) - 1))

    # Spaces around a bare cell are padding, and a line that begins with # or % is a comment.
    bare = not any(text != text.strip() or text.startswith(("#", "%", "NA")) and text
                   for line in lines for text in line)
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n",
               quoting=csv.QUOTE_MINIMAL if bare else csv.QUOTE_ALL).writerows(
        line + [""] * trailing for line in lines)
    return out.getvalue()


def spaced(rng, rows):
    """As a person would type it."""
    def cell(value):
        plain = isinstance(value, Fraction) or value.isalnum() and value != "NA"
        return str(value) if plain else '"' + value.replace('"', '""') + '"'

    gap = rng.choice([" ", "   ", " \t"])
    return "# a map\n\n" + "".join(
        gap.join(cell(row[role]) for role in HEADERS if row[role] is not None) +
        rng.choice(["", "", "  ", "  # a note"]) + "\n" for row in rows)


def node_link(rng, rows):
    def shuffled(pairs):
        return dict(rng.sample(list(pairs), len(pairs)))

    keys = {role: rng.choice(spellings) for role, spellings in HEADERS.items()}
    links = [shuffled([(keys[role], float(value) if isinstance(value, Fraction) else value)
                       for role, value in row.items() if value is not None] + [("at", {"x": [1]})])
             for row in rows]
    return json.dumps(shuffled([(rng.choice(["links", "edges"]), links), ("directed", True),
                                ("graph", {"edges": 3})]),
                      indent=rng.choice([None, 1]), ensure_ascii=rng.random() < 0.5)


def saved(rng, text):
    text = text.replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    try:
        return text.encode(encoding)
    except UnicodeEncodeError:
        return ("\ufeff" + text).encode("utf-16-be")


def rows_in(data):
    done = run("graph-gen", "convert", "--format", "json", stdin=data)
    return [{role: Fraction(edge[role]) if role in ("cost", "prob") and role in edge
             else edge.get(role) for role in HEADERS}
            for edge in json.loads(done.stdout, parse_float=str)["edges"]]


@check(400)
def dialects_read_alike(rng):
    rows = random_rows(rng, NAMES)
    data = saved(rng, rng.choice([table, table, spaced, node_link])(rng, rows))
    assert rows_in(data) == rows, data


@check(30)
def names_stay_text(rng):
    rows = [{**row, "cost": abs(row["cost"])} for row in random_rows(rng, NAMES)]
    model, ends = node_link(rng, rows), ("-s", rows[0]["from"], "-g", rows[-1]["to"])
    result = solve("rsp-solve", model, *ends)
    names = {row[end] for row in rows for end in ("from", "to")}
    assert {row["node"] for row in result["nodes"]} == names

    text = run("rsp-solve", *ends, stdin=model).stdout
    cells = [line.split(b"\t") for line in text.splitlines() if not line.startswith(b"#")]
    assert [len(row) for row in cells] == [3] * (len(names) + 1) and b"\x1b" not in text, text
    assert not any(row[i][:1] in b'=+-@"' for row in cells for i in (0, 2)), text
    assert replay("rsp-solve", model, text, *ends)["nodes"] == result["nodes"], text

    drawing = subprocess.run(["dot", "-Tsvg"], capture_output=True, check=True,
                             input=run("rsp-solve", "-f", "dot", *ends, stdin=model).stdout)
    shown = {(part.text or "").strip() for part in ElementTree.fromstring(drawing.stdout).iter()}
    assert {name.strip() for name in names if name.isprintable()} <= shown, (names, shown)


if __name__ == "__main__":
    main()
