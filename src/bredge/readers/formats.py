"""Formats that declare their nodes: Matrix Market, Pajek, GML, GraphML and GEXF."""

import io
import re
from collections.abc import Sequence
from typing import Any
from xml.parsers import expat

import numpy as np
from scipy import sparse

from bredge._checks import require_size
from bredge.graphs.network import Network, index_pairs, simplify
from bredge.readers.objects import from_matrix, is_weight, two_sides, unique_labels
from bredge.readers.rows import (
    COMMENT,
    EMPTY,
    MARKED,
    TEXT,
    WHITESPACE,
    Rows,
    as_written,
    fields,
    first_lines,
)


def read_matrix_market(text: bytes, notes: list[str]) -> Network:
    """Nodes are numbered from 1. A matrix that is not square is bipartite, and a stored zero is no edge."""
    banner = text.lstrip()[:200].partition(b"\n")[0].decode(errors="replace").lower().split()
    number, line = next(
        ((n, x) for n, x in first_lines(text, 10**9) if not x.lstrip().startswith("%")), (1, "")
    )
    sizes = [int(x) if x.isdecimal() else -1 for x in line.split()]
    if len(sizes) != (2 if "array" in banner else 3) or min(sizes) < 0:
        raise ValueError(f"line {number}, {line[:60]!r}: expected the numbers of rows, columns and entries")
    n, columns = sizes[:2]
    require_size(max(n, columns), sizes[2] if len(sizes) == 3 else n * columns)
    if "array" in banner:
        from scipy.io import mmread

        return from_matrix(sparse.coo_array(mmread(io.BytesIO(b"%%" + text.lstrip(b"% \n")))), first=1)
    rows = Rows.split(text, WHITESPACE)
    rows = rows[(rows.line > number) & np.isin(rows.kind, (MARKED, COMMENT), invert=True)]
    outside = ((rows.value < 1) | (rows.value > [n, columns])).any(axis=1)
    rows.refuse(
        outside | (rows.extra == TEXT),
        f"expected a row up to {n}, a column up to {columns} and maybe a value",
    )
    if len(rows) != sizes[2]:
        raise ValueError(f"line {number} declares {sizes[2]:,} entries, but there are {len(rows):,}")
    edges, weighted = rows.value - 1, "pattern" not in banner and (rows.extra != EMPTY).all()
    if weighted and len(rows) and "complex" not in banner:
        nonzero = np.loadtxt(io.BytesIO(text), comments="%", skiprows=number, usecols=2, ndmin=1) != 0
        if not nonzero.all():
            edges = edges[nonzero]
            notes.append(f"{np.sum(~nonzero):,} stored zeros are not edges")
    labels, directed = np.arange(1, n + 1), n == columns and "general" in banner
    if n != columns:
        labels, edges = two_sides(labels, np.arange(1, columns + 1)), edges + np.array([0, n])
    return simplify(labels, edges, len(edges) * directed, len(edges) * bool(weighted), notes)


def read_pajek(text: bytes, notes: list[str]) -> Network:
    """Reads *Vertices, *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix; vertices need not be listed."""
    names: list[Any] = []
    pairs: list[tuple[int, int]] = []
    section, directions, weights, row, first_mode, declared = "", 0, 0, 0, 0, False

    def vertex(word: str) -> int:
        if not word.isdecimal() or not 1 <= int(word) <= len(names):
            raise ValueError(f"{word!r} is not a vertex number from 1 to {len(names)}")
        return int(word) - 1

    for number, line in enumerate(text.decode().split("\n"), 1):
        words, before = fields(line, WHITESPACE) if '"' in line else line.split(), len(pairs)
        if not words or words[0].startswith("%"):
            continue
        try:
            if words[0].startswith("*"):
                section, row = words[0][1:].lower(), 0
                if section in ("partition", "vector", "permutation", "cluster") or (
                    section == "network" and declared
                ):
                    notes.append(
                        f"line {number} starts another object of the Pajek project, which was not read"
                    )
                    break
                if (
                    section == "vertices"
                    and len(words) > 1
                    and all(map(str.isdecimal, words[1:3]))
                    and not declared
                ):
                    require_size(int(words[1]), 0)
                    names, first_mode, declared = [None] * int(words[1]), int([*words, "0"][2]), True
                elif section not in ("network", "edges", "arcs", "edgeslist", "arcslist", "matrix"):
                    raise ValueError("not a Pajek section that can stand here")
            elif section == "vertices":
                names[vertex(words[0])] = words[1] if len(words) > 1 else None
            elif section in ("edges", "arcs") and len(words) > 1:
                pairs.append((vertex(words[0]), vertex(words[1])))
                weights += len(words) > 2 and not words[2].isalpha()
            elif section in ("edgeslist", "arcslist"):
                pairs += [(vertex(words[0]), vertex(word)) for word in words[1:]]
            elif (
                section == "matrix"
                and len(words) == len(names) - first_mode
                and row < (first_mode or len(names))
            ):
                pairs += [(row, first_mode + j) for j, word in enumerate(words) if float(word)]
                weights, row = weights + sum(float(word) not in (0, 1) for word in words), row + 1
            else:
                raise ValueError(
                    "an edge needs two nodes" if section in ("edges", "arcs") else "unexpected here"
                )
        except ValueError as error:
            raise ValueError(f"line {number}, {line[:60]!r}: {error}") from None
        directions += (len(pairs) - before) * (
            section.startswith("arcs") or (section == "matrix" and not first_mode)
        )
    if not declared:
        raise ValueError("a Pajek file needs a *Vertices line")
    return _named(
        range(1, len(names) + 1), names, np.array(pairs, np.int64).reshape(-1, 2), directions, weights, notes
    )


