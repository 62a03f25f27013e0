"""Node-link JSON, as networkx, D3, graphology and Cytoscape.js write it."""

import json
from typing import Any

import numpy as np
import pandas as pd

from bredge.graphs.draft import Draft
from bredge.readers.frames import from_frame
from bredge.readers.nodes import count_weighted, declared, details
from bredge.readers.options import Options, on_meaningless

Record = dict[str, Any]


def read_json(text: bytes, notes: list[str], options: Options) -> Draft:
    """Links without a list of nodes are a table, and take the options that pick and read its columns."""
    try:
        document = json.loads(text)
    except ValueError as error:
        raise ValueError(f"malformed JSON: {error}") from None
    nodes, links = _nodes_and_links(document)
    notes += on_meaningless(options, "node-link JSON" if nodes else "JSON records")
    if not nodes:
        as_a_list = Options("edgelist", columns=options.columns, bipartite=options.bipartite or False)
        draft = from_frame(pd.DataFrame(links, dtype=object), as_a_list)
        draft.is_multigraph = _is_multigraph(document)
        if (directed := _directions(document, links)) is not None:
            draft.one_way = directed
        draft.notes[:0] = notes
        draft.read_as = f"JSON, {draft.read_as}"
        return draft
    ends = _take_the_ends(links)
    ids = _ids(nodes, set(ends), is_cytoscape="elements" in document)
    names = [{"label": _hashable(x.get("label", x.get("name", x.get("id"))))} for x in nodes]
    draft = declared({i: x | name for i, x, name in zip(ids, nodes, names)}, ends, notes, "node-link JSON")
    draft.one_way, draft.is_multigraph = _directions(document, links), _is_multigraph(document)
    draft.weights, draft.details = count_weighted(links), details(links)
    return draft


def _is_multigraph(document: Any) -> bool:
    return bool(_says(document, "multigraph") or _of_graphology(document).get("multi") is True)


def _directions(document: Any, links: list[Record]) -> bool | np.ndarray | None:
    kind = _of_graphology(document).get("type")
    if kind == "mixed":
        return np.array([not link.get("undirected") for link in links], bool)
    return kind == "directed" if kind in ("directed", "undirected") else _says(document, "directed")


def _of_graphology(document: Any) -> Record:
    options = document.get("options") if isinstance(document, dict) else None
    return options if isinstance(options, dict) else {}


def _says(document: Any, key: str) -> bool | None:
    """As the document says, at its top or within its "graph"."""
    if not isinstance(document, dict):
        return None
    said = document.get(key)
    return said if isinstance(said, bool) else _says(document.get("graph"), key)


def _nodes_and_links(graph: Any) -> tuple[list[Record], list[Record]]:
    for wrapper in "elements", "graph":
        if isinstance(graph, dict) and "nodes" not in graph:
            graph = graph.get(wrapper, graph)
    links = graph.get("links", graph.get("edges")) if isinstance(graph, dict) else graph
    nodes = graph.get("nodes") or [] if isinstance(graph, dict) else []
    if not (isinstance(nodes, list) and isinstance(links, list) and all(isinstance(x, dict) for x in links)):
        raise ValueError(
            "this JSON is not node-link data: a list of 'links' or 'edges', and one of 'nodes'. If it maps "
            "each node to its neighbours, use as_network(networkx.Graph(json.load(file)))"
        )
    if links is graph and any("source" in _flat(x) and "data" in x for x in links):  # one list for both
        nodes, links = ([x for x in links if ("source" in _flat(x)) == is_link] for is_link in (False, True))
    return [_flat(x) if isinstance(x, dict) else {"id": x} for x in nodes], list(map(_flat, links))


def _flat(element: Record) -> Record:
    """Cytoscape.js keeps the attributes one level down."""
    return element | element["data"] if isinstance(element.get("data"), dict) else element


def _hashable(value: Any) -> Any:
    """networkx writes a tuple as a list, and D3 may put a whole node in place of its id."""
    if isinstance(value, dict):
        return _hashable(value.get("id", value.get("index")))
    return tuple(map(_hashable, value)) if isinstance(value, list) else value


def _take_the_ends(links: list[Record]) -> list[Any]:
    """Each source and its target. What is left of a link tells it from its repeats."""
    ends: list[Any] = []
    for number, link in enumerate(links):
        if "source" in link and "target" in link:
            ends += link.pop("source"), link.pop("target")
        elif "from" in link and "to" in link:
            ends += link.pop("from"), link.pop("to")
        else:
            raise ValueError(f"link {number} of the JSON has no source and target")
    return ends if {list, dict}.isdisjoint(map(type, ends)) else list(map(_hashable, ends))


def _ids(nodes: list[Record], used: set[Any], is_cytoscape: bool) -> list[Any]:
    """What the links call the nodes: their ids, their names or, as in old D3, their places in the list."""
    second_choice = "value" if is_cytoscape else "key"  # networkx's "value" is the node
    keys = "id", second_choice, "name"
    candidates = [[_hashable(node.get(key)) for node in nodes] for key in keys]
    candidates = [ids for ids in candidates if None not in ids and len(set(ids)) == len(ids)]
    if matching := [ids for ids in candidates if used <= set(ids)]:
        return matching[0]
    spelled = {str(end): end for end in used}  # 1 for "1"
    readings = [[spelled.get(str(node.get("id")), str(node.get("id"))) for node in nodes]]
    if not is_cytoscape and not any(isinstance(x, int) for ids in candidates for x in ids):
        readings.append(list(range(len(nodes))))
    readings = [ids for ids in readings if used <= set(ids) and len(set(ids)) == len(ids)]
    if len({tuple(map(str, ids)) for ids in readings}) > 1:
        raise ValueError("the links may name the nodes by id or by place; write them as the ids are written")
    if not readings and not candidates:
        raise ValueError("each node of the JSON needs an id of its own")
    return (readings or candidates)[0]
