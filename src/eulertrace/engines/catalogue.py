"""What each engine honours, and what a graph demands.

The declarations stand apart from the engines, so that a count imports only those that it asks. The
planner gives an engine no graph that demands more than it declares, so none can ignore a rule.
"""

from __future__ import annotations

from functools import cache

from eulertrace.engines.weights import CYCLES, Weights
from eulertrace.graph import Graph
from eulertrace.rules import RuledGraph

TWO_WAY = "two-way edges"
RULES = "turn rules or a mixed graph"
NON_CROSSING = "non-crossing, which limits whole pairings and not single turns"
WEIGHTS = "weights on circuits"

Demands = frozenset[str]

# For each method, the module that takes graphs without rules, and what that honours.
_PLAIN = {
    "trace": ("engines.trace", {TWO_WAY}),
    "dense": ("engines.dense", {TWO_WAY}),
    "elimination": ("engines.elimination", {TWO_WAY, WEIGHTS}),
    "best": ("engines.best", {TWO_WAY}),
}
_RULED = {
    "elimination": ("engines.elimination.ruled", {TWO_WAY, RULES, NON_CROSSING}),
    "split": ("counting.splitting", {TWO_WAY, RULES}),
    "best": ("engines.best.ruled", {RULES}),
    "trace": ("engines.trace.ruled", {TWO_WAY, RULES}),
}


def demands(graph: Graph, weights: Weights = CYCLES) -> Demands:
    needed = [] if graph.directed else [TWO_WAY]
    if weights != CYCLES:
        needed.append(WEIGHTS)
    if isinstance(graph, RuledGraph):
        needed += [RULES, NON_CROSSING] if graph.rings and not graph.neighbours_only else [RULES]
    return frozenset(needed)


@cache
def modules(needed: Demands) -> dict[str, str]:
    """The module of each method that honours all that is needed."""
    declared = _RULED if RULES in needed else _PLAIN
    return {method: module for method, (module, can) in declared.items() if needed <= can}


def unmet(method: str, needed: Demands) -> str:
    """What a method that is not among the ``modules`` cannot honour, in words."""
    if method not in _RULED:
        return RULES
    missing = needed - _RULED[method][1]
    return NON_CROSSING if NON_CROSSING in missing else f"{RULES} where there are {TWO_WAY}"
