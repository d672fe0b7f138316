"""Makes streets of rows: finds the directions in which each is open, and merges its two rows."""

from eulertrace import wording
from eulertrace.errors import InputError
from eulertrace.formats.doubts import Doubt, use
from eulertrace.formats.options import remark
from eulertrace.formats.records import Records
from eulertrace.formats.statements.attributes import is_false, role, statement
from eulertrace.formats.statements.directions import Mark, mark
from eulertrace.formats.streets import openings, twins
from eulertrace.formats.streets.openings import BACK, BOTH, FORWARD
from eulertrace.formats.streets.survey import Survey


def directed_streets(edges: Records, survey: Survey, stated: Mark | None) -> Mark | None:
    """Replace the edges' marks, unless the input or a flag has already settled the direction."""
    reading = edges.reading
    if (required := survey.find("required")) and any(map(is_false, survey.columns[required])):
        remark(f"the column {required!r} is not used: a route covers every edge")
    if not (survey.columns or reading.names_oneway):
        return stated
    walking = reading.oneway == "none"
    names = [name for name in survey.columns if role(name) == "oneway"]
    costs = openings.cost_columns(edges, survey)
    if not reading.names_oneway:
        own = names + [back for _, back in costs]
        if costs and (cost := survey.find("cost")):
            own.append(cost)
        if not own or reading.chooses_direction or _keeps_its_meaning(edges, survey, stated, own):
            return stated
    elif not walking:
        names = _named_column(edges, survey, costs)
    open_ways = openings.by_columns(edges, survey, names, lenient=walking or bool(costs))
    unordered = stated if stated and stated.one_way is False else None
    if unordered and not walking:
        open_ways, costs = openings.in_noted_order(edges, survey, unordered, open_ways), []
    open_ways = openings.by_costs(edges, survey, costs, open_ways)
    only_arcs = all(each and each.one_way for each in edges.marks or [None])
    arcs = bool(stated and stated.one_way) or (walking and only_arcs and not (names or costs))
    pairs: dict[int, int] = {}
    if not costs and (names or arcs or walking) and not unordered:
        two_way = [at for at, ways in enumerate(open_ways) if ways == BOTH]
        pairs = twins.find(edges, survey, two_way, arcs, bool(names))
    used = list(dict.fromkeys(names + [back for _, back in costs]))
    source = (
        wording.options(oneway="none") if walking else f"the column {' and '.join(map(repr, used))}"
    )
    if walking:
        open_ways = [BOTH if ways else 0 for ways in open_ways]
        survey.back_weights = []
    else:
        for name in used:
            reading.account.use("direction", name)
    _apply(edges, survey, open_ways, pairs, source)
    one_way = sum(bool(each and each.one_way) for each in edges.marks)
    if one_way and not reading.names_oneway:
        remark(
            f"{source} makes {one_way:,} of {len(edges.ends):,} streets one-way;"
            f" {wording.call('route', oneway='none')} ignores it"
        )
    return None


def _keeps_its_meaning(edges: Records, survey: Survey, stated: Mark | None, own: list[str]) -> bool:
    """Whether the input states its direction apart from the columns that speak of streets."""
    marks = set(filter(None, edges.marks))
    if stated and stated.one_way is not None:
        if any(each.attribute in own and each.one_way != stated.one_way for each in marks):
            kind = "directed" if stated.one_way else "undirected"
            remark(
                f"the graph is read as {kind} ({stated.source}), so {own[0]!r} is not used;"
                f" {wording.call('route', oneway=own[0])} tells one-way streets from"
                " two-way ones by it"
            )
        edges.marks = [None if each and each.attribute in own else each for each in edges.marks]
        return True
    others = any(each.attribute not in own for each in marks) or any(
        statement(name, cell, its_role)
        for name, cells in survey.columns.items()
        if name not in own and (its_role := role(name))
        for cell in set(map(str, cells)) - {"None"}
    )
    # Read row by row, pgRouting's costs and Geofabrik's F and T would lose their meaning.
    if others and any(
        role(name) == "reverse cost" or openings.is_lettered(survey.columns[name]) for name in own
    ):
        raise Doubt(
            f"{own[0]!r} is not all that states the edges' directions",
            use("that column is to hold", oneway=own[0]),
            use("none is", undirected=True),
        )
    return bool(stated or others)


def _named_column(edges: Records, survey: Survey, costs: openings.Costs) -> list[str]:
    if not (name := survey.find(survey.oneway)):
        known = ", ".join(map(str, edges.attributes))
        there = f"; there are {known!r:.200}" if known else ""
        raise InputError(f"oneway: no edge has {survey.oneway!r:.40}{there}")
    return [] if any(name == back for _, back in costs) else [name]


def _apply(
    edges: Records, survey: Survey, open_ways: list[int], pairs: dict[int, int], source: str
) -> None:
    marks = {FORWARD: mark(True, source), BACK: mark(True, source), BOTH: mark(False, source)}
    edges.marks = list(map(marks.get, open_ways))
    survey.turned = [ways == BACK for ways in open_ways]
    turned = zip(edges.ends, survey.turned, strict=True)
    edges.ends = [(v, u) if back else (u, v) for (u, v), back in turned]
    if closed := open_ways.count(0):
        remark(
            f"{edges.edge_place(open_ways.index(0))}: a street that is closed in both directions is"
            f" left out ({closed:,} in all)"
        )
    if pairs:
        merged = "a two-way street that is listed in both directions is read as one"
        remark(f"{merged} ({len(pairs):,} in all)")
    if closed or pairs:
        second = set(pairs.values())
        survey.rows = [at for at, ways in enumerate(open_ways) if ways and at not in second]
        edges.keep(survey.rows)
