"""Which entries of a matrix are edges. Tables of distances mark a missing edge with a value."""

import numpy as np
import pandas as pd

from bredge.graphs.draft import Doubt, pair_keys
from bredge.readers.labels import as_numbers

# The spellings that `float` does not know. It reads inf and infinity, in any case and with either sign.
INFINITIES = [
    sign + word for sign in ("", "+", "-", "−") for word in ("∞", "1.#inf", "1.#inf00", ".inf", "inf")
]
_WORDS = {"": "0", "-": "0", "false": "0", "true": "1", "na": "nan"} | dict.fromkeys(INFINITIES, "inf")
FEWEST_PAIRS = 3  # for it to be worth a word that all are joined


def read_entries(cells: np.ndarray) -> np.ndarray | None:
    """Cells of text as numbers, with 0 for no edge; None if any is no entry."""
    values = as_numbers(np.array([_WORDS.get(x.lower(), x) for x in cells.ravel()], object))
    return None if values is None else without_infinities(values).reshape(cells.shape)


def without_infinities(values: np.ndarray) -> np.ndarray:
    return np.where(np.isinf(values), 0, values)


def is_no_edge(cell: str) -> bool:
    """A quick look, for tables that may well be something else."""
    return not cell.strip("0.e+") or cell.lower().removesuffix("inity") in INFINITIES


def joins_every_pair(edges: np.ndarray, n: int, first_side: int = 0) -> bool:
    """Of n nodes; or, if `first_side` of them are of one kind, of one node from each side."""
    pairs = first_side * (n - first_side) if first_side else n * (n - 1) // 2
    if not FEWEST_PAIRS <= pairs <= len(edges):
        return False
    links = edges[edges[:, 0] != edges[:, 1]]
    return len(pd.unique(pair_keys(links, n, ordered=False))) == pairs


def on_every_pair(edges: np.ndarray, values: np.ndarray, n: int, first_side: int = 0) -> list[str]:
    """If a weighted matrix leaves no pair out, some values were probably meant to. Each edge has one."""
    if not joins_every_pair(edges, n, first_side):
        return []
    entries = pd.DataFrame({"pair": pair_keys(edges, n, ordered=False), "value": values})
    weights = entries[edges[:, 0] != edges[:, 1]].drop_duplicates().value
    if (weights == 1).all():
        return []
    counts = weights.value_counts()
    middle = np.median(np.abs(counts.index))
    advice = f"a threshold of your choice, as in `m[abs(m) < {middle:.3g}] = 0`, drops the weak ones"
    if counts.iloc[0] > 1:
        value = str(counts.index[0]).removesuffix(".0")
        advice = (
            f"`m[m == {value}] = 0` removes the {counts.iloc[0]:,} pairs that have its commonest value, "
            f"{value}, if that means no edge; or {advice}"
        )
    return [
        Doubt(
            "the matrix joins every pair of nodes, since only 0 and infinity are read as no edge. With it as "
            f"m in pandas or NumPy, {advice}. Then save m, or pass it to as_network"
        )
    ]
