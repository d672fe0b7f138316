"""What the reductions leave of a graph, and how its count follows from those of the parts."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from eulertrace.arithmetic.integers import exact_quotient, factorial_product, multiply, product
from eulertrace.graph import Graph


@dataclass
class Reduced:
    """ec = the parts' counts * 2^twos * the factorials of ``above`` / those of ``below``."""

    parts: list[Graph] = field(default_factory=list)
    twos: int = 0
    above: list[int] = field(default_factory=list)
    below: list[int] = field(default_factory=list)
    steps: Counter[str] = field(default_factory=Counter)

    def include(self, other: Reduced) -> None:
        """Multiply by another graph's count."""
        self.parts += other.parts
        self.twos += other.twos
        self.above += other.above
        self.below += other.below
        self.steps.update(other.steps)

    def value(self, counts: list[int]) -> int:
        if not (self.above or self.below or self.twos):
            return product(counts)
        above, below = Counter(self.above), Counter(self.below)
        numerator = multiply(product(counts), factorial_product((above - below).elements()))
        denominator = factorial_product((below - above).elements())
        return exact_quotient(numerator << max(0, self.twos), denominator << max(0, -self.twos))
