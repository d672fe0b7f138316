"""The shortest patrol over every path of a park, and how many ways there are to walk it."""

from pathlib import Path

import eulertrace as et

park = et.read_graph(Path(__file__).with_name("park.csv"), weight="km")
patrol = et.route(park, start="Gate")
print(patrol.length, "km, walking twice:", [park.edges[edge] for edge in patrol.repeated])
print(f"One of {patrol.count}:", *patrol.tour.vertices)
