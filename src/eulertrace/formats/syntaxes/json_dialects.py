"""The ways in which libraries lay a graph out in JSON, each brought to node-link form."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.attributes import stated_by
from eulertrace.formats.statements.directions import Mark, agreed

_LISTS = ("nodes", "vertices", "links", "edges", "arcs", "adjacency", "elements")
_EXPECTED = (
    'expected node-link JSON: "nodes", and either "links" or "edges"; or one array of edges,'
    ' as pandas writes it with orient="records"'
)


@dataclass(frozen=True)
class NodeLink:
    nodes: list[Any]
    links: list[Any]
    stated: Mark | None
    simple: bool = False
    """The document says that it has no parallel edges."""
    listed: bool = False
    """The links come from lists of neighbours, which may hold an edge at both of its ends."""
    bipartite: bool = False


def graphs_in(document: Any, reading: Reading) -> Iterator[NodeLink]:
    if isinstance(document, list):
        if document and all(isinstance(each, dict) and has_links(each) for each in document):
            yield from map(_node_link, document)
        elif document and all(isinstance(each, dict) and "data" in each for each in document):
            yield _node_link({"elements": document})
        else:
            yield NodeLink([], document, None)
    elif not isinstance(document, dict):
        raise InputError("expected a node-link object or an array of edges")
    elif has_links(document):
        yield _node_link(document)
    elif wrapped := _wrapped(document):
        yield from (_json_graph_format(each, document, reading) for each in wrapped)
    elif _is_dict_of_lists(document):
        links = [[u, str(v)] for u, others in document.items() for v in others]
        sinks = dict.fromkeys(v for _, v in links if v not in document)
        yield NodeLink([*document, *sinks], links, None, listed=True)
    else:
        raise InputError(_EXPECTED)


def has_links(document: dict[str, Any]) -> bool:
    return any(key in document for key in ("links", "edges", "arcs", "adjacency", "elements"))


def _wrapped(document: dict[str, Any]) -> list[dict[str, Any]]:
    inner = document.get("graphs", [document.get("graph")])
    graphs = isinstance(inner, list) and all(isinstance(each, dict) for each in inner)
    parts = graphs and all(has_links(g) or "nodes" in g or "hyperedges" in g for g in inner)
    return inner if parts else []


def _is_dict_of_lists(document: dict[str, Any]) -> bool:
    lists = document.values()
    if not all(
        isinstance(each, list) and all(type(v) in (int, str) for v in each) for each in lists
    ):
        return False
    # Columns, as in {"source": [...], "target": [...]}, do not name one another.
    return any(str(v) in document for each in lists for v in each)


def _json_graph_format(graph: dict[str, Any], outer: dict[str, Any], reading: Reading) -> NodeLink:
    around = {key: value for key, value in outer.items() if key not in ("graph", "graphs")}
    found = _node_link(around | ({} if has_links(graph) else {"edges": []}) | graph)
    if found.stated or "edges" not in graph:
        return found
    if not reading.chooses_direction:
        remark('JSON Graph Format is directed unless "directed" is false; see --undirected')
    return NodeLink(found.nodes, found.links, Mark(True, "the default of JSON Graph Format"))


def _node_link(document: dict[str, Any]) -> NodeLink:
    if document.get("hyperedges"):
        raise InputError('"hyperedges" are not read: an edge has two ends')
    stated, simple = _direction(document), document.get("multigraph") is False
    if "elements" in document and not ("links" in document or "edges" in document):
        return NodeLink(*_cytoscape(document), stated, simple)
    nodes = document.get("nodes", [])
    if isinstance(nodes, dict):
        nodes = list(nodes)
    keys = [key for key in ("links", "edges", "arcs") if key in document]
    if not keys and isinstance(nodes, list):
        return NodeLink(nodes, _adjacency(nodes, document["adjacency"]), stated, simple, True)
    keys = [key for key in keys if document[key] != []] or keys[:1]
    if len(keys) != 1 or not isinstance(document[keys[0]], list) or not isinstance(nodes, list):
        raise InputError(_EXPECTED)
    bipartite = any(each.get("bipartite") is True for _, each in _settings(document))
    if keys == ["arcs"]:
        stated = agreed([Mark(True, '"arcs"'), stated])
    return NodeLink(nodes, document[keys[0]], stated, simple, bipartite=bipartite)


def _direction(document: dict[str, Any]) -> Mark | None:
    """Statements stand beside the edges, or in an object of options or attributes."""
    if document.get("directed") not in (None, True, False):
        raise InputError('the graph: "directed" is neither true nor false')
    found = []
    for depth, settings in _settings(document):
        said = stated_by(settings)
        # Deeper down, a word such as "arrow" may belong to a style.
        found.append(said if depth < 2 or (said and said.firm) else None)
    options = document.get("options")
    if isinstance(options, dict):
        if isinstance(options.get("edges"), dict):  # vis.js
            found.append(stated_by(options["edges"]))
        # In graphology's mixed graphs, its default, an edge is an arc unless it says "undirected".
        kind = options.get("type", "mixed" if "allowSelfLoops" in options else None)
        if kind not in (None, "directed", "undirected"):
            found.append(Mark(kind == "mixed" or None, f"type = {kind!r:.40}"))
    if document.get("type") == "mixed":
        found.append(Mark(None, "type = 'mixed'"))
    return agreed(found)


def _settings(item: dict[str, Any], depth: int = 0) -> Iterator[tuple[int, dict[str, Any]]]:
    """An object and those inside it, but for the vertices and edges, each with its depth."""
    yield depth, item
    for key, value in item.items():
        if key in _LISTS or depth == 3:
            continue
        # networkx also writes a graph's attributes as a list of pairs.
        if key in ("graph", "data") and isinstance(value, list):
            value = {
                str(each[0]): each[1] for each in value if type(each) is list and len(each) == 2
            }
        if isinstance(value, dict):
            yield from _settings(value, depth + 1)


def _cytoscape(document: dict[str, Any]) -> tuple[list[Any], list[Any]]:
    elements = document["elements"]
    try:
        if isinstance(elements, dict):
            nodes, links = (
                [each["data"] for each in elements.get(k, [])] for k in ("nodes", "edges")
            )
        else:
            data = [each["data"] for each in elements]
            links = [each for each in data if "source" in each and "target" in each]
            nodes = [each for each in data if not ("source" in each and "target" in each)]
        # networkx makes text of a node's id, and refers to the node by its "value".
        if "multigraph" in document and all("value" in node for node in nodes):
            nodes = [{"id": node["value"]} for node in nodes]
    except (KeyError, TypeError):
        raise InputError(
            'expected Cytoscape\'s "elements": objects that each hold "data"'
        ) from None
    return nodes, links


def _adjacency(nodes: list[Any], lists: Any) -> list[Any]:
    """networkx's adjacency_data: for each node, a list of its neighbours with their attributes."""
    try:
        return [
            {key: value for key, value in other.items() if key != "id"}
            | {"source": node["id"], "target": other["id"]}
            for node, others in zip(nodes, lists, strict=True)
            for other in others
        ]
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(
            'expected networkx\'s adjacency JSON: a list in "adjacency" for each of the "nodes",'
            ' and an "id" in every object'
        ) from None
