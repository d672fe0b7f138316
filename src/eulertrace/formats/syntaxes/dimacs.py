"""DIMACS and PACE: a problem line with the sizes, then an edge to a line."""

from collections.abc import Iterable, Iterator

from eulertrace.errors import InputError
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.limits import require
from eulertrace.formats.numbers import vertex_pair, whole
from eulertrace.formats.options import Reading
from eulertrace.formats.statements import comments
from eulertrace.formats.statements.directions import Mark
from eulertrace.formats.text.decoding import lines_of
from eulertrace.graph import Graph

_NOT_GRAPHS = ("cnf", "wcnf", "sat", "hs", "htd", "aux")
_SKIPPED = ("c", "n", "v", "d", "x")  # comments, and data about vertices or the drawing
_ARC = Mark(True, "the lines that start with 'a'")


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    edges = Edges(reading)
    notes: list[comments.Comment] = []
    n = m = problem_line = 0
    for number, text in enumerate(lines_of(blocks), 1):
        words = text.split()
        if not words:
            continue
        kind = words[0].lower()
        if kind in _SKIPPED or kind[0] in "c#%":
            if kind[0] in "c#%" and not edges.ends:
                notes.append((number, text.strip()[1:200]))
            continue
        if kind == "p":
            if problem_line:
                raise InputError(f"line {number}: a second problem line")
            n, m = _sizes(words, f"line {number}")
            problem_line = number
            continue
        if not problem_line:
            raise InputError(f"line {number}: expected the problem line 'p edge N M' first")
        if kind in ("e", "a"):
            del words[0]
        u, v = vertex_pair(words, n, number)
        # Plain edge lines also serve for digraphs, so they leave --directed open.
        edges.add(u, v, number, words[2:], _ARC if kind == "a" else None)
    if not problem_line:
        raise InputError("no problem line 'p edge N M'")
    if (found := len(edges.ends)) != m:
        cause = "the file is cut off" if found < m else "the header is wrong"
        raise InputError(f"line {problem_line}: {m} edges are declared and {found} follow: {cause}")
    stated = None if any(edges.marks) else comments.direction(notes, reading)
    yield edges.graph(range(1, n + 1), stated=stated)


def _sizes(words: list[str], place: str) -> tuple[int, int]:
    if len(words) > 1 and words[1].lower() in _NOT_GRAPHS:
        raise InputError(f"{place}: a DIMACS '{words[1]}' problem is not a graph")
    if len(words) == 5 and words[1] == "ocr":  # the sizes of two sides
        n = whole(words[2], place) + whole(words[3], place)
    elif len(words) in (3, 4):
        n = whole(words[-2], place)
    else:
        raise InputError(f"{place}: expected 'p edge N M'")
    m = whole(words[-1], place)
    require(n, "vertices", place)
    require(m, "edges", place)
    return n, m
