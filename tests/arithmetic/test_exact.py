import math
import random
import sys

import pytest
from flint import fmpz, fmpz_mat

from eulertrace.arithmetic import integers, primes
from eulertrace.arithmetic.determinant import determinant
from eulertrace.errors import VerificationError


def test_is_prime_agrees_with_flint():
    numbers = [*range(2000), 3215031751, 3825123056546413051, *range(2**49 - 300, 2**49)]
    assert [primes.is_prime(n) for n in numbers] == [bool(fmpz(n).is_prime()) for n in numbers]


@pytest.mark.parametrize("order", [1, 2, 9, 12, 77])
def test_roots_of_unity_have_exactly_their_order(order):
    prime = next(primes.primes(order=order))
    root = primes.root_of_unity(order, prime)
    assert [k for k in range(1, order + 1) if pow(root, k, prime) == 1] == [order]


def test_one_more_prime_is_taken_just_past_the_product():
    first = next(primes.primes())
    assert len(primes.primes_exceeding(first - 1)) == 1
    assert len(primes.primes_exceeding(first)) == 2
    assert first not in primes.primes_exceeding(first, fresh=True)


@pytest.mark.parametrize("bits", [1, 200, 30_000])
def test_reconstruct(bits):
    value = random.Random(bits).getrandbits(bits)
    moduli = primes.primes_exceeding(1 << bits)
    assert primes.reconstruct([value - 3 * p for p in moduli], moduli, 1 << bits) == value


def test_reconstruct_checks_the_bound():
    with pytest.raises(VerificationError, match="too few"):
        primes.reconstruct([1, 1], [5, 7], 35)
    with pytest.raises(VerificationError, match="above"):
        primes.reconstruct([4, 6], [5, 7], 33)


@pytest.mark.parametrize("n", [30, 30_000])
def test_large_integers(n):
    assert integers.factorial_product([n, 3, n]) == 6 * math.factorial(n) ** 2
    assert integers.multiply(7**n * 5 ** (3 * n), 3 ** (5 * n)) == (7 * 125 * 243) ** n
    assert integers.exact_quotient(math.factorial(n), math.factorial(n - 1)) == n
    with pytest.raises(VerificationError):
        integers.exact_quotient(math.factorial(n) + 1, math.factorial(n - 1))


def test_decimal_leaves_the_interpreters_limit_alone():
    limit = sys.get_int_max_str_digits()
    assert integers.decimal(10**40_000) == "1" + "0" * 40_000
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize("size", range(1, 14))
def test_determinant(size):
    rng = random.Random(size)
    for _ in range(20):
        matrix = [[rng.choice((0, 0, 1, -2)) for _ in range(size)] for _ in range(size)]
        assert determinant(matrix) == fmpz_mat(matrix).det()
