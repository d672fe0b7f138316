"""Weighs what an input says of its direction, as a whole and edge by edge, against the options."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from eulertrace.formats.doubts import Doubt, extended, use
from eulertrace.formats.numbers import Place
from eulertrace.formats.options import Reading, remark
from eulertrace.graph import Ends

_MANY_EDGES = 1000
_NO_ARCS = use("no edge is an arc", undirected=True)
_STREETS_LISTED_TWICE = (
    "each two-way street has a row for each direction; to take each street once, keep one row of"
    " each street, as `route` does by itself"
)
_SOME_STREETS_LISTED_TWICE = (
    "this two-way street also has a row in the other direction, and others have none, so the two"
    " rows may be one street or two; keep one row of each street, with parallel streets written in"
    " the same direction"
)


class Mark:
    """A statement of direction, about one edge or a whole graph. It is never changed."""

    # A dataclass would take a millisecond to define, on every start.
    def __init__(
        self,
        one_way: bool | None,
        source: str,
        backward: bool = False,
        firm: bool = True,
        attribute: str | None = None,
        exception: bool = False,
    ) -> None:
        self.one_way = one_way
        """None for what looks like a statement, but is not understood."""
        self.source = source
        """The statement itself, in words for a message."""
        self.backward = backward
        """The arc runs from the edge's second end to its first."""
        self.firm = firm
        """A format's own syntax is firm. ``--directed`` may overrule a drawing or an attribute."""
        self.attribute = attribute
        """The user's own attribute or column that holds the statement."""
        self.exception = exception
        """An edge marked "undirected" is an exception: unmarked edges beside it are arcs."""


_Marks = Sequence[Mark | None]

mark = lru_cache(maxsize=1000)(Mark)
"""Edges share their marks, so a long list of them holds few objects."""

ARROWS: dict[str, Mark | None] = {
    **{arrow: mark(True, repr(arrow)) for arrow in ("->", "-->", "\u2192", "=>", ">")},
    **{arrow: mark(True, repr(arrow), True) for arrow in ("<-", "<--", "\u2190", "<")},
    **{arrow: mark(False, repr(arrow), firm=False) for arrow in ("<->", "<-->", "<=>", "\u2194")},
    # Mathematica writes its two kinds of edge by name, or as characters of its own.
    **{arrow: mark(True, "DirectedEdge") for arrow in ("\\[DirectedEdge]", "\uf3d5")},
    **{arrow: mark(False, "UndirectedEdge") for arrow in ("\\[UndirectedEdge]", "\uf3d4")},
    **dict.fromkeys(("--", "-", "\u2013")),
}


def drawn(head: bool, tail: bool, source: str) -> Mark:
    """The meaning of the arrowheads at an edge's second and first end."""
    return mark(head != tail, source, backward=tail and not head, firm=False)


def settle(
    stated: Mark | None, marks: _Marks, ends: Sequence[Ends], reading: Reading, place: Place
) -> tuple[Mark | None, list[bool] | None]:
    """The statement that holds for every edge, or None if the options are left to decide.

    For a mixed graph: a statement that makes it so, and whether each edge is one-way.

    ``stated`` is about the whole graph. ``marks`` has an item for each edge, or none at all.
    """
    kinds = dict.fromkeys(marks)
    for each in filter(None, kinds):
        if each.attribute:
            reading.account.use("direction", each.attribute)
    if reading.undirected:
        if not reading.both_ways and any(map(_is_two_way_street, kinds)):
            _remark_on_doubled_streets(marks, ends)
        return Mark(False, "--undirected"), None
    whole = understood(stated, reading)
    for each in filter(None, kinds):
        if each.one_way is None and not (reading.directed or reading.both_ways):
            raise _not_understood(each, stated, f"{place(marks.index(each))}: ")
    said = [each for each in kinds if each and each.one_way is not None]
    if whole is None and any(each.exception for each in said):
        whole = Mark(True, "the edges that are not marked as undirected")
    found = whole
    if said and not (reading.both_ways and not any(each.firm for each in said)):
        found, one_way = _common(whole, said, marks, ends, reading, place)
        if one_way:
            return found, one_way
    if found and not found.one_way and reading.as_arcs:
        if found.firm or (whole and not whole.one_way):
            raise no_arcs(found.source)
        remark(f"--directed overrules {found.source}")
        return None, None
    return found, None


def understood(stated: Mark | None, reading: Reading) -> Mark | None:
    """A statement that is not understood is refused, unless an option makes it moot."""
    if stated is None or stated.one_way is not None:
        return stated
    if reading.directed or reading.both_ways:
        return None
    raise _not_understood(stated, None, "")


