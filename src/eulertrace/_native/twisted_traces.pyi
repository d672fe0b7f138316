from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

EXACT_HALVES: int
HALVES: int
WHOLE: int
NEWTON: int

class TwistedTraces:
    def __init__(
        self,
        n: int,
        ends: Sequence[tuple[int, int]],
        twisted: Sequence[int],
        modulus: int,
        length: int,
        circuits: bool,
        way: int,
        primes: Sequence[int],
        roots: Sequence[int],
        /,
    ) -> None: ...
    def evaluate(
        self, twists: NDArray[np.int32], out: NDArray[np.int64], level: int, halt: bytearray, /
    ) -> None: ...

def inverse_transform(
    values: NDArray[np.int64], modulus: int, digits: int, prime: int, root: int, halt: bytearray, /
) -> None: ...
