"""The ranked kernel, with every step ranked that can be, however small."""

import math
import random
import tempfile
from array import array
from functools import cache
from itertools import combinations, islice

import pytest

import published
from eulertrace import Graph, VerificationError, count_cycles, families
from eulertrace._native.hashed_tables import Allowance, CircuitWeights, Table
from eulertrace._native.ranked_tables import Pages, RankedStep, RankedTable, Workspace, count_states
from eulertrace.arithmetic import simd
from eulertrace.arithmetic.primes import primes
from eulertrace.engines.elimination import order, ranked_reference, reference
from eulertrace.engines.elimination.moduli import Moduli, enough_primes
from eulertrace.engines.elimination.passes import Passes
from eulertrace.engines.elimination.ranked import Buffers, Pass, RankedSteps
from eulertrace.engines.elimination.schedule import Schedule, log_total
from eulertrace.engines.elimination.tables import Elimination
from eulertrace.engines.elimination.tree import Tree, log_above
from eulertrace.runtime.runner import Runner
from graphs import closed_walk, series_parallel, shuffled

ROOMY = Buffers(page=1 << 16, resident=0, leaf=1 << 18, maps=1 << 20, reading=0)
# Every run of records crosses pages, every leaf is tiny, and the maps are always being dropped.
CRAMPED = Buffers(page=512, resident=2048, leaf=400, maps=1024, reading=256)


def first_primes(count, bits=31):
    return tuple(islice(primes(bits=bits), count))


def tree_of(graph, vertices=None):
    return Tree(graph, order.following(graph, vertices or range(graph.n), ranking=True))


def rankable(tree):
    return frozenset(i for i, stage in enumerate(tree.stages[:-1]) if stage.can_be_ranked)


def count_ranked(tree, moduli=None, buffers=ROOMY, stages=None, threads=1):
    moduli = moduli or Moduli(enough_primes(log_total(tree), spare=False))
    with tempfile.TemporaryFile() as file, Runner(threads) as runner:
        descriptor = file.fileno() if buffers.reading else -1
        plan = Pass(rankable(tree) if stages is None else stages, moduli, buffers, descriptor)
        return Elimination(tree, 10**9, runner, plan=plan).count()


@pytest.fixture
def made(monkeypatch):
    """The residues of each table that a ranked step makes, by stage."""
    tables, removed = {}, RankedSteps.removed

    def recording(self, stage, *rest):
        result = removed(self, stage, *rest)
        tables[stage] = list(array("I", result.table.dump(0, result.table.states)))
        return result

    monkeypatch.setattr(RankedSteps, "removed", recording)
    return tables


def test_the_twin_counts_cycles():
    for seed in range(40):
        graph = closed_walk(seed, 1 + seed % 6, 1 + seed % 11)
        assert ranked_reference.count_cycles(graph) == reference.count_cycles(graph)


@cache
def twins_tables(graph):
    return list(ranked_reference.tables(graph))


@pytest.mark.parametrize(
    "graph", [families.torus(3, 4), families.complete(7), Graph(families.complete(4).edges * 4)]
)
def test_each_table_is_the_twins_record_for_record(graph, made, each_simd):
    count_ranked(tree_of(graph), Moduli((101,)), CRAMPED)
    assert len(made) == graph.n - 2
    for stage, table in islice(enumerate(twins_tables(graph)), 1, None):
        assert made[stage] == [count % 101 for count in table]


def test_sizes_are_exact():
    for seed in range(30):
        ends = sorted(random.Random(seed).choices(range(1 + seed % 8), k=2 * (1 + seed % 5)))
        cut = [(v, ends.count(v)) for v in dict.fromkeys(ends)]
        assert count_states([cut]) == [len(list(ranked_reference.states(ends)))]
    assert count_states([[(v, 1) for v in range(22)]]) == [math.prod(range(1, 22, 2))]


@pytest.mark.parametrize("buffers", [ROOMY, CRAMPED], ids=["roomy", "cramped"])
def test_any_order_and_any_choice_of_ranked_steps(buffers, each_simd):
    joins = 0
    for seed in range(80):
        rng, graph = random.Random(seed), closed_walk(seed, 4 + seed % 9, 8 + seed % 13)
        tree = tree_of(graph, rng.sample(range(graph.n), graph.n))
        stages = frozenset(i for i in rankable(tree) if seed % 2 or rng.random() < 0.6)
        joins += sum(tree.stages[i].children > 1 for i in stages)
        moduli = Moduli(first_primes(12, bits=7), spare=seed % 3 == 0)
        assert count_ranked(tree, moduli, buffers, stages) == count_cycles(graph), graph.edges
    assert joins > 20


@cache
def long_and_narrow():
    """Doubled edges give weights of 1, 2 and more, and the count outgrows even 25 lanes."""
    graph = families.circulant(140, 1, 1, 2)
    return tree_of(graph, [stage.vertex for stage in order.search(graph, 0)]), count_cycles(graph)


@pytest.mark.parametrize("lanes", [*range(1, 11), 16, 17, 25])
def test_every_width_of_record(lanes, each_simd):
    (tree, expected), moduli = long_and_narrow(), Moduli(first_primes(lanes, bits=20))
    found = count_ranked(tree, moduli)
    assert found < expected
    assert (found - expected) % math.prod(moduli.primes) == 0


@pytest.mark.parametrize("threads", [1, 5])
@pytest.mark.parametrize("buffers", [ROOMY, CRAMPED._replace(leaf=4000)], ids=["roomy", "cramped"])
def test_threads_share_a_step(threads, buffers):
    assert (
        count_ranked(tree_of(families.torus(6, 6)), None, buffers, None, threads)
        == published.TORUS[6]
    )


