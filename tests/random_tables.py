"""Seeded tables for comparing two readers: mostly sound rows, with faults of every kind."""

import random
import warnings

from eulertrace import InputError
from eulertrace.formats.reading import read_accounted

PIECES = (
    *" \t,;|\"'#%/(){}[]-=+:>.", *"  \t,,\"\"abA0112", "é", "e\u0301", "ß", "\U0001f600", "\uff11",
    "\u201c", "\u201d", "\xa0", "\u3000", "\u2028", "\x85", "\u200b", "\x0c", "\x1c", "\x01",
    "\x7f", '""', "//", "---", "===", "{}", "{'w': 1}", '{"a', "(0, 1)", "->", " # ", "long label",
)  # fmt: skip
_LABELS = (
    *("{}", "{}", "{}", "v{}", "stop {}", "0{}", "{}.0", "Zürich-{}", "http://x/{}#a", "O'{}"),
    *("Main St ({})", "Gate #{}", "({}, 0)", "a rather long name {}", "東京{}", "-{}"),
)
_STRAYS = (
    *("NA", "01", "1.0", "1e+00", "V1", "Stop 1", "stop  1", "1,2", "v1;v2", "v1 v2", "v1 -> v2"),
    *("v1--v2", "(1", "2)", "x:", "->", "Graph", "n", "id", "#5", "", "source", "u", "a # b", "²"),
)
_COMMENTS = (
    *("# note", "% 5", "// x", "# directed", "# Undirected graph", "#5", "#5 1", "#", "# edges"),
    *(
        "# nodes",
        "% bip",
        "% asym positive",
        "# Nodes: 5 Edges: 9",
        "",
        "  ",
        "-----",
        ",,",
        "sep=;",
    ),
)
_HEADERS = (
    *(("source", "target", "weight"), ("u", "v", "w"), ("from", "to", "oneway"), ("a", "b", "c")),
    *(
        ("0", "1", "2"),
        ("", "from", "to"),
        ("V1", "V2", "V3"),
        ("id", "src", "dst"),
        ("5", "5", "9"),
    ),
)
_THIRDS = (("1", "2"), ("1.5", "0.25", "1.234"), ("yes", "no"), ("{}",), ("{'weight': 2}",), ("",))
_OPTIONS = (
    *({},) * 12,
    *({"labels": "text"}, {"labels": "number"}, {"header": True}, {"header": False}),
    *({"columns": "2,3"}, {"columns": "2,1"}, {"weight": 3}, {"multiplicity": 3}),
    *({"directed": True}, {"format": "edgelist"}, {"format": "matrix"}, {"format": "metis"}),
)


def junk(rng, most=8):
    return "".join(rng.choices(PIECES, k=rng.randint(1, most)))


def table(seed, rows=None):
    """The text of a table, and options to read it with."""
    rng = random.Random(seed)
    rows = rows or rng.randint(3, 25)
    n, width = rng.choice((3, 6, rows, 3 * rows)), rng.choice((2, 2, 3, 3, 4))
    delimiter = rng.choice((" ", " ", "\t", ",", ",", ";", "|", ", ", "  ", " -> "))
    label, third = rng.choice(_LABELS), rng.choice(_THIRDS)
    quoted = rng.choice(("{}", "{}", '"{}"', "'{}'", ' "{}" '))
    pairs = [(at, rng.randrange(n)) for at in range(rows)]
    if shape := rng.randrange(4):
        pairs = [(rng.randrange(n), v) for _, v in pairs]
    if shape == 1:
        pairs = pairs[::2] + [(v, u) for u, v in pairs[::2]]
    cells = [[*map(label.format, pair), *rng.choices(third, k=2)][:width] for pair in pairs]
    if rng.random() < 0.1:
        cells = [[str(at), *row] for at, row in enumerate(cells)]
    if rng.random() < 0.5:
        header = rng.choice(_HEADERS)[:width]
        for at in {0, rng.choice((0, 0, 0, 2))}:
            cells.insert(at, list(header))
    for _ in range(rng.choice((0, 0, 1, 2))):
        row = rng.choice(cells)
        row[rng.randrange(len(row))] = rng.choice((*_STRAYS, junk(rng, 3), "two\nlines"))
    lines = [delimiter.join(map(quoted.format, row)) for row in cells]
    for _ in range(rng.choice((0, 0, 1, 3))):
        at = rng.choice((0, rng.randrange(len(lines))))
        lines.insert(at, rng.choice((*_COMMENTS, junk(rng), lines[at] + junk(rng, 2))))
    end = rng.choice(("\n", "\n", "\r\n"))
    return end.join(lines) + rng.choice((end, "")), rng.choice(_OPTIONS)


def outcome(path, options):
    """All that a user can see of a reading: the graphs and their accounts, remarks, the error."""
    seen = []
    with warnings.catch_warnings(record=True) as remarks:
        warnings.simplefilter("always")
        try:
            for graph, account in read_accounted(path, **options):
                seen.append((graph, dict(vars(account))))
        except InputError as error:
            seen.append(str(error))
    return seen, [str(each.message) for each in remarks]
