"""How large an input may be. Each limit is checked before the memory is spent."""

from collections.abc import Callable

from eulertrace.errors import InputError
from eulertrace.families import MAX_SIZE

LIMITS = {
    "vertices": MAX_SIZE,
    "edges": MAX_SIZE,
    "copies of one edge": 1_000_000,
    "cells": 200_000_000,
    "rows of a sheet": 1 << 24,
    "bytes of text": 1 << 30,
    "characters in a line": 1 << 28,
    "levels of nesting": 100,
}


def require(amount: int, what: str, place: str | Callable[[], str] = "") -> None:
    if amount > LIMITS[what]:
        place = place() if callable(place) else place
        prefix = f"{place}: " if place else ""
        raise InputError(f"{prefix}the input passes the limit of {LIMITS[what]:,} {what}")
