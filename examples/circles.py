"""Counts the non-crossing tours of a grid of circles, and draws one: python circles.py FILE.png"""

import cmath
import math
import sys
from itertools import pairwise, product

import eulertrace as et

TRIM = 0.27  # the share of an arc that the drawing leaves out at each end, to show the turns

# Each square has a circle through its corners. An arc is its centre, and the angle where it starts.
centres = [complex(x + 0.5, y + 0.5) for x, y in product(range(3), range(2))]
arcs = [(centre, (quarter + 0.5) * math.pi / 2) for centre in centres for quarter in range(4)]


def point(edge, share):
    centre, angle = arcs[edge]
    return centre + cmath.rect(math.sqrt(0.5), angle + share * math.pi / 2)


edges, around = [], {}
for edge in range(len(arcs)):
    corners = [(round(point(edge, at).real), round(point(edge, at).imag)) for at in (0, 1)]
    edges.append(corners)
    for corner, near in zip(corners, (TRIM, 1 - TRIM), strict=True):
        angle = cmath.phase(point(edge, near) - complex(*corner))
        around.setdefault(corner, []).append((angle, edge))
rotation = {corner: [edge for _, edge in sorted(ends)] for corner, ends in around.items()}
graph = et.Graph(edges, rotation=rotation)
print(et.count_cycles(graph, turns="non-crossing", up_to_reversal=True), "non-crossing tours")

if sys.argv[-1].endswith(".png"):
    import numpy as np
    from matplotlib.figure import Figure

    (tour,) = et.sample(graph, turns="non-crossing", seed=3)
    shares = np.linspace(TRIM, 1 - TRIM, 12)
    pieces = [
        [point(edge, share) for share in shares[:: 1 if forward else -1]]
        for edge, forward in zip(tour.edges, tour.forward, strict=True)
    ]
    line, t = [], np.linspace(0, 1, 16)
    for before, after in pairwise([*pieces, pieces[0]]):
        a, d = before[-1], after[0]
        reach = 0.4 * abs(d - a) / abs(a - before[-2])  # a wider turn passes nearer the vertex
        b, c = a + reach * (a - before[-2]), d + reach * (d - after[1])
        line += [*before, *((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)]
    figure = Figure(figsize=(8, 3.2), layout="tight")
    left, right = figure.subplots(1, 2)
    for edge in range(len(arcs)):
        whole = np.array([point(edge, share) for share in np.linspace(0, 1, 30)])
        left.plot(whole.real, whole.imag, color="0.35")
    right.fill(
        np.real(line), np.imag(line), facecolor="#d6e6f5", edgecolor="#1f5fa0", linewidth=1.5
    )
    for axes, title in ((left, "Six circles"), (right, "One of their non-crossing tours")):
        axes.scatter(*zip(*graph.vertices, strict=True), s=12, color="black", zorder=3)
        axes.set(title=title, aspect="equal", xlim=(-0.3, 3.3), ylim=(-0.3, 2.3))
        axes.axis("off")
    figure.savefig(sys.argv[-1], dpi=110)
