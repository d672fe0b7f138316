from collections.abc import Sequence

TERM_BITS: int

class MaskedWalks:
    def __init__(
        self,
        feeders: Sequence[Sequence[int]],
        firsts: Sequence[tuple[int, int, int]],
        darts: Sequence[tuple[int, int, int]],
        length: int,
        bits: int,
        primes: Sequence[int],
        /,
    ) -> None: ...
    def sum_terms(self, start: int, stop: int, level: int, halt: bytearray, /) -> list[int]: ...
