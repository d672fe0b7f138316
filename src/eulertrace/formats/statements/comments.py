"""What a file's comments state: its direction, its sizes, and KONECT's banner."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from eulertrace.errors import InputError
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.attributes import role, statement
from eulertrace.formats.statements.directions import Mark, agreed

Comment = tuple[int, str]
"""A line's number and its text."""

_KONECT = r"[%#]+\s*(sym|asym|bip)(?:[ \t]+([\w-]+))?\s*"
_KONECT_WEIGHTS = (
    *("unweighted", "positive", "posweighted", "signed", "multisigned", "weighted"),
    *("multiweighted", "multiposweighted", "dynamic"),
)
_KONECT_SIZE = r"[%#]\s*+(\d{1,30})(?:\s++\d++){0,2}"
_SNAP_SIZE = r"[%#]\s*+Nodes: \d++,?\s++Edges: (\d{1,30})"
_MENTION = (
    r"(?i)\b(?:(?:is_?)?(?:un-?|non-?)?directed(?! by)|(?:multi)?digraph|asym|direction|one_?way"
    r"|arcs|oriented graph)\b"
)
_ARCS = r"(?i)\b(?:directed|(?:multi)?digraph|asym|arcs|oriented graph)\b"
_SETTING = (
    r"""(?i)(?<![\w-])["']?((?:is_?)?(?:un)?directed|direction|one_?way)["']?"""
    r"""\s*+[:=]\s*+["']?([\w.-]++)"""
)
_BARE_SETTING = r"(?i)((?:un)?directed)\s++(true|false|yes|no|0|1)"
_SENTENCE = (
    r"(?i)(?:[\w ]{1,20}[:=]\s*+)??"
    r"(?:(?:this|the|it|an?|is|are|all|file|graph|network|edges?|list|of|for|simple|small|example"
    r"|(?:un)?weighted|signed|connected|eulerian|bipartite|contains|holds|\d++)[\s,]++)*+"
    r"(not\s++(?:an?\s++)?|non-?|un-?)?(?:directed|(?:multi)?digraph|oriented graph)\b"
    r"(?![-?]| by)"
)
_PHRASE = (
    r"(?i)\bdirected (?:\w++ )?(?:(?:multi)?graph|network)\b|\(directed\b|\b(?:multi)?digraph\b"
)
_HEDGE = (
    r"(?i)\b(?:un-?directed|no[nt]?|if|or|as|was|from|original\w*+|underlying|version|ignor\w++"
    r"|symmetri\w++|convert\w++)\b"
)
"""Words with which a comment may speak of another graph than the file's."""


class Konect(NamedTuple):
    """KONECT's first line, such as "% bip unweighted"."""

    line: int
    kind: str
    weights: str | None


def konect_banner(comments: Sequence[Comment]) -> Konect | None:
    for line, text in comments[:20]:
        found = ("sym" in text or "bip" in text) and re.fullmatch(_KONECT, text)
        if found and found[2] in (None, *_KONECT_WEIGHTS):
            return Konect(line, found[1], found[2])
        if found and text[0] == "%":
            raise InputError(f"line {line}: KONECT's kind of edge {found[2]!r} is not known")
    return None


def direction(comments: Sequence[Comment], reading: Reading) -> Mark | None:
    """What the comments state. One that only mentions a directed graph gets a remark."""
    found = []
    if banner := konect_banner(comments):
        found.append(Mark(banner.kind == "asym", f"KONECT's {banner.kind!r} on line {banner.line}"))
    mentions = [(line, text) for line, text in comments if _mentions_direction(text)]
    found += [each for line, text in mentions if (each := stated_in(line, text))]
    if not (found or reading.chooses_direction):
        for line, _ in [each for each in mentions if re.search(_ARCS, each[1])][:1]:
            remark(f"line {line} speaks of a directed graph, but states nothing; see --directed")
    return agreed(found)


def _mentions_direction(text: str) -> bool:
    lower = text.lower()
    words = ("directed", "digraph", "asym", "direction", "way", "arcs", "oriented")
    return any(word in lower for word in words) and bool(re.search(_MENTION, text))


def stated_in(line: int, text: str) -> Mark | None:
    body = text.lstrip("#%/*- \t")
    source = f"{body[:40].rstrip()!r} on line {line}"
    if setting := re.search(_SETTING, body) or re.fullmatch(_BARE_SETTING, body):
        said = statement(setting[1], setting[2].rstrip("."), role(setting[1]) or "directed")
        return said and Mark(None if said.backward else said.one_way, source)
    if not (sentence := re.match(_SENTENCE, body)):
        asserted = re.search(_PHRASE, body) and not re.search(_HEDGE, body)
        return Mark(True, source) if asserted else None
    # "Directed graph, read as undirected" names both. SNAP's file name follows its colon.
    rest = body[sentence.end() :].partition(":")[0]
    other = r"(?i)\bdirected\b" if sentence[1] else r"(?i)\bundirected\b|symmetri[sz]ed"
    return Mark(None if re.search(other, rest) else not sentence[1], source)


def declared_edges(comments: Sequence[Comment]) -> tuple[int, int] | None:
    """The line and the number of edges, from KONECT's "% m n n" or SNAP's "# Nodes: n Edges: m"."""
    banner = konect_banner(comments)
    for line, text in comments[:20]:
        size = _KONECT_SIZE if banner and line == banner.line + 1 else _SNAP_SIZE
        if found := re.fullmatch(size, text, re.ASCII):
            return line, int(found[1])
    return None


def two_mode_line(comments: Sequence[Comment]) -> int | None:
    """The line of a comment that calls the graph bipartite."""
    for line, text in comments[:20]:
        says = re.search(r"(?i)\b(?:bipartite|(?:two|2)[- ]mode)\b", text)
        if says and not re.search(r"(?i)\b(?:no[nt]?|false|projection|almost)\b|[:=] *0", text):
            return line
    return None
