"""pandas DataFrames, and rows whose fields have names: an edge to a row, or a labelled matrix."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.building.matrices import looks_like_adjacency
from eulertrace.formats.building.row_numbers import may_be_numbered
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.attributes import is_multiplicity, plain, role
from eulertrace.formats.statements.column_names import MEASURES, vertex_columns
from eulertrace.graph import Graph

Triple = tuple[Any, Any, dict[Any, Any]]

_CHOICE = (
    "this DataFrame may be edges or an adjacency matrix: name its columns 'source' and 'target'"
    " for edges, or pass scipy.sparse.coo_array(frame.to_numpy()) for a matrix"
)


def as_matrix(frame: Any) -> tuple[list[Any], Any] | None:
    """The labels and the entries, if the frame is an adjacency matrix."""
    n, width = frame.shape
    names, index = list(frame.columns), list(frame.index)
    if n != width or not n or not all(dtype.kind in "biuf" for dtype in frame.dtypes):
        return None
    if vertex_columns(list(map(str, names))) and set(names) != set(index):
        return None
    # read_csv leaves the labels above a matrix as text, and makes numbers of those beside it.
    places = {str(name): at for at, name in enumerate(names)}
    labelled = len(places) == n and places.keys() == set(map(str, index))
    ordered = frame.iloc[:, [places[str(each)] for each in index]] if labelled else frame
    entries = ordered.to_numpy()
    if labelled and (index != list(range(n)) or n > 3):
        return index, entries
    if n != 2 and looks_like_adjacency(entries.tolist()):
        return (index if labelled else names), entries
    if labelled:
        raise InputError(_CHOICE)
    return None


def edges_of(frame: Any, reading: Reading) -> Iterator[Triple]:
    # OSMnx keeps u and v in the index.
    if vertex_columns([str(name) for name in frame.index.names]):
        frame = frame.reset_index()
    names = list(frame.columns)
    ends = _ends_among(names, reading)
    for at in ends:
        if (missing := frame.iloc[:, at].isna()).any():
            row = frame.index[missing.to_numpy()].tolist()[0]
            raise InputError(f"row {row!r:.40}: the vertex in column {names[at]!r} is missing")
    columns = [frame.iloc[:, at].tolist() for at in range(len(names))]
    labels = {cell for at in ends for cell in columns[at] if type(cell) in (int, str)}
    if any(not isinstance(label, str) and str(label) in labels for label in labels):
        raise InputError("a vertex is held both as a number and as text, like 1 and '1'")
    for name, cells in zip(names, columns, strict=True):
        counts = is_multiplicity(name) or name in ("count", "copies")
        if counts and name != reading.weight and set(map(str, cells)) - {"1", "1.0"}:
            repeat = f"frame.loc[frame.index.repeat(frame[{name!r}])].drop(columns={name!r})"
            advice = f"to repeat edges pass {repeat}"
            if is_multiplicity(name):
                cause = f"there is a column {name!r}"
                raise InputError(f"{cause}; drop it for one edge a row, and {advice}")
            remark(f"each row is read as one edge; {advice}")
    return (_triple(names, row, ends) for row in zip(*columns, strict=True))


def tell_ends(fields: Sequence[str]) -> bool:
    """Whether the fields of a named tuple show that its first two items may be no vertices."""
    return bool(fields) and (fields[0] == "Index" or bool(vertex_columns(fields)))


def edges_of_records(
    names: Sequence[str], rows: Iterable[Any], reading: Reading
) -> Iterator[Triple]:
    """Rows of ``DataFrame.itertuples``, other named tuples, or a record array."""
    ends = _ends_among(names, reading) if tell_ends(names) or names[0] == "index" else (0, 1)
    for number, row in enumerate(rows):
        if not isinstance(row, tuple) or len(row) != len(names):
            raise InputError(f"edge {number}: expected the fields of the first, got {row!r:.80}")
        u, v, rest = _triple(names, row, ends)
        rest.pop("Index", None)
        # As in a plain triple, a lone third item answers to any name.
        if len(rest) == 1 and reading.weight is not None:
            rest = {reading.weight: next(iter(rest.values()))} | rest
        yield u, v, rest


def check_triples(rows: Sequence[Sequence[Any]], graph: Graph, reading: Reading) -> None:
    """A bare triple does not say whether it is (u, v, weight), (u, v, key) or (index, u, v)."""
    if not all(type(row[2]) in (int, str) for row in rows):
        return
    if reading.weight is None:
        if may_be_numbered(rows):
            raise InputError(
                "the first item of each row may be an index or a vertex; pass pairs,"
                " such as frame.itertuples(index=False) gives"
            )
        return
    seen: Counter[frozenset[int]] = Counter()
    for row, ends in zip(rows, graph.ends, strict=True):
        if row[2] not in (0, seen[frozenset(ends)]):
            return
        seen[frozenset(ends)] += 1
    remark("the weights look like a multigraph's keys; if they are, pass the graph itself")


def _ends_among(names: Sequence[Any], reading: Reading) -> tuple[int, int]:
    """The places of the two columns that hold the vertices."""
    texts = list(map(str, names))
    if pairs := vertex_columns(texts):
        return pairs[0]
    attributes = (str(reading.weight), str(reading.oneway), "w", "key")
    rest = [
        at
        for at, text in enumerate(texts)
        if not (text in ("Index", "index") or text.startswith("Unnamed: "))
        and not (len(text) > 1 and plain(text) in MEASURES)
        and not (at > 1 and (role(text) or text in attributes))
    ]
    if len(rest) != 2:
        raise InputError(
            f"it is not clear which of the columns {', '.join(texts)!r:.200} hold the vertices;"
            " name them 'source' and 'target', or pass those two alone"
        )
    return rest[0], rest[1]


def _triple(names: Sequence[Any], row: Sequence[Any], ends: tuple[int, int]) -> Triple:
    rest = {name: row[at] for at, name in enumerate(names) if at not in ends}
    return row[ends[0]], row[ends[1]], rest
