import random
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context

import pytest

import published
from eulertrace import InputError, VerificationError, count_cycles, families
from eulertrace.engines.elimination import slices
from eulertrace.graph import incidences
from eulertrace.runtime import remote
from eulertrace.runtime.runner import Runner
from eulertrace.runtime.tasks import PartialSum, RangeSum
from graphs import closed_walk, directed_torus


@dataclass(frozen=True)
class Squares(RangeSum):
    stop: int

    @property
    def size(self):
        return self.stop

    def evaluate(self, start, stop, halt):
        time.sleep(random.random() / 1000)
        return {0: sum(i * i for i in range(start, stop)), 1: stop - start}


class Watched(ThreadPoolExecutor):
    def __init__(self, workers):
        super().__init__(workers)
        self.futures, self.most_in_flight = [], 0

    def submit(self, *arguments):
        self.futures.append(super().submit(*arguments))
        in_flight = sum(not future.done() for future in self.futures)
        self.most_in_flight = max(self.most_in_flight, in_flight)
        return self.futures[-1]


@pytest.mark.parametrize("seconds", [0, 0.01, 1e6])
@pytest.mark.parametrize("threads", [1, 5])
def test_each_term_counts_once_whatever_the_prediction(threads, seconds):
    seen = []
    with Runner(threads, seconds=seconds, progress=seen.append) as runner:
        assert runner.sum(Squares(1000), seconds) == {0: 332833500, 1: 1000}
    assert seen == sorted(seen)
    assert seen[-1] == 1 > seen[-2]


def test_an_overlapping_chunk_is_an_error():
    partial = PartialSum().plus(5, 9, {0: 1}).plus(0, 2, {0: 1}).plus(2, 3, {0: 1})
    assert (partial.missing(12), partial.totals) == ([(3, 5), (9, 12)], {0: 3})
    with pytest.raises(VerificationError, match="twice"):
        partial.plus(4, 6, {0: 1})


def test_tasks_in_flight_are_bounded():
    with Watched(3) as executor, Runner(executor=executor) as runner:
        assert runner.sum(Squares(5000), 1e6)[1] == 5000
    assert executor.most_in_flight <= 6 < len(executor.futures)


@pytest.mark.parametrize(
    ("graph", "method", "expected"),
    [
        (families.torus(4, 4), "trace", published.TORUS[4]),
        (families.complete(15), "dense", published.COMPLETE[15]),
        (families.torus(5, 5), "elimination", published.TORUS[5]),
        (families.torus(7, 7), "elimination", published.TORUS[7]),
        (directed_torus(13), "best", published.DIRECTED_TORUS[13]),
    ],
)
def test_every_engine_runs_in_other_processes(graph, method, expected):
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        assert count_cycles(graph, method=method, executor=executor) == expected


@pytest.mark.parametrize("directed", [False, True])
def test_slices_add_up(directed):
    several = 0
    for seed in range(25):
        graph, sliced = closed_walk(seed, 9, 19, directed=directed), []
        for v, around in enumerate(incidences(graph)):
            if len(around) <= 6 and not {v, *sliced} & {w for w, _ in around} and len(sliced) < 2:
                sliced.append(v)
        task = slices.Slices(graph.ends, directed, tuple(range(graph.n)), tuple(sliced))
        assert task.evaluate(0, task.size, bytearray(1)) == {0: count_cycles(graph)}
        several += task.size > 3
    assert several > 8


def test_a_worker_of_another_release_is_refused():
    with pytest.raises(InputError, match="a worker has eulertrace"):
        remote.evaluate(Squares(1), 0, 1, "0.0.0")


def test_a_failed_executor_is_a_clear_error():
    executor = ThreadPoolExecutor(1)
    executor.shutdown()
    with pytest.raises(InputError, match="the workers failed"):
        count_cycles(families.complete(7), executor=executor)


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (families.torus(5, 7), {"method": "trace"}),
        (families.cycle(100_000), {"method": "trace", "no_reduce": True}),
        (families.complete(29), {}),
        (families.torus(8, 7), {}),
        (families.debruijn(4, 7), {}),
        (families.complete(9), {"method": "best"}),
    ],
)
def test_an_interrupt_ends_every_thread_long_before_the_work(graph, options):
    def interrupt(_):
        raise KeyboardInterrupt

    before = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        count_cycles(graph, progress=interrupt, max_time=1e6, **options)
    assert set(threading.enumerate()) <= before
