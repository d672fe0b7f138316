"""Cuts the shuffling of a stream of sequences into jobs of about one size.

Short sequences share a job, and many shuffles of one sequence are spread over several. Each
sequence has its own random stream, and each shuffle one from that, so the cuts change no result.
"""

import math
import os
from collections.abc import Generator, Iterable, Iterator
from functools import partial
from random import Random
from typing import Unpack

from eulertrace._native.kmers import LONGEST, Shuffler, shuffle_all
from eulertrace.applications.sequences.periodic import PeriodicShuffler
from eulertrace.arguments import whole_number
from eulertrace.arithmetic import simd
from eulertrace.runtime.pipeline import Job, Pipeline
from eulertrace.runtime.resources import Limits, Resources
from eulertrace.touring import seeds

Batch = list[list[str]]
"""All the shuffles of some sequences, or the next shuffles of one."""

_LETTERS_PER_JOB = 1 << 18
_SETUP_LETTERS = 100  # starting a shuffle costs as much as drawing this many letters
_SECONDS_PER_LETTER = 2e-8
_BYTES_PER_DRAWN_LETTER = 8
# A circle that can repeat r times is drawn up to r times for each shuffle that is kept.
_MOST_TRIES = 64


class Shuffling:
    """The checked arguments of one call."""

    def __init__(
        self,
        k: int,
        n: int,
        circular: bool,
        keep_masks: bool,
        seed: int | None,
        **limits: Unpack[Limits],
    ) -> None:
        self._k = min(whole_number(k, "k", 1), LONGEST + 1)
        self.n = whole_number(n, "the number of shuffles", 0)
        self._circular = bool(circular)
        self._rules = self._k, self._circular, bool(keep_masks)
        seed = int.from_bytes(os.urandom(15)) if seed is None else whole_number(seed, "seed")
        # One for each place in the stream, since equal sequences must not get equal shuffles.
        self._seeds = range(seed, seed + (1 << 192), 1 << 128)
        self._resources = Resources(**limits)
        # A lone thread idles between jobs, and waking it is slow, so it gets fewer of them.
        self._job_letters = _LETTERS_PER_JOB * (4 if self._resources.threads == 1 else 1)
        self._progress = limits.get("progress")
        # Beyond k = 4 the words may have to be sorted, and most of them may be junctions.
        self._bytes_per_letter, self._setup_seconds = (16, 2e-8) if self._k <= 4 else (80, 5e-7)

    def batches(self, sequences: Iterable[str], count: int | None = None) -> Generator[Batch]:
        """The shuffles in order. Without the ``count`` of sequences, progress is that of each."""
        done = 0
        with Pipeline(self._resources) as pipeline:
            for batch in pipeline.results(self._jobs(sequences, pipeline)):
                if self._progress and self.n:
                    done += sum(map(len, batch))
                    if count:
                        self._progress(min(0.999, done / (count * self.n)))
                    else:
                        self._progress(done % self.n / self.n or 1.0)
                yield batch
        if self._progress:
            self._progress(1.0)

    def _jobs(self, sequences: Iterable[str], pipeline: Pipeline) -> Iterator[Job[Batch]]:
        texts: list[str] = []
        first = size = longest = 0
        draws, circular = max(1, self.n), self._circular
        most_shared = self._job_letters if draws > 1 else math.inf
        try:
            for text in sequences:
                if (length := len(text)) > longest:
                    self._require(longest := length)
                letters = draws * (length + _SETUP_LETTERS)
                if letters > most_shared or (circular and self.n and _may_repeat_often(text)):
                    place = first + len(texts)
                    if texts:
                        yield self._shared_job(texts, first, size, pipeline)
                    texts, first, size = [], place + 1, 0
                    yield from self._own_jobs(text, place, pipeline)
                    continue
                texts.append(text)
                size += letters
                if size >= self._job_letters:
                    yield self._shared_job(texts, first, size, pipeline)
                    texts, first, size = [], first + len(texts), 0
        except Exception:
            # The sequences before a bad one still get their shuffles.
            if texts:
                yield self._shared_job(texts, first, size, pipeline)
            raise
        if texts:
            yield self._shared_job(texts, first, size, pipeline)

    def _require(self, length: int) -> None:
        seconds = length * (self._setup_seconds + min(self.n, 1e100) * _SECONDS_PER_LETTER)
        advice = "Ask for fewer, or raise --max-time or --max-memory."
        self._resources.budget.require(
            "shuffling", seconds, length * self._bytes_per_letter, advice
        )

    def _shared_job(
        self, texts: list[str], first: int, size: int, pipeline: Pipeline
    ) -> Job[Batch]:
        # As seeds.master_stream spells them.
        spelled = list(map(hex, self._seeds[first : first + len(texts)]))
        work = partial(
            shuffle_all, texts, spelled, *self._rules, self.n, simd.level(), pipeline.halt
        )
        return Job(work, size * _SECONDS_PER_LETTER, size * self._bytes_per_letter)

    def _own_jobs(self, text: str, place: int, pipeline: Pipeline) -> Iterator[Job[Batch]]:
        length, halt = len(text) + _SETUP_LETTERS, pipeline.halt
        prepare = partial(Shuffler, text, *self._rules, halt)
        shuffler = pipeline.start(Job(prepare, length * _SECONDS_PER_LETTER, 0))()
        tries = shuffler.period_bound()
        drawer: Shuffler | PeriodicShuffler = shuffler
        if tries > _MOST_TRIES:
            periodic = partial(PeriodicShuffler, shuffler, text, self._k, halt)
            drawer = pipeline.start(Job(periodic, length * _SECONDS_PER_LETTER, 0))()
        master = seeds.master_stream(self._seeds[place])
        left = self.n
        while left:
            count = min(left, max(1, self._job_letters // length))
            needs = count * length * _SECONDS_PER_LETTER, count * length * _BYTES_PER_DRAWN_LETTER
            job = Job(partial(_attempts, drawer, _keys(master, count), halt), *needs)
            if 1 < tries <= _MOST_TRIES:
                # Only the result tells how many tries are still needed.
                (kept,) = pipeline.start(job)()
                job, count = Job(partial(list, [kept]), 0, job.memory), len(kept)
            left -= count
            if count:
                yield job


def _may_repeat_often(circle: str) -> bool:
    """The times that a circle can repeat itself divide the count of each letter."""
    return math.gcd(len(circle), circle.count(circle[0])) > _MOST_TRIES


def _keys(master: Random, count: int) -> bytes:
    """What seeds.child_stream would take from the stream in this many calls."""
    return master.getrandbits(256 * count).to_bytes(32 * count)


def _attempts(drawer: Shuffler | PeriodicShuffler, keys: bytes, halt: bytearray) -> Batch:
    return [drawer.attempts(keys, simd.level(), halt)]
