"""Shuffles beside the package ushuffle, if that can be imported, and on all cores."""

import argparse
import random
import statistics
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import eulertrace as et
from harness import EULERTRACE, agree, header, row, run, seconds

try:
    import ushuffle
except ImportError:
    ushuffle = None

ROUNDS = 11


def bases(length: int, rng: random.Random) -> str:
    return "".join(rng.choices("ACGT", k=length))


def words(text: str, k: int) -> Counter[str]:
    return Counter(text[i : i + k] for i in range(len(text) - k + 1))


def medians(works: list[Callable[[], object]]) -> list[float]:
    """The works take turns, so that a change in the machine's load falls on all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(ROUNDS):
        for work, own in zip(works, times, strict=True):
            began = time.perf_counter()
            work()
            own.append(time.perf_counter() - began)
    return [statistics.median(own) for own in times]


def compare(name: str, texts: list[str], k: int, n: int, loop: bool = False) -> None:
    encoded = [text.encode() for text in texts]

    def ours(threads: int | None) -> list[list[str]]:
        if loop or len(texts) == 1:
            return [et.shuffle_sequences(text, k, n, seed=1, threads=threads) for text in texts]
        return list(et.shuffle_many(texts, k, n, seed=1, threads=threads))

    def peer() -> list[bytes]:
        if n == 1:
            return [ushuffle.shuffle(text, k) for text in encoded]
        # Its quickest way to many shuffles builds the graph once.
        shufflers = (ushuffle.Shuffler(text, k) for text in encoded)
        return [shuffler.shuffle() for shuffler in shufflers for _ in range(n)]

    agree(name, words(ours(1)[-1][-1], k), words(texts[-1], k))
    one, every, *theirs = medians([lambda: ours(1), lambda: ours(None), *[peer] * bool(ushuffle)])
    against = [seconds(theirs[0]), f"{theirs[0] / one:.2g}"] if theirs else ["", ""]
    row(name, k, seconds(one), *against, seconds(every))


def in_process(rng: random.Random) -> None:
    header("Shuffles", "k", "One thread", "ushuffle", "Ratio", "All cores")
    reads, gene, genome = (
        [bases(200, rng) for _ in range(10_000)],
        bases(1000, rng),
        bases(10**6, rng),
    )
    for k in (2, 6):
        compare("One each of 10,000 records of 200 bases", reads, k, 1)
        compare("1,000 of 1 kb", [gene], k, 1000)
        compare("One of 1 Mb", [genome], k, 1)
    compare("The 10,000 records, with a call for each", reads, 2, 1, loop=True)


def command_line(rng: random.Random) -> None:
    header("Command, k = 2", "One thread", "All cores", "Memory")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "records.fa")
        for count, length, n in ((100_000, 200, 1), (10_000, 1000, 10)):
            texts = [bases(length, rng) for _ in range(100)]
            path.write_text("".join(f">r{i}\n{texts[i % 100]}\n" for i in range(count)))
            command = [*EULERTRACE, "sequences", path, "-k", 2, "--shuffle", n, "--seed", 1]
            one, every = run([*command, "--threads", 1]), run(command)
            agree("threads", hash(every.stdout), hash(one.stdout))
            name = f"{n} each of {count:,} records of {length:,} bases"
            row(name, seconds(one.seconds), seconds(every.seconds), f"{every.megabytes:.0f} MB")


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    in_process(random.Random(1))
    command_line(random.Random(2))


if __name__ == "__main__":
    main()