def test_joins_of_many_tables_and_counts_of_many_lanes():
    graph = series_parallel(2, 400)
    tree = tree_of(graph, [stage.vertex for stage in order.search(graph, 0)])
    assert any(tree.stages[i].children > 2 for i in rankable(tree))
    assert count_ranked(tree) == count_cycles(graph)


def test_a_hub_may_have_more_ends_in_the_smaller_tables_than_a_ranked_one_could():
    # Ten beads hang on vertex 13 alone, and the vertices before it make the largest table.
    beads = [(bead, 13) for bead in range(10)] * 2
    graph = Graph([*beads, *combinations(range(10, 17), 2)], vertices=range(17))
    assert 13 in [tree_of(graph).stages[i].vertex for i in rankable(tree_of(graph))]
    assert in_passes(graph, 2) == count_cycles(graph)


def workspace(moduli, spare=False):
    allowance = Allowance(10**8)
    return allowance, Workspace(
        allowance, Pages(allowance, 4096, 0, -1), moduli, spare, 1, 4096, 4096, 0
    )


def one_step(moduli, records, degree, lanes):
    """Removes a vertex whose two ends lead to another, from a table with a loop at each or not."""
    allowance, space = workspace(moduli)
    table = RankedTable(space, [(0, 2), (1, 2)], len(records[0]))
    table.load(0, array("I", [residue for record in records for residue in record]).tobytes())
    halt, unit = bytearray(1), Table.unit(False, allowance)
    step = RankedStep(
        space,
        table,
        unit,
        degree,
        {1: degree - 2} if degree > 2 else {},
        [(1, degree)],
        lanes,
        CircuitWeights([], False),
        halt,
    )
    step.run(step.states, simd.level(), halt)
    return list(array("I", step.finish().dump(0, 1)))


@pytest.mark.parametrize("lanes", [1, 2, 3, 8, 9])
def test_the_largest_residues_of_the_largest_primes(lanes, each_simd):
    moduli = first_primes(lanes)
    assert moduli[0] == 2**31 - 1
    for degree, ways in ((4, 2 + 3), (12, 10 * 945 + 10395)):
        found = one_step(moduli, [[p - 1 for p in moduli]] * 2, degree, lanes)
        assert found == [-ways % p for p in moduli]
    with pytest.raises(ValueError, match="modulus"):
        workspace([2**31 + 11])


@pytest.mark.parametrize("known", [1, 2, 5, 7, 8, 9, 30])
def test_a_new_lane_is_exact_below_half_of_the_product(known, each_simd):
    moduli = first_primes(known + 2)
    product = math.prod(moduli[:known])

    def widened(count):
        # The second state has a weight of 1.
        return one_step(moduli, [[0] * known, [count % p for p in moduli[:known]]], 2, known + 2)

    for count in (0, 1, product // 3, product // 2):
        assert widened(count) == [count % p for p in moduli]
    assert widened(product - 1) != [(product - 1) % p for p in moduli]


@pytest.mark.parametrize("lanes", [1, 2, 7])
def test_a_table_has_lanes_for_twice_its_bound_and_no_more(lanes):
    moduli = Moduli(first_primes(9))
    half = math.prod(moduli.primes[:lanes]) // 2
    assert moduli.lanes(log_above(half + 1)) == lanes + 1
    assert moduli.lanes(log_above(half - half // 10_000)) == lanes
    assert len(enough_primes(log_above(half + 1), spare=False)) == lanes + 1
    assert len(enough_primes(log_above(half - half // 10_000), spare=True)) == lanes + 1


def test_boundaries_on_both_sides_of_the_ranked_limits():
    assert count_states([[(0, 15), (1, 15)]]) == [8]
    for cut in ([(0, 16), (1, 2)], [(v, 2) for v in range(33)]):
        with pytest.raises(ValueError, match="too large"):
            count_states([cut])
    for ends, steps in ((15, 1), (17, 0)):  # at each of two vertices, once two others are gone
        graph = Graph(
            [(0, 1), (0, 1), (2, 3)] + [(0, 2), (0, 3)] * 7 + [(1, 2), (1, 3)] * (ends - 7)
        )
        tree = tree_of(graph)
        assert len(rankable(tree) & {1}) == steps
        assert count_ranked(tree) == count_cycles(graph, method="dense")


def in_passes(graph, count, *, spare=True):
    tree = tree_of(graph)
    chosen = enough_primes(log_total(tree), spare=spare)
    passes = tuple(chosen[i::count] for i in range(count))
    schedule = Schedule(tuple(sorted(rankable(tree))), passes, spare)
    task = Passes(graph.ends, False, tree.vertices, schedule)
    with Runner(1) as runner:
        return task.count(runner.sum(task, 1.0))


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_passes_make_up_the_count(count):
    assert in_passes(shuffled(families.torus(3, 3)), 1) == published.TORUS[3]
    assert in_passes(families.torus(17, 3), count) == published.TORUS_3[17]


@pytest.mark.parametrize("count", [1, 2, 4])
@pytest.mark.parametrize("stage", [5, 25, 48])
@pytest.mark.parametrize("lane", [0, -1])
def test_the_spare_prime_catches_one_wrong_residue(count, stage, lane, monkeypatch):
    removed, faults = RankedSteps.removed, [stage]

    def faulty(self, index, *rest):
        result = removed(self, index, *rest)
        if index in faults:
            faults.clear()
            last = result.table.states - 1
            record = array("I", result.table.dump(last, last + 1))
            record[lane] ^= 4
            result.table.load(last, record.tobytes())
        return result

    monkeypatch.setattr(RankedSteps, "removed", faulty)
    with pytest.raises(VerificationError, match="proven bound"):
        in_passes(families.torus(17, 3), count)
