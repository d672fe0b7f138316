"""Chooses for each step of an order whether its table is hashed or ranked."""

from eulertrace.engines.elimination.moduli import rough_lanes
from eulertrace.engines.elimination.tree import Tree


def ranked_stages(tree: Tree, byte_price: float) -> tuple[int, ...]:
    """The cheapest choice, conversions included. A hashed byte costs ``byte_price`` seconds."""
    # For each stage, the least cost of its subtree if its own step is hashed, and if it is ranked.
    costs: list[tuple[float, float]] = []

    converted = tree.conversion_seconds

    def kept(child: int) -> float:
        return byte_price * tree.stages[child].states * tree.stages[child].record_bytes

    def ways(child: int, streamed: bool) -> tuple[float, float]:
        hashed, ranked = costs[child]
        if streamed:
            return hashed + kept(child) + converted(child), ranked
        return hashed + kept(child), ranked + kept(child) + converted(child)

    for stage, children, log_bound in zip(tree.stages, tree.children, tree.log_bounds, strict=True):
        inputs = [min(ways(child, False)) for child in children]
        joining = byte_price * stage.joined_states * stage.record_bytes * (len(children) > 1)
        ranked = stage.weighed_ranked_seconds(rough_lanes(log_bound))
        ranked += sum(inputs[1:]) + sum(min(ways(child, True)) for child in children[:1])
        costs.append((stage.seconds + joining + sum(inputs), ranked))
    chosen: set[int] = set()
    for i in reversed(range(len(costs))):
        for child in tree.children[i]:
            hashed, ranked = ways(child, i in chosen and child == tree.children[i][0])
            if ranked < hashed:
                chosen.add(child)
    return tuple(sorted(chosen))
