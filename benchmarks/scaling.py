"""Plots time against genus for each engine and, if given, the peers."""

import argparse
from collections.abc import Callable, Iterable

import eulertrace as et
from dense import peer_command
from eulertrace import plots
from harness import random_regular, run, shuffled, timed
from trace_kernel import numpy_baseline, peer_count

_LONGEST = 1.5  # a curve ends with its first point above this many seconds

Curve = dict[int, float]


def curve(graphs: Iterable[et.Graph], work: Callable[[et.Graph], object]) -> Curve:
    times: Curve = {}
    for graph in graphs:
        try:
            time = timed(lambda g=graph: work(g), 1)[0]
            times[graph.genus] = time if time > 0.1 else timed(lambda g=graph: work(g), 5)[0]
        except et.BudgetError:
            break
        if time > _LONGEST:
            break
    return times


def engine(method: str) -> Callable[[et.Graph], int]:
    return lambda graph: et.count_cycles(graph, method=method, max_time=15)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", help="the file to draw, such as docs/scaling.svg")
    parser.add_argument("--general-peer", help="as for trace_kernel.py")
    parser.add_argument("--complete-peer", help="as for dense.py")
    arguments = parser.parse_args()
    sparse = [random_regular(4, n) for n in (*range(6, 30, 2), *range(30, 80, 5))]
    complete = [shuffled(et.families.complete(n)) for n in range(5, 29, 2)]
    panels = {"Random 4-regular graphs": sparse, "Complete graphs": complete}

    with plots.figure(arguments.picture, "Time to count, on two cores", width=11) as picture:
        for axes, (title, graphs) in zip(picture.subplots(1, 2), panels.items(), strict=True):
            curves = {
                m: curve(graphs, engine(m)) for m in ("trace", "elimination", "dense", "best")
            }
            small = [graph for graph in graphs if graph.genus <= 17]
            curves["NumPy baseline"] = curve(small, numpy_baseline)
            if binary := arguments.general_peer:
                curves["FWHT peer"] = curve(small, lambda g, b=binary: peer_count(b, g))
            if graphs is complete and (binary := arguments.complete_peer):
                curves["A007082 peer"] = curve(
                    graphs, lambda g, b=binary: run(peer_command(b, g.n), 1)
                )
            for number, (name, times) in enumerate(curves.items()):
                style = "o-" if number < 4 else "x--"
                axes.semilogy(list(times), list(times.values()), style, label=name, markersize=4)
            axes.set(title=title, xlabel="genus", ylabel="seconds")
            axes.yaxis.set_major_formatter("{x:g}")
            axes.grid(alpha=0.3)
            axes.legend(fontsize="small")


if __name__ == "__main__":
    main()
