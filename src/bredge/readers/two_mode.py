"""Which first row and column of a two-mode matrix are names. Its shape cannot tell, as it may have any."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bredge.graphs.draft import Doubt
from bredge.readers.entries import read_entries
from bredge.readers.labels import as_numbers
from bredge.readers.matrices import Matrix


def settle(found: list[Matrix], notes: list[str]) -> Matrix:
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
    return chosen


def _may_be_names(names: Sequence[Any] | None) -> bool:
    """Words may, and numbers. True and false are entries."""
    cells = np.array([str(x) for x in names or ()], object)
    return read_entries(cells) is None or as_numbers(cells) is not None
