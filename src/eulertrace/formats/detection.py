"""Tells a file's format: by a signature in its first lines, or else by its extension."""

import os
import re
from collections.abc import Iterator
from itertools import chain, islice

from eulertrace.errors import InputError
from eulertrace.formats.options import Reading
from eulertrace.formats.text.compression import SUFFIXES
from eulertrace.formats.text.decoding import Path

_HEAD = 1 << 16

# "table" is an edge list, a matrix, METIS or bare lists of neighbours: its cells tell which.
_EXTENSIONS = {
    "table": "csv tsv",
    "edgelist": "edgelist edges el ncol",
    "dimacs": "dimacs gr col clq",
    "graph6": "g6 s6 d6 graph6 sparse6 digraph6",
    "graphml": "graphml graphmlz",
    "gml": "gml",
    "dot": "dot gv",
    "pajek": "net paj pajek",
    "mtx": "mtx mm",
    "json": "json jsonl cyjs",
    "geojson": "geojson geojsonl geojsons",
    "adjlist": "adjlist multiline_adjlist",
    "metis": "metis",
    "gexf": "gexf",
}
_FOREIGN_EXTENSIONS = {
    "GFA": "gfa gfa1 gfa2",
    "a spreadsheet, but no xlsx workbook": "xlsx xls xlsm ods",
    "TGF": "tgf",
    "LGL": "lgl",
    "SIF": "sif",
    "YAML": "yaml yml",
    "a Python pickle": "pickle pkl gpickle",
}

_COMMENTS = r"(?:\s++|(?:#|//|%)[^\n]*+|/\*(?s:.*?)\*/)*+"
# Before each pattern stands a text that it needs, so that few are compiled for a small file.
_SIGNATURES = {
    "mtx": ("matrixmarket", r"(?i)\s*+%++\s*+MatrixMarket"),
    "gexf": ("gexf", r"(?:\s++|<\?[^>]*+>|<!--(?s:.*?)-->|<!DOCTYPE[^>]*+>)*+<(?:\w++:)?gexf\b"),
    "adjlist": ("# gmt", r"#[^\n]*+\n# GMT "),
    "graphml": ("<", r"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w++:)?graphml)"),
    "json": ("", r'\s*+(?:\{\s*+(?:"[^"\n]*+"\s*+:|\})|\[\s*+[\[{](?! *+[\d.]++ ++\d))'),
    "pajek": (
        "*",
        rf"(?i){_COMMENTS}(?:\*(?:vertices|network|edges|arcs)\b"
        r"|(?:[^\n]*+\s++){1,5}?\*vertices +\d)",
    ),
    "dimacs": (
        "p",
        r"(?i)(?:\s++|[c#%][^\n]*+)*+p[ \t]++(?:[a-z][\w-]*+[ \t]++\d++[ \t]++\d|edges?\b)",
    ),
    "gml": ("graph", rf'{_COMMENTS}(?:\w++\s++(?:"[^"]*+"|[\d.]++){_COMMENTS})*+graph\s*+\['),
    "dot": (
        "graph",
        rf'(?i){_COMMENTS}(?:strict\s++)?(?:di)?graph\b{_COMMENTS}(?:"[^"]*+"|[\w.]++)?'
        rf"{_COMMENTS}\{{",
    ),
}
_FOREIGN_SIGNATURES = {
    "GFA": (
        "\t",
        rf"{_COMMENTS}(?:H\t\w\w:[A-Z]:|S\t\S++\t(?:\d++\t)?(?:\*|[ACGTNacgtn]++)\s"
        r"|L\t\S++\t[+-]\t\S++\t[+-]\t)",
    ),
    "FASTA": (">", r"\s*+>[^\n]*+\n[A-Za-z*-]++\n"),
    "FASTQ": ("@", r"@[^\n]*+\n[A-Za-z]++\n\+"),
    "a mesh in OBJ": (
        "\nv ",
        rf"{_COMMENTS}(?:(?:mtllib|o|g) [^\n]*+\s++)*+v(?: ++[-\d.e+]++){{3}}",
    ),
    "a mesh in PLY, OFF or STL": ("", r"ply\nformat |OFF\s++\d|solid[^\n]*+\s++facet "),
    "a file of [sections]": ("[", r"\s*+\[[A-Za-z][\w ]*+\] *+\n"),
    "YAML": ("- ", r"(?:---\n)?\w++: *+\n *+- "),
    "gSpan": ("\nv ", r"\s*+t (?:# )?\d++[^\n]*+\nv \d"),
    "LEMON's LGF": ("@nodes", rf"{_COMMENTS}@nodes\b"),
    "NetDraw's VNA": ("*", r"(?i)\s*+\*(?:node|tie) data"),
    "a PBBS or Ligra adjacency graph": ("adjacencygraph", r"\s*+(?:Weighted)?AdjacencyGraph\s"),
    "plantri's ASCII code": (",", r"\d++ [a-z]{2,}+(?:,[a-z]{2,}+){2,}+\n"),
    "TGF": ("#", r"(?:\d++(?: [^\W\d][^\n]*+)?\n)++#\n\d++ \d"),
    "LEDA": ("leda", rf"{_COMMENTS}LEDA\.GRAPH"),
    "GDF": ("nodedef", r"\s*+nodedef>"),
    "UCINET DL": ("=", r"(?i)\s*+dl[\s,]++n\s*+="),
    "TSPLIB": ("name", r"\s*+NAME\s*+:[^\n]*+\n(?:COMMENT|TYPE)"),
    "SteinLib STP": ("", r"(?i)\s*+(?:33D32945|SECTION Graph)"),
    "Mermaid": ("", r"\s*+(?:graph|flowchart) (?:TD|TB|BT|LR|RL)\b"),
    "Tulip": ("(tlp", r"\s*+\(tlp "),
    "igraph's printed summary": ("edge", r"\s*+(?:IGRAPH [^\n]*+\n\+ |\+ \d++/\d++ edges?\b)"),
    "a matrix as R prints it": ("[,1]", r"\s*+\[,1\]"),
    "RTF": ("rtf", r"\{\\rtf"),
    "HTML": ("<html", r"(?i)\s*+<html"),
}


