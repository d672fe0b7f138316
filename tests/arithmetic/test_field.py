import random

import pytest

from eulertrace._native.simd import probe_field
from eulertrace.arithmetic import simd
from eulertrace.arithmetic.primes import LANE_BITS, primes
from eulertrace.errors import InputError


@pytest.mark.parametrize("bits", [2, 10, 31, 48, LANE_BITS])
def test_lanes_keep_their_stated_bounds(each_simd, bits):
    p, rng = next(primes(bits=bits)), random.Random(bits)
    extremes = [0, 1, p - 1, p, 2 * p - 1, 2 * p, -2 * p, 1 - 2 * p]
    pairs = [(a, b) for a in extremes for b in extremes]
    pairs += [(rng.randint(-2 * p, 2 * p), 2 * p - rng.randrange(p) // 64) for _ in range(2000)]
    for a, b in pairs:
        wide = rng.choice([2**52, -(2**52), rng.randint(-(2**52), 2**52)])
        product, inverse, reduced = probe_field(a, b, wide, p, simd.level())
        assert abs(product) < p
        assert (product - a * b) % p == 0
        assert inverse * a % p == (a % p != 0)
        assert abs(reduced) <= p / 2 + 1
        assert (reduced - wide) % p == 0


def test_a_modulus_past_the_bound_is_refused(each_simd):
    with pytest.raises(ValueError, match="modulus"):
        probe_field(1, 1, 1, 2**LANE_BITS + 1, simd.level())


def test_an_unknown_instruction_set_is_refused(monkeypatch):
    monkeypatch.setenv("EULERTRACE_SIMD", "mmx")
    with pytest.raises(InputError, match="portable"):
        simd.level()
