"""The size that a file declares, in a comment or in its first row, against what was read."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from bredge._checks import require_size
from bredge.graphs.draft import Doubt, Draft
from bredge.readers.body import read_body
from bredge.readers.header import Heading
from bredge.readers.labels import as_numbers
from bredge.readers.table import Text

_SNAP = r"(?i)nodes:\s*(?P<n>\d+)\s+edges:\s*(?P<m>\d+)"
_KONECT = r"(?m)^%\s*(?P<m>\d+)\s+(?P<n>\d+\s+\d+)\s*$"
CHANCE = 3  # in a file of so few rows, two numbers often match its size
SPARE_LINES = 100  # blank ones and comments, which a count of the edges leaves out


class Size(NamedTuple):
    where: str
    nodes: list[int]  # of each side, if it gives two
    edges: int | None

    def on_edges(self, rows: int) -> list[str]:
        """A list may give each edge in both directions."""
        if self.edges in (None, rows, rows / 2):
            return []
        return [Doubt(f"{self.where} declares {self.edges:,} edges, but there are {rows:,} rows")]

    def on_nodes(self, draft: Draft) -> list[str]:
        """The count makes no nodes, since it does not say what they are called."""
        declared, found = sum(self.nodes) if draft.two_mode else max(self.nodes, default=0), len(draft.labels)
        if declared in (0, found):
            return []
        lost = f"; the {declared - found:,} without edges are missing" if declared > found else ""
        return [Doubt(f"{self.where} declares {declared:,} nodes, but the edges name {found:,}{lost}")]


def in_comments(preamble: str, is_konect: bool) -> Size | None:
    found = re.search(_SNAP, preamble) or (is_konect and re.search(_KONECT, preamble))
    if not found:
        return None
    size = Size("the header", [int(n) for n in found["n"].split()], int(found["m"]))
    require_size(max(size.nodes), int(found["m"]))
    return size


def in_a_row(where: str, fields: list[str], rows: int) -> Size | None:
    """`n`, `m`, `n m` or `n n m`, where the number of edges may also come first."""
    if not _may_be_counts(fields):
        return None
    numbers = [int(x) for x in fields]
    if rows in (numbers[0], numbers[-1]):
        return Size(where, numbers[1:] if numbers[0] == rows else numbers[:-1], rows)
    return Size(where, numbers, None) if len(numbers) == 1 else None


def without_sizes(
    text: Text, heading: Heading, comments: bool | None, is_konect: bool, notes: list[str]
) -> tuple[Heading, Size | None]:
    """Drop a first row that plainly gives the network's size. One that could be an edge stays an edge."""
    rows = [row for row in heading.body if not row.is_marked]
    if len(rows) < 2 or not _may_be_counts(rows[0].fields):
        return heading, None
    first, *below = rows
    numbers = [int(x) for x in first.fields]
    has_its_own_width = all(len(row.fields) != len(numbers) for row in below)
    lines_left = text.data.count(b"\n") - first.line
    is_long = lines_left > len(rows)
    may_count_the_lines = any(0 <= lines_left - x < SPARE_LINES for x in numbers)
    if is_long and not has_its_own_width and not may_count_the_lines:
        return heading, None  # spares a long file from being read twice

    rest = heading._replace(body=[row for row in heading.body if row.line > first.line])
    ends = read_body(text, rest, comments, []).frame.iloc[:, :2].to_numpy()
    may_be_chance = len(ends) <= CHANCE
    if may_be_chance and len(numbers) == 2:
        return heading, None
    size = in_a_row(f"line {first.line}", first.fields, len(ends))
    is_no_edge = has_its_own_width or (is_konect and len(numbers) == 3)
    seen, highest = _nodes_among(ends)
    counts_the_nodes = size and _counts_the_nodes(size, seen, highest, len(ends))
    if counts_the_nodes and is_no_edge:
        require_size(max(numbers), len(ends))
        notes.append(f"line {first.line} gives the network's size, and is not an edge")
        return rest, size

    may_count_them = size and _may_count_the_nodes(size, seen, highest, len(ends))
    fits = (counts_the_nodes or may_count_them) and not may_be_chance
    is_a_lone_triple = has_its_own_width and len(numbers) == 3
    if fits or is_a_lone_triple:
        advice = "if it gives the network's size, set the header option"
        if len(numbers) == 1:
            text.refuse(first.line, f"an edge needs two nodes; {advice}")
        notes.append(Doubt(f"line {first.line}, {text.line(first.line)!r}, was read as an edge; {advice}"))
    return heading, None


def _may_be_counts(fields: list[str]) -> bool:
    return 0 < len(fields) <= 3 and all(map(str.isdecimal, fields))


def _nodes_among(ends: np.ndarray) -> tuple[int, float]:
    """How many there are, and the highest id, which is infinite if they are not numbers."""
    ids = as_numbers(ends.ravel())
    return len(pd.unique(ends.ravel())), np.inf if ids is None else ids.max()


def _counts_the_nodes(size: Size, seen: int, highest: float, rows: int) -> bool:
    n = max(size.nodes, default=seen)
    is_exact = n in (seen, highest, highest + 1)
    has_support = size.edges is not None or rows > 2
    leaves_room = n > highest  # for nodes without edges
    return is_exact or (leaves_room and has_support)


def _may_count_the_nodes(size: Size, seen: int, highest: float, rows: int) -> bool:
    exceeds_those_seen = max(size.nodes, default=seen) > seen
    is_too_high_for_an_id = rows > highest  # the count of the edges
    return exceeds_those_seen or is_too_high_for_an_id
