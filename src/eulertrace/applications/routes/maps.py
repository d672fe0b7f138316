"""A route as a map, with its repeats marked."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from eulertrace import plots
from eulertrace.applications.routes.results import Route
from eulertrace.applications.routes.tracks import as_text
from eulertrace.formats.streets import shapes
from eulertrace.formats.streets.network import details_of
from eulertrace.formats.streets.shapes import Line
from eulertrace.graph import Graph

# By the number of passes: the name in the legend, the colour and the relative width.
_STYLES = {
    0: ("dropped", "#c9c9c9", 1.0),
    1: ("once", "#3b6ea5", 1.0),
    2: ("twice", "#f08c00", 2.2),
    3: ("3 times or more", "#b3001b", 3.0),
}
_MOST_ARROWS = 2000


def draw(path: str, graph: Graph, route: Route, lines: Sequence[Line]) -> None:
    from matplotlib.collections import LineCollection

    degrees = shapes.in_degrees(details_of(graph).crs, lines)
    if degrees:  # a town may lie on both sides of the date line
        middle = lines[0][0][0]
        lines = [[(x - 360 * round((x - middle) / 360), y) for x, y in line] for line in lines]
    passes, tour = Counter(route.tour.edges), route.tour
    width = min(1.6, max(0.15, 35 / math.sqrt(graph.m)))
    title = f"Length: {float(route.length):,.8g}    Repeated edges: {len(route.repeated):,}"
    with plots.figure(path, title, width=9, height=8) as picture:
        axes = picture.subplots()
        for times, (label, colour, factor) in _STYLES.items():
            if chosen := [line for at, line in enumerate(lines) if min(passes[at], 3) == times]:
                style: dict[str, Any] = {"colors": colour, "linewidths": width * factor}
                axes.add_collection(LineCollection(chosen, label=label, capstyle="round", **style))
        arrows = [lines[at] for at, arc in enumerate(graph.one_way) if arc and passes[at]]
        if 0 < len(arrows) <= _MOST_ARROWS:
            _draw_arrows(axes, arrows, width)
        ends = [("start", 0, "o", "#1a9850"), ("end", -1, "s", "#6a3d9a")]
        for role, at, marker, colour in ends[: 1 + (tour.vertices[0] != tour.vertices[-1])]:
            x, y = lines[tour.edges[at]][at if tour.forward[at] else -1 - at]
            label = f"{role}: {as_text(tour.vertices[at]):.40}"
            axes.plot(x, y, marker, color=colour, mec="white", markersize=10, label=label, zorder=4)
        axes.autoscale()
        squeeze = max(0.01, math.cos(math.radians(lines[0][0][1]))) if degrees else 1
        axes.set_aspect(1 / squeeze, adjustable="datalim")
        axes.ticklabel_format(style="plain", useOffset=False)
        axes.locator_params(nbins=6)
        axes.set(xlabel="longitude" if degrees else "x", ylabel="latitude" if degrees else "y")
        picture.legend(loc="outside lower center", ncols=4, frameon=False)


def _draw_arrows(axes: Any, lines: list[Line], width: float) -> None:
    """An arrowhead on the longest stretch of each one-way street."""
    steps = np.array([max(pairwise(line), key=lambda step: math.dist(*step)) for line in lines])
    along = steps[:, 1] - steps[:, 0]
    along /= np.maximum(np.hypot(*along.T), 1e-300)[:, None]
    size = 0.012 * width + 0.004
    head = {"headwidth": 3.5, "headlength": 4.5, "headaxislength": 3.6, "width": size}
    scale = {"units": "inches", "scale_units": "inches", "scale": 1 / (4.5 * size)}
    axes.quiver(
        *steps.mean(axis=1).T, *along.T, angles="xy", pivot="mid", zorder=3, **head, **scale
    )
    axes.plot([], [], "k>", markersize=5, label="one-way")
