"""The planner's predicted time against the real one, for each kernel, on one thread.

The tables under rules are sized from samples, so their memory is compared too.
"""

import argparse
import os
import statistics
import sys
from pathlib import Path
from typing import Any

import eulertrace as et
from eulertrace.counting.computation import Computation
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.engines.elimination.tables import room_within
from eulertrace.formats.family_names import named_family
from harness import header, random_regular, row, run, seconds, shuffled, timed

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import turn_rules
from graphs import series_parallel

TARGET = "0.5 to 2"
_RULED = "elimination, under rules"


def cases() -> dict[str, tuple[dict[str, str], dict[str, et.Graph]]]:
    """For each kernel, the options that choose its engine, and graphs on which it does the work."""

    def named(*texts: str) -> dict[str, et.Graph]:
        return {text: shuffled(named_family(text)) for text in texts}

    def regular(*sizes: tuple[int, int]) -> dict[str, et.Graph]:
        return {f"{degree}-regular, {n} vertices": random_regular(degree, n) for degree, n in sizes}

    def mixed(*texts: str) -> dict[str, et.Graph]:
        return {
            f"{text}, mixed": turn_rules.partly_one_way(graph, 1)
            for text, graph in named(*texts).items()
        }

    return {
        "trace": (
            {"method": "trace", "symmetry": "antisymmetry"},
            regular((4, 21), (4, 23), (6, 12)) | named("torus:3,7", "multipartite:6,6"),
        ),
        "trace, under rules": ({"method": "trace"}, mixed("torus:3,6", "torus:4,5", "antiprism:9")),
        "elimination, hashed": (
            {"method": "elimination"},
            named("torus:4,1000", "dipyramid:1500", "sierpinski:8", "dgm:7")
            | {"series-parallel": series_parallel(1, 10_000)},
        ),
        "elimination, ranked": (
            {"method": "elimination"},
            named("torus:8,8", "torus:7,14", "aztec:9", "triangular:11")
            | regular((4, 56), (6, 26)),
        ),
        "dense": (
            {"method": "dense"},
            named("complete:21", "complete:23", "cocktail:8", "multipartite:12,12", "torus:4,6")
            | regular((8, 13), (6, 15)),
        ),
        "best": ({"method": "best"}, named("debruijn:4,6", "debruijn:2,12", "debruijn:3,8")),
    }


def ruled_cases() -> dict[str, tuple[et.Graph, dict[str, Any]]]:
    torus, mixed, drawn = et.families.torus, turn_rules.partly_one_way, turn_rules.drawn_torus
    both_ways = [(v, v + 1, v + 2)[::way] for v in (0, 17, 36) for way in (1, -1)]
    square = drawn(9, 8)

    def bends(arriving: int, via: object, leaving: int) -> bool:
        """The first half of the edges run across, and the others up."""
        return (2 * arriving < square.m) != (2 * leaving < square.m)

    return {
        "torus:6,7, one forbidden turn": (torus(6, 7), {"forbid": [(0, 1, 2)]}),
        "torus:7,7, three turns forbidden both ways": (torus(7, 7), {"forbid": both_ways}),
        "torus:6,7, a fifth one-way": (mixed(torus(6, 7), 3), {}),
        "torus:6,6, a fifth one-way": (mixed(torus(6, 6), 1), {}),
        "torus:5,30, a tenth one-way": (mixed(torus(5, 30), 1, 0.1), {}),
        "torus:9,8, no straight-on": (square, {"turns": bends}),
        "torus:9,10, A-trails": (drawn(9, 10), {"turns": "a-trail"}),
        "10 x 10 circles, non-crossing": (turn_rules.circles(10, 10), {"turns": "non-crossing"}),
        "complete:9, a fifth one-way": (mixed(et.families.complete(9), 1), {}),
        "4-regular, 44 vertices, a tenth one-way": (mixed(random_regular(4, 44), 1, 0.1), {}),
    }


def count_ruled(name: str) -> None:
    graph, rules = ruled_cases()[name]
    planned = Computation(Question.ask(graph, **rules), Settings(threads=1, method="elimination"))
    with open("/proc/self/statm") as pages:
        before = int(pages.read().split()[1]) * os.sysconf("SC_PAGESIZE")
    print(planned.seconds, timed(planned.run, 1)[0], room_within(int(planned.memory)), before)


def ruled_ratios() -> dict[str, list[float]]:
    """Each count runs in a process of its own, whose growth is the real memory."""
    header("Graph and rule", "Predicted", "Real", "Ratio", "Predicted memory", "Real", "Ratio")
    times, memories = [], []
    for name in ruled_cases():
        child = run([sys.executable, __file__, "--count", name], 1)
        predicted, time, memory, before = map(float, child.stdout.split())
        megabytes = memory / 1e6, child.megabytes - before / 1e6
        times.append(predicted / time)
        memories.append(megabytes[0] / megabytes[1])
        cells = seconds(predicted), seconds(time), f"{times[-1]:.2f}"
        row(name, *cells, *(f"{each:.0f} MB" for each in megabytes), f"{memories[-1]:.2f}")
    return {_RULED: times, f"{_RULED}: memory": memories}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kernels", nargs="*", help="keep those whose names begin with one of these")
    parser.add_argument("--count", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.count:
        count_ruled(arguments.count)
        return
    wanted = tuple(arguments.kernels) or ""
    ratios: dict[str, list[float]] = {}
    header("Kernel", "Graph", "Predicted", "Real", "Predicted / real")
    for kernel, (options, graphs) in cases().items():
        for name, graph in graphs.items() if kernel.startswith(wanted) else ():
            planned = Computation(Question.ask(graph), Settings(threads=1, **options))
            time = timed(planned.run, 3 if planned.seconds < 2 else 1)[0]
            ratios.setdefault(kernel, []).append(planned.seconds / time)
            row(kernel, name, seconds(planned.seconds), seconds(time), f"{ratios[kernel][-1]:.2f}")
    if _RULED.startswith(wanted):
        ratios |= ruled_ratios()
    header("Kernel", "Graphs", "Lowest", "Median", "Highest", "Target")
    for kernel, each in ratios.items():
        spread = (f"{summary(each):.2f}" for summary in (min, statistics.median, max))
        row(kernel, len(each), *spread, TARGET)


if __name__ == "__main__":
    main()
