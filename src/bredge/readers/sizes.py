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
    if not 0 < len(fields) <= 3 or not all(map(str.isdecimal, fields)):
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
    if len(rows) < 2 or len(rows[0].fields) > 3 or not all(map(str.isdecimal, rows[0].fields)):
        return heading, None
    first, *below = rows
    numbers = [int(x) for x in first.fields]
    stands_out = all(len(row.fields) != len(numbers) for row in below)
    lines_left = text.data.count(b"\n") - first.line
    if not stands_out and lines_left > len(rows) and not any(0 <= lines_left - x < 100 for x in numbers):
        return heading, None  # spares a long file from being read twice

    rest = heading._replace(body=[row for row in heading.body if row.line > first.line])
    ends = read_body(text, rest, comments, []).frame.iloc[:, :2].to_numpy()
    if len(numbers) == 2 and len(ends) <= CHANCE:
        return heading, None
    size = in_a_row(f"line {first.line}", first.fields, len(ends))
    ids, seen = as_numbers(ends.ravel()), len(pd.unique(ends.ravel()))
    highest = np.inf if ids is None else ids.max()
    n = max(size.nodes, default=seen) if size else np.nan
    counts_nodes = n in (seen, highest, highest + 1) or (n > highest and (len(numbers) > 1 or len(ends) > 2))
    if counts_nodes and (stands_out or (is_konect and len(numbers) == 3)):
        require_size(max(numbers), len(ends))
        notes.append(f"line {first.line} gives the network's size, and is not an edge")
        return rest, size
    fits = size and len(ends) > CHANCE and (counts_nodes or n > seen or len(ends) > highest)
    if fits or (stands_out and len(numbers) == 3):
        advice = "if it gives the network's size, set the header option"
        if len(numbers) == 1:
            text.refuse(first.line, f"an edge needs two nodes; {advice}")
        notes.append(Doubt(f"line {first.line}, {text.line(first.line)!r}, was read as an edge; {advice}"))
    return heading, None
