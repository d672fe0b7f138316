"""Lists a group of automorphisms compactly, as a chain of stabilizers.

Level i has one map for each other place to which vertex i can go while the earlier vertices stay
fixed. Every automorphism is a product of at most one map from each level, in just one way.
"""

from eulertrace.symmetry.groups import Group

Permutation = tuple[int, ...]


def coset_maps(group: Group, place: dict[int, int]) -> tuple[tuple[Permutation, ...], ...]:
    """For each vertex, a map to each other image, among those that fix the earlier vertices."""
    order, levels = list(place), []
    generators: list[list[int]] | None = None
    for level in range(len(order)):
        if generators is None:
            found = group.vertex_generators(order[:level])
            generators = [[place[images[v]] for v in order] for images in found]
        reached = {level}
        maps = [tuple(range(len(order)))]
        for current in maps:
            for generator in generators:
                if generator[current[level]] not in reached:
                    reached.add(generator[current[level]])
                    maps.append(tuple(map(generator.__getitem__, current)))
        levels.append(tuple(maps[1:]))
        if len(maps) > 1:
            generators = None
    return tuple(levels)
