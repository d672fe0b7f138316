"""graph6, sparse6 and digraph6: a graph to a line."""

from eulertrace.errors import InputError
from eulertrace.graph import Graph, from_ends


def parse(text: str, number: int) -> Graph:
    kind = text[0] if text[0] in ":&" else ""
    if not all("?" <= c <= "~" for c in text[len(kind) :]) or text == kind:
        raise InputError(f"line {number}: not a graph6, sparse6 or digraph6 line")
    bits = "".join(f"{ord(c) - 63:06b}" for c in text[len(kind) :])
    skip, width = (12, 36) if bits[:12] == "1" * 12 else (6, 18) if bits[:6] == "1" * 6 else (0, 6)
    n, bits = int(bits[skip : skip + width] or "0", 2), bits[skip + width :]
    if kind == ":":
        return _sparse(n, bits)
    size = n * n if kind else n * (n - 1) // 2
    if len(bits) != -(-size // 6) * 6:
        raise InputError(f"line {number}: wrong length for a graph on {n} vertices")
    pairs = ((v, u) if kind else (u, v) for v in range(n) for u in range(n if kind else v))
    ends = (pair for pair, bit in zip(pairs, bits, strict=False) if bit == "1")
    return from_ends(range(n), ends, directed=bool(kind))


def _sparse(n: int, bits: str) -> Graph:
    width = max(1, (n - 1).bit_length())
    ends, v = [], 0
    for at in range(0, len(bits) - width, width + 1):
        v += bits[at] == "1"
        x = int(bits[at + 1 : at + 1 + width], 2)
        if x > v:
            v = x
        elif v < n:
            ends.append((x, v))
    return from_ends(range(n), ends)
