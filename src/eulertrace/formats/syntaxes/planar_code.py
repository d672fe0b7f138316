"""plantri's planar_code: a stream of graphs, each with its vertices' neighbours in clockwise order.

A graph is its number of vertices, then for each vertex its neighbours, counted from 1, and a 0.
Entries are bytes. After a first 0 they have two bytes, and after two more zeros four.
"""

import re
import struct
from collections.abc import Iterator, Sequence
from itertools import count

from eulertrace.errors import InputError
from eulertrace.formats.limits import require
from eulertrace.formats.options import Reading
from eulertrace.graph import Ends, Graph, component_roots, from_ends
from eulertrace.rotations import faces

Lists = Sequence[Sequence[int]]

_HEADER = re.compile(rb">>planar_code(?: (le|be))?<<")
_BYTE_ORDERS = {None: "><", b"le": "<", b"be": ">"}
_LONGEST_HEADER = len(">>planar_code le<<")


def read(chunks: Iterator[bytes], reading: Reading) -> Iterator[Graph]:
    reading.refuse("planar_code", "columns", "header", "labels", "delimiter", "encoding", "weight")
    if reading.copies is not None:
        reading.refuse("planar_code", "multiplicity")
    if reading.as_arcs:
        from eulertrace.formats.statements.directions import no_arcs

        raise no_arcs("planar_code holds no arcs")
    stream = _Stream(chunks)
    for number in count(1):
        try:
            if not stream.skip_headers():
                return
            graph = stream.graph()
        except InputError as error:
            raise InputError(f"graph {number}: {error}") from None
        reading.account.format, reading.account.direction = "planar_code", "the planar_code format"
        yield graph


