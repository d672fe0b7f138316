"""Turn rules: non-crossing circles, A-trails of triangulations, a mixed torus, and few rules."""

import argparse
import json
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import eulertrace as et
from harness import EULERTRACE, agree, header, row, run, seconds, timed

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import turn_rules
from graphs import directed_torus

SEEDS = range(5)


def write_planar_code(graph: et.Graph, path: Path) -> Path:
    numbers = [graph.n]
    for v, edges in enumerate((graph.rotation or {}).values()):
        numbers += [*(sum(graph.ends[edge]) - v + 1 for edge in edges), 0]
    path.write_bytes(b">>planar_code be<<\0" + struct.pack(f">{len(numbers)}H", *numbers))
    return path


def write_dot(graph: et.Graph, path: Path) -> Path:
    ways = ("forward" if one_way else "none" for one_way in graph.one_way)
    lines = (f"{u} -> {v} [dir={way}];\n" for (u, v), way in zip(graph.ends, ways, strict=True))
    path.write_text(f"digraph {{\n{''.join(lines)}}}\n")
    return path


def spread(times: list[float]) -> str:
    return f"{seconds(statistics.median(times))} (at most {seconds(max(times))})"


def circles(folder: Path) -> None:
    flags = ("--turns", "non-crossing", "--up-to-reversal")
    for a, b, target in ((6, 10, ""), (8, 8, "10 s"), (10, 10, "")):
        path = write_planar_code(turn_rules.circles(a, b), folder / "circles.pc")
        result = run([*EULERTRACE, "count", path, *flags])
        if (a, b) == (6, 10):  # the answer to Project Euler's problem 289
            agree("circles", int(result.stdout) % 10**10, 6567944538)
        row(f"Non-crossing circles {a}x{b}", seconds(result.seconds), target)


def stream(folder: Path, plantri: str | None) -> None:
    if not plantri:
        row("A-trails of the triangulations on 20 vertices", "needs --plantri", "")
        return
    path = folder / "triangulations.pc"
    path.write_bytes(subprocess.run([plantri, "-b", "20"], capture_output=True, check=True).stdout)
    result = run([*EULERTRACE, "count", path, "--turns", "a-trail"])
    counts = list(map(int, result.stdout.split()))
    agree("triangulations", (len(counts), min(counts) > 0), (15374, True))
    rate = f"{seconds(result.seconds)}, {len(counts) / result.seconds:.0f} graphs a second"
    row("A-trails of the triangulations on 20 vertices", rate, "1,000 graphs a second")


