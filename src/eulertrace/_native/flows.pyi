import numpy as np
from numpy.typing import NDArray

COST_BITS: int
LOW_BITS: int

def cheapest(
    arcs: NDArray[np.int64],
    surplus: NDArray[np.int64],
    flows: NDArray[np.int64],
    halt: bytearray,
    /,
) -> bool:
    """A row of ``arcs`` is tail, head, capacity, and the cost's high and low part."""