class _Stream:
    """It never waits for more bytes than the graph at hand needs."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._data, self._at = bytearray(), 0
        self._byte_orders = "><"

    def _has(self, stop: int) -> bool:
        while len(self._data) < stop:
            if (chunk := next(self._chunks, None)) is None:
                return False
            self._data += chunk
        return True

    def skip_headers(self) -> bool:
        """Whether a graph follows. Joined files have headers between their graphs."""
        del self._data[: self._at]
        self._at = 0
        # A graph of 62 vertices starts with ">" too, but has no neighbour "p", which is 112.
        while self._has(self._at + 1) and self._data[self._at] == ord(">"):
            self._has(self._at + _LONGEST_HEADER)
            if not (found := _HEADER.match(self._data, self._at)):
                break
            self._at, self._byte_orders = found.end(), _BYTE_ORDERS[found[1] and bytes(found[1])]
        return self._has(self._at + 1)

    def graph(self) -> Graph:
        at = self._at
        if n := self._data[at]:
            return _graph([self._data[start:stop] for start, stop in self._spans(at + 1, n, 1)])
        wide = self._has(at + 3) and not any(self._data[at : at + 3])
        code, size, at = ("I", 4, at + 3) if wide else ("H", 2, at + 1)
        if not self._has(at + size):
            raise InputError("the data is cut off")
        # A bare header leaves the byte order open. The smaller graph goes first: it reads less.
        sizes = {o: struct.unpack_from(o + code, self._data, at)[0] for o in self._byte_orders}
        faults = []
        for order in sorted(sizes, key=sizes.__getitem__):
            try:
                require(sizes[order], "vertices")
                spans = self._spans(at + size, sizes[order], size)
                forms = ((f"{order}{(stop - start) // size}{code}", start) for start, stop in spans)
                lists = [struct.unpack_from(form, self._data, start) for form, start in forms]
                return _graph(lists)
            except InputError as error:
                faults.append(str(error))
        raise InputError(faults[0])

    def _spans(self, start: int, n: int, size: int) -> list[tuple[int, int]]:
        """Where each of the next n lists starts and stops. Nothing is made of their entries yet."""
        spans: list[tuple[int, int]] = []
        zero, data, first, at = bytes(size), self._data, start, start
        while len(spans) < n:
            if (stop := data.find(zero, at)) < 0:
                require(((len(data) - first) // size - n) // 2, "edges")
                at = max(start, len(data) - size + 1)
                if not self._has(len(data) + 1):
                    raise InputError("the data is cut off")
            elif (stop - start) % size:
                at = stop + 1
            else:
                spans.append((start, stop))
                start = at = stop + size
        require(((start - first) // size - n) // 2, "edges")
        self._at = start
        return spans


def _graph(lists: Lists) -> Graph:
    """An edge gets its id where it is first listed."""
    ends: list[Ends] = []
    rotation = []
    awaited: list[dict[int, int]] = [{} for _ in range(len(lists) + 1)]
    try:
        for u, neighbours in enumerate(lists, 1):
            own, order = awaited[u], []
            for v in neighbours:
                if v > u:
                    order.append(2 * len(ends))
                    awaited[v][u] = 2 * len(ends) + 1
                    ends.append((u - 1, v - 1))
                else:
                    order.append(own.pop(v))
            rotation.append(tuple(order))
    except (IndexError, KeyError):
        return _multigraph(lists)
    if 2 * len(ends) != sum(map(len, lists)):
        return _multigraph(lists)
    return from_ends(range(1, len(lists) + 1), ends, rotation=tuple(rotation))


def _multigraph(lists: Lists) -> Graph:
    """The code does not say which listings of parallel edges belong together. The plane does."""
    n = len(lists)
    places: dict[Ends, list[int]] = {}
    for u, neighbours in enumerate(lists, 1):
        for place, v in enumerate(neighbours):
            if v > n:
                raise InputError(f"vertex {u} lists {v}, but there are only {n} vertices")
            places.setdefault((u, v), []).append(place)
    mates: dict[Ends, Ends] = {}  # from the first listing of each edge to its second
    for (u, v), own in places.items():
        if u == v and len(own) != 2:
            raise InputError(
                f"vertex {u} lists itself {len(own)} times; planar_code can state one loop"
                " at a vertex, listed twice, but not which ends of several belong together"
            )
        if len(own) != len(theirs := places.get((v, u), [])):
            raise InputError(f"vertex {u} lists {v}, which does not list it back as often")
        if u == v:
            mates[u, own[0]] = u, own[1]
        elif u < v:
            shift = _shift(lists, u, v) if len(own) > 1 else 0
            mates |= {(u, at): (v, theirs[(shift - i) % len(own)]) for i, at in enumerate(own)}
    ends, orders = [], [[0] * len(neighbours) for neighbours in lists]
    for edge, ((u, here), (v, there)) in enumerate(sorted(mates.items())):
        orders[u - 1][here], orders[v - 1][there] = 2 * edge, 2 * edge + 1
        ends.append((u - 1, v - 1))
    rotation = tuple(map(tuple, orders))
    regions = len(set(faces(rotation).values())) + rotation.count(())
    if n - len(ends) + regions != 2 * len(set(component_roots(n, ends))):
        raise InputError("its loops or parallel edges fit no embedding in the plane")
    return from_ends(range(1, n + 1), ends, rotation=rotation)


def _shift(lists: Lists, u: int, v: int) -> int:
    """The i-th edge from u to v is the (shift - i)-th at v.

    Another path from u to v stays between two of these edges, which fixes the shift. Without one,
    plantri's convention holds: the first listings belong together.
    """
    start = {w: place for place, w in enumerate(lists[u - 1]) if w not in (u, v)}
    queue = list(start)
    for w in queue:
        for other in lists[w - 1]:
            if other == v and w in lists[v - 1]:
                before_at_v = lists[v - 1][: lists[v - 1].index(w)].count(u)
                return lists[u - 1][: start[w]].count(v) + before_at_v - 1
            if other not in start and other not in (u, v):
                start[other] = start[w]
                queue.append(other)
    return 0
