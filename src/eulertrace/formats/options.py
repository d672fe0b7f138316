"""The options that say how an input is read."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypedDict

from eulertrace.errors import InputError, InputWarning
from eulertrace.formats.account import Account

FORMATS = (
    *("edgelist", "csv", "tsv", "matrix", "dimacs", "graph6", "sparse6", "digraph6"),
    *("graphml", "gml", "dot", "pajek", "mtx", "json", "adjlist", "metis", "gexf", "xlsx"),
    *("planar_code", "geojson"),
)
LABELS = ("text", "number")

Column = str | int
"""A name, or a place counted from 1."""


class ReadingOptions(TypedDict, total=False):
    """The fields of ``Reading``, as keyword arguments."""

    format: str | None
    directed: bool
    undirected: bool
    both_ways: bool
    columns: str | Sequence[Column] | None
    header: bool | None
    delimiter: str | None
    labels: str | None
    encoding: str | None
    multiplicity: Column | None
    weight: Column | None
    oneway: Column | None


@dataclass(frozen=True, kw_only=True)
class Reading:
    format: str | None = None
    directed: bool = False
    undirected: bool = False
    both_ways: bool = False
    columns: str | Sequence[Column] | None = None
    header: bool | None = None
    delimiter: str | None = None
    labels: str | None = None
    encoding: str | None = None
    multiplicity: Column | None = None
    weight: Column | None = None
    oneway: Column | None = None
    account: Account = field(default_factory=Account, compare=False)
    """No option: the readers write down here what they found."""

    def __post_init__(self) -> None:
        require_one_direction(self.directed, self.undirected)
        if self.names_oneway and (
            self.directed or self.both_ways or (self.undirected and self.oneway != "none")
        ):
            raise InputError(
                "--oneway says which edges are one-way, so it cannot go with --directed,"
                " --undirected or --both-ways"
            )
        for name, choices in (("format", FORMATS), ("labels", LABELS)):
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"{name}: expected one of {', '.join(choices)}, got {value!r}")
        if self.columns is not None and len(self.vertex_columns) != 2:
            raise InputError(f"columns: expected two, such as from,to or 2,3, got {self.columns!r}")
        if self.header not in (None, True, False):
            raise InputError(f"header: expected True, False or None, got {self.header!r}")
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\n'):
            raise InputError(
                f"delimiter: expected one character, tab or space, got {self.delimiter!r}"
            )

    @property
    def vertex_columns(self) -> Sequence[Column]:
        return self.columns.split(",") if isinstance(self.columns, str) else self.columns or ()

    @property
    def separator(self) -> str | None:
        return {"tab": "\t", "\\t": "\t", "space": " "}.get(self.delimiter or "", self.delimiter)

    @property
    def copies(self) -> Column | None:
        """The column of multiplicities. "none" says outright that there is no such column."""
        return None if self.multiplicity == "none" else self.multiplicity

    @property
    def as_arcs(self) -> bool:
        """Whether each edge is to be one arc: ``both_ways`` overrules ``directed``."""
        return self.directed and not self.both_ways

    @property
    def chooses_direction(self) -> bool:
        return self.directed or self.undirected or self.both_ways

    @property
    def as_streets(self) -> bool:
        """Only routes look at weights, so a weight asks for streets too."""
        return self.oneway is not None or self.weight is not None

    @property
    def names_oneway(self) -> bool:
        """Whether ``oneway`` is a column or "none". With "auto", the input decides."""
        return self.oneway not in (None, "auto")

    def refuse(self, subject: str, *names: str) -> None:
        """An option that would have no effect is a misunderstanding, so it is an error."""
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"--{name} does not apply to {subject}")


def require_one_direction(directed: bool, undirected: bool) -> None:
    if directed and undirected:
        raise InputError("--directed and --undirected contradict each other; give one of them")


def column_number(column: Column) -> int | None:
    text = str(column).strip()
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None


def remark(text: str) -> None:
    warnings.warn(text, InputWarning, stacklevel=2)
