"""Chooses an engine for each part of a graph, and a second one to check it, by predicted cost."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import NamedTuple, cast

from eulertrace.counting.settings import Settings
from eulertrace.engines.catalogue import RULES, demands, modules, unmet
from eulertrace.engines.protocol import Engine, Job, Request, hopeless
from eulertrace.errors import InputError
from eulertrace.graph import Graph
from eulertrace.wording import options


class _Ask(NamedTuple):
    """One request for a job. A list of them goes from cheap planning to dear."""

    method: str
    worth: float = 0.0
    """With a job quicker than this in hand, the engine cannot save what it takes to ask it."""
    hasty: bool = False
    """Whether the engine is told to make no long search, as for automorphisms."""
    again: bool = False
    """Whether it is asked although it has given a job that runs."""


# The sum over orientations is a check, and never the quickest.
_LAST = _Ask("best", math.inf), _Ask("dense", 1.0, again=True), _Ask("trace", 1.0, again=True)
_TRACE, _ELIMINATION = _Ask("trace", hasty=True), _Ask("elimination", 2e-3)
_UNDIRECTED = _TRACE, _Ask("dense", 1e-2, hasty=True), _ELIMINATION, *_LAST
# On these, elimination is planned sooner than dense, and usually leaves no need to ask it.
_SMALL_AND_SPARSE = _TRACE, _ELIMINATION, _Ask("dense", 1e-2), *_LAST
_WORTH_SPLITTING = 1e-2
# In haste, elimination offers only small tables, and split only a few terms.
_UNDER_RULES = (
    _Ask("elimination", hasty=True),
    _Ask("best", 1e-2),
    _Ask("split", _WORTH_SPLITTING, hasty=True),
    _Ask("elimination", 3e-2),
    _Ask("split", 1e-1),
    _Ask("trace", 1e-2),
)
# Another engine checks a term if it takes at most this long, or this many times as long.
_QUICK_TERM_SECONDS, _TERM_SLOWDOWN = 0.02, 5


class Choice(NamedTuple):
    """The job that will count one part, and all that were weighed."""

    graph: Graph
    job: Job
    weighed: tuple[Job, ...] = ()


def methods(graph: Graph, request: Request) -> list[str]:
    """Those that can count this graph."""
    able = modules(demands(graph, request.weights))
    return [method for method in able if not (method == "split" and request.in_a_sum)]


def engine(method: str, graph: Graph) -> Engine:
    if method == "split":
        from eulertrace.counting.splitting import Splitting

        return Splitting(_job_for_term, prepare)
    return _imported(modules(demands(graph))[method])


@cache
def _imported(module: str) -> Engine:
    return cast(Engine, import_module(f"eulertrace.{module}"))


def prepare(method: str, graph: Graph, request: Request) -> Job:
    return engine(method, graph).prepare(graph, request)


def honouring(graph: Graph, settings: Settings) -> Settings:
    """The settings for a question's graph. Those that cannot honour its rules are refused."""
    needed = demands(graph)
    if RULES not in needed:
        return settings
    if settings.modulus not in (None, 2) or settings.symmetry not in ("auto", "none"):
        raise InputError(
            "under turn rules or on a mixed graph, the trace formula has modulus 2 and no symmetry"
        )
    if settings.tunes_trace:
        settings = replace(settings, method="trace", modulus=None)
    if settings.method not in ("auto", *(able := modules(needed))):
        raise InputError(
            f"the {settings.method} engine cannot honour {unmet(settings.method, needed)};"
            f" use {' or '.join(options(method=each) for each in able)}"
        )
    return settings


def choose(
    graph: Graph, settings: Settings, request: Request, *, weigh_all: bool = False
) -> Choice:
    """The cheapest job that fits in memory. ``weigh_all`` adds to the report, not the choice."""
    able = methods(graph, request)
    wanted = "trace" if settings.tunes_trace else settings.method
    if wanted in able or len(able) == 1:
        job = prepare(wanted if wanted in able else able[0], graph, request)
        return Choice(graph, job, (job,))
    return _weigh(graph, [ask for ask in _asks(graph) if ask.method in able], request, weigh_all)


