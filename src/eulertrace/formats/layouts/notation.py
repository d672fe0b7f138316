"""Graphs as people paste them from Python, Mathematica, MATLAB or a textbook."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any, NamedTuple

from eulertrace.errors import InputError
from eulertrace.formats.building import literals
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.layouts.fit import Evidence, Fit, Text
from eulertrace.formats.options import Reading
from eulertrace.formats.statements import comments
from eulertrace.formats.statements.directions import ARROWS, Mark, agreed
from eulertrace.formats.tables.brackets import Group, Item, parsed, value
from eulertrace.formats.tables.rows import SAMPLE, as_printed
from eulertrace.graph import Graph

_OPENING = r"[-(\[{=;\u2013\u2192\uf3d4\uf3d5]|^import |^[A-Za-z]{2}\b|^\w+ \w+, "
_TIGHT = r"(?:[A-Za-z]{2}|\w++(?:[-\u2013]|<->)\w++(?:\s++[\d.]++)?)[,;]?"
_ONE_EDGE = r"(?i)(?:(?:\w++\.)?(?:add_?)?((?:un)?directed)?(?:edge|arc))?"
_WRAPPER = (
    r"(?i)(?:\w++\.)*+(?:(?:multi)?(?:di|adjacency)?graph|from_edgelist|from_dict_of_lists|array"
    r"|matrix|set|list|add_(?:weighted_)?(?:edges|nodes?|vertex|vertices)(?:_from)?|)"
)


class _Edge(NamedTuple):
    line: int
    form: str
    values: Any
    mark: Mark | None = None


def fits(text: Text) -> Iterator[Fit]:
    reading, sample = text.reading, text.sample
    if not (sample and re.search(_OPENING, sample[0])) or text.is_table:
        return
    # A lone line in brackets is a row only if it is a plain pair, unlike "{AB, BC, CA}".
    if as_printed(sample) and (len(sample) > 1 or re.fullmatch(r".[\w .]++,[\w .]++.", sample[0])):
        return
    try:
        # The first lines rule out a table, which may be long.
        if (glance := parsed(islice(text.lines(), SAMPLE))) is not None:
            _graph_in(glance, sample)
        found = _graph_in(parsed(text.lines()) or [], sample)
    except (ValueError, TypeError):
        return
    yield Fit("pasted notation", Evidence.MARKS, {}, lambda: [_graph(found, text, reading)])


def _graph_in(statements: list[Item], sample: list[str]) -> Any:
    """The edges, or the dict of neighbours. Text that holds anything else raises ValueError."""
    loose, added, lists = [], [], list[Any]()
    for line, parts in statements:
        named = parts[1:2] == ["="]
        last = parts[-1]
        alone = isinstance(last, Group) and not last.name and (named or len(statements) == 1)
        if not alone and (edges := _edges([Item(line, parts[2 * named :])])):
            loose += edges
        elif len(parts) != 1 + 2 * named or not (named or isinstance(last, Group)):
            raise ValueError
        elif isinstance(last, Group) and "add_" in last.name and "edges" in last.name:
            added += [edge for each in _lists_in(last) for edge in each]
        elif isinstance(last, Group):
            lists += _lists_in(last)
    if loose and not (lists or added) and loose[0].form != "call" and _are_cells(loose, sample):
        raise ValueError
    (found,) = filter(None, [*lists, sorted(loose + added, key=lambda edge: edge.line)])
    return found


def _lists_in(group: Group) -> Iterator[Any]:
    """Lists of vertices and a call's options are passed over."""
    if not re.fullmatch(_WRAPPER, group.name):
        raise ValueError
    if edges := not group.name and _edges(group.items):
        yield edges
    elif group.name or _is_pair_of_sets(group):
        for _, parts in group.items:
            if isinstance(parts[-1], Group) and parts[1:2] in ([], ["="]):
                yield from _lists_in(parts[-1])
    elif isinstance(found := value(group), dict):
        yield found
    elif not all(isinstance(each, int | str) for each in found):
        raise ValueError


