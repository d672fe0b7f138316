from collections.abc import Sequence

TERM_BITS: int

class SignedWalks:
    def __init__(
        self,
        n: int,
        ends: Sequence[tuple[int, int]],
        twisted: Sequence[int],
        source: int,
        target: int,
        length: int,
        recoil: int,
        last_steps: Sequence[int],
        primes: Sequence[int],
        /,
    ) -> None: ...
    def sum_terms(self, start: int, stop: int, level: int, halt: bytearray, /) -> list[int]: ...
