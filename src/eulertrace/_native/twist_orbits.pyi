from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

class Layout:
    def __init__(
        self,
        n: int,
        modulus: int,
        antisymmetric: bool,
        bundles: Sequence[tuple[int, int, int]],
        views: Sequence[tuple[int, int, int, int]],
        cosets: Sequence[Sequence[Sequence[int]]],
        /,
    ) -> None: ...
    def extend(
        self, prefixes: NDArray[np.int32], slots: int, limit: int, halt: bytearray, /
    ) -> tuple[bytes, bytes, list[list[int]]]: ...

def label_orbits(
    maps: NDArray[np.int32], modulus: int, labels: NDArray[np.uint32], halt: bytearray, /
) -> bytes: ...
