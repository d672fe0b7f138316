"""graph6, sparse6 and digraph6: a graph to a line, six bits to a character."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import compress
from math import isqrt

from eulertrace.errors import InputError
from eulertrace.formats.limits import LIMITS, require
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.text.decoding import lines_of
from eulertrace.graph import Ends, Graph, from_ends

HEADERS = (">>graph6<<", ">>sparse6<<", ">>digraph6<<")
LINE = re.compile(r"([:;&]?)([?-~]*)")

_BITS = {63 + value: f"{value:06b}" for value in range(64)}
_FLAGS = {code: bits.replace("0", "\0") for code, bits in _BITS.items()}
_TABULATED = 62
_LARGE = 1000  # edges; a batch ends after such a graph, of which a short line can make a copy
_NOTHING = re.compile("(?!)")


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    _refuse_columns(reading)
    previous = None
    for number, text in enumerate(lines_of(blocks), 1):
        if graph := _graph_on(text, number, previous, reading):
            previous = graph
            yield graph


def read_batches(blocks: Iterable[str], reading: Reading) -> Iterator[list[Graph | str]]:
    """The graphs that have arrived together. Those before a bad line come before its error.

    A small graph in graph6 or digraph6 is left as its line, which is then known to ``parse``.
    """
    _refuse_columns(reading)
    is_plain, number = _NOTHING.fullmatch, 0
    previous: Graph | str | None = None
    for block in blocks:
        batch: list[Graph | str] = []
        for text in lines_of([block]):
            number += 1
            if is_plain(text) or (is_plain := _plain_like(text, reading).fullmatch)(text):
                batch.append(previous := text)
                continue
            # A remark on a single vertex must not come before the answers for earlier lines.
            if batch and (":@" in text or (isinstance(previous, Graph) and previous.m > _LARGE)):
                yield batch
                batch = []
            try:
                before = parse(previous) if isinstance(previous, str) else previous
                graph = _graph_on(text, number, before, reading)
            except InputError:
                yield from [batch] if batch else ()
                raise
            if graph:
                batch.append(previous := graph)
        if batch:
            yield batch


def _plain_like(text: str, reading: Reading) -> re.Pattern[str]:
    """Matches the valid lines of this one's kind and size, if no flag changes their graphs."""
    directed = text.startswith("&")
    n = ord(text[directed : directed + 1] or " ") - 63
    changed = reading.both_ways or (reading.undirected if directed else reading.directed)
    return _plain(n, directed) if 2 <= n <= _TABULATED and not changed else _NOTHING


@cache
def _plain(n: int, directed: bool) -> re.Pattern[str]:
    whole, rest = divmod(len(_pairs(n, directed)) - 1, 6)
    padded = "".join(map(chr, range(63, 127, 32 >> rest)))
    start = "&" * directed + re.escape(chr(63 + n))
    return re.compile(f"{start}[?-~]{{{whole}}}[{re.escape(padded)}]")


def _refuse_columns(reading: Reading) -> None:
    reading.refuse("graph6, sparse6 or digraph6", "weight")
    if reading.copies is not None:
        reading.refuse("graph6, sparse6 or digraph6", "multiplicity")


def _graph_on(text: str, number: int, previous: Graph | None, reading: Reading) -> Graph | None:
    """The graph on the line of this number, or None for a blank line or a comment."""
    text = text.strip()
    if text.startswith(HEADERS):
        text = text.partition("<<")[2]
    if not text or text[0] == "#":
        return None
    try:
        graph = parse(text, previous)
        if reading.as_arcs and not graph.directed:
            from eulertrace.formats.statements.directions import no_arcs

            raise no_arcs("graph6 and sparse6 hold no arcs")
    except InputError as error:
        raise InputError(f"line {number}: {error}") from None
    if text[0] == ":" and graph.n == 1 and graph.m and graph.m % 2 == 0:
        remark(
            f"line {number}: read as {graph.m} loops, as nauty does; on a single vertex,"
            " networkx writes this line for half as many"
        )
    kind = "digraph6" if text[0] == "&" else "sparse6" if text[0] in ":;" else "graph6"
    reading.account.format, reading.account.direction = kind, f"the {kind} format"
    return graph


