"""A network from a DataFrame, which may hold a list of edges or a matrix."""

from collections.abc import Sequence

import pandas as pd

from bredge.graphs.draft import Draft
from bredge.readers import matrices, two_mode
from bredge.readers.audit import audit
from bredge.readers.ends import Columns, find_ends, given_ends, has_end_names
from bredge.readers.entries import INFINITIES
from bredge.readers.labels import as_numbers
from bredge.readers.matrices import Matrix
from bredge.readers.options import Options
from bredge.readers.tabular import edges_of_frame

Chosen = Sequence[int | str] | None


def from_frame(frame: pd.DataFrame, columns: Chosen, format: str | None, bipartite: bool | None) -> Draft:
    if frame.shape[1] < 2:
        raise ValueError(f"a table of edges needs two columns, but has {frame.shape[1]}")
    names = [] if isinstance(frame.columns, pd.RangeIndex) else [str(name) for name in frame.columns]
    notes: list[str] = []
    may_be_matrix = format == "matrix" or not (format or columns or has_end_names(names))
    if may_be_matrix and (matrix := _matrix(frame, format == "matrix", bipartite, notes)):
        options = Options(columns=columns, bipartite=bipartite)
        return matrices.from_dense(matrix, options, notes, from_text=False)
    table = Columns(frame)
    ends = find_ends(table, names, notes) if columns is None else given_ends(names, columns)
    if max(ends) >= table.width:
        raise ValueError(f"columns must be positions below {table.width}, not {columns!r}")
    draft = edges_of_frame(frame, names, ends, notes, bipartite, from_text=False)
    audit(table, names, ends, draft, is_guessed=columns is None)
    return draft


def _matrix(frame: pd.DataFrame, demanded: bool, bipartite: bool | None, notes: list[str]) -> Matrix | None:
    found = _readings(frame.apply(_with_infinities_as_numbers))
    guess = matrices.choose(found, demanded, bipartite, notes)
    if guess is None:
        return None
    index_has_names = not isinstance(frame.index, pd.RangeIndex)
    if index_has_names and not pd.api.types.is_integer_dtype(frame.index):  # numbers may be left by a filter
        return found[0] if bipartite else guess
    return two_mode.settle(guess, found, header=True, bipartite=bipartite, notes=notes)


def _with_infinities_as_numbers(column: pd.Series) -> pd.Series:
    """A column with ∞ in it is text to pandas."""
    spellings = [*INFINITIES, *map(str.upper, INFINITIES)]
    if pd.api.types.is_numeric_dtype(column) or not column.isin(spellings).any():
        return column
    numbers = as_numbers(column.astype(object).mask(column.isin(spellings), "inf").to_numpy(object))
    return column if numbers is None else pd.Series(numbers, column.index)


def _readings(frame: pd.DataFrame) -> list[Matrix]:
    """As `matrices.readings`. The row names may be the index, or the first column."""
    found = []
    for block in frame, frame.set_index(frame.columns[0]) if frame.columns.is_unique else frame:
        if all(map(pd.api.types.is_numeric_dtype, block.dtypes)) and block.size:
            rows, above = (None if isinstance(x, pd.RangeIndex) else x.tolist() for x in block.axes)
            if block.index.is_unique or (above and matrices.may_name(rows, len(block))):
                found.append(Matrix(block.to_numpy(float), rows, above))
    return found
