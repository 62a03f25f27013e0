"""Adjacency matrices: how one is told from a list of edges, and its network."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from bredge._checks import require_size
from bredge.graphs.draft import Doubt, Draft
from bredge.graphs.network import label_array
from bredge.readers.entries import as_evidence, on_every_pair, read_entries, stored_edges, without_infinities
from bredge.readers.labels import as_numbers, as_written, two_sides
from bredge.readers.options import Options, ignored, on_meaningless

AS_MATRIX = (
    "For a matrix, set the format option to matrix, and the bipartite option if its rows and columns are two "
    "kinds of node. For a list, set the columns option"
)
SMALLEST = 3  # two columns are always a list of edges
GAPS = 0.2  # the share of zeros that each column of a two-mode matrix must have, for us to suspect one
SMALL = 4  # up to this size, a list of weighted edges is often square by chance


class Matrix(NamedTuple):
    values: np.ndarray
    rows: Sequence[Any] | None = None
    columns: Sequence[Any] | None = None


def readings(cells: list[list[str]], header: bool | None = None) -> list[Matrix]:
    """Each way in which these rows are a block of numbers, with or without names above and beside it.

    `header` says whether there are names above, if that is known.
    """
    has_wide_corner = header is not False and cells[0][:2] == ["", ""]
    if has_wide_corner and min(map(len, cells)) > 1:  # a number and a name before each row
        name = {row[0]: row[1] for row in cells[1:]}
        above = [name[x] for x in cells[0][2:]] if set(cells[0][2:]) == set(name) else cells[0][2:]
        cells = [["", *above], *(row[1:] for row in cells[1:])]
    width, top = max(map(len, cells)), cells[0]
    grid = np.array([row + [""] * (width - len(row)) for row in cells], object)
    found = []
    bare, labelled = (False, False), (True, True)
    likeliest = [bare, labelled] if top[0] and len(top) == width else [labelled, bare]
    for has_top, has_side in [*likeliest, (True, False), (False, True)]:
        if header not in (None, has_top):
            continue
        block = grid[int(has_top) :, int(has_side) :]
        rows = grid[int(has_top) :, 0].tolist() if has_side else None
        columns = top[-block.shape[1] :] if has_top else None  # the corner may be missing, as R writes it
        has_header = header and len(top) == block.shape[1]  # by the user's word, whatever it repeats
        if may_name(rows, block.shape[0]) and (has_header or may_name(columns, block.shape[1])):
            values = read_entries(block)
            if values is not None and values.size:
                found.append(Matrix(values, rows, columns))
    return found


def may_name(names: Sequence[Any] | None, count: int) -> bool:
    """Whether these can be the names of so many rows or columns. Two may share a word, but not a number."""
    if names is None:
        return True
    if len(names) != count or any(isinstance(x, str) and not x for x in names):
        return False
    return len(set(names)) == count or as_numbers(np.array(names, object)) is None


def repeated_names(matrix: Matrix) -> list[Any]:
    return [x for names in (matrix.rows, matrix.columns) for x, n in Counter(names or ()).items() if n > 1]


def _numbered(names: Sequence[Any] | None) -> list[Any] | None:
    """A repeated name gets (1), (2), … appended."""
    if names is None:
        return None
    total, seen, distinct = Counter(names), Counter[Any](), []
    for name in names:
        seen[name] += 1
        distinct.append(f"{name} ({seen[name]})" if total[name] > 1 else name)
    return distinct


def choose(found: list[Matrix], demanded: bool, bipartite: bool | None, notes: list[str]) -> Matrix | None:
    """The reading that is plainly a matrix; or the first, if one is `demanded`. If two-mode, we ask."""
    if not demanded:  # a list of edges repeats names as a matter of course
        found = [x for x in found if not repeated_names(x) or (x.rows and x.columns and _is_two_mode(x))]
    verdicts = [_is_adjacency(matrix) for matrix in found]
    if True in verdicts:
        return found[verdicts.index(True)]
    if demanded and not found:
        raise ValueError("a matrix must be a block of numbers, with or without names around it")
    two_mode = [matrix for matrix in found if _is_two_mode(matrix)]
    if demanded or (two_mode and bipartite):
        return found[0] if demanded else two_mode[0]
    if two_mode:
        twice = "".join(f" that has the name {x!r} more than once" for x in repeated_names(two_mode[0])[:1])
        raise ValueError(f"a matrix{twice}, or a list of edges? {AS_MATRIX}")
    if None in verdicts:
        notes.append(Doubt(f"the table is square, but was read as a list of edges. {AS_MATRIX}"))
    return None


def _is_adjacency(matrix: Matrix) -> bool | None:
    """Whether it is an adjacency matrix; None if it may be."""
    values = as_evidence(matrix.values)
    n = len(values)
    if values.shape != (n, n):
        return False
    if matrix.rows is not None and matrix.columns is not None:
        return n > 1 and column_order(matrix) is not None
    if n < SMALLEST:
        return False
    if np.isin(values, (0, 1)).all():
        return True
    signs = [not np.nan_to_num(values.diagonal()).any(), np.array_equal(values, values.T, equal_nan=True)]
    if n <= SMALL:
        return all(signs) or (None if any(signs) else False)
    return True if any(signs) or (values[:, :2] != values[:, :2].round()).any() else None


def is_square(matrix: Matrix) -> bool:
    return matrix.values.shape[0] == matrix.values.shape[1]


def has_adjacency(found: list[Matrix]) -> bool:
    return any(map(_is_adjacency, found))


def _is_two_mode(matrix: Matrix) -> bool:
    """Whether it looks like a table of who takes part in what: of 0 and 1, or with gaps in every column."""
    values = as_evidence(matrix.values)
    has_gaps = np.mean(values == 0, axis=0).min() > GAPS
    return values.shape[1] >= SMALLEST and bool(has_gaps or np.isin(values, (0, 1)).all())


def loosely(name: Any) -> str:
    """What two spellings of a name share. R turns the column name "1 a" into "X1.a"."""
    return re.sub(r"^[XV](?=\d)|\W", "", str(name)).casefold()


def column_order(matrix: Matrix) -> Sequence[int] | None:
    """For each row, the column of the same name; None if they are not the same nodes."""
    if matrix.rows is None or matrix.columns is None:
        return range(len(matrix.values)) if is_square(matrix) else None
    for key in (str, loosely) if is_square(matrix) else ():
        place = {key(name): j for j, name in enumerate(matrix.columns)}
        if len(place) == len(matrix.rows) and place.keys() == set(map(key, matrix.rows)):
            return [place[key(name)] for name in matrix.rows]
    return None


def from_dense(matrix: Matrix, options: Options, notes: list[str], from_text: bool) -> Draft:
    """Rows and columns are the same nodes, unless they differ in number or in name."""
    notes += on_meaningless(options, "a matrix")
    notes += [
        f"the name {name!r} stands more than once in the matrix; each is a node, with a number appended"
        for name in repeated_names(matrix)[:1]
    ]
    values = without_infinities(matrix.values)
    matrix = matrix._replace(rows=_numbered(matrix.rows), columns=_numbered(matrix.columns))
    order = None if options.bipartite else column_order(matrix)
    if options.bipartite is False and order is None:
        notes.append(ignored("bipartite", "a matrix with other rows than columns"))

    def labels(count: int, names: Sequence[Any] | None) -> np.ndarray:
        if names is None:
            return np.arange(count)
        return label_array(as_written(list(names)) if from_text else names)

    height, width = values.shape
    sides: tuple[np.ndarray, np.ndarray | None]
    if order is None:
        sides = labels(height, matrix.rows), labels(width, matrix.columns)
    else:
        values = values[:, order]
        np.fill_diagonal(values, np.nan_to_num(values.diagonal()))
        sides = labels(height, matrix.rows or matrix.columns), None
    i, j = np.nonzero(values)
    draft = _draft(i, j, values[i, j], *sides)
    draft.notes += notes
    return draft


def from_sparse(matrix: Any, options: Options, first: int = 0) -> Draft:
    """The network of a sparse matrix's non-zero entries, with nodes numbered from `first`."""
    from scipy import sparse

    n, columns = matrix.shape
    require_size(n if n == columns else n + columns, matrix.nnz)
    matrix = sparse.csr_array(matrix, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    entries = matrix.tocoo()
    first_side = n if options.bipartite or n != columns else 0
    notes = on_meaningless(options, "a matrix")
    pairs = np.column_stack([entries.row, entries.col + first_side])
    is_edge = stored_edges(pairs, entries.data, first_side + columns, first_side, notes)
    i, j, values = (x[is_edge] for x in (entries.row, entries.col, entries.data))
    draft = _draft(i, j, values, np.arange(n) + first, np.arange(columns) + first if first_side else None)
    draft.notes += notes
    return draft


def _draft(
    i: np.ndarray, j: np.ndarray, values: np.ndarray, rows: np.ndarray, columns: np.ndarray | None
) -> Draft:
    """From the entries in reading order. `columns` are given if they are other nodes than the rows."""
    if np.isnan(values).any():
        raise ValueError(
            "the matrix holds NaN, which is neither an edge nor the lack of one; put 0 or 1 there"
        )
    edges = np.column_stack([i, j]).astype(np.int64)
    weighted = bool((values != 1).any())
    if columns is not None:
        edges[:, 1] += len(rows)
        weights = len(edges) if weighted else 0
        notes = on_every_pair(edges, values, len(rows) + len(columns), first_side=len(rows))
        return Draft(two_sides(rows, columns), edges, None, weights, notes, "a two-mode matrix")
    notes = on_every_pair(edges, values, len(rows))
    mirror = np.lexsort((i, j))
    symmetric = np.array_equal(edges, edges[mirror, ::-1]) and np.array_equal(values, values[mirror])
    if symmetric:
        edges = edges[i <= j]
    weights = len(edges) if weighted else 0
    return Draft(rows, edges, not symmetric, weights, notes, "an adjacency matrix")
