"""Chooses an engine for each part of a graph, by predicted cost."""

from __future__ import annotations

import math
from dataclasses import replace
from importlib import import_module
from typing import NamedTuple, cast

from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Engine, Job, Request
from eulertrace.engines.weights import CYCLES
from eulertrace.errors import InputError
from eulertrace.graph import Graph
from eulertrace.rules import RuledGraph

# In order of the cost of planning, so that the dearer searches know what they have to beat.
ENGINES = ("trace", "dense", "elimination", "best")
_DIRECTED = ("best",)
_RULED = ("elimination", "trace")
_WEIGHTED = ("elimination",)
# On these, elimination is planned sooner than dense, and usually leaves no need to ask it.
_SMALL_AND_SPARSE = ("trace", "elimination", "dense", "best")
# With a job this quick in hand, the engine cannot save what it takes to ask it. The sum over
# orientations is a check, and never the quickest.
_NOT_WORTH_ASKING = {"elimination": 2e-3, "dense": 1e-2, "best": math.inf}
# These are first asked not to look for automorphisms, and again if no job is this quick.
_ASKED_TWICE, _WORTH_ASKING_AGAIN = ("dense", "trace"), 1.0


class Choice(NamedTuple):
    """The job that will count one part, and all that were weighed."""

    graph: Graph
    job: Job
    weighed: tuple[Job, ...] = ()


def engine(method: str, graph: Graph) -> Engine:
    """An engine that honours rules has a module for them, so no other can be given any."""
    module = f"{method}.ruled" if isinstance(graph, RuledGraph) else method
    return cast(Engine, import_module(f"eulertrace.engines.{module}"))


def checking_engines(graph: Graph, request: Request) -> tuple[str, ...]:
    if request.weights != CYCLES:
        return _WEIGHTED
    if isinstance(graph, RuledGraph):
        return _RULED
    return ("elimination", "dense", "best") if graph.directed else ENGINES


def honouring(graph: Graph, settings: Settings) -> Settings:
    """The settings for a graph with rules. Those that cannot honour the rules are refused."""
    if not isinstance(graph, RuledGraph):
        return settings
    if settings.method not in ("auto", *_RULED):
        raise InputError(
            f"the {settings.method} engine cannot honour turn rules or a mixed graph;"
            " use --method elimination or trace"
        )
    if settings.modulus not in (None, 2) or settings.symmetry not in ("auto", "none"):
        raise InputError(
            "under turn rules or on a mixed graph, the trace formula has modulus 2 and no symmetry"
        )
    if not (settings.tunes_trace or settings.method == "trace"):
        return settings
    if graph.rings and not graph.neighbours_only:
        raise InputError(
            "the trace engine cannot honour non-crossing, which limits whole pairings and not"
            " single turns; use --method elimination"
        )
    return replace(settings, method="trace", modulus=None)


def prepare(method: str, graph: Graph, request: Request) -> Job:
    return engine(method, graph).prepare(graph, request)


def choose(
    graph: Graph, settings: Settings, request: Request, *, weigh_all: bool = False
) -> Choice:
    """The cheapest job that fits in memory. ``weigh_all`` adds to the report, not the choice."""
    if isinstance(graph, RuledGraph):
        return _choose_under_rules(graph, settings, request, weigh_all)
    methods: tuple[str, ...] = _DIRECTED if graph.directed else ENGINES
    if not graph.directed and graph.m <= 3 * graph.n <= 120:
        methods = _SMALL_AND_SPARSE
    if settings.tunes_trace or settings.method != "auto":
        methods = ("trace" if settings.tunes_trace else settings.method,)
    if request.weights != CYCLES:
        methods = _WEIGHTED
    first = replace(request, rival_seconds=0.0) if len(methods) > 1 else request
    best = prepare(methods[0], graph, first)
    jobs = {best.method: best}
    for method in (*methods[1:], *_ASKED_TWICE) if len(methods) > 1 else ():
        quick = _WORTH_ASKING_AGAIN if method in jobs else _NOT_WORTH_ASKING[method]
        settled = best.cost.seconds < quick
        settled &= method == "best" or request.budget.holds(best.cost.memory)
        if settled and (method in jobs or not weigh_all):
            continue
        if request.budget.holds(best.cost.memory):
            request = replace(request, rival_seconds=best.cost.seconds)
        early = method in _ASKED_TWICE and "elimination" not in jobs
        jobs[method] = prepare(method, graph, first if early else request)
        if not settled:
            best = cheapest([best, jobs[method]], request)
    return Choice(graph, best, tuple((jobs | {best.method: best}).values()))


def _choose_under_rules(
    graph: RuledGraph, settings: Settings, request: Request, weigh_all: bool
) -> Choice:
    first = prepare(_RULED[0] if settings.method == "auto" else settings.method, graph, request)
    settled = first.cost.seconds < 0.01 and request.budget.holds(first.cost.memory)
    if settings.method != "auto" or (settled and not weigh_all):
        return Choice(graph, first, (first,))
    jobs = [first, prepare(_RULED[1], graph, request)]
    return Choice(graph, first if settled else cheapest(jobs, request), tuple(jobs))


def cheapest(jobs: list[Job], request: Request) -> Job:
    """A job within the budget if there is one, and otherwise the quickest, to report."""

    def rank(job: Job) -> tuple[bool, float]:
        seconds = job.cost.wall_seconds(request.workers)
        return request.budget.excess(seconds, job.cost.memory) is not None, job.cost.seconds

    return min(jobs, key=rank)
