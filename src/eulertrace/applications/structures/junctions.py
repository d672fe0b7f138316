"""Junctions: groups of ports that links hold together. A port is a set of ends with equal links.

A port's demand is the number of copies of its ends, each of which must take one link.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from eulertrace.graph import component_roots

Links = Sequence[frozenset[int]]


class Shortage(NamedTuple):
    """Ports that demand more than all their partners have. None stands for an odd total."""

    ports: set[int]
    partners: set[int] | None


def link_pairs(links: Links) -> list[tuple[int, int]]:
    return [(p, q) for p, others in enumerate(links) for q in others if p <= q]


def junctions(links: Links) -> list[list[int]]:
    found: dict[int, list[int]] = {}
    for port, root in enumerate(component_roots(len(links), link_pairs(links))):
        found.setdefault(root, []).append(port)
    return list(found.values())


def is_complete(links: Links, junction: Sequence[int]) -> bool:
    """Whether every arrival is linked to every departure."""
    return len(junction) == 1 or (len(junction) == 2 and all(len(links[p]) == 1 for p in junction))


def sides(size: int, opposites: Iterable[tuple[int, int]]) -> list[bool | None]:
    """A side for each port, such that these pairs are opposite; None where that cannot be."""
    doubled = (pair for p, q in opposites for pair in ((2 * p, 2 * q + 1), (2 * p + 1, 2 * q)))
    roots = component_roots(2 * size, doubled)
    return [None if a == b else a > b for a, b in zip(roots[::2], roots[1::2], strict=True)]


def usable_links(links: Links, demands: Mapping[int, int]) -> dict[int, frozenset[int]] | Shortage:
    """The links of one junction, less those that no pairing of all its ends can take.

    Each port sends its demand along links, and receives as much. On a junction with two sides that
    is the same as a pairing. On any other it is a relaxation, which never rules out too much.
    """
    near = {
        p: [q for q in links[p] if demands[q] > (p == q)] for p, demand in demands.items() if demand
    }
    senders: dict[int, dict[int, int]] = {q: {} for q in near}
    room = {q: demands[q] for q in near}
    for port in near:
        wanted = demands[port]
        while wanted:
            displaced, reached = _reach(port, near, senders)
            target = next((q for q in reached if room[q]), None)
            if target is None:
                return Shortage(set(displaced), set(reached))
            steps = [(reached[target], target)]
            while (p := steps[-1][0]) != port:
                steps.append((reached[displaced[p]], displaced[p]))
            amount = min(wanted, room[target], *(senders[displaced[p]][p] for p, _ in steps[:-1]))
            for p, q in steps:
                senders[q][p] = senders[q].get(p, 0) + amount
                if p != port:
                    senders[displaced[p]][p] -= amount
            wanted, room[target] = wanted - amount, room[target] - amount
    # Port p can send to q if some sender to q can, through others, take over from p.
    reach = {p: _reach(p, near, senders)[0] for p in near}
    usable = {
        p: frozenset(q for q in near[p] if any(n and p in reach[r] for r, n in senders[q].items()))
        for p in near
    }
    for group in groups(usable):
        if sum(demands[p] for p in group) % 2:
            return Shortage(set(group), None)
    return usable


def _reach(
    port: int, near: Mapping[int, list[int]], senders: Mapping[int, dict[int, int]]
) -> tuple[dict[int, int], dict[int, int]]:
    """The senders that ``port`` can displace, each from a receiver; and who reaches those."""
    displaced, reached, queue = {port: -1}, dict[int, int](), [port]
    for p in queue:
        for q in near[p]:
            if q not in reached:
                reached[q] = p
                for sender, amount in senders[q].items():
                    if amount and sender not in displaced:
                        displaced[sender] = q
                        queue.append(sender)
    return displaced, reached


def groups(usable: Mapping[int, frozenset[int]]) -> list[list[int]]:
    """The smaller junctions that these links leave."""
    found, seen = [], set()
    for port in usable:
        if port not in seen:
            seen.add(port)
            found.append(group := [port])
            for p in group:
                group += usable[p] - seen
                seen |= usable[p]
    return found
