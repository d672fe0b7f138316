"""Primes, roots of unity and the Chinese remainder theorem."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count, islice
from math import isqrt, lcm

from eulertrace.arithmetic.integers import multiply
from eulertrace.errors import InputError, VerificationError

LANE_BITS = 49
"""The native kernels' moduli are below 2^49; native/common/lanes.hpp proves why."""

# With these bases the Miller-Rabin test is a proof below 3.18e23 (Sorenson and Webster,
# "Strong Pseudoprimes to Twelve Prime Bases").
_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


def is_prime(n: int) -> bool:
    """Whether n is prime, for n < 2^78."""
    if n < 2 or any(n % base == 0 for base in _BASES):
        return n in _BASES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    for base in _BASES:
        x = pow(base, (n - 1) >> twos, n)
        if x == 1:
            continue
        for _ in range(twos):
            if x == n - 1:
                break
            x = x * x % n
        else:
            return False
    return True


@lru_cache(maxsize=1 << 16)
def _prime_below(limit: int, step: int) -> int:
    for candidate in range((limit - 2) // step * step + 1, 2, -step):
        if is_prime(candidate):
            return candidate
    raise InputError(f"there are too few word-sized primes that are 1 modulo {step}")


def primes(*, order: int = 1, bits: int = LANE_BITS) -> Iterator[int]:
    """The odd primes below 2^bits that are 1 modulo ``order``, largest first."""
    prime = 1 << bits
    while True:
        prime = _prime_below(prime, lcm(2, order))
        yield prime


def primes_exceeding(
    bound: int, *, order: int = 1, bits: int = LANE_BITS, fresh: bool = False
) -> tuple[int, ...]:
    """The first of ``primes`` whose product exceeds ``bound``; if ``fresh``, the ones after."""
    skipped = len(primes_exceeding(bound, order=order, bits=bits)) if fresh else 0
    chosen, modulus = [], 1
    for prime in islice(primes(order=order, bits=bits), skipped, None):
        chosen.append(prime)
        modulus *= prime
        if modulus > bound:
            break
    return tuple(chosen)


def prime_factors(n: int) -> list[int]:
    """The distinct prime factors of a small n."""
    factors, trial = [], 2
    while trial * trial <= n:
        if n % trial == 0:
            factors.append(trial)
            while n % trial == 0:
                n //= trial
        trial += 1
    return [*factors, n] if n > 1 else factors


def divisors(n: int) -> list[int]:
    small = [d for d in range(1, isqrt(n) + 1) if n % d == 0]
    return sorted({*small, *(n // d for d in small)})


def totient(n: int) -> int:
    for prime in prime_factors(n):
        n -= n // prime
    return n


def root_of_unity(order: int, prime: int) -> int:
    """An element of exactly this order, modulo a prime that is 1 modulo ``order``."""
    if (prime - 1) % order:
        raise ValueError(f"{prime} is not 1 modulo {order}")
    factors = prime_factors(order)
    candidates = (pow(base, (prime - 1) // order, prime) for base in count(2))
    return next(x for x in candidates if all(pow(x, order // f, prime) != 1 for f in factors))


def reconstruct(residues: Sequence[int], moduli: Sequence[int], bound: int) -> int:
    """The integer in [0, bound] with these residues modulo distinct primes."""
    value, modulus = _combine(residues, moduli)
    if modulus <= bound:
        raise VerificationError("too few primes were used to determine the count")
    if value > bound:
        raise VerificationError("the residues give a count above its proven bound")
    return value


def _combine(residues: Sequence[int], moduli: Sequence[int]) -> tuple[int, int]:
    if len(moduli) == 1:
        return residues[0] % moduli[0], moduli[0]
    half = len(moduli) // 2
    a, p = _combine(residues[:half], moduli[:half])
    b, q = _combine(residues[half:], moduli[half:])
    if len(moduli) < 256:
        return a + p * ((b - a) * pow(p, -1, q) % q), p * q
    from flint import fmpz

    inverse = int(pow(fmpz(p), -1, fmpz(q)))
    return a + multiply(p, int(fmpz(b - a) * inverse % q)), multiply(p, q)
