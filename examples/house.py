"""Draws every Eulerian trail of the house from one corner: python house.py FILE.png"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

import eulertrace as et

CORNERS = {"a": 0, "b": 1, "c": 1 + 1j, "d": 1j, "e": 0.5 + 1.6j}
COLUMNS = 15


def stroke(vertices):
    """The path of the pen, with its corners cut so that each turn can be followed."""
    corners = [CORNERS[vertex] for vertex in vertices]
    points = np.interp(np.arange(0, len(corners) - 0.9, 1 / 3), range(len(corners)), corners)
    for _ in range(3):
        steps = np.diff(points) / 4
        cut = np.stack([points[:-1] + steps, points[1:] - steps], axis=1)
        points = np.concatenate([points[:1], cut.ravel(), points[-1:]])
    return points


house = et.read_graph(Path(__file__).with_name("house.txt"))
trails = list(et.tours(house, start="a"))
print(len(trails), "trails from a")

if sys.argv[-1].endswith(".png"):
    figure = Figure(figsize=(10, 2.75))
    axes = figure.add_axes((0.01, 0.02, 0.98, 0.96), aspect="equal")
    for edge in house.edges:
        ends = np.array([CORNERS[vertex] for vertex in edge])
        axes.plot(ends.real, ends.imag, "o-", color="black", linewidth=1.2, markersize=4)
    for place, trail in enumerate(trails, 1):
        row, column = divmod(place, COLUMNS)
        points = stroke(trail.vertices) + complex(1.45 * column, -2 * row)
        xy = np.stack([points.real, points.imag], axis=1)
        along = np.cumsum(abs(np.diff(points)))
        lines = LineCollection(np.stack([xy[:-1], xy[1:]], axis=1), cmap="viridis", array=along)
        lines.set(linewidth=1.8, capstyle="round", snap=False, clim=(0, 1.1 * along[-1]))
        axes.add_collection(lines)
    axes.autoscale()
    axes.margins(0.01)
    axes.axis("off")
    figure.savefig(sys.argv[-1], dpi=130)
