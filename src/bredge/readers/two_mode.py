"""Which first row and column of a two-mode matrix are names. Its shape cannot tell, as it may have any."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bredge.graphs.draft import Doubt
from bredge.readers.entries import read_entries
from bredge.readers.labels import as_numbers, is_whole
from bredge.readers.matrices import Matrix

FEWEST = 4  # distinct numbers, for a row to look like names though it repeats one


def settle(found: list[Matrix], header: bool | None, notes: list[str]) -> Matrix:
    """Of the readings that were `found`, the one with the most entries. Any other is a doubt."""
    credible = [x for x in found if _may_be_names(x.rows) and _may_be_names(x.columns)] or found
    chosen = max(credible, key=lambda x: x.values.size)
    height, width = chosen.values.shape
    if any(x.values.shape[1] != width for x in credible):
        advice = "if it names the rows, leave the cell above it blank, or make it the index"
        notes.append(Doubt(f"the first column has distinct numbers, and was read as entries; {advice}"))
    if any(x.values.shape[0] != height for x in credible):
        advice = "set the header option to say whether it names the columns"
        notes.append(Doubt(f"the first row has distinct numbers, and was read as entries; {advice}"))
    if chosen.columns is None and header is None and (twice := _repeated_name(chosen.values)):
        advice = "set the header option to say whether it names the columns"
        notes.append(Doubt(f"the first row has distinct numbers but for {twice} twice; {advice}"))
    if chosen.rows is None and (twice := _repeated_name(chosen.values.T)):
        advice = "if it names the rows, give each a number of its own"
        notes.append(Doubt(f"the first column has distinct numbers but for {twice} twice; {advice}"))
    return chosen


def _repeated_name(values: np.ndarray) -> str:
    """If the first row is of whole numbers unlike the others, of which a few stand twice: one of those."""
    numbers, counts = np.unique(values[0], return_counts=True)
    repeats, commonest = len(values[0]) - len(numbers), numbers[counts.argmax()]
    if not (0 < repeats <= max(1, len(numbers) // 5) and commonest and is_whole(numbers)):
        return ""
    is_new = ~np.isin(numbers, values[1:])
    is_square_below = len(values) == values.shape[1] + 1
    is_unlike = is_new.any() if is_square_below else len(numbers) >= FEWEST and is_new.mean() > 0.5
    return f"{commonest:.0f}" if is_unlike else ""


def _may_be_names(names: Sequence[Any] | None) -> bool:
    """Words may, and numbers. True and false are entries."""
    cells = np.array([str(x) for x in names or ()], object)
    return read_entries(cells) is None or as_numbers(cells) is not None
