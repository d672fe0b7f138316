"""Says why a graph has no Eulerian cycle or trail, and names the vertices that show it."""

from collections.abc import Sequence

from eulertrace.graph import Graph, component_roots, degrees

_MOST_NAMED = 6


def surplus(graph: Graph) -> dict[int, int]:
    """The vertices that are out of balance: out-degree less in-degree, or 1 for an odd degree."""
    if not graph.directed:
        return {v: 1 for v, degree in enumerate(degrees(graph)) if degree % 2}
    balance = [0] * graph.n
    for u, v in graph.ends:
        balance[u] += 1
        balance[v] -= 1
    return {v: excess for v, excess in enumerate(balance) if excess}


def name(graph: Graph, vertex: int) -> str:
    """A label for a message: quoted if it is text, so that it cannot pass for anything else."""
    return f"{graph.vertices[vertex]!r:.60}"


def _listed(items: Sequence[str], total: int) -> str:
    return ", ".join(items) + (f" and {total - len(items)} more" if total > len(items) else "")


def imbalance(graph: Graph, unbalanced: dict[int, int]) -> str:
    named = list(unbalanced)[:_MOST_NAMED]
    if not graph.directed:
        names = _listed([name(graph, v) for v in named], len(unbalanced))
        return f"{len(unbalanced)} vertices have odd degree: {names}"
    names = _listed([f"{name(graph, v)} ({unbalanced[v]:+})" for v in named], len(unbalanced))
    return f"out-degree differs from in-degree at {len(unbalanced)} vertices: {names}"


def disconnection(graph: Graph) -> str | None:
    """Names two vertices with edges in different components. Isolated vertices do not matter."""
    roots = component_roots(graph.n, graph.ends)
    used = list(dict.fromkeys(roots[u] for u, _ in graph.ends))
    if len(used) < 2:
        return None
    return (
        f"the edges lie in {len(used)} components: "
        f"{name(graph, used[0])} is not connected to {name(graph, used[1])}"
    )


def cycle_obstacle(graph: Graph) -> str | None:
    """Why there is no Eulerian cycle, or None if there is one."""
    unbalanced = surplus(graph)
    return imbalance(graph, unbalanced) if unbalanced else disconnection(graph)
