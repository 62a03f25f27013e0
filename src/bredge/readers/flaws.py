"""A labelled square matrix but for a few cells or one column. We name the flaw, and guess no repair."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from bredge.readers.ends import has_end_names
from bredge.readers.entries import read_entries
from bredge.readers.labels import as_numbers
from bredge.readers.matrices import SMALLEST, Matrix, column_order, has_adjacency, loosely
from bredge.readers.table import is_number

FEW = 2  # names without a match on each axis; or a tenth of them, if that is more
SETTLE = (
    "if its rows and columns are the same nodes, in order, set the format option to matrix and the "
    "bipartite option to false"
)
_as_text = np.frompyfunc(str, 1, 1)


class Grid(NamedTuple):
    """A table with names beside and above it, whatever its cells hold. A missing name is empty."""

    rows: list[Any]
    columns: list[Any]
    cells: np.ndarray
    first: int = 1  # the position of its first column in the input


def is_nearly_square(height: int, width: int) -> bool:
    return min(height, width) >= SMALLEST and abs(height - width) <= FEW + 1


def grid_of_text(cells: list[list[str]]) -> Grid | None:
    """None if a number stands in the corner, as then nothing shows that there are names."""
    width = max(map(len, cells), default=0)
    if not is_nearly_square(len(cells), width) or is_number(cells[0][0]):
        return None
    lacks_the_corner = len(cells[0]) == width - 1 and cells[0][0] == cells[1][0]  # as R writes it
    padded = [[""] * lacks_the_corner + cells[0], *cells[1:]]
    table = np.array([row + [""] * (width - len(row)) for row in padded], object)
    return Grid(table[1:, 0].tolist(), table[0, 1:].tolist(), table[1:, 1:])


def flaw(grid: Grid | None) -> str:
    """In words; or nothing, if the table does not look like a square matrix."""
    if grid is None or has_end_names([str(x) for x in grid.columns]):
        return ""
    opening, is_square = "it looks like a square matrix, but", len(grid.rows) == len(grid.columns)
    if is_square and _are_numbered(grid.rows) and not any(is_number(str(x)) for x in grid.columns):
        values = read_entries(_as_text(grid.cells))
        if values is not None and has_adjacency([Matrix(values)]):
            return f"{opening} its rows are numbered and its columns named; {SETTLE}"

    if not is_square and all(is_number(str(x)) for x in grid.rows + grid.columns):  # two kinds, numbered
        return ""
    shared = (set(map(loosely, grid.rows)) & set(map(loosely, grid.columns))) - {""}
    has_column = np.array([loosely(x) in shared for x in grid.rows])
    has_row = np.array([loosely(x) in shared for x in grid.columns])
    unmatched = max(np.sum(~has_column), np.sum(~has_row))
    if unmatched > max(FEW, len(shared) // 10) or unmatched >= len(shared):
        return ""
    cells = np.where(has_column[:, None] & has_row, _as_text(grid.cells), "")
    words = list(_words(cells))
    if words and 2 * len(words) >= np.count_nonzero(cells != ""):  # as in lists of neighbours
        return ""

    flaws = [_on_column(grid, int(j)) for j in np.flatnonzero(~has_row)[:FEW]]
    flaws += [_on_row(grid.rows[i]) for i in np.flatnonzero(~has_column)[:FEW]]
    for i, j in words[:1]:
        more = f" ({len(words) - 1:,} more like it)" if len(words) > 1 else ""
        place = f"in the row {grid.rows[i]!r} and the column {grid.columns[j]!r}"
        flaws.append(f"{cells[i, j]!r}, {place}, is no number{more}")
    otherwise = f"; or, {SETTLE}" if is_square and not words else ""
    return f"{opening} {', and '.join(flaws)}. Mend or remove that{otherwise}" if flaws else ""


def _words(cells: np.ndarray) -> Iterator[tuple[int, int]]:
    """The places of the cells that are no entries."""
    for i, row in enumerate(cells):
        if read_entries(row) is None:
            yield from ((i, j) for j in range(len(row)) if read_entries(row[j : j + 1]) is None)


def _on_column(grid: Grid, j: int) -> str:
    if grid.columns[j] == "":
        return f"column {j + grid.first} (from 0) has no name"
    return f"the column {grid.columns[j]!r} has no row of its name"


def _on_row(name: Any) -> str:
    return "a row has no name" if name == "" else f"the row {name!r} has no column of its name"


def _are_numbered(names: list[Any]) -> bool:
    numbers = as_numbers(np.fromiter(names, object))
    return numbers is not None and bool((np.diff(numbers) == 1).all())


def in_order(found: list[Matrix], grid: Grid | None, notes: list[str]) -> Matrix | None:
    """For rows and columns that are said to be the same nodes, where no reading that was `found` has them so.

    A node goes by the name of its row, if that has one.
    """
    if has_adjacency(found) or (found and column_order(found[0])):
        return None
    if grid is None or len(grid.rows) != len(grid.columns):
        return None
    values = read_entries(_as_text(grid.cells))
    if values is None:
        return None
    rows = [""] * len(values) if _are_numbered(grid.rows) else grid.rows
    names = [row if row != "" else column for row, column in zip(rows, grid.columns)]
    names = [name if name != "" else f"unnamed {i + 1}" for i, name in enumerate(names)]
    above = set(grid.columns) - {""}
    if moved := [row for row, column in zip(grid.rows, grid.columns) if row != column and row in above]:
        notes.append(f"rows and columns were paired in order, though {moved[0]!r} has another place in each")
    return Matrix(values, names, names)
