"""The ways in which libraries lay a graph out in JSON, each brought to node-link form."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.attributes import stated_by
from eulertrace.formats.statements.directions import Mark, agreed
from eulertrace.formats.text.decoding import line_at

_START = re.compile(r"\S")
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


def documents(blocks: Iterable[str]) -> Iterator[tuple[Any, Callable[[], str] | None]]:
    """Each JSON value in the text, with what names its line if there are several."""
    text = "".join(blocks).rstrip()
    decoder = json.JSONDecoder(parse_float=Decimal)
    end = 0
    while first := _START.search(text, end):
        place = partial(line_at, text, first.start())
        try:
            document, end = decoder.raw_decode(text, first.start())
        except json.JSONDecodeError as error:
            cause = f"the JSON is malformed or cut off ({error.msg})"
            raise InputError(f"line {error.lineno}: {cause}") from None
        except RecursionError:
            raise InputError(f"{place()}: the JSON passes the limit of nesting") from None
        except (ValueError, ArithmeticError):
            raise InputError(f"{place()}: the JSON has a number too large") from None
        yield document, place if first.start() or end < len(text) else None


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
    else:
        raise InputError(_EXPECTED)


def has_links(document: dict[str, Any]) -> bool:
    return any(key in document for key in ("links", "edges", "arcs", "adjacency", "elements"))


def _wrapped(document: dict[str, Any]) -> list[dict[str, Any]]:
    inner = document.get("graphs", [document.get("graph")])
    graphs = isinstance(inner, list) and all(isinstance(each, dict) for each in inner)
    parts = graphs and all(has_links(g) or "nodes" in g or "hyperedges" in g for g in inner)
    return inner if parts else []


def neighbours_in(document: dict[str, Any]) -> dict[str, Any] | None:
    """The object with text for labels, as its keys are, if it gives each vertex's neighbours."""
    if has_links(document) or not all(isinstance(each, list | dict) for each in document.values()):
        return None
    lists = {
        u: [str(v) if type(v) is int else v for v in others] if type(others) is list else others
        for u, others in document.items()
    }
    # Columns, as in {"source": [...], "target": [...]}, do not name one another.
    named = (v[0] if type(v) is list and v else v for others in lists.values() for v in others)
    linked = any(type(v) is str and v in lists for v in named)
    return lists if linked and not _wrapped(document) else None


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
            pairs = (each for each in value if type(each) is list and len(each) == 2)
            value = {str(name): setting for name, setting in pairs}
        if isinstance(value, dict):
            yield from _settings(value, depth + 1)


def _cytoscape(document: dict[str, Any]) -> tuple[list[Any], list[Any]]:
    elements = document["elements"]
    try:
        if isinstance(elements, dict):
            nodes = [each["data"] for each in elements.get("nodes", [])]
            links = [each["data"] for each in elements.get("edges", [])]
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
