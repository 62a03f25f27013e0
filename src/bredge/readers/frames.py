"""A network from a DataFrame, which may hold a list of edges or a matrix."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from bredge.graphs.draft import Doubt, Draft
from bredge.readers import flaws, matrices, two_mode
from bredge.readers.audit import audit
from bredge.readers.ends import Columns, find_ends, given_ends, has_end_names
from bredge.readers.entries import INFINITIES
from bredge.readers.labels import as_numbers
from bredge.readers.matrices import Matrix
from bredge.readers.options import Options
from bredge.readers.tabular import edges_of_frame

Chosen = Sequence[int | str] | None
RESET_INDEX = "If the ends of the edges are in the index, as after groupby, call reset_index() first"


def from_frame(frame: pd.DataFrame, columns: Chosen, format: str | None, bipartite: bool | None) -> Draft:
    options = Options(format, columns=columns, bipartite=bipartite)
    return flaws.naming_any(
        lambda: _read(frame, columns, format, bipartite), lambda: flaws.grid_of_frame(frame), options
    )


def _read(frame: pd.DataFrame, columns: Chosen, format: str | None, bipartite: bool | None) -> Draft:
    if frame.shape[1] < 2:
        raise ValueError(f"a table of edges needs two columns, but has {frame.shape[1]}")
    names = [] if isinstance(frame.columns, pd.RangeIndex) else [str(name) for name in frame.columns]
    notes: list[str] = []
    may_be_matrix = format == "matrix" or not (format or columns or has_end_names(names))
    if may_be_matrix and (matrix := _matrix(frame, format == "matrix", bipartite, notes)):
        options = Options(columns=columns, bipartite=bipartite)
        return matrices.from_dense(matrix, options, notes, from_text=False)
    if frame.index.nlevels > 1 and columns is None and not has_end_names(names):
        notes.append(Doubt(f"the index was not read. {RESET_INDEX}"))
    table = Columns(frame)
    ends = find_ends(table, names, notes) if columns is None else given_ends(names, columns)
    if max(ends) >= table.width:
        raise ValueError(f"columns must be positions below {table.width}, not {columns!r}")
    draft = edges_of_frame(frame, names, ends, notes, bipartite, from_text=False)
    audit(table, names, ends, draft, is_guessed=columns is None)
    return draft


def from_masked(array: np.ndarray, options: Options) -> Draft:
    """In a matrix, a masked entry is no edge, as in scipy.sparse.csgraph. In a list, it is missing."""
    notes: list[str] = []
    may_be_matrix = options.format == "matrix" or not (options.format or options.columns)
    filled = pd.DataFrame(np.ma.filled(array, 0))
    if may_be_matrix and (matrix := _matrix(filled, options.format == "matrix", options.bipartite, notes)):
        return matrices.from_dense(matrix, options, notes, from_text=False)
    draft = from_frame(pd.DataFrame(array), options.columns, "edgelist", options.bipartite)
    draft.notes += notes
    return draft


def _matrix(frame: pd.DataFrame, demanded: bool, bipartite: bool | None, notes: list[str]) -> Matrix | None:
    # Numbers that are held as objects are those of a matrix only if something else speaks for one.
    is_likely = demanded or _ids(frame.index) is not None or _names(frame.index) is not None
    found = _readings(frame.apply(_as_entries, with_objects=is_likely or len(frame) == frame.shape[1]))
    is_one_mode = demanded and bipartite is False
    if is_one_mode and (matrix := flaws.in_order(found, flaws.grid_of_frame(frame), notes)):
        return matrix
    guess = matrices.choose(found, demanded, bipartite, notes)
    if guess is None:
        return None
    if not pd.api.types.is_integer_dtype(frame.index):  # numbers may be left by a filter
        return found[0] if bipartite else guess
    return two_mode.settle(guess, found, header=True, bipartite=bipartite, notes=notes)


def _as_entries(column: pd.Series, with_objects: bool) -> pd.Series:
    """As plain floats, where pandas holds them with NA, in half precision, or as objects or text."""
    if pd.api.types.is_numeric_dtype(column):
        is_plain = column.dtype != np.float16 and not column.hasnans
        return column if is_plain else pd.Series(column.to_numpy(float, na_value=np.nan), column.index)
    is_infinite = column.isin([*INFINITIES, *map(str.upper, INFINITIES)])  # ∞ makes a column text
    holds_objects = with_objects and column.dtype == object and not any(isinstance(x, str) for x in column)
    if not (holds_objects or is_infinite.any()):
        return column
    cells = np.where(is_infinite, np.inf, np.where(column.isna(), np.nan, column.to_numpy(object)))
    numbers = as_numbers(cells)
    return column if numbers is None else pd.Series(numbers, column.index)


def _names(axis: pd.Index) -> list[Any] | None:
    return None if isinstance(axis, pd.RangeIndex) else axis.tolist()


def _ids(axis: pd.Index) -> range | None:
    """Those of a RangeIndex that does not count from 0. A slice of a list of edges has such an index too."""
    if isinstance(axis, pd.RangeIndex) and not axis.equals(pd.RangeIndex(len(axis))):
        return range(axis.start, axis.stop, axis.step)
    return None


def _readings(frame: pd.DataFrame) -> list[Matrix]:
    """As `matrices.readings`. The row names may be the index, or the first column."""
    found = []
    for block in frame, frame.set_index(frame.columns[0]) if frame.columns.is_unique else frame:
        if all(map(pd.api.types.is_numeric_dtype, block.dtypes)) and block.size:
            rows, above = _names(block.index), _names(frame.columns) and block.columns.tolist()
            ids = _ids(block.index), _ids(frame.columns) and _ids(block.columns)
            if block.index.is_unique or (above and matrices.may_name(rows, len(block))):
                found.append(_matched_by_ids(Matrix(block.to_numpy(float), rows, above, ids)))
    return found


def _matched_by_ids(matrix: Matrix) -> Matrix:
    """Where ids are the names on the other axis, they say which column belongs to which row."""
    named = matrix._replace(rows=matrix.rows or matrix.ids[0], columns=matrix.columns or matrix.ids[1])
    return named if named.rows and named.columns and matrices.column_order(named) else matrix
