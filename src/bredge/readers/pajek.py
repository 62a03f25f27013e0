"""Pajek: *Vertices, *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix. Vertices need not be listed."""

import re
from typing import Any

import numpy as np

from bredge._checks import require_size
from bredge.graphs.draft import Draft
from bredge.readers.entries import on_every_pair, read_entries, without_infinities
from bredge.readers.nodes import declared, details
from bredge.readers.table import WHITESPACE, fields, is_number

_OTHER_OBJECTS = "partition", "vector", "permutation", "cluster", "hierarchy", "description"
_WITH_EDGES = "edges", "arcs", "edgeslist", "arcslist", "matrix"


def read_pajek(text: bytes, notes: list[str]) -> Draft:
    graph = _Pajek()
    for number, line in enumerate(text.decode().split("\n"), 1):
        words = fields(line, WHITESPACE) if '"' in line else line.split()
        if not words or words[0].startswith("%"):
            continue
        if words[0].lower() == "*network" and graph.nodes:
            notes.append(f"line {number} starts another network of the Pajek project, which was not read")
            break
        try:
            if words[0].startswith("*"):
                graph.begin(words[0][1:].lower(), words[1:])
            else:
                graph.add(words)
        except ValueError as error:
            raise ValueError(f"line {number}, {line[:60]!r}: {error}") from None
    if not graph.nodes:
        raise ValueError("a Pajek file needs a network with a *Vertices line")
    if graph.renamed:
        notes.append(f"vertex {graph.renamed[0]} is declared twice, and goes by the later of its labels")
    if unknown := np.isnan(graph.entries).sum():
        notes.append(f"{unknown:,} entries are NaN, and were read as edges")
    graph.end_vertices()
    draft = declared(graph.nodes, graph.pairs, notes, "Pajek")
    draft.two_mode = 0 < graph.first_mode < len(graph.nodes)
    draft.one_way, draft.weights = np.array(graph.one_way, bool), graph.weights
    draft.details = details(graph.records)
    if len(graph.entries) == len(draft.edges):
        draft.notes += on_every_pair(draft.edges, np.array(graph.entries), len(graph.nodes), graph.first_mode)
    return draft


class _Pajek:
    def __init__(self) -> None:
        self.nodes: dict[int, dict[str, Any]] = {}
        self.listed: dict[int, dict[str, Any]] = {}  # the vertices that have a line of their own
        self.pairs: list[tuple[int, int]] = []
        self.one_way: list[bool] = []
        self.records: list[str] = []  # of each edge: the heading of its section, and the rest of its line
        self.weights = 0
        self.entries: list[float] = []  # of a matrix, one for each pair
        self.renamed: list[int] = []
        self.section = self.heading = ""
        self.row = 0  # of a matrix
        self.first_mode = 0  # the number of rows, in a two-mode network

    def begin(self, section: str, words: list[str]) -> None:
        self.end_vertices()
        if section == "vertices" and self.section in _OTHER_OBJECTS[:-1]:
            section = "values"  # of a partition or the like, which has a *Vertices line of its own
        elif section == "vertices" and not self.nodes and words and all(map(str.isdecimal, words[:2])):
            require_size(int(words[0]), 0)
            self.nodes = {i + 1: {} for i in range(int(words[0]))}
            self.first_mode = int(words[1]) if len(words) > 1 else 0
        elif section == "vertices" or (self.nodes and section not in _WITH_EDGES + _OTHER_OBJECTS):
            raise ValueError("not a Pajek section that can stand here")  # it might hold edges, misspelt
        self.section, self.heading, self.row = section, " ".join(words), 0

    def add(self, words: list[str]) -> None:
        """Text outside the network is passed over."""
        if re.fullmatch(r"\d+:", words[0]) and len(words) > 1:  # the number of a relation
            words = words[1:]
        if self.section == "vertices":
            self._add_vertex(*words)
        elif self.section in ("edges", "arcs"):
            if len(words) < 2:
                raise ValueError("an edge needs two nodes")
            self._join(self._vertex(words[0]), [self._vertex(words[1])], " ".join(words[2:]))
            self.weights += len(words) > 2 and not words[2].isalpha()
        elif self.section in ("edgeslist", "arcslist"):
            self._join(self._vertex(words[0]), [self._vertex(word) for word in words[1:]])
        elif self.section == "matrix":
            self.row, n = self.row + 1, len(self.nodes)
            if len(words) != n - self.first_mode or self.row > (self.first_mode or n):
                raise ValueError("this row does not fit the size of the matrix")
            values = read_entries(np.array(words, object))
            if values is None:
                raise ValueError("a row of the matrix must be numbers")
            values = without_infinities(values)
            self._join(self.row, (np.flatnonzero(values) + self.first_mode + 1).tolist())
            self.entries += values[values != 0].tolist()
            self.weights += int(np.sum((values != 0) & (values != 1)))

    def _add_vertex(self, number: str, label: str = "", x: str = "", y: str = "", *_: str) -> None:
        label = re.sub(r"&#(\d{1,5});", lambda code: chr(int(code[1])), label)
        upwards = -float(y.replace(",", ".")) if is_number(y) else None  # its y runs down the page
        vertex = int(number) if number.isdecimal() else self._vertex(number)
        if vertex in self.listed and self.listed[vertex]["label"] != label:
            self.renamed.append(vertex)
        self.listed[vertex] = {"label": label, "x": x, "y": upwards}

    def end_vertices(self) -> None:
        """If all are listed they may have any numbers: networkx keeps the old ones in a subgraph."""
        if len(self.listed) == len(self.nodes):
            self.nodes = dict(sorted(self.listed.items()))
        else:
            self.nodes |= {self._vertex(str(vertex)): x for vertex, x in self.listed.items()}
        self.listed = {}

    def _join(self, i: int, others: list[int], rest: str = "") -> None:
        self.records += [f"{self.heading} {rest}"] * len(others)
        self.pairs += [(i, j) for j in others]
        is_arc = self.section.startswith("arcs") or (self.section == "matrix" and not self.first_mode)
        self.one_way += [is_arc] * len(others)

    def _vertex(self, word: str) -> int:
        digits = word.removeprefix("-")  # in a list of neighbours, the sign is that of the weight
        if not self.nodes:
            raise ValueError("no vertex is declared above it")
        if not digits.isdecimal() or int(digits) not in self.nodes:
            raise ValueError(f"{word!r} is not a vertex number from {min(self.nodes)} to {max(self.nodes)}")
        return int(digits)
