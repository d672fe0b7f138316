from collections.abc import Mapping, Sequence
from typing import TypeAlias

from eulertrace._native.hashed_tables import Allowance, CircuitWeights, Table

_Cut: TypeAlias = Sequence[tuple[int, int]]

MODULUS_BITS: int

def count_states(cuts: Sequence[_Cut], /) -> list[int]: ...
def most_states_held(
    input: _Cut,
    other: _Cut,
    degree: int,
    direct: Mapping[int, int],
    output: _Cut,
    most_work: int,
    /,
) -> tuple[int, int]: ...

class Pages:
    def __init__(
        self, allowance: Allowance, page_bytes: int, most_in_memory: int, file: int, /
    ) -> None: ...

class Workspace:
    def __init__(
        self,
        allowance: Allowance,
        pages: Pages,
        primes: Sequence[int],
        spare: bool,
        threads: int,
        leaf_bytes: int,
        map_bytes: int,
        read_bytes: int,
        /,
    ) -> None: ...

class RankedTable:
    def __init__(self, space: Workspace, cut: _Cut, lanes: int, /) -> None: ...
    @property
    def states(self) -> int: ...
    @property
    def boundary(self) -> dict[int, int]: ...
    @property
    def lanes(self) -> int: ...
    def dump(self, start: int, stop: int, /) -> bytes: ...
    def load(self, start: int, records: bytes, /) -> int: ...
    def fill_from(self, hashed: Table, space: Workspace, halt: bytearray, /) -> None: ...
    def copy_into(self, hashed: Table, space: Workspace, bits: int, halt: bytearray, /) -> bool: ...

class RankedStep:
    def __init__(
        self,
        space: Workspace,
        input: RankedTable,
        other: Table,
        degree: int,
        direct: Mapping[int, int],
        cut: _Cut,
        lanes: int,
        weights: CircuitWeights,
        halt: bytearray,
        /,
    ) -> None: ...
    @property
    def states(self) -> int: ...
    def run(self, until: int, simd: int, halt: bytearray, /) -> None: ...
    def finish(self) -> RankedTable: ...
