"""List and draw the ways to trace the house of Santa Claus, and estimate a count out of reach."""

from pathlib import Path

import eulertrace as et

tours = et.TourSet(Path(__file__).with_name("house.txt"), start="a")
print(tours.count(), "ways from a. The first three:")
for tour in tours.iterate(limit=3):
    print(" ", *tour)

(drawn,) = tours.sample(seed=1)
print("A uniform one, by edge id:", drawn.edges)

print("Torus 12x12:", et.estimate(et.families.torus(12, 12), seed=1, precision=0.02))
