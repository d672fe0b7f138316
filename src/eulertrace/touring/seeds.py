"""Random streams. Each sample has its own, so results do not depend on how work is shared."""

import random
from collections.abc import Iterator

from eulertrace.arguments import whole_number


def master_stream(seed: int | None) -> random.Random:
    # An integer seed would lose its sign.
    return random.Random(None if seed is None else hex(whole_number(seed, "seed")))


def child_stream(parent: random.Random) -> random.Random:
    return random.Random(parent.getrandbits(256))


def child_batches(parent: random.Random, count: int, size: int) -> Iterator[list[random.Random]]:
    """``count`` child streams, in lists of at most ``size``."""
    for first in range(0, count, size):
        yield [child_stream(parent) for _ in range(min(size, count - first))]


def native_seed(stream: random.Random) -> list[int]:
    return [stream.getrandbits(64) for _ in range(4)]
