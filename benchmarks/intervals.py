"""How often the particle filter's interval is trusted, and how often a trusted one is right.

Exact counts of parts are turned off, so that the filter does all the work. Seeds and predicted
times decide every figure, so the load on the machine changes none of them.
"""

import argparse
import math
import statistics
import sys
from pathlib import Path

import eulertrace as et
from applications import TORUS_8
from eulertrace.counting.question import Question
from eulertrace.families import circulant, complete, torus
from eulertrace.runtime.resources import Resources
from eulertrace.touring.estimation import estimate_count
from harness import header, row, shuffled

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import published
from thin_graphs import blobs, stretched


def cases() -> list[tuple[str, Question, int]]:
    k5, k7, k9 = complete(5), complete(7), complete(9)
    mixed = [k5, torus(3, 4), k7, torus(4, 4)] * 10
    cycles = {
        "Torus 4x200": torus(4, 200),
        "Torus 2x300": torus(2, 300),
        "Torus 3x200": torus(3, 200),
        "Doubled ring of 300": circulant(300, 1, 1),
        "Doubled ring of 2,000": circulant(2000, 1, 1),
        "Tripled ring of 500": circulant(500, 1, 1, 1),
        "Circulant 500 (1, 3), shuffled": shuffled(circulant(500, 1, 3)),
        "Ring of 60 K7, 2-edge joins": blobs([k7] * 60, 2, ring=True),
        "Ring of 30 K7, 4-edge joins": blobs([k7] * 30, 4, ring=True),
        "Ring of 20 K5 and K7, 6-edge joins": blobs([k5, k7] * 10, 6, ring=True),
        "Chain of 40 mixed blobs, 2-edge joins": shuffled(blobs(mixed, 2, ring=False)),
        "Chain of 40 mixed blobs, 4-edge joins": blobs(mixed, 4, ring=False),
        "Chain of 20 K9, 6-edge joins": blobs([k9] * 20, 6, ring=False),
        "Ring of a torus 6x6 and 100 K5": blobs([torus(6, 6), *[k5] * 100], 2, ring=True),
        "K9 with a doubled handle of 400": stretched(k9, 400, handles=[(0, 1)]),
        "K4, each edge a doubled path of 60": stretched(complete(4), 60),
    }
    chain = blobs([k7] * 40, 4, ring=False)
    trails = {
        "Trails along a chain of 40 K7": [*chain.edges, *(((i, 0), (i + 1, 0)) for i in range(39))],
        "Trails across a doubled ring of 600": [
            *circulant(600, 1, 1).ends,
            *((v, v + 1) for v in range(100)),
        ],
    }
    return [
        ("K39", Question.ask(complete(39)), published.COMPLETE[39]),
        ("Torus 8x8", Question.ask(torus(8, 8)), TORUS_8),
        *((name, Question.ask(g), et.count_cycles(g)) for name, g in cycles.items()),
        *((name, Question.ask(g, trails=True), et.count_trails(g)) for name, g in trails.items()),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--precision", type=float, default=0.1)
    parser.add_argument("--max-time", type=float, nargs="+", default=[0.05, 0.3])
    arguments = parser.parse_args()
    header("Graph", *(f"{effort:g} s: trusted, covering, width" for effort in arguments.max_time))
    trusted, covering = dict.fromkeys(arguments.max_time, 0), dict.fromkeys(arguments.max_time, 0)
    for name, question, count in cases():
        cells, truth = [], math.log10(count)
        for effort in arguments.max_time:
            resources = Resources(max_time=effort)
            results = [
                estimate_count(question, seed, arguments.precision, resources, exact=False)
                for seed in range(arguments.seeds)
            ]
            kept = [each for each in results if each.trusted]
            right = sum(each.log10_low <= truth <= each.log10_high for each in kept)
            trusted[effort] += len(kept)
            covering[effort] += right
            cells.append(f"{len(kept)}, {right}, {half_width(kept)}" if kept else "0")
        row(name, *cells)
    row("All", *(f"{trusted[effort]}, {covering[effort]}" for effort in arguments.max_time))


def half_width(results: list[et.Estimate]) -> str:
    width = statistics.median(each.log10_high - each.log10_low for each in results)
    return f"±{10 ** (width / 2) - 1:.1%}"


if __name__ == "__main__":
    main()
