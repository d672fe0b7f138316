"""How close each kernel comes to what one core can do, as NumPy measures that."""

import math
import operator
import sys
from collections import Counter
from itertools import islice

import eulertrace as et
from eulertrace._native.ranked_tables import count_states
from eulertrace.arithmetic import simd
from eulertrace.arithmetic.primes import primes as lane_primes
from eulertrace.arithmetic.primes import primes_exceeding
from eulertrace.engines.best.arborescences import Laplacian
from eulertrace.engines.dense import even
from eulertrace.engines.dense.even.forecast import forecast
from eulertrace.engines.dense.even.terms import TermSum
from eulertrace.engines.elimination import jobs, order
from eulertrace.engines.elimination.schedule import Schedule
from eulertrace.engines.elimination.tree import Tree
from eulertrace.engines.protocol import Job, Request
from eulertrace.runtime.runner import Runner
from harness import header, random_regular, row, timed
from reference import arithmetic_limit, copy_limit, memory_limit

_MULTIPLICATION = 6  # vector operations in one modular product


def rate(work: float, graph: et.Graph, method: str) -> float:
    return work / timed(lambda: et.count_cycles(graph, method=method, threads=1))[0]


def trace() -> float:
    # Six operations a vertex and step. 26 steps have 32 twists to a vector, and 21 have 16.
    return rate(2**23 * 24 * 6 * (26 / 32 + 21 / 16), random_regular(4, 24), "trace")


def _dense_rate(graph: et.Graph, primes: int) -> float:
    """Counted are a term's determinant, a product for each node and for each pair of axes, and
    four to add the term up."""
    form = even.ranked(*even.skeletons(graph), even.MOST_SYMMETRIES)[0].form()
    moduli = tuple(islice(lane_primes(order=form.order), primes))
    task = TermSum(form, moduli, *forecast(form, primes, 512).parts())
    patterns, links, terms, updates = form.search().work(task.all_depths, 0, 2, bytearray(1))
    nodes = (1 + math.sqrt(1 + 8 * links / patterns)) / 2
    products = 2 * updates + terms * (3 * nodes + math.comb(form.axes - 1, 2) + 4)
    time = timed(lambda: task.evaluate(0, 2, bytearray(1)))[0]
    return (products * _MULTIPLICATION + updates) * primes / 8 / time


def dense_on_k41() -> float:
    return _dense_rate(et.families.complete(41), 18)


def dense_on_cocktail_20() -> float:
    return _dense_rate(et.families.cocktail(10), 4)


def dense_on_paley_17() -> float:
    return _dense_rate(et.families.paley(17), 2)


def best() -> float:
    arcs = Counter((u, v) for u, v in et.families.debruijn(4, 7).ends if u != v)
    pattern, primes = Laplacian.of(arcs).pattern, primes_exceeding(1 << 380)
    time = timed(lambda: pattern.residues(primes, simd.level(), bytearray(1)))[0]
    return pattern.updates * (_MULTIPLICATION + 1.5) / time


def elimination_steps(graph: et.Graph, *, ranking: bool) -> tuple[Tree, Job, float]:
    """A job on one kind of table, and its time on one thread."""
    stages = order.search(graph, math.inf, ranking=ranking)
    job = jobs.planned(graph, stages, Request())
    with Runner(1) as runner:
        return Tree(graph, stages), job, timed(lambda: job.count(runner))[0]


def hashed_tables() -> float:
    tree, _, time = elimination_steps(et.families.torus(7, 7), ranking=False)
    return 3 * sum(stage.joined_states for stage in tree.stages) / time


def ranked_tables() -> float:
    """Each table is counted once, as a copy's bytes are, though a step reads it three times."""
    tree, job, time = elimination_steps(et.families.torus(8, 12), ranking=True)
    moduli, stages = Schedule.recalled(job.recipe).moduli(0), job.recipe["ranked"]
    sizes = count_states([tree.cuts[i] for i in stages])
    lanes = (moduli.lanes(tree.log_bounds[i]) for i in stages)
    return 4 * sum(map(operator.mul, sizes, lanes)) / time


def main() -> None:
    """Arguments, such as ``dense``, keep only the kernels whose names begin with one."""
    header("Kernel", "Bound by", "Millions a second", "The core's limit", "Share")
    vectors, reads = arithmetic_limit(), memory_limit()
    for kernel, unit, limit in (
        (trace, "vector operations", vectors),
        (dense_on_k41, "vector operations", vectors),
        (dense_on_cocktail_20, "vector operations", vectors),
        (dense_on_paley_17, "vector operations", vectors),
        (best, "vector operations", vectors),
        (hashed_tables, "random accesses", reads),
        (ranked_tables, "bytes copied", copy_limit()),
    ):
        if sys.argv[1:] and not kernel.__name__.startswith(tuple(sys.argv[1:])):
            continue
        done = kernel()
        row(
            kernel.__name__.replace("_", " "),
            unit,
            f"{done / 1e6:,.0f}",
            f"{limit / 1e6:,.0f}",
            f"{done / limit:.0%}",
        )


if __name__ == "__main__":
    main()