def parse(text: str, previous: Graph | None = None) -> Graph:
    match = LINE.fullmatch(text)
    if not match:
        raise InputError(f"not a graph6, sparse6 or digraph6 line: {text!r:.40}")
    kind, body = match.groups()
    if kind == ";":
        return _toggled(previous, body)
    n, body = _order(body)
    if kind == ":":
        return from_ends(range(n), _sparse(n, body))
    size = n * n if kind else n * (n - 1) // 2
    if len(body) != (wanted := -(-size // 6)):
        raise InputError(
            f"a graph on {n} vertices takes {wanted} characters after its size, not {len(body)}"
        )
    if size % 6 and (ord(body[-1]) - 63) & (63 >> size % 6):
        raise InputError("the padding bits of the last character are not zero")
    if n <= _TABULATED:
        ends: Iterable[Ends] = compress(_pairs(n, bool(kind)), body.translate(_FLAGS).encode())
    else:
        require(sum(body.count(chr(c)) * bits.count("1") for c, bits in _BITS.items()), "edges")
        ends = (divmod(bit, n) if kind else _triangle(bit) for bit in _set_bits(body))
    return from_ends(range(n), ends, directed=bool(kind))


def _order(body: str) -> tuple[int, str]:
    """The number of vertices, and the text after it."""
    start, stop = (2, 8) if body[:2] == "~~" else (1, 4) if body[:1] == "~" else (0, 1)
    if len(body) < stop:
        raise InputError("the line ends before its number of vertices")
    n = int(body[start:stop].translate(_BITS), 2)
    require(n, "vertices")
    return n, body[stop:]


def _triangle(bit: int) -> Ends:
    v = (1 + isqrt(1 + 8 * bit)) // 2
    return bit - v * (v - 1) // 2, v


@lru_cache
def _pairs(n: int, directed: bool) -> list[Ends]:
    if directed:
        return [divmod(bit, n) for bit in range(n * n)]
    return [_triangle(bit) for bit in range(n * (n - 1) // 2)]


def _set_bits(body: str) -> Iterator[int]:
    for match in re.finditer(r"[^?]", body):
        first = 6 * match.start()
        yield from compress(range(first, first + 6), _FLAGS[ord(match[0])].encode())


def _sparse(n: int, body: str) -> list[Ends]:
    width = max(n - 1, 0).bit_length()
    ends: list[Ends] = []
    v = held = count = 0
    for at, code in enumerate(body.encode(), 1):
        held, count = held << 6 | code - 63, count + 6
        while count > width:
            count -= width + 1
            step, x = divmod(held >> count, 1 << width)
            held &= (1 << count) - 1
            v += step
            if x > v:
                v = x
            elif v < n:
                ends.append((x, v))
            # Only the padding may step past the last vertex. Some programs write much of it.
            if v >= n:
                if body[at:].strip("~"):
                    raise InputError(f"the edges run past the last of the {n} vertices")
                return ends
        if len(ends) > LIMITS["edges"]:
            require(len(ends), "edges")
    return ends


def _toggled(previous: Graph | None, body: str) -> Graph:
    """Incremental sparse6 lists the edges in which a graph differs from the one before it."""
    if previous is None or previous.directed or len(set(previous.ends)) < previous.m:
        raise InputError(
            "incremental sparse6 must follow an undirected graph without parallel edges"
        )
    edges = set(previous.ends)
    for edge in _sparse(previous.n, body):
        edges ^= {edge}
    require(len(edges), "edges")
    return from_ends(previous.vertices, sorted(edges, key=lambda edge: edge[::-1]))
