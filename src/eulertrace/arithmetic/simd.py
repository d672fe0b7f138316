"""The instruction set that the native kernels use."""

import os

from eulertrace._native import simd as _native
from eulertrace.errors import InputError

NAMES = ("portable", "avx2", "avx512")


def supported() -> tuple[str, ...]:
    """The instruction sets of this processor, narrowest first."""
    return NAMES[: _native.widest() + 1]


def level() -> int:
    """The widest supported set, or the one that EULERTRACE_SIMD names, as the kernels number it."""
    name = os.environ.get("EULERTRACE_SIMD", "").lower()
    if not name:
        return _native.widest()
    if name not in supported():
        raise InputError(
            f"EULERTRACE_SIMD is {name!r}; this processor has {', '.join(supported())}"
        )
    return NAMES.index(name)


def slowdown() -> float:
    """How much longer vector arithmetic takes here than with AVX-512, for the cost models."""
    return (5.0, 1.7, 1.0)[level()]
