"""The size that a file declares, in a comment or in its first row, against what was read."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from bredge._checks import require_size
from bredge.graphs.draft import Doubt, Draft
from bredge.graphs.network import label_array
from bredge.readers.body import read_body
from bredge.readers.header import Heading
from bredge.readers.table import Text

_SNAP = r"(?i)nodes:\s*(?P<n>\d+)\s+edges:\s*(?P<m>\d+)"
_KONECT = r"(?m)^%\s*(?P<m>\d+)\s+(?P<n>\d+\s+\d+)\s*$"
CHANCE = 3  # in a file of so few rows, two numbers often match its size
SPARE_LINES = 100  # blank ones and comments, which a count of the edges leaves out


class Size(NamedTuple):
    where: str
    nodes: list[int]  # of each side, if it gives two
    edges: int | None

    def complete(self, draft: Draft) -> None:
        """Hold the rows against the count of edges, and add the nodes that no edge names."""
        if self.edges not in (None, len(draft.edges) / 2):  # a list may give each edge in both directions
            draft.notes += on_rows(self.where, self.edges or 0, len(draft.edges))
        declared = sum(self.nodes) if draft.two_mode else max(self.nodes, default=0)
        require_size(declared, len(draft.edges))
        said = f"{self.where} declares {declared:,} nodes, but the edges name {len(draft.labels):,}"
        if declared > len(draft.labels):
            draft.notes.append(f"{said}; the others were added, without edges")
            _fill_up(draft, declared)
        elif 0 < declared < len(draft.labels):
            draft.notes.append(said)


def on_rows(where: str, declared: int, rows: int) -> list[str]:
    said = f"{where} declares {declared:,} edges, but there are {rows:,} rows"
    if rows < declared:
        return [Doubt(f"{said}, so the file may be cut short; if it is whole, correct that count")]
    return [said] if rows > declared else []


def _fill_up(draft: Draft, n: int) -> None:
    """With the ids that are missing from 1 to n, or from 0. Other labels do not tell what the rest are.

    Among whole numbers they get negative ones, which sort with the others but cannot be taken for real ids.
    """
    labels = draft.labels
    first = int(0 not in labels)
    if labels.dtype.kind == "i" and first <= labels.min() and labels.max() < first + n:
        draft.labels, draft.edges = np.arange(first, first + n), (labels - first)[draft.edges]
    elif labels.dtype.kind == "i":
        draft.labels = np.append(labels, min(labels.min(), 0) - 1 - np.arange(n - len(labels)))
    else:
        draft.labels = label_array([*labels.tolist(), *(f"unnamed {i + 1}" for i in range(n - len(labels)))])


def in_comments(preamble: str, is_konect: bool) -> Size | None:
    found = re.search(_SNAP, preamble) or (is_konect and re.search(_KONECT, preamble))
    return Size("the header", [int(n) for n in found["n"].split()], int(found["m"])) if found else None


def in_a_row(where: str, fields: list[str], rows: int) -> Size | None:
    """`n`, `m`, `n m` or `n n m`, where the number of edges may also come first."""
    if not _may_be_counts(fields):
        return None
    numbers = [int(x) for x in fields]
    if rows in (numbers[0], numbers[-1]):
        return Size(where, numbers[1:] if numbers[0] == rows else numbers[:-1], rows)
    return Size(where, numbers, None) if len(numbers) == 1 else None


def as_a_header(fields: list[str], rows: int) -> Size | None:
    """Of a row that the user calls a header, and whose last number may count more edges than there are."""
    size = in_a_row("the header", fields, rows)
    has_one_n = _may_be_counts(fields) and len(set(fields[:-1])) == 1 and fields[0] != "0"
    if not size and has_one_n and int(fields[-1]) > rows:
        return Size("the header", [int(fields[0])], int(fields[-1]))
    return size


def without_sizes(
    text: Text, heading: Heading, comments: bool | None, is_konect: bool, notes: list[str]
) -> tuple[Heading, Size | None]:
    """Drop a first row that plainly gives the network's size. One that could be an edge is a doubt."""
    rows = [row for row in heading.body if not row.is_marked]
    if len(rows) < 2 or not _may_be_counts(rows[0].fields):
        return heading, None
    first, *below = rows
    numbers = [int(x) for x in first.fields]
    has_its_own_width = all(len(row.fields) != len(numbers) for row in below)
    lines_left = text.data.count(b"\n") - first.line
    if not has_its_own_width and not any(0 <= lines_left - x < SPARE_LINES for x in numbers):
        return heading, None  # which spares a long file from being read twice

    rest = heading._replace(body=[row for row in heading.body if row.line > first.line])
    ends = read_body(text, rest, comments, []).frame.iloc[:, :2].to_numpy()
    if len(ends) <= CHANCE and len(numbers) == 2:
        return heading, None
    size = in_a_row(f"line {first.line}", first.fields, len(ends))
    seen = len(pd.unique(ends.ravel()))
    nodes = max(size.nodes, default=seen) if size else 0
    is_no_edge = has_its_own_width or (is_konect and len(numbers) == 3)
    if is_no_edge and size and nodes >= seen and (size.edges or nodes <= 2 * seen):  # a year is no size
        notes.append(f"line {first.line} gives the network's size, and is not an edge")
        return rest, size

    said, advice = f"line {first.line}, {text.line(first.line)!r},", "set the header option"
    if len(numbers) == 1:
        notes.append(Doubt(f"{said} was skipped; if it gives the network's size, {advice}"))
        return rest, None
    fits = size and nodes >= seen and len(set(size.nodes)) == 1 and len(ends) > CHANCE
    if fits or (has_its_own_width and len(numbers) == 3):
        notes.append(Doubt(f"{said} was read as an edge; {advice} to say if it gives the network's size"))
    return heading, None


def _may_be_counts(fields: list[str]) -> bool:
    return 0 < len(fields) <= 3 and all(map(str.isdecimal, fields))
