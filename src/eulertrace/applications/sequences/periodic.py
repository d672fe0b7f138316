"""Uniform shuffles of a circle that can repeat itself many times, with none rejected.

Among Eulerian cycles, a circle that repeats r times comes up r times less often than one that does
not. As r is the sum of totient(d) over its divisors d, this is put right by choosing d with the
weight that Burnside's lemma gives it, and then a cycle that repeats a multiple of d times.
"""

from bisect import bisect
from functools import cache
from itertools import accumulate
from random import Random

from eulertrace._native.kmers import Shuffler, Spectrum
from eulertrace.arithmetic.integers import exact_quotient, factorial_product
from eulertrace.counting.burnside import rotations


class PeriodicShuffler:
    def __init__(self, shuffler: Shuffler, text: str, k: int, halt: bytearray) -> None:
        spectrum = Spectrum(text, k, True, halt)
        degrees, multiplicities = spectrum.degrees(), spectrum.multiplicities()

        def weight(d: int, maps: int) -> int:
            """The term of the count for d, less the factors that all terms share."""
            if halt[0]:
                raise RuntimeError("halted")
            return maps * exact_quotient(
                factorial_product([degree // d for degree in degrees]),
                factorial_product([copies // d for copies in multiplicities]),
            )

        orders = rotations([spectrum.period_bound()])
        self._divisors = [d for d, _ in orders]
        self._limits = list(accumulate(weight(d, maps) for d, maps in orders))
        self._repeating = cache(shuffler.repeating)

    def attempts(self, keys: bytes, simd: int, halt: bytearray) -> list[str]:
        """A shuffle for each 256 bits, from the least significant up."""
        texts = []
        for end in range(len(keys), 0, -32):
            stream = Random(int.from_bytes(keys[end - 32 : end]))
            d = self._divisors[bisect(self._limits, stream.randrange(self._limits[-1]))]
            texts += self._repeating(d).attempts(stream.randbytes(32), simd, halt)
        return texts
