"""The names and values with which an attribute, an option or a column states a direction."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from eulertrace.formats.numbers import is_number
from eulertrace.formats.statements.directions import Mark, agreed, mark


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_YES, _NO = _words("true t yes y 1 1.0"), _words("false f no n 0 0.0")
_BLANK = _words("nan <na> na null") | {""}
_ARCS = _words("directed digraph multidigraph arc arcs arrow oneway unidirectional -> --> \u2192")
_EDGES = _words("undirected mutual twoway bidirectional bidirected -- <-> <--> \u2194")
_FORWARD = _words("forward forwards fwd to ft target > =>")
_BACKWARD = _words(
    "back backward backwards reverse reversed from tf source -1 -1.0 < <- <-- \u2190"
)
_BOTH = _words("both none bothways to,from from,to - <>")
_OPEN = _words("b both alternating")
_TITLES = _words("id key name title label comment description")
# A compass bearing, or the way in which a drawing is laid out.
_BEARING = (
    r"(?:north|south|east|west){1,2}(?:bound)?|[nsew]b?|[ns][ew]"
    r"|tb|td|bt|lr|rl|ud|du|left|right|up|down|horizontal|vertical"
)
_ROLES = {
    "directed": r"(?:is|graphis|edges?|edgesare)?(?:directed|digraph|oriented|directional)"
    r"(?:graph|edges?)?",
    "undirected": r"(?:is)?undirected(?:graph|edges?)?",
    "oneway": r"(?:is)?(?:oneway|unidirectional)(?:street|road|flag|yn)?",
    "twoway": r"(?:is)?(?:twoway|bothways|bidirectional|bidirected)",
    "type": r"(?:edge|link|graph|network)?(?:type|kind|mode|orientation)",
    "direction": r"(?:edge|link)?(?:dir|direction|directionality|directedness|arrows?)"
    r"|edgedefault|defaultedgetype",
    "reverse cost": r"reversecost",
    "unknown": r"(?!.*(?:redirected|directedby|forcedirected)).*directed.*",
    # Programs invent such names, so only their values tell whether a direction is meant.
    "likely": r"(?!.*(?:re|in)direct$).*(?:direct(?:ion(?:al)?)?|dir|oriented|orientation|oneway"
    r"|twoway|bothways?|arrow(?:head)?)|(?:is|edge|link)?(?:arc|a?symmetric|mutual|reciprocal)",
}


def plain(name: str) -> str:
    """A name without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, name.casefold()))


@lru_cache(maxsize=1000)
def role(name: object) -> str | None:
    """How an attribute of this name may speak of direction, if it may."""
    text = plain(name[:60]) if isinstance(name, str) else ""
    if not re.search("di|or|way|typ|kind|mode|ar[rc]|default|reverse|symm|mutu|recip", text):
        return None
    found = next((each for each, names in _ROLES.items() if re.fullmatch(names, text)), None)
    # OpenStreetMap's "cycleway:oneway" speaks of something beside the street.
    return None if found == "likely" and ":" in str(name) else found


def is_multiplicity(name: object) -> bool:
    return isinstance(name, str) and name.strip().lower() in ("multiplicity", "mult")


def is_blank(value: object) -> bool:
    return value is None or str(value).strip('" ').lower() in _BLANK


def is_false(value: object) -> bool:
    return str(value).strip('" ').lower() in _NO


def is_direction_word(text: str) -> bool:
    """Whether a cell states a direction even in a column of no known name."""
    return text.lower() in ("directed", "undirected", "->", "<-", "<->")


def as_attributes(items: Sequence[object]) -> Mapping[str, object] | Sequence[object]:
    """The items after an edge's two ends. A lone "directed" among them is a statement."""
    if items and isinstance(items[0], str) and is_direction_word(items[0]):
        return {"direction": items[0]}
    return items


def stated_by(attributes: Mapping[Any, object], names: Sequence[Any] | None = None) -> Mark | None:
    """What the attributes of a graph say, or those of an edge that have these names."""
    found = (
        statement(name, attributes[name], kind)
        for name in (attributes if names is None else names)
        if (kind := role_of(name, attributes[name]))
    )
    if names is not None and "reverse cost" in map(role, names):
        # pgRouting closes the direction that is written with a negative cost.
        for name in (name for name in attributes if str(name).lower() == "cost"):
            if str(attributes[name]).strip('" ').startswith("-"):
                return mark(None, f"a negative {name} beside reverse_cost", attribute=name)
    return agreed(found)


def role_of(name: object, value: object) -> str | None:
    """The value "directed" looks like a statement under any name but that of a title."""
    says = isinstance(value, str) and is_direction_word(value.strip('"'))
    by_value = says and isinstance(name, str) and plain(name) not in _TITLES
    return role(name) or ("unknown" if by_value else None)


def statement(name: str, value: object, kind: str) -> Mark | None:
    if isinstance(value, Mapping):  # vis.js writes {"to": {"enabled": true}}
        on = (key for key, item in value.items() if _enabled(item) and key != "middle")
        value = ",".join(map(str, on)) or "none"
    return None if value is None else _statement(name, str(value)[:40].strip('" '), kind)


def _enabled(item: object) -> bool:
    return bool(item.get("enabled", True) if isinstance(item, Mapping) else item)


@lru_cache(maxsize=1000)
def _statement(name: str, text: str, kind: str) -> Mark | None:
    word = re.sub(r"[\s_]|(?<=[a-z])-(?=[a-z])|(?<=directed) ?(?:multi)?graph$", "", text.lower())
    firm = kind in ("directed", "undirected") or word in ("directed", "undirected")

    def said(one_way: bool | None, backward: bool = False) -> Mark:
        exception = one_way is False and kind in ("undirected", "twoway")
        return mark(one_way, f"{name} = {text!r}", backward, firm, name, exception)

    if word in _BLANK:
        return None
    if kind == "reverse cost":  # pgRouting closes a direction with a negative cost
        return said(True) if is_number(word) and word[0] == "-" else None
    if kind == "unknown" and not role(name):  # only its value speaks of direction
        return said(None) if word in ("directed", "->", "<-") else None
    if kind in ("unknown", "likely"):
        sided = word in _FORWARD | _BACKWARD | {"both"}
        return said(None) if sided or word in _YES | _NO | _ARCS | _EDGES else None
    if word in _ARCS | _EDGES:
        return said(word in _ARCS)
    if kind == "type":
        return said(None) if word == "mixed" and "graph" in name.lower() else None
    if kind == "direction":
        if word in _FORWARD | _BACKWARD | _BOTH:
            return said(word not in _BOTH, word in _BACKWARD)
        if name.lower().startswith("arrow") and word in _YES | _NO:
            return said(word in _YES)
        return None if re.fullmatch(_BEARING, word) else said(None)
    if word in _YES | _NO:
        return said((word in _YES) == (kind in ("directed", "oneway")))
    if kind == "oneway" and word in _FORWARD | _BACKWARD | _OPEN:
        return said(word not in _OPEN, word in _BACKWARD)
    # OSMnx lists the values of the ways that it joins. One one-way piece closes the whole.
    pieces = set(re.split("[,;]", re.sub(r"""[\[\]'"]""", "", word)))
    if kind == "oneway" and pieces <= _YES | _NO:
        return said(bool(pieces & _YES))
    return said(None)