def _extension(path: Path) -> str:
    stem, extension = os.path.splitext(os.path.basename(path).lower())
    return (os.path.splitext(stem)[1] if extension in SUFFIXES else extension)[1:]


def is_planar_code(path: Path, head: bytes) -> bool:
    """It is binary, so it is told before the bytes are decoded."""
    named = _extension(path) in ("pc", "plc", "planar_code")
    return head.startswith(b">>planar_code") or (named and (b"\0" in head or b"\n" not in head))


def detect(path: Path, blocks: Iterator[str], reading: Reading) -> tuple[str, Iterator[str]]:
    """The format, and the blocks again from their start."""
    reading.account.extension = extension = _extension(path)
    if foreign := _lookup(_FOREIGN_EXTENSIONS, extension):
        raise _refusal(foreign)
    by_extension = _lookup(_EXTENSIONS, extension)
    seen: list[str] = []
    size = 0
    started = False
    for block in blocks:
        seen.append(block)
        # A stream of graphs must be answered line by line, so its first line has to decide.
        if not started and (lines := _first_lines(block)):
            started = True
            if by_extension not in ("table", "edgelist") and _starts_graph6(lines, block):
                return "graph6", chain(seen, blocks)
        size += len(block)
        if size >= _HEAD:
            break
    head = "".join(block[: 4 * _HEAD] for block in seen)
    return _by_content(head, by_extension), chain(seen, blocks)


def _lookup(table: dict[str, str], extension: str) -> str | None:
    return next((kind for kind, known in table.items() if extension in known.split()), None)


def _refusal(kind: str) -> InputError:
    if kind == "GFA":
        return InputError(
            "this is GFA, an assembly graph: `eulertrace structures` counts its circular genomes."
            " Give --format if it is something else"
        )
    return InputError(
        f"this is {kind}, which is not read as a graph: convert it to an edge list or GraphML,"
        " or give --format if it is something else"
    )


def _first_lines(block: str) -> list[str]:
    return [match[1].rstrip() for match in islice(re.finditer(r"(?m)^[ \t]*+([^#\s].*)", block), 2)]


def _has_cells(line: str) -> bool:
    """Such a line is no graph6, whose reader then need not be loaded."""
    return any(delimiter in line for delimiter in " \t,")


def _are_letter_pairs(text: str) -> bool:
    """Whether each line is two letters, and not all are graph6, which has 3 or 4 vertices then."""
    pairs = re.fullmatch(r"(?:\s*+[A-Za-z]{2}[,;]?\n)++\s*+", text)
    return bool(pairs) and not re.fullmatch(r"(?:\s++|B[GOWgow]|C.)*+", text)


def _starts_graph6(lines: list[str], block: str) -> bool:
    if _are_letter_pairs(block) or (_has_cells(lines[0]) and not lines[0].startswith(">>")):
        return False
    from eulertrace.formats.syntaxes import graph6

    if lines[0].startswith(graph6.HEADERS):
        return True
    # A one-word title can be valid graph6 by chance; then a row of cells follows it.
    if lines[0].isalpha() and re.search(r"[\s,;]", lines[-1][1:]):
        return False
    if len(lines[0]) > 1000:
        return bool(graph6.LINE.fullmatch(lines[0]))
    try:
        graph6.parse(lines[0])
    except InputError:
        return False
    return True


def _is_python(head: str) -> bool:
    """Whether lists or a dict have what JSON does not allow."""
    bare = re.sub(r'"(?:[^"\\]++|\\.)*+(?:"|\\?$)', "0", head)
    loose = re.search(r"""[('#]|,\s*+[\]}]|\{\s*+[1-9]|\{0\s*+[,}]""", bare)
    return bool(loose) and not re.search(r'"(?:nodes|links|edges|type)"', head)


def _by_content(head: str, by_extension: str | None) -> str:
    # Most files are tables that start with a digit, and need none of the patterns compiled.
    if not re.match(r"\s*+\d++[ \t,;]++\d", head):
        lower = head.lower()
        for kind, (needed, signature) in _SIGNATURES.items():
            if needed in lower and re.match(signature, head):
                return "table" if kind == "json" != by_extension and _is_python(head) else kind
        for kind, (needed, signature) in _FOREIGN_SIGNATURES.items():
            if needed in lower and re.match(signature, head):
                raise _refusal(kind)
    elif by_extension == "dimacs":  # which starts with a letter
        return "table"
    if by_extension:
        return by_extension
    lines = _first_lines(head)
    if not lines or _has_cells(lines[0]) or _are_letter_pairs(head):
        return "table"
    from eulertrace.formats.syntaxes import graph6

    return "graph6" if all(map(graph6.LINE.fullmatch, lines)) else "table"
