"""Which first row and column of a two-mode matrix are names. Its shape cannot tell, as it may have any."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bredge.graphs.draft import Doubt
from bredge.readers.entries import read_entries
from bredge.readers.labels import as_numbers, is_whole
from bredge.readers.matrices import Matrix


def settle(
    guess: Matrix, found: list[Matrix], header: bool | None, bipartite: bool | None, notes: list[str]
) -> Matrix:
    """Of the readings that were `found`, the one to take. If others are as credible, a note says so.

    The `guess` was made by shape, and stands unless the user has said that the matrix is two-mode.
    """
    height, width = guess.values.shape
    if height == width and not bipartite:
        return guess
    credible = [x for x in found if _may_be_names(x.rows, x) and (header or _may_be_names(x.columns, x))]
    possible = [x for x in found if all(_may_be_names(a, x) or _is_a_scale(a) for a in (x.rows, x.columns))]
    has_numbers_for_names = as_numbers(_cells(guess.rows or [])) is not None
    rivals = credible + possible + [guess] * has_numbers_for_names
    if bipartite and credible and not any(x is guess for x in credible):
        guess = max(credible, key=lambda x: x.values.size)
        height, width = guess.values.shape

    widths, heights = ({x.values.shape[axis] for x in rivals} for axis in (1, 0))
    if widths - {width}:
        taken = "entries" if width >= max(widths) else "the names of the rows"
        advice = "to leave no doubt, give each row a name that is not a number"
        notes.append(Doubt(f"the first column has distinct numbers, and was read as {taken}; {advice}"))
    if heights - {height}:
        taken = "entries" if height >= max(heights) else "the names of the columns"
        advice = "give each column a name that is not a number" if header else "set the header option"
        notes.append(
            Doubt(f"the first row has distinct numbers, and was read as {taken}; if not so, {advice}")
        )
    return guess


def _cells(names: Sequence[Any]) -> np.ndarray:
    return np.array([str(x) for x in names], object)


def _may_be_names(names: Sequence[Any] | None, matrix: Matrix) -> bool:
    """Words may, and whole numbers; fractions only beside whole entries. True and false are entries."""
    if names is None or read_entries(_cells(names)) is None:
        return True
    numbers, entries = as_numbers(_cells(names)), matrix.values
    return numbers is not None and (is_whole(numbers) or is_whole(entries[np.isfinite(entries)]))


def _is_a_scale(names: Sequence[Any] | None) -> bool:
    """Whether they are three or more numbers in order, as are depths or wavelengths."""
    x = as_numbers(_cells(names or []))
    return x is not None and len(x) > 2 and bool((x[1:] > x[:-1]).all() or (x[1:] < x[:-1]).all())
