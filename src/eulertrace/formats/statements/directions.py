"""Weighs what an input says of its direction, as a whole and edge by edge, against the options."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from eulertrace.errors import InputError
from eulertrace.formats.numbers import Place
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.mixed import (
    against_mixed,
    doubt_about_mixed,
    is_two_way_street,
    mirrored_where,
)
from eulertrace.graph import Ends

_MANY_EDGES = 1000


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


mark = lru_cache(maxsize=1000)(Mark)
"""Edges share their marks, so a long list of them holds few objects."""


def drawn(head: bool, tail: bool, source: str) -> Mark:
    """The meaning of the arrowheads at an edge's second and first end."""
    return mark(head != tail, source, backward=tail and not head, firm=False)


def settle(
    stated: Mark | None,
    marks: Sequence[Mark | None],
    ends: Sequence[Ends],
    reading: Reading,
    place: Place,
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
        if not reading.both_ways and any(map(is_two_way_street, kinds)):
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
    marks: Sequence[Mark | None],
    ends: Sequence[Ends],
    reading: Reading,
    place: Place,
) -> tuple[Mark | None, list[bool] | None]:
    default = bool(stated and stated.one_way)
    if stated and not default:
        # An undirected graph does not keep its edges' ends in order.
        for each in (each for each in said if each.one_way and each.attribute):
            raise InputError(
                f"{place(marks.index(each))}: {each.source} makes this edge an arc, but"
                f" {stated.source} says undirected; make the graph directed if it has arcs,"
                " or use --undirected if it has none"
            )
    # A mark that is not understood gets here only if an option has asked for arcs.
    meaning = {each: bool(each.one_way) for each in said}
    one_way = [meaning.get(each, True) if each else default for each in marks]
    # Street networks are digraphs that list a two-way street once in each direction.
    streets = all(is_two_way_street(each) for each in said if not each.one_way)
    twice = streets and not all(one_way) and mirrored_where(ends, one_way)
    if twice and (default or reading.as_arcs):
        return stated, None
    if len(set(one_way)) > 1:
        at = one_way.index(not one_way[0])
        cause = marks[at] or marks[0] or said[0]
        if doubt := doubt_about_mixed(stated, marks, ends, one_way):
            raise InputError(f"{place(doubt[0])}: in this mixed graph ({cause.source}), {doubt[1]}")
        if reading.both_ways or reading.directed:
            flag = "--both-ways" if reading.both_ways else "--directed"
            raise InputError(f"{place(at)}: {against_mixed(flag)} (see {cause.source})")
        return cause, one_way
    if stated and default != one_way[0] and not said[0].firm and not reading.as_arcs:
        kind = "directed" if one_way[0] else "undirected"
        remark(f"the graph is read as {kind}, following {said[0].source} and not {stated.source}")
    return stated if stated and default == one_way[0] else said[0], None


def _remark_on_doubled_streets(marks: Sequence[Mark | None], ends: Sequence[Ends]) -> None:
    others = [not is_two_way_street(each) for each in marks]
    doubled = any(u != v for (u, v), other in zip(ends, others, strict=True) if not other)
    # Where all edges are mirrored, the remark on doubled edges says it.
    if doubled and mirrored_where(ends, others) and not mirrored(ends):
        remark(
            "each two-way street is listed in both directions, and is read as two parallel edges;"
            " if it is one edge, list it once"
        )


def mirrored(ends: Sequence[Ends]) -> bool:
    """Whether every edge is listed as often in one direction as in the other."""
    if len(ends) > _MANY_EDGES:
        from eulertrace._native import bulk_tables

        return bulk_tables.mirrored(ends)
    first = next(((v, u) for u, v in ends if u != v), None)
    if first is None or first not in ends:
        return False
    times = Counter(ends)
    return all(times[v, u] == count for (u, v), count in times.items())


def _not_understood(doubt: Mark, stated: Mark | None, place: str) -> InputError:
    arcs = "--directed if each edge is an arc as written, or "
    return InputError(
        f"{place}{doubt.source} seems to state a direction, and is not understood; use"
        f" {'' if stated and stated.one_way is False else arcs}--undirected if no edge is an arc"
    )


def no_arcs(source: str) -> InputError:
    """For an input that says it is undirected: the order of an edge's ends means nothing there."""
    return InputError(
        f"this graph states that it is undirected ({source}), so --directed does not apply;"
        " --both-ways makes each edge two arcs"
    )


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
