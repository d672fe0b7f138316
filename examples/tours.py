"""List and draw the ways to trace the house of Santa Claus, and estimate a count out of reach."""

from pathlib import Path

import eulertrace as et

house = et.read_graph(Path(__file__).with_name("house.txt"))
print(et.count_trails(house, start="a"), "ways from a. The first three:")
for tour in et.tours(house, start="a", limit=3):
    print(" ", *tour.vertices)

(drawn,) = et.sample(house, 1, start="a", seed=1)
print("A uniform one, by edge id:", drawn.edges)

print("Torus 12x12:", et.estimate(et.families.torus(12, 12), seed=1, precision=0.02))
