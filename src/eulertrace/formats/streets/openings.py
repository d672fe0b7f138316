"""The directions in which each row is open, by a column such as oneway or by pgRouting's costs."""

import re
from collections.abc import Collection
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.doubts import Doubt, use
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import remark
from eulertrace.formats.records import Records
from eulertrace.formats.statements.attributes import is_blank, plain, role, statement
from eulertrace.formats.statements.directions import Mark
from eulertrace.formats.streets.survey import Survey

FORWARD, BACK, BOTH = 1, 2, 3
_PACKED_TAG = r'"(oneway|junction)"=>"([^"]*)"'

Costs = list[tuple[str | None, str]]
"""Columns of costs, forwards and back. A forward one of None is the column of weights."""


def by_columns(edges: Records, survey: Survey, names: list[str], *, lenient: bool) -> list[int]:
    """``lenient`` takes a value that is not understood for two-way."""
    open_ways = [BOTH] * len(edges.ends)
    for name in names:
        kind = role(name) if role(name) not in (None, "unknown", "likely", "type") else "oneway"
        texts = ["" if cell is None else str(cell) for cell in survey.cells(name, len(open_ways))]
        meaning = {text: statement(name, text, kind or "") for text in dict.fromkeys(texts)}
        if is_lettered(meaning):
            meaning |= {"F": Mark(True, name), "T": Mark(True, name, backward=True)}
        for text, said in meaning.items():
            if said and said.one_way is None and not lenient:
                raise Doubt(
                    f"{edges.edge_place(texts.index(text))}: {said.source} is not understood; write"
                    " yes, no or -1",
                    use("the column is to be ignored", undirected=True),
                )
        ways = {
            text: (BACK if said.backward else FORWARD) if said and said.one_way else BOTH
            for text, said in meaning.items()
        }
        open_ways = [each & ways[text] for each, text in zip(open_ways, texts, strict=True)]
    return open_ways


def is_lettered(cells: Collection[object]) -> bool:
    """Beside a B, Geofabrik's F and T are "from" and "to", and no truth values."""
    return "B" in cells and ("F" in cells or "T" in cells)


def cost_columns(edges: Records, survey: Survey) -> Costs:
    weight = edges.reading.account.used.get("weight", [edges.reading.weight])[0]
    found: Costs = []
    if weight is not None and (back := survey.find(f"reverse_{weight}")):
        found.append((None, back))
    back = survey.find("reverse_cost")
    if back and (None, back) not in found and back != survey.find(weight):
        found.append((survey.find("cost") or "", back))
    return found


def by_costs(edges: Records, survey: Survey, costs: Costs, open_ways: list[int]) -> list[int]:
    """A negative cost closes its direction. The weights become those of the open directions."""
    m = len(open_ways)
    for forth, back in costs:
        cells = edges.weights if forth is None else survey.cells(forth, m)
        for way, column in ((FORWARD, cells), (BACK, survey.cells(back, m))):
            for at, cell in enumerate(column):
                if _is_negative(cell):
                    open_ways[at] &= ~way
                elif way == BACK and not (is_blank(cell) or _is_cost(cell)):
                    raise InputError(f"{edges.edge_place(at)}: {back} = {cell!r:.40} is no number")
    if costs and costs[0][0] is None:
        survey.back_weights = survey.cells(costs[0][1], m)
        for at, ways in enumerate(open_ways):
            if ways == FORWARD or is_blank(survey.back_weights[at]):
                survey.back_weights[at] = edges.weights[at]
            elif ways == BACK:
                edges.weights[at] = survey.back_weights[at]
    return open_ways


def _is_negative(cell: object) -> bool:
    return bool(re.match(r'["\s]*[-\u2212][0.,]*[1-9]', str(cell)))


def _is_cost(cell: object) -> bool:
    return is_number(re.sub(r"(?<=\d)\W(?=\d)", "", str(cell).strip('" ')))


def in_noted_order(edges: Records, survey: Survey, stated: Mark, open_ways: list[int]) -> list[int]:
    """An undirected graph does not keep its edges' ends in order, so OSMnx notes the order."""
    if not (survey.find("from") and survey.find("to")):
        raise InputError(
            f"oneway: this graph is undirected ({stated.source}), so its edges' ends are in no"
            " order; make it directed, or give each edge its ends as the attributes 'from' and 'to'"
        )
    labels = list(map(str, edges.index))
    firsts = survey.cells(survey.find("from"), len(edges.ends))
    for at, ((u, v), first) in enumerate(zip(edges.ends, firsts, strict=True)):
        if len(labels) <= max(u, v) or str(first) not in (labels[u], labels[v]):
            raise InputError(f"{edges.edge_place(at)}: from = {first!r:.40} is neither of its ends")
        if labels[u] != str(first) and open_ways[at] != BOTH:
            open_ways[at] ^= BOTH
    return open_ways


def with_osm_tags(properties: dict[str, Any]) -> dict[str, Any]:
    """A feature's properties, with the one-way rule that OpenStreetMap's exports hide or imply."""
    # osmtogeojson may keep the tags in an object of their own, and GDAL keeps them in a text.
    tags, packed = properties.get("tags"), properties.get("other_tags")
    found = dict(re.findall(_PACKED_TAG, packed)) if type(packed) is str else {}
    found |= tags if type(tags) is dict else {}
    found |= {key: cell for key, cell in properties.items() if cell is not None or key not in found}
    if found.get("junction") == "roundabout" and all(
        is_blank(cell) for name, cell in found.items() if role(name) == "oneway"
    ):
        found["oneway"] = "yes"
    return found


def keep_to_oneway(features: list[dict[str, Any]], weight: object) -> None:
    """Beside oneway, a map's "direction" is that of a slope or a sign, so it is taken out."""
    names = dict.fromkeys(name for properties in features for name in properties)
    if not any(role(name) == "oneway" for name in names):
        return
    for name in names:
        kind = role(name) or ""
        if kind in ("direction", "likely", "type") and plain(name) != plain(str(weight)):
            cells = [properties.pop(name, None) for properties in features]
            if any(statement(name, cell, kind) for cell in cells):
                remark(f"the property {name!r} is not used: oneway tells the one-way streets")
