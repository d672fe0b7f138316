"""The planner's predicted time against the real one, for each kernel, on one thread."""

import argparse
import statistics
import sys
from pathlib import Path

import eulertrace as et
from eulertrace.counting.computation import Computation
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.formats.family_names import named_family
from harness import header, random_regular, row, seconds, shuffled, timed

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import turn_rules
from graphs import series_parallel

TARGET = "0.5 to 2"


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
        "elimination, under rules": (
            {"method": "elimination"},
            mixed("torus:5,6", "torus:5,9", "torus:6,6", "complete:9"),
        ),
        "dense": (
            {"method": "dense"},
            named("complete:21", "complete:23", "cocktail:8", "multipartite:12,12", "torus:4,6")
            | regular((8, 13), (6, 15)),
        ),
        "best": ({"method": "best"}, named("debruijn:4,6", "debruijn:2,12", "debruijn:3,8")),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kernels", nargs="*", help="keep those whose names begin with one of these")
    wanted = tuple(parser.parse_args().kernels) or ""
    ratios: dict[str, list[float]] = {}
    header("Kernel", "Graph", "Predicted", "Real", "Predicted / real")
    for kernel, (options, graphs) in cases().items():
        for name, graph in graphs.items() if kernel.startswith(wanted) else ():
            planned = Computation(Question.ask(graph), Settings(threads=1, **options))
            time = timed(planned.run, 3 if planned.seconds < 2 else 1)[0]
            ratios.setdefault(kernel, []).append(planned.seconds / time)
            row(kernel, name, seconds(planned.seconds), seconds(time), f"{ratios[kernel][-1]:.2f}")
    header("Kernel", "Graphs", "Lowest", "Median", "Highest", "Target")
    for kernel, each in ratios.items():
        spread = (f"{summary(each):.2f}" for summary in (min, statistics.median, max))
        row(kernel, len(each), *spread, TARGET)


if __name__ == "__main__":
    main()