def _common(
    stated: Mark | None,
    said: list[Mark],
    marks: _Marks,
    ends: Sequence[Ends],
    reading: Reading,
    place: Place,
) -> tuple[Mark | None, list[bool] | None]:
    default = bool(stated and stated.one_way)
    if stated and not default:
        # An undirected graph does not keep its edges' ends in order.
        for each in (each for each in said if each.one_way and each.attribute):
            raise Doubt(
                f"{place(marks.index(each))}: {each.source} makes this edge an arc, but"
                f" {stated.source} says undirected; make the graph directed if it has arcs",
                _NO_ARCS,
            )
    # A mark that is not understood gets here only if an option has asked for arcs.
    meaning = {each: bool(each.one_way) for each in said}
    one_way = [meaning.get(each, True) if each else default for each in marks]
    # Street networks are digraphs that list a two-way street once in each direction.
    streets = all(_is_two_way_street(each) for each in said if not each.one_way)
    two_way = (pair for pair, arc in zip(ends, one_way, strict=True) if not arc)
    if streets and (default or reading.as_arcs) and not all(one_way) and _balanced(two_way):
        return stated, None
    if len(set(one_way)) > 1:
        at = one_way.index(not one_way[0])
        cause = marks[at] or marks[0] or said[0]
        if doubt := _doubt_about_mixed(stated, marks, ends, one_way):
            raise extended(doubt[1], f"{place(doubt[0])}: in this mixed graph ({cause.source}), ")
        if reading.both_ways or reading.directed:
            raise extended(against_mixed(reading.both_ways), f"{place(at)} ({cause.source}): ")
        return cause, one_way
    if stated and default != one_way[0] and not said[0].firm and not reading.as_arcs:
        kind = "directed" if one_way[0] else "undirected"
        remark(f"the graph is read as {kind}, following {said[0].source} and not {stated.source}")
    return stated if stated and default == one_way[0] else said[0], None


def _remark_on_doubled_streets(marks: _Marks, ends: Sequence[Ends]) -> None:
    streets = [pair for pair, each in zip(ends, marks, strict=True) if _is_two_way_street(each)]
    # Where all edges are mirrored, the remark on doubled edges says it.
    if mirrored(streets) and not mirrored(ends):
        remark(
            "each two-way street is listed in both directions, and is read as two parallel edges;"
            " if it is one edge, list it once"
        )


def mirrored(ends: Sequence[Ends]) -> bool:
    """Whether every edge is listed as often in one direction as in the other."""
    if len(ends) > _MANY_EDGES:
        from eulertrace._native import bulk_tables

        return bulk_tables.mirrored(ends)
    return any(u != v for u, v in ends) and _balanced(ends)


def _balanced(ends: Iterable[Ends]) -> bool:
    times = Counter(ends)
    return all(times[v, u] == count for (u, v), count in times.items())


def _not_understood(doubt: Mark, stated: Mark | None, place: str) -> Doubt:
    cause = f"{place}{doubt.source} seems to state a direction, and is not understood"
    if stated and stated.one_way is False:
        return Doubt(cause, _NO_ARCS)
    return Doubt(cause, use("each edge is an arc as written", directed=True), _NO_ARCS)


def no_arcs(source: str) -> Doubt:
    """For an input that says it is undirected: the order of an edge's ends means nothing there."""
    cause = f"this graph states that it is undirected ({source}), so --directed does not apply"
    return Doubt(cause, use("each edge is to be two arcs", both_ways=True))


def agreed(marks: Iterable[Mark | None]) -> Mark | None:
    """One statement for several about the same thing. If they differ, it is not understood."""
    statements = [each for each in marks if each]
    for each in statements:
        first = statements[0]
        if each.one_way is None:
            return each
        if each.one_way != first.one_way:
            return mark(None, f"{each.source}, against {first.source},", attribute=each.attribute)
    return next((each for each in statements if each.backward), next(iter(statements), None))


def against_mixed(both_ways: bool) -> Doubt:
    cause = "does not apply to a mixed graph, with both one-way and two-way edges"
    if both_ways:
        return Doubt(f"--both-ways {cause}", use("its directions are to go first", undirected=True))
    return Doubt(f"--directed {cause}; leave it out to obey the one-way edges")


def _doubt_about_mixed(
    stated: Mark | None, marks: _Marks, ends: Sequence[Ends], one_way: list[bool]
) -> tuple[int, Doubt] | None:
    """An edge that keeps a mixed graph from having one meaning, and why."""
    # Gephi takes an edge without a Type for an arc, and other programs do not.
    names = {each.attribute.lower() for each in set(marks) if each and each.attribute}
    if not stated and "type" in names and None in marks:
        return marks.index(None), Doubt("this edge has no type, unlike others; give each edge one")
    if not any(map(_is_two_way_street, set(marks))):
        return None
    two_way = Counter(pair for pair, arc in zip(ends, one_way, strict=True) if not arc)
    for at, (u, v) in enumerate(ends):
        if not one_way[at] and two_way[v, u] > (u == v):
            if _balanced(two_way.elements()):
                arcs = use("a two-way street is to be taken once each way", directed=True)
                return at, Doubt(_STREETS_LISTED_TWICE, arcs)
            return at, Doubt(_SOME_STREETS_LISTED_TWICE, _NO_ARCS)
    return None


def _is_two_way_street(said: Mark | None) -> bool:
    return bool(said and said.one_way is False and said.attribute and not said.firm)
