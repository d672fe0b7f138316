"""How often an estimate's interval is trusted, and how often a trusted one is right.

Exact counts of parts are turned off, so that the filter does all the work. Seeds and predicted
times decide every figure of coverage, so the load on the machine changes none of them.
"""

import argparse
import math
import statistics
import sys
import time
from pathlib import Path
from typing import Any

import eulertrace as et
from applications import TORUS_8
from eulertrace.counting.question import Question
from eulertrace.families import circulant, complete, torus
from eulertrace.runtime.resources import Resources
from eulertrace.touring.estimation import estimate_count
from harness import header, row, seconds, shuffled
from turns import subdivided_sphere

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import published
from ruled_cases import (
    arcs,
    barred,
    genome,
    one_way,
    staircase,
    tangle,
    toured,
    tug_of_war,
    two_senses,
)
from thin_graphs import blobs, stretched
from turn_rules import circles, drawn_torus, eulerian_triangulation, partly_one_way

TRAILS = {"trails": True}


def plain() -> list[tuple[str, Question, int]]:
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


def counted(named: dict[str, tuple[et.Graph, dict[str, Any]]]) -> list[tuple[str, Question, int]]:
    return [
        (name, Question.ask(graph, **rules), et.TourSet(graph, **rules).count())
        for name, (graph, rules) in named.items()
    ]


def mixed() -> list[tuple[str, Question, int]]:
    return counted(
        {
            "Torus 6x6, 20% one-way": (partly_one_way(torus(6, 6), 0), {}),
            "Torus 3x100, 20% one-way": (partly_one_way(torus(3, 100), 0), {}),
            "Torus 4x40, 30% one-way": one_way(toured(torus(4, 40)), 0.3),
            "K9, 30% one-way": one_way(toured(complete(9)), 0.3),
            "Random 4-regular on 30, 30% one-way": one_way(genome(30), 0.3),
            "Tripled ring of 100, 10% one-way": one_way(toured(circulant(100, 1, 1, 1)), 0.1),
            "Torus 3x30, 20% of turns forbidden": barred(toured(torus(3, 30)), 0.2),
        }
    )


def embedded() -> list[tuple[str, Question, int]]:
    a_trail = {"turns": "a-trail"}
    return counted(
        {
            "A-trails, triangulation of 60": (eulerian_triangulation(60, 1), a_trail),
            "A-trails, triangulation of 150": (eulerian_triangulation(150, 0), a_trail),
            "A-trails, subdivided sphere of 122": (subdivided_sphere(122, 0), a_trail),
            "A-trails, torus 4x100": (drawn_torus(4, 100), a_trail),
            "A-trails from any start, 40": (eulerian_triangulation(40, 0), a_trail | TRAILS),
            "Non-crossing circles 6x6": (circles(6, 6), {"turns": "non-crossing"}),
        }
    )


def tangles() -> list[tuple[str, Question, int]]:
    near = genome(200, (3,), reach=5)
    return counted(
        {
            "40 repeats of 2 copies": tangle(genome(40)),
            "10 repeats of 2 to 6 copies": tangle(genome(10, (2, 3, 6))),
            "300 repeats, each with its copies close": tangle(genome(300, (2, 2, 3), reach=6)),
            "200 such direct repeats, 30% forbidden": barred(near, 0.3, directed=True),
            "Directed torus 4x8, 10% forbidden": barred(toured(arcs(4, 8)), 0.1, directed=True),
        }
    )


def traps() -> list[tuple[str, Question, int]]:
    """Rules that leave few tours, and counts that hide behind choices which look poor at first."""
    return counted(
        {
            "Torus 7x7, 70% one-way": one_way(toured(torus(7, 7)), 0.7),
            "Torus 5x6, 50% forbidden (12 tours)": barred(toured(torus(5, 6)), 0.5),
            "Directed torus 4x12, 45% forbidden": barred(toured(arcs(4, 12)), 0.45, directed=True),
            "Trails with one heavy start": staircase(genome(14, (3,)), 9),
            "Ring of 98, half of it driven": tug_of_war(60, 38),
            "Ring of 60, two opposed halves": two_senses("+" * 15 + "-" * 30 + "+" * 15),
            "Ring of 80, four opposed quarters": two_senses(("+" * 10 + "-" * 20 + "+" * 10) * 2),
            "Fivefold ring of 18, two opposed parts": two_senses("-" * 5 + "+" * 8 + "-" * 5, 5),
        }
    )


GROUPS = {"plain": plain, "mixed": mixed, "embedded": embedded, "tangles": tangles, "traps": traps}


def coverage(group: str, seeds: int, precision: float, efforts: list[float]) -> None:
    header(group.title(), *(f"{effort:g} s: trusted, covering, width" for effort in efforts))
    trusted, covering = dict.fromkeys(efforts, 0), dict.fromkeys(efforts, 0)
    for name, question, count in GROUPS[group]():
        cells, truth = [], math.log10(count)
        for effort in efforts:
            resources = Resources(max_time=effort)
            results = [
                estimate_count(question, seed, precision, resources, exact=False)
                for seed in range(seeds)
            ]
            kept = [each for each in results if each.trusted]
            right = sum(each.log10_low <= truth <= each.log10_high for each in kept)
            trusted[effort] += len(kept)
            covering[effort] += right
            cells.append(f"{len(kept)}, {right}, {half_width(kept)}" if kept else "0")
        row(name, *cells)
    row("All", *(f"{trusted[effort]}, {covering[effort]}" for effort in efforts))


def wide() -> None:
    """Graphs that no table can count, with the default precision and effort."""
    header("Too wide for tables", "Width", "Trusted", "Time", "Target")
    cases = {
        "Torus 12x12, 20% one-way": lambda seed: (partly_one_way(torus(12, 12), seed), {}),
        "K31, 20% one-way": lambda seed: one_way(toured(complete(31)), 0.2, seed),
        "A-trails, sphere of 602": lambda seed: (
            subdivided_sphere(602, seed),
            {"turns": "a-trail"},
        ),
        "1,000 repeats of 2 copies": lambda seed: tangle(genome(1000, seed=seed)),
        "Directed torus 60x60, 2% forbidden": lambda seed: barred(
            toured(arcs(60, 60)), 0.02, seed, directed=True
        ),
    }
    for number, (name, make) in enumerate(cases.items()):
        results, times = [], []
        for seed in range(1 if number else 5):
            graph, rules = make(seed)
            began = time.perf_counter()
            results.append(et.estimate(graph, seed=seed, **rules))
            times.append(time.perf_counter() - began)
        trusted = f"{sum(each.trusted for each in results)} of {len(results)}"
        target = "" if number else "±5% in 20 s"
        row(name, half_width(results), trusted, seconds(statistics.median(times)), target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=[*GROUPS, "wide"], default=[*GROUPS, "wide"])
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--precision", type=float, default=0.1)
    parser.add_argument("--max-time", type=float, nargs="+", default=[0.05, 0.3])
    arguments = parser.parse_args()
    for group in arguments.only:
        if group == "wide":
            wide()
        else:
            coverage(group, arguments.seeds, arguments.precision, arguments.max_time)


def half_width(results: list[et.Estimate]) -> str:
    width = statistics.median(each.log10_high - each.log10_low for each in results)
    return f"±{10 ** (width / 2) - 1:.1%}"


if __name__ == "__main__":
    main()
