"""GraphML and GEXF."""

import re
from functools import cache
from typing import NamedTuple
from xml.parsers import expat

import numpy as np

from bredge.graphs.draft import Draft
from bredge.readers.ends import is_weight
from bredge.readers.nodes import UndeclaredError, declared, details, on_groups

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}  # of GEXF
_ONE_GRAPH = "the file must hold one graph, without hyperedges"


def read_xml(text: bytes, notes: list[str]) -> Draft:
    graph = _XmlGraph()
    text = re.sub(rb"\A(\s*)<\?xml[^>]*>", rb"\1", text)
    try:
        graph.parser.Parse(text, True)
    except expat.ExpatError as error:
        raise ValueError(f"malformed XML: {error}") from None
    if graph.has_times:
        advice = "for one moment, export only what exists then"
        notes.append(f"times were flattened, so all nodes and edges exist together; {advice}")
    notes += on_groups(len(graph.groups))
    try:
        draft = declared(graph.nodes, graph.ends, notes, graph.format)
    except UndeclaredError as error:
        line = text.count(b"\n", 0, graph.offsets[graph.ends.index(error.end) // 2]) + 1
        raise ValueError(f"line {line}: {error}") from None
    draft.one_way, draft.weights = np.array(graph.one_way, bool), graph.weights
    draft.details = details(graph.records)
    return draft


class _Scope(NamedTuple):
    """What holds for all that lies within an element, unless an inner one says otherwise."""

    directed: bool = False
    is_data: bool = False
    node: str | None = None  # the id of the innermost


# An open element: its tag, its attributes, those of its node or edge, its scope, and where its text begins.
Attributes = dict[str, str]
_Element = tuple[str, Attributes, Attributes, _Scope, int]


class _XmlGraph:
    """Collects the nodes with their attributes, and the edges. Styles and versions are ignored."""

    def __init__(self) -> None:
        self.format = ""
        self.nodes: dict[str, Attributes] = {}
        self.ends: list[str] = []  # of each edge in turn
        self.offsets: list[int] = []  # of each edge in the text
        self.one_way: list[bool] = []
        self.records: list[Attributes] = []  # of each edge
        self.weights = self.graphs = 0
        self.groups: set[str] = set()  # the nodes that hold other nodes
        self.has_times = False
        self.keys: dict[str, str] = {}  # what the id of an attribute stands for
        self.open: list[_Element] = [("", {}, {}, _Scope(), 0)]
        self.text: list[str] = []  # of the open elements, in pieces
        self.is_weight = cache(is_weight)
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start_the_root
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = lambda *_: self.fail("XML entity declarations are not supported")

    def fail(self, problem: str) -> None:
        raise ValueError(f"line {self.parser.CurrentLineNumber}: {problem}")

    def start_the_root(self, tag: str, attributes: Attributes) -> None:
        self.format = {"graphml": "GraphML", "gexf": "GEXF"}.get(_local(tag), "")
        if not self.format:
            self.fail(f"<{_local(tag)}> is neither GraphML nor GEXF")
        self.parser.StartElementHandler = self.start
        self.start(tag, attributes)

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = _local(tag) if ":" in tag else tag
        _, outer, owner, scope, _ = self.open[-1]
        if tag in ("position", "Geometry"):  # of GEXF, and of yEd, whose y runs down the page
            y = attributes.get("y", "")
            owner.update(x=attributes.get("x", ""), y=y if tag == "position" else f"-{y}".replace("--", ""))
        elif scope.is_data:
            pass  # another vocabulary, whose nodes are not ours
        elif tag == "edge":
            owner = self.add_edge(attributes, scope)
        elif tag == "data":
            scope = _WITHIN_DATA
        elif tag == "node":
            owner = self.add_node(attributes, scope)
            scope = _Scope(scope.directed, False, attributes["id"])
        elif tag == "graph":
            scope = self.begin_graph(attributes, scope)
        else:
            self.note(tag, attributes, outer, owner)
        self.open.append((tag, attributes, owner, scope, len(self.text)))

    def add_edge(self, attributes: Attributes, scope: _Scope) -> Attributes:
        """Returns what is left of the attributes, which tells the edge from its repeats."""
        if "source" not in attributes or "target" not in attributes:
            self.fail("an edge needs a source and a target")
        self.ends += attributes.pop("source"), attributes.pop("target")
        self.offsets.append(self.parser.CurrentByteIndex)
        if not attributes:
            self.one_way.append(scope.directed)
            self.records.append({})  # which is a third of the size of one that was emptied
            return self.records[-1]
        self.records.append(attributes)
        word = attributes.get("directed", attributes.get("type"))
        self.one_way.append(scope.directed if word is None else _is_directed(word))
        self.weights += "weight" in attributes
        self.has_times |= not _TIMES.isdisjoint(attributes)
        return attributes

    def add_node(self, attributes: Attributes, scope: _Scope) -> Attributes:
        if "id" not in attributes or attributes["id"] in self.nodes:
            self.fail("a node needs an id of its own")
        if scope.node is not None:
            self.groups.add(scope.node)
        self.has_times |= not _TIMES.isdisjoint(attributes)
        node = self.nodes[attributes["id"]] = (
            {"label": attributes["label"]} if attributes.get("label") else {}
        )
        return node

    def begin_graph(self, attributes: Attributes, scope: _Scope) -> _Scope:
        self.graphs += len(self.open) == 2
        if self.graphs > 1:
            self.fail(_ONE_GRAPH)
        word = attributes.get("edgedefault", attributes.get("defaultedgetype"))
        return scope if word is None else scope._replace(directed=_is_directed(word))

    def note(self, tag: str, attributes: Attributes, outer: Attributes, owner: Attributes) -> None:
        get = attributes.get
        if tag == "attvalue" and get("value"):
            owner.setdefault(self.keys.get(get("for", get("id", "")), ""), attributes["value"])
        elif tag == "key" or (tag == "attribute" and outer.get("class", "node") == "node"):
            self.keys[get("id", "")] = (get("attr.name") or get("title") or get("id", "")).lower()
        elif tag == "spell":
            self.has_times |= not _TIMES.isdisjoint(attributes)
        elif tag == "hyperedge":
            self.fail(_ONE_GRAPH)

    def end(self, _: str) -> None:
        tag, attributes, owner, _scope, begin = self.open.pop()
        if tag == "data" and (outer := self.open[-1][0]) in ("node", "edge"):
            key = attributes.get("key", "")
            name, text = self.keys.get(key, key), "".join(self.text[begin:])
            self.weights += outer == "edge" and self.is_weight(name)
            if text:
                owner[name] = text
        elif tag == "NodeLabel" and (text := "".join(self.text[begin:]).strip()):  # yEd's
            owner["label"] = text
        del self.text[begin:]


_WITHIN_DATA = _Scope(is_data=True)


def _local(tag: str) -> str:
    """Without its namespace."""
    return tag.rpartition(":")[2]


def _is_directed(word: str) -> bool:
    return word.strip().lower() in ("true", "1", "directed")
