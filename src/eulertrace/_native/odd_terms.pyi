from collections.abc import Sequence

MOST_TABULATED_PAIRS: int

class Problem:
    def __init__(
        self,
        families: Sequence[Sequence[int]],
        links: Sequence[Sequence[int]],
        rotate: bool,
        reflect: bool,
        primes: Sequence[int],
        values: Sequence[Sequence[int]],
        /,
    ) -> None: ...
    def sum_terms(
        self, runs: Sequence[tuple[Sequence[int], int]], level: int, halt: bytearray, /
    ) -> list[int]: ...
