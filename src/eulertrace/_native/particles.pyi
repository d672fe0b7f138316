from collections.abc import Sequence

Rules = tuple[list[int], list[int], list[tuple[int, int]], list[int], int]

class _Sweep:
    @property
    def cells(self) -> int: ...
    @property
    def most_terminals(self) -> int: ...
    @property
    def network_work(self) -> float: ...
    @property
    def outlook_work(self) -> float: ...
    def look_ahead(self, halt: bytearray, /) -> bool: ...
    def run(self, count: int, seed: Sequence[int], halt: bytearray, /) -> float: ...

class Sweep(_Sweep):
    def __init__(self, n: int, ends: Sequence[tuple[int, int]], /) -> None: ...

class RuledSweep(_Sweep):
    def __init__(
        self,
        ends: Sequence[tuple[int, int]],
        rules: Sequence[Rules],
        starts: dict[int, Rules],
        neighbours_only: bool,
        orients: bool,
        halt: bytearray,
        /,
    ) -> None: ...
    @property
    def particle_work(self) -> float: ...
