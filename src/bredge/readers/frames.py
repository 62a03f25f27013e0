"""A network from a DataFrame, which may hold a list of edges or a matrix."""

import numpy as np
import pandas as pd

from bredge.graphs.draft import Doubt, Draft
from bredge.readers import flaws, matrices
from bredge.readers.audit import audit
from bredge.readers.ends import Columns, find_ends, given_ends, has_end_names
from bredge.readers.entries import INFINITIES
from bredge.readers.labels import as_numbers
from bredge.readers.layout import chosen_matrix
from bredge.readers.matrices import Matrix
from bredge.readers.options import Options
from bredge.readers.tabular import edges_of_frame

RESET_INDEX = "If the ends of the edges are in the index, as after groupby, call reset_index() first"


def from_frame(frame: pd.DataFrame, options: Options) -> Draft:
    if frame.shape[1] < 2:
        raise ValueError(f"a table of edges needs two columns, but has {frame.shape[1]}")
    frame = _without_arrow(frame)
    names = [] if isinstance(frame.columns, pd.RangeIndex) else [str(name) for name in frame.columns]
    notes: list[str] = []
    if matrix := _matrix(frame, options, notes):
        return matrices.from_dense(matrix, options, notes, from_text=False)
    if frame.index.nlevels > 1 and options.columns is None and not has_end_names(names):
        notes.append(Doubt(f"the index was not read. {RESET_INDEX}"))
    table = Columns(frame)
    ends = find_ends(table, names, notes) if options.columns is None else given_ends(names, options.columns)
    if max(ends) >= table.width:
        raise ValueError(f"columns must be positions below {table.width}, not {options.columns!r}")
    draft = edges_of_frame(frame, names, ends, notes, options.bipartite, from_text=False)
    audit(table, names, ends, draft, options)
    return draft


def _without_arrow(frame: pd.DataFrame) -> pd.DataFrame:
    """Columns of pyarrow refuse to be compared with a value of another type."""
    frame = frame.copy(deep=False)
    for j in np.flatnonzero([isinstance(dtype, pd.ArrowDtype) for dtype in frame.dtypes]):
        cells = frame.iloc[:, j].to_numpy(object, na_value=np.nan)
        frame.isetitem(j, pd.Series(cells, frame.index, object).infer_objects())
    return frame


def from_masked(array: np.ndarray, options: Options) -> Draft:
    """In a matrix, a masked entry is no edge, as in scipy.sparse.csgraph. In a list, it is missing."""
    is_a_matrix = _matrix(filled := pd.DataFrame(np.ma.filled(array, 0)), options, []) is not None
    return from_frame(filled if is_a_matrix else pd.DataFrame(array), options)


def _matrix(frame: pd.DataFrame, options: Options, notes: list[str]) -> Matrix | None:
    demanded = options.format == "matrix"
    if not demanded and (options.format or options.columns or has_end_names(list(map(str, frame.columns)))):
        return None
    # Numbers that are held as objects are those of a matrix only if something else speaks for one.
    is_likely = demanded or len(frame) == frame.shape[1] or not _counts_from_0(frame.index)
    found = _readings(frame.apply(_as_entries, with_objects=is_likely))
    # An index of words holds the names. Any other may be idle, or left over from a filter.
    has_certain_names = not pd.api.types.is_integer_dtype(frame.index)
    return chosen_matrix(found, _grid(frame), options, has_certain_names, notes)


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


def _counts_from_0(axis: pd.Index) -> bool:
    return isinstance(axis, pd.RangeIndex) and axis.equals(pd.RangeIndex(len(axis)))


def _readings(frame: pd.DataFrame) -> list[Matrix]:
    """As `matrices.readings`. The names of the rows may be the index, or the first column.

    An axis that counts 0, 1, 2, … has no names, unless the other axis has those very names.
    """
    found = []
    for block in frame, frame.set_index(frame.columns[0]) if frame.columns.is_unique else frame:
        if all(map(pd.api.types.is_numeric_dtype, block.dtypes)) and block.size:
            named = Matrix(block.to_numpy(float), block.index.tolist(), block.columns.tolist())
            are_idle = _counts_from_0(block.index), _counts_from_0(frame.columns)
            if all(are_idle) or not matrices.column_order(named):
                named = Matrix(named.values, *(None if idle else x for idle, x in zip(are_idle, named[1:])))
            if block.index.is_unique or (named.columns and matrices.may_name(named.rows, len(block))):
                found.append(named)
    return found


def _grid(frame: pd.DataFrame) -> flaws.Grid | None:
    """The names of the rows are the index; or the first column, if the index merely counts from 0."""
    if not flaws.is_nearly_square(*frame.shape) or _counts_from_0(frame.columns):
        return None
    first = int(frame.index.equals(pd.RangeIndex(len(frame))))
    axes = frame.iloc[:, 0] if first else frame.index, frame.columns[first:]
    rows, columns = (["" if pd.isna(x) is True else x for x in axis.tolist()] for axis in axes)
    return flaws.Grid(rows, columns, frame.iloc[:, first:].to_numpy(object), first)
