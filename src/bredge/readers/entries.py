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
    """Cells of text as numbers; None if any is no entry. A sign such as * may fill a square's diagonal."""
    is_square = cells.ndim == 2 and len(cells) == cells.shape[1] > 1
    if is_square and len(set(cells.diagonal())) == 1 and read_entries(cells[0, :1]) is None:
        cells = np.where(np.eye(len(cells), dtype=bool), "", cells)
    codes, spellings = pd.factorize(cells.ravel())  # of which a matrix has few
    values = as_numbers(np.array([_WORDS.get(x.lower(), x) for x in spellings], object))
    return None if values is None else values[codes].reshape(cells.shape)


def without_infinities(values: np.ndarray) -> np.ndarray:
    return np.where(np.isinf(values), 0, values)


def as_evidence(values: np.ndarray) -> np.ndarray:
    """The entries by which a table is judged. In a list of edges, infinity is a capacity and not a gap.

    So it counts as 0 only where such a list would have its ends, or around a diagonal of zeros.
    """
    is_infinite = np.isinf(values)
    is_in_an_end = is_infinite[:, :2].any() and not is_infinite.all()
    are_distances = values.shape[0] == values.shape[1] and not values.diagonal().any()
    return without_infinities(values) if is_in_an_end or are_distances else values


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


def stored_edges(
    edges: np.ndarray, values: np.ndarray, n: int, first_side: int, notes: list[str]
) -> np.ndarray:
    """Which entries of a sparse matrix are edges. Only one that lists every pair needs infinity for a gap."""
    infinite = np.isinf(values)
    if infinite.any() and joins_every_pair(edges, n, first_side):
        cause = f"every pair has an entry, and the {infinite.sum():,} infinite ones were read as no edge"
        notes.append(Doubt(f"{cause}; set those to 0, or to 1 if they are edges"))
        return ~infinite
    if infinite.any():
        notes.append(f"{infinite.sum():,} infinite entries were read as edges; delete any that are none")
    return np.ones(len(values), bool)


def on_every_pair(edges: np.ndarray, values: np.ndarray, n: int, first_side: int = 0) -> list[str]:
    """If a weighted matrix leaves no pair out, some values were probably meant to. Each edge has one."""
    if not joins_every_pair(edges, n, first_side):
        return []
    entries = pd.DataFrame({"pair": pair_keys(edges, n, ordered=False), "value": values})
    weights = entries[edges[:, 0] != edges[:, 1]].drop_duplicates().value
    if (weights == 1).all() or weights.isna().all():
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
