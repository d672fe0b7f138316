from collections.abc import Sequence

MOST_CELLS: int
MOST_PLACES: int
TABULATED_POWERS: int
LEDGER_MODULUS: int

class EvenSearch:
    def __init__(
        self,
        rules: Sequence[Sequence[int]],
        cells: Sequence[Sequence[int]],
        edges: Sequence[Sequence[int]],
        axes_in_ring: int,
        cosets: Sequence[Sequence[Sequence[int]]],
        /,
    ) -> None: ...
    def survey(
        self, sample: int, halt: bytearray, /
    ) -> tuple[list[tuple[int, float]], float, list[float], bool]: ...
    def work(
        self, depths: Sequence[int], start: int, stop: int, halt: bytearray, /
    ) -> list[float]: ...

def lanes_per_prime(axes: int, primes: int, width: int, /) -> int: ...

class EvenSum:
    def __init__(
        self,
        search: EvenSearch,
        primes: Sequence[int],
        values: Sequence[Sequence[int]],
        weights: Sequence[Sequence[int]],
        /,
    ) -> None: ...
    def sum_terms(
        self, depths: Sequence[int], start: int, stop: int, level: int, halt: bytearray, /
    ) -> tuple[list[int], int]: ...