def _is_pair_of_sets(group: Group) -> bool:
    """As in G = (V, E)."""
    return group.bracket == "(" and [type(each.parts[0]) for each in group.items] == [Group] * 2


def _edges(items: list[Item]) -> list[_Edge]:
    """An edge for each item, or none at all."""
    found: list[_Edge] = []
    for line, parts in items:
        match parts:
            case [u, str(arrow), v, *rest] if arrow in ARROWS:
                weight = rest[1:] if rest[:1] == [":"] else rest
                if weight[1:] or not all(isinstance(w, str) and w[-1].isdigit() for w in weight):
                    return []
                found.append(_Edge(line, "arrow", [*map(value, (u, v, *weight))], ARROWS[arrow]))
            case [Group() as edge, *rest] if (kind := re.fullmatch(_ONE_EDGE, edge.name)) and (
                not rest or (rest[0] == ":" and isinstance(rest[-1], str))
            ):
                values = [*value(edge._replace(name="")), *map(value, rest[1:])]
                if any(isinstance(each, list) for each in values) or tuple in map(type, values[2:]):
                    return []
                mark = Mark(kind[1].lower() == "directed", edge.name) if kind[1] else None
                form = "call" if edge.name else "tuple" if edge.bracket == "(" else "row"
                found.append(_Edge(line, form, values, mark))
            case _ if all(isinstance(w, str) and len(w) == 2 and w.isalpha() for w in parts):
                found += [_Edge(line, "letters", [*word]) for word in parts]
            case [str(), str(second), *_] if second not in ":=":
                found.append(_Edge(line, "row", [*map(value, parts)]))
            case _:
                return []
    return found


def _are_cells(edges: list[_Edge], sample: list[str]) -> bool:
    """Whether what looks like edges outside brackets is a table's labels, such as a-b or (0, 1)."""
    rows = [[str(e.values) for e in row] for _, row in groupby(edges, key=lambda edge: edge.line)]
    if len({edge.form for edge in edges}) > 1 or min(len(edge.values) for edge in edges) < 2:
        return True
    if max(map(len, rows)) == 1:
        if not all(re.fullmatch(_TIGHT, text) for text in sample):
            return True
    elif max(Counter(cell for row in rows for cell in set(row[:2])).values()) > 1 or len(edges) < 3:
        return True
    return {edge.values[0] for edge in edges}.isdisjoint(edge.values[1] for edge in edges)


def _graph(found: Any, text: Text, reading: Reading) -> Graph:
    code = "\n".join(line.partition("#")[0] for _, line in text.lines())
    arcs = re.search(r"(?i)digraph\b|\bdirected(?:edges)? *(?:=|->) *(?:true|(false))", code)
    by_code = arcs and Mark(not arcs[1], repr(arcs[0]))
    stated = agreed([by_code, comments.direction(text.comments(), reading)])
    reading.account.format = "notation"
    if isinstance(found, dict):
        return literals.from_neighbours(found, reading, stated)
    rows = [edge.values for edge in found]
    if found[0].form == "row" and (graph := literals.from_rows(rows, reading, stated)):
        return graph
    edges = Edges(reading)
    if not edges.needs_values:
        literals.refuse_numbered(rows)
    for line, _, values, mark in found:
        if len(values) not in (2, 3):
            raise InputError(f"line {line}: expected an edge's two vertices, got {values!r:.60}")
        edges.join(values[0], values[1], line, literals.attributes(values), mark)
    graph = edges.graph(stated=stated)
    repeats = len(set(graph.ends if graph.directed else map(frozenset, graph.ends))) < graph.m
    if repeats and re.search(r"\b(?:nx|networkx)\.(?:Di)?Graph\b", code):
        raise InputError("edges repeat, and networkx would merge them; write Multi before Graph")
    return graph
