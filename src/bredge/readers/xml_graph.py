"""GraphML and GEXF."""

import re
from typing import NamedTuple
from xml.parsers import expat

import numpy as np

from bredge.graphs.draft import Draft
from bredge.readers.ends import is_weight
from bredge.readers.nodes import declared, details, on_groups

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}  # of GEXF


def read_xml(text: bytes, notes: list[str]) -> Draft:
    graph = _XmlGraph()
    try:
        graph.parser.Parse(re.sub(rb"\A(\s*)<\?xml[^>]*>", rb"\1", text), True)
    except expat.ExpatError as error:
        raise ValueError(f"malformed XML: {error}") from None
    for *ends, line in graph.edges:
        if missing := [end for end in ends if end not in graph.nodes]:
            raise ValueError(f"line {line}: an edge names {missing[0]!r}, which is not a declared node")
    if graph.has_times:
        advice = "for one moment, export only what exists then"
        notes.append(f"times were flattened, so all nodes and edges exist together; {advice}")
    notes += on_groups(len(graph.groups))
    draft = declared(graph.nodes, [edge[:2] for edge in graph.edges], notes, graph.format)
    draft.one_way, draft.weights = np.array(graph.one_way, bool), graph.weights
    draft.details = details(graph.records)
    return draft


class _Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    text: list[str]
    # These hold for all that lies within it, unless an inner element says otherwise.
    node: dict[str, str]  # the attributes of the node or edge; outside any, a dict that nobody reads
    directed: bool = False
    is_data: bool = False


class _XmlGraph:
    """Collects the nodes with their attributes, and the edges. Styles and versions are ignored."""

    def __init__(self) -> None:
        self.format = ""
        self.nodes: dict[str, dict[str, str]] = {}
        self.edges: list[tuple[str, str, int]] = []
        self.one_way: list[bool] = []
        self.records: list[dict[str, str]] = []  # the attributes of each edge
        self.weights = self.graphs = 0
        self.groups: set[str] = set()  # the nodes that hold other nodes
        self.has_times = False
        self.keys: dict[str, str] = {}  # what the id of an attribute stands for
        self.open = [_Element("", {}, [], {})]
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = lambda text: self.open[-1].text.append(text)
        self.parser.EntityDeclHandler = lambda *_: self.fail("XML entity declarations are not supported")

    def fail(self, problem: str) -> None:
        raise ValueError(f"line {self.parser.CurrentLineNumber}: {problem}")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, get, outer = tag.rpartition(":")[2], attributes.get, self.open[-1]
        node, directed = outer.node, outer.directed
        self.format = self.format or {"graphml": "GraphML", "gexf": "GEXF"}.get(tag, "")
        if not self.format:
            self.fail(f"<{tag}> is neither GraphML nor GEXF")
        if tag in ("position", "Geometry"):  # of GEXF, and of yEd, whose y runs down the page
            y = get("y", "") if tag == "position" else f"-{get('y')}".replace("--", "")
            node.update(x=get("x", ""), y=y)
        elif outer.is_data:
            pass  # another vocabulary, whose nodes are not ours
        elif tag == "key" or (tag == "attribute" and outer.attributes.get("class", "node") == "node"):
            self.keys[get("id", "")] = (get("attr.name") or get("title") or get("id", "")).lower()
        elif tag == "attvalue" and get("value"):
            node.setdefault(self.keys.get(get("for", get("id", "")), ""), attributes["value"])
        elif tag == "graph":
            self.graphs += len(self.open) == 2
            directed = _is_directed(get("edgedefault", get("defaultedgetype")), otherwise=directed)
        elif tag == "node":
            if "id" not in attributes or attributes["id"] in self.nodes:
                self.fail("a node needs an id of its own")
            self.groups.update(x.attributes["id"] for x in self.open if x.tag == "node")
            node = self.nodes[attributes["id"]] = {"label": attributes["label"]} if get("label") else {}
        elif tag == "edge":
            if "source" not in attributes or "target" not in attributes:
                self.fail("an edge needs a source and a target")
            self.edges.append((attributes["source"], attributes["target"], self.parser.CurrentLineNumber))
            self.one_way.append(_is_directed(get("directed", get("type")), otherwise=directed))
            self.weights += "weight" in attributes
            node = {key: x for key, x in attributes.items() if key not in ("source", "target")}
            self.records.append(node)
        self.has_times |= tag in ("node", "edge", "spell") and not _TIMES.isdisjoint(attributes)
        if tag == "hyperedge" or self.graphs > 1:
            self.fail("the file must hold one graph, without hyperedges")
        self.open.append(_Element(tag, attributes, [], node, directed, outer.is_data or tag == "data"))

    def end(self, _: str) -> None:
        element = self.open.pop()
        key, text, outer = element.attributes.get("key", ""), "".join(element.text), self.open[-1]
        if element.tag == "data" and outer.tag == "edge":
            self.weights += is_weight(self.keys.get(key, key))
        if element.tag == "data" and outer.tag in ("node", "edge") and text:
            element.node[self.keys.get(key, key)] = text
        elif element.tag == "NodeLabel" and text.strip():  # yEd's
            element.node["label"] = text.strip()


def _is_directed(word: str | None, otherwise: bool) -> bool:
    return otherwise if word is None else word.strip().lower() in ("true", "1", "directed")