def _job_for_term(graph: Graph, request: Request) -> Job:
    """The cheapest job or, for a second opinion, the job that would check that one."""
    usual = replace(request, second_opinion=False)
    first = choose(graph, Settings(), usual).job
    if not request.second_opinion:
        return first
    quick = max(_QUICK_TERM_SECONDS, _TERM_SLOWDOWN * first.cost.seconds)
    second = next(second_jobs(graph, first, request, quick, request.rival_seconds), None)
    return second or hopeless(first.method, "a term has no second route")


def _asks(graph: Graph) -> Sequence[_Ask]:
    if RULES in demands(graph):
        return _UNDER_RULES
    if graph.directed:
        return (_Ask("best"),)
    return _SMALL_AND_SPARSE if graph.m <= 3 * graph.n <= 120 else _UNDIRECTED


def _weigh(graph: Graph, asks: Sequence[_Ask], request: Request, weigh_all: bool) -> Choice:
    def job_for(ask: _Ask) -> Job:
        told = replace(request, rival_seconds=0.0) if ask.hasty else request
        return prepare(ask.method, graph, told)

    best = job_for(asks[0])
    jobs = {best.method: best}
    for ask in asks[1:]:
        fits = best.runs and request.budget.holds(best.cost.memory)
        settled = best.cost.seconds < ask.worth and (fits or ask.worth == math.inf)
        # One or two terms are no wider than the graph, and every engine was weighed for them.
        settled |= fits and 0 < len(best.terms) <= 2
        answered = ask.method in jobs and jobs[ask.method].runs
        if (answered and not ask.again) or (settled and (answered or not weigh_all)):
            continue
        if fits:
            request = replace(request, rival_seconds=min(request.rival_seconds, best.cost.seconds))
        jobs[ask.method] = job_for(ask)
        if not settled:
            best = cheapest([best, jobs[ask.method]], request)
    return Choice(graph, best, tuple((jobs | {best.method: best}).values()))


def cheapest(jobs: list[Job], request: Request) -> Job:
    """A job within the budget if there is one, and otherwise the quickest, to report."""

    def rank(job: Job) -> tuple[bool, float]:
        seconds = job.cost.wall_seconds(request.workers)
        over = request.budget.excess(seconds, job.cost.memory) is not None
        return over or not job.runs, job.cost.seconds

    return min(jobs, key=rank)


def second_jobs(
    graph: Graph, first: Job, request: Request, quick: float, affordable: float
) -> Iterator[Job]:
    """The jobs that can check ``first`` in ``affordable`` seconds, the most telling first.

    Another engine comes before the same engine by another route if it is ``quick``.
    """
    if not first.runs:
        return
    plain = replace(for_another_engine(graph, request), rival_seconds=quick)
    skipped = {first.method, *first.same_work_as}
    if graph.directed and RULES not in demands(graph):
        skipped.add("trace")  # it is exponential, and loads NumPy even to say so
    others: list[Job] = []
    for method in sorted(methods(graph, request), key="split".__eq__):
        if method == "split":  # it plans every term, so it comes last and must beat the others
            fitting = (job.cost.seconds for job in others if request.budget.holds(job.cost.memory))
            plain = replace(plain, rival_seconds=min([quick, *fitting]))
            if plain.rival_seconds < _WORTH_SPLITTING:
                break
        if method not in skipped and (job := prepare(method, graph, plain)).runs:
            others += [job] if unrelated(first, job) else []
    others.sort(key=lambda job: job.cost.seconds)
    yield from (job for job in others if job.cost.seconds <= quick)
    limited = replace(request, rival_seconds=affordable)
    again = engine(first.method, graph).recount(graph, first, limited)
    if again and again.job.cost.seconds <= affordable:
        yield again.job
    yield from (job for job in others if quick < job.cost.seconds <= affordable)


def unrelated(one: Job, other: Job) -> bool:
    """Whether the jobs are of two engines, neither of which leaves its work to the other."""
    return not (
        one.method in (other.method, *other.same_work_as) or other.method in one.same_work_as
    )


def for_another_engine(graph: Graph, request: Request) -> Request:
    """The request for a check by another engine: without the user's form of the trace formula.

    On a digraph, best and dense can end in the same determinant, unless best is told otherwise.
    """
    second = request.second_opinion or (graph.directed and RULES not in demands(graph))
    return replace(
        request,
        matrix="vertex",
        modulus=None,
        symmetry="auto",
        second_opinion=second,
        checking=True,
    )
