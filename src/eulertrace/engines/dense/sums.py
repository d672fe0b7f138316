"""What the odd and the even forms have in common. ``dense/__init__.py`` defines T and the forms."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from eulertrace.runtime.budget import Cost
from eulertrace.runtime.runner import Runner


class Sum(NamedTuple):
    """One way to sum T. Two with the same ``form`` have the same terms.

    ``residues`` gives T modulo each of some primes, which must be 1 modulo ``order``.
    """

    form: tuple[Any, ...]
    order: int
    terms: float
    words: str
    cost: Cost
    recipe: list[Any]
    residues: Callable[[Runner, tuple[int, ...]], Mapping[int, int]]


def scales(prime: int, order: int) -> Iterator[int]:
    """Constants whose 2*order-th powers differ, from each other and from 1.

    So no two of them, each times a root of unity of that order, are equal or opposite.
    """
    seen = {1}
    for scale in range(2, prime):
        if (power := pow(scale, 2 * order, prime)) not in seen:
            seen.add(power)
            yield scale