def read_gml(text: bytes, notes: list[str]) -> Network:
    """Nodes go by their labels where they have them, and otherwise by their ids."""
    import networkx as nx

    # As a multigraph, so that repeats are not refused; and bare labels in quotes, so that 007 survives.
    source = re.sub(
        r'("[^"]*"|#.*)|\blabel\s+([^\s"\[\]]+)', lambda m: m[1] or f'label "{m[2]}"', text.decode()
    )
    source = re.sub(r'("[^"]*"|#.*)|\bmultigraph\s+\d', lambda m: m[1] or "", source)
    source = re.sub(r'("[^"]*"|#.*)|(\bgraph\s*\[)', lambda m: m[1] or f"{m[2]} multigraph 1 ", source)
    try:
        graph = nx.parse_gml(source.split("\n"), label=None)
    except (nx.NetworkXError, TypeError, AttributeError, IndexError) as error:
        raise ValueError(
            "malformed GML: " + re.sub(r"at \((\d+), \d+\)", r"on line \1", str(error))
        ) from None
    names = [data.get("label", data.get("name")) for _, data in graph.nodes(data=True)]
    weights = sum(any(map(is_weight, data)) for _, _, data in graph.edges(data=True))
    edges = index_pairs(graph.edges(), graph.nodes)[1]
    return _named(list(graph), names, edges, len(edges) * graph.is_directed(), weights, notes)


class _XmlGraph:
    """Collects the nodes and edges of GraphML or GEXF, and ignores attributes, styles and versions."""

    def __init__(self) -> None:
        self.names: dict[str, str | None] = {}
        self.edges: list[tuple[str, str, int]] = []
        self.keys: dict[str, str] = {}
        self.open: list[tuple[str, str]] = []  # each open element, with its node's id or its data's meaning
        self.directed, self.directions, self.weights, self.graphs, self.text = False, 0, 0, 0, ""
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.CharacterDataHandler = self.characters
        self.parser.EntityDeclHandler = lambda *_: self.fail("XML entity declarations are not supported")

    def fail(self, problem: str) -> None:
        raise ValueError(f"line {self.parser.CurrentLineNumber}: {problem}")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, get, self.text = tag.rpartition(":")[2], attributes.get, ""
        if not self.open and tag not in ("graphml", "gexf"):
            self.fail(f"<{tag}> is neither GraphML nor GEXF")
        if tag == "key":
            self.keys[get("id", "")] = get("attr.name", get("id", "")).lower()
        elif tag == "graph" and len(self.open) == 1:
            self.directed, self.graphs = (
                get("edgedefault", get("defaultedgetype")) == "directed",
                self.graphs + 1,
            )
        elif tag == "node":
            if "id" not in attributes or attributes["id"] in self.names:
                self.fail("a node needs an id of its own")
            self.names[attributes["id"]] = get("label")
        elif tag == "edge":
            if "source" not in attributes or "target" not in attributes:
                self.fail("an edge needs a source and a target")
            self.edges.append((attributes["source"], attributes["target"], self.parser.CurrentLineNumber))
            self.directions += get("directed", get("type", str(self.directed))).lower() in (
                "true",
                "directed",
            )
            self.weights += "weight" in attributes
        if tag == "hyperedge" or self.graphs > 1:
            self.fail("the file must hold one graph, without hyperedges")
        self.open.append(
            (tag, self.keys.get(get("key", ""), get("key", "")) if tag == "data" else get("id", ""))
        )

    def characters(self, text: str) -> None:
        self.text += text

    def end(self, _: str) -> None:
        tag, meaning = self.open.pop()
        if tag == "data" and self.open[-1][0] == "edge":
            self.weights += is_weight(meaning)
        elif (tag == "data" and meaning in ("label", "name")) or tag == "NodeLabel":  # the last is yEd's
            node = next((name for kind, name in reversed(self.open) if kind in ("node", "edge")), None)
            if node in self.names and (tag == "NodeLabel" or self.open[-1][0] == "node"):
                self.names[node] = self.text or self.names[node]


def read_xml(text: bytes, notes: list[str]) -> Network:
    """Nodes go by their label or name where they have one, and otherwise by their ids."""
    graph = _XmlGraph()
    try:
        graph.parser.Parse(re.sub(rb"\A(\s*)<\?xml[^>]*>", rb"\1", text), True)
    except expat.ExpatError as error:
        raise ValueError(f"malformed XML: {error}") from None
    for *ends, line in graph.edges:
        if missing := [end for end in ends if end not in graph.names]:
            raise ValueError(f"line {line}: an edge names {missing[0]!r}, which is not a declared node")
    edges = index_pairs([edge[:2] for edge in graph.edges], graph.names)[1]
    return _named(
        list(graph.names), list(graph.names.values()), edges, graph.directions, graph.weights, notes
    )


def _named(
    ids: Sequence[Any], names: list[Any], edges: np.ndarray, directions: int, weights: int, notes: list[str]
) -> Network:
    written = as_written([str(i if name is None or name == "" else name) for i, name in zip(ids, names)])
    labels, renamed = unique_labels(ids, written)
    return simplify(labels, edges, directions, weights, notes + renamed)