def subdivided_sphere(n: int, seed: int) -> et.Graph:
    """The barycentric subdivision of random points' convex hull. It has no small separators."""
    import numpy as np
    from scipy.spatial import ConvexHull

    points = np.random.default_rng(seed).normal(size=((n + 10) // 6, 3))
    hull = ConvexHull(points / np.linalg.norm(points, axis=1, keepdims=True))
    edges = set()
    for face in (tuple(sorted(map(int, corners))) for corners in hull.simplices):
        for side in (face[:2], face[1:], face[::2]):
            edges |= {(face, side), *((part, (v,)) for part in (face, side) for v in side)}
    import networkx as nx

    return et.Graph(sorted(edges), rotation=nx.check_planarity(nx.Graph(edges))[1])


def one_a_trail(folder: Path) -> None:
    for name, make in (
        (
            "grown at random, 300 vertices",
            lambda seed: turn_rules.eulerian_triangulation(300, seed),
        ),
        ("subdivided sphere, 302 vertices", lambda seed: subdivided_sphere(302, seed)),
    ):
        times = []
        for seed in SEEDS:
            path = write_planar_code(make(seed), folder / "triangulation.pc")
            command = ["list", path, "--turns", "a-trail", "--limit", 1, "--json"]
            result = run([*EULERTRACE, *command], 1)
            found = json.loads(result.stdout)
            tour = et.Tour(found["vertices"], found["edges"], found["forward"])
            agree(name, turn_rules.is_cycle(et.read_graph(path), tour, turns="a-trail"), True)
            times.append(result.seconds)
        row(f"One A-trail of a triangulation: {name}", spread(times), "10 s")


def mixed_torus(folder: Path) -> None:
    times, ratios, shares = [], [], []
    for seed in SEEDS:
        graph = turn_rules.partly_one_way(et.families.torus(6, 6), seed)
        path = write_dot(graph, folder / "torus.dot")
        planning = run([*EULERTRACE, "plan", path, "--json"], 1)
        result, plan = run([*EULERTRACE, "count", path], 1), json.loads(planning.stdout)
        times.append(result.seconds)
        ratios.append(plan["seconds"] / (result.seconds - planning.seconds))
        shares.append(plan["memory"] / 1e6 / (result.megabytes - planning.megabytes))
    row("Torus 6x6, a fifth of its edges one-way", spread(times), "10 s")
    for name, values in (("time", ratios), ("memory", shares)):
        row(f"Its predicted / real {name}", f"{min(values):.2f} to {max(values):.2f}", "0.2 to 5")


def few_in_a_digraph() -> None:
    """The last two have four passes at a vertex, so that no turn is forced."""
    two, four = directed_torus(30), turn_rules.doubled(et.families.torus(30, 30))
    for name, graph, vertices, each in (
        ("Directed torus 30x30, 20 forbidden turns", two, 20, 1),
        ("With arcs both ways", four, 20, 1),
        ("With arcs both ways, two of the turns at each of 10 vertices", four, 10, 2),
    ):
        rule = turn_rules.all_but(turn_rules.some_turns(graph, vertices, each))
        took, count = timed(partial(et.count_cycles, graph, turns=rule))
        agree(name, count, et.count_cycles(graph, turns=rule, method="best", verify=True))
        row(f"{name}, in Python", seconds(took), "10 s")


def few_rules() -> None:
    """Each count takes turns with the plain one, and includes its planning."""
    torus, complete = et.families.torus(8, 8), et.families.complete(15)
    apart = turn_rules.both_ways([(0, 1, 2), (27, 28, 36), (45, 53, 54)])
    for name, plain, one_way, forbid, target in (
        ("Torus 8x8, one one-way edge", torus, [0], [], "1.2 times"),
        ("Torus 8x8, one forbidden turn", torus, [], apart[:1], "3 times"),
        ("Torus 8x8, three turns forbidden both ways", torus, [], apart, "10 times"),
        ("K15, one one-way edge", complete, [0], [], "1.2 times"),
        ("K15, four disjoint one-way edges", complete, [0, 27, 50, 69], [], ""),
        *(
            (
                f"K15, three turns forbidden both ways, {where}",
                complete,
                [],
                turn_rules.both_ways(turns),
                "20 s",
            )
            for where, turns in (
                ("apart", [(0, 1, 2), (3, 4, 5), (6, 7, 8)]),
                ("in a path", [(0, 1, 2), (1, 2, 3), (2, 3, 4)]),
                ("at one vertex", [(1, 0, 2), (3, 0, 4), (5, 0, 6)]),
            )
        ),
    ):
        graph = turn_rules.one_way_at(plain, one_way)
        times, ratios = [], []
        while len(times) < 3 or sum(times) < 1:
            base, whole = timed(partial(et.count_cycles, plain), 1)
            took, count = timed(partial(et.count_cycles, graph, forbid=forbid), 1)
            times.append(took)
            ratios.append(took / base)
        if len(one_way) == 1:
            agree(name, 2 * count, whole)
        ratio = f"{statistics.median(ratios):.2f} times the plain count"
        row(f"{name}, in Python", f"{seconds(statistics.median(times))}, {ratio}", target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    text = "the plantri program, which PyPI's passagemath-plantri has [found on the PATH]"
    parser.add_argument("--plantri", default=shutil.which("plantri"), metavar="PATH", help=text)
    parser.add_argument("--only", choices=("circles", "stream", "one", "torus", "digraph", "few"))
    arguments = parser.parse_args()
    header("Question", "Time", "Target")
    with tempfile.TemporaryDirectory() as name:
        for part, measure in (
            ("circles", circles),
            ("stream", lambda folder: stream(folder, arguments.plantri)),
            ("one", one_a_trail),
            ("torus", mixed_torus),
            ("digraph", lambda _: few_in_a_digraph()),
            ("few", lambda _: few_rules()),
        ):
            if arguments.only in (None, part):
                measure(Path(name))


if __name__ == "__main__":
    main()
