"""Random streams. Each sample has its own, so results do not depend on how work is shared."""

import random

from eulertrace.errors import InputError


def master_stream(seed: int | None) -> random.Random:
    if seed is not None and not isinstance(seed, int):
        raise InputError(f"seed: expected a whole number, got {seed!r}")
    # An integer seed would lose its sign.
    return random.Random(None if seed is None else f"{seed:x}")


def child_stream(parent: random.Random) -> random.Random:
    return random.Random(parent.getrandbits(256))


def native_seed(stream: random.Random) -> list[int]:
    return [stream.getrandbits(64) for _ in range(4)]
