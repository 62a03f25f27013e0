"""Pajek: *Vertices, *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix. Vertices need not be listed."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from bredge._checks import require_size
from bredge.graphs.draft import Draft
from bredge.readers.entries import on_every_pair, read_entries, without_infinities
from bredge.readers.nodes import declared
from bredge.readers.table import WHITESPACE, Text, fields, is_number

_OTHER_OBJECTS = "partition", "vector", "permutation", "cluster", "hierarchy", "description"
_WITH_EDGES = "edges", "arcs", "edgeslist", "arcslist", "matrix"


class _Edges(NamedTuple):
    """Those of one section."""

    ends: np.ndarray
    are_arcs: bool
    details: pd.DataFrame  # the relation of each, its weight, and the rest of its line


def read_pajek(text: bytes, notes: list[str]) -> Draft:
    graph, number = _Pajek(), 1
    for section in re.split(rb"\n(?=[ \t]*\*)", text):
        if graph.nodes and re.match(rb"(?i)\s*\*network(\s|$)", section):
            notes.append(f"line {number} starts another network of the Pajek project, which was not read")
            break
        heading, _, body = section.partition(b"\n")
        graph.read_lines(heading, number)
        if not graph.read_table(body):
            graph.read_lines(body, number + 1)
        graph.end_edges()
        number += section.count(b"\n") + 1
    if not graph.nodes:
        raise ValueError("a Pajek file needs a network with a *Vertices line")
    if graph.renamed:
        notes.append(f"vertex {graph.renamed[0]} is declared twice, and goes by the later of its labels")
    if unknown := np.isnan(graph.entries).sum():
        notes.append(f"{unknown:,} entries are NaN, and were read as edges")
    graph.end_vertices()
    sections = graph.sections or [_Edges(np.empty((0, 2), int), False, pd.DataFrame())]
    draft = declared(graph.nodes, np.concatenate([x.ends for x in sections]).ravel().tolist(), notes, "Pajek")
    draft.two_mode = 0 < graph.first_mode < len(graph.nodes)
    draft.one_way, draft.weights = (
        np.concatenate([np.full(len(x.ends), x.are_arcs) for x in sections]),
        graph.weights,
    )
    draft.details = pd.concat([x.details for x in sections], ignore_index=True)
    if len(graph.entries) == len(draft.edges):
        draft.notes += on_every_pair(draft.edges, np.array(graph.entries), len(graph.nodes), graph.first_mode)
    return draft


class _Pajek:
    def __init__(self) -> None:
        self.nodes: dict[int, dict[str, Any]] = {}
        self.listed: dict[int, dict[str, Any]] = {}  # the vertices that have a line of their own
        self.sections: list[_Edges] = []
        self.pairs: list[tuple[int, int]] = []  # of the current section, as are the next
        self.records: list[tuple[str, float, str]] = []
        self.weights = 0
        self.entries: list[float] = []  # of a matrix, one for each pair
        self.renamed: list[int] = []
        self.section = self.heading = ""
        self.row = 0  # of a matrix
        self.first_mode = 0  # the number of rows, in a two-mode network

    def read_lines(self, lines: bytes, first: int) -> None:
        for number, line in enumerate(lines.decode().split("\n"), first):
            words = fields(line, WHITESPACE) if '"' in line else line.split()
            try:
                if words and words[0].startswith("*"):
                    self.begin(words[0][1:].lower(), words[1:])
                elif words and not words[0].startswith("%"):
                    self.add(words)
            except ValueError as error:
                raise ValueError(f"line {number}, {line[:60]!r}: {error}") from None

    def read_table(self, body: bytes) -> bool:
        """All of a section at once. Returns whether it is a plain table of edges, as most are."""
        width = len(body[:200].partition(b"\n")[0].split())
        if self.section not in ("edges", "arcs") or width not in (2, 3):
            return False
        table = Text(body + b"\n", WHITESPACE).rectangle(1, width, numbers=True)
        if table is None or "".join(x.kind for x in table.dtypes) not in ("ii", "iii", "iif"):
            return False
        ends = table[[0, 1]].to_numpy()
        if not np.isin(ends, np.array(list(self.nodes))).all():
            return False
        weights = table[2].astype(float) if width == 3 else np.nan
        self._add_section(ends, pd.DataFrame({0: self.heading, 1: weights, 2: ""}, table.index))
        self.weights += len(ends) if width == 3 else 0
        return True

    def end_edges(self) -> None:
        if self.pairs:
            self._add_section(np.array(self.pairs), pd.DataFrame(self.records))
        self.pairs, self.records = [], []

    def _add_section(self, ends: np.ndarray, details: pd.DataFrame) -> None:
        are_arcs = self.section.startswith("arcs") or (self.section == "matrix" and not self.first_mode)
        self.sections.append(_Edges(ends, are_arcs, details))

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
        relation = self.heading
        if words[0].endswith(":") and words[0][:-1].isdecimal() and len(words) > 1:
            relation, *words = words
        if self.section == "vertices":
            self._add_vertex(*words)
        elif self.section in ("edges", "arcs"):
            if len(words) < 2:
                raise ValueError("an edge needs two nodes")
            self._join(self._vertex(words[0]), [self._vertex(words[1])], relation, words[2:])
            self.weights += len(words) > 2 and not words[2].isalpha()
        elif self.section in ("edgeslist", "arcslist"):
            self._join(self._vertex(words[0]), [self._vertex(word) for word in words[1:]], relation, [])
        elif self.section == "matrix":
            self.row, n = self.row + 1, len(self.nodes)
            if len(words) != n - self.first_mode or self.row > (self.first_mode or n):
                raise ValueError("this row does not fit the size of the matrix")
            values = read_entries(np.array(words, object))
            if values is None:
                raise ValueError("a row of the matrix must be numbers")
            values = without_infinities(values)
            self._join(self.row, (np.flatnonzero(values) + self.first_mode + 1).tolist(), relation, [])
            self.entries += values[values != 0].tolist()
            self.weights += int(np.sum((values != 0) & (values != 1)))

    def _add_vertex(self, number: str, label: str = "", x: str = "", y: str = "", *_: str) -> None:
        if "&#" in label:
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

    def _join(self, i: int, others: list[int], relation: str, rest: list[str]) -> None:
        has_weight = bool(rest) and is_number(rest[0])
        weight = float(rest[0].replace(",", ".")) if has_weight else np.nan
        self.records += [(relation, weight, " ".join(rest[has_weight:]))] * len(others)
        self.pairs += [(i, j) for j in others]

    def _vertex(self, word: str) -> int:
        digits = word.removeprefix("-")  # in a list of neighbours, the sign is that of the weight
        if not self.nodes:
            raise ValueError("no vertex is declared above it")
        if not digits.isdecimal() or int(digits) not in self.nodes:
            raise ValueError(f"{word!r} is not a vertex number from {min(self.nodes)} to {max(self.nodes)}")
        return int(digits)
