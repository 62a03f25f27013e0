"""What a reading leaves out that could change the network: a list of nodes, or a column of 0 and 1."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from bredge.graphs.draft import Doubt, Draft, pair_keys
from bredge.readers.ends import WIDEST, Columns, Pair
from bredge.readers.separator import separated

NODE_LIST = re.compile(r"(?i)(nodes|vertices|node ?list)(\.|$)")
NEARLY_ALL = 0.9  # of the pairs; a survey misses a few
FEWEST_NODES = 4  # fewer are often all joined
MANY_ZEROS = 1 / 3
_ANSWERS = {"true": 1, "false": 0, "yes": 1, "no": 0}


def on_node_lists(lists: dict[str, bytes], labels: np.ndarray) -> list[str]:
    """Notes on the lists of nodes in an archive or a workbook, if they hold further nodes."""
    known = {re.sub("^(left|right):", "", str(label)) for label in labels.tolist()} if lists else set()
    loss = "was not read, and seems to list nodes that no edge names; they are missing from the network"
    return [Doubt(f"{name} {loss}") for name, data in lists.items() if _has_others(data, known)]


def _has_others(data: bytes, known: set[str]) -> bool:
    """Unless some column holds known nodes only, below what may be its heading."""
    try:
        text = separated(data.decode("utf-8-sig", "replace").replace("\r", "").encode() + b"\n", None)
        rows = [row.fields for row in text.rows() if not row.is_marked]
    except ValueError:
        return True
    if len(rows) > len(known) + 1:
        return True
    for first, *column in zip(*rows):
        has_heading = not (first.isdecimal() and first not in known)
        if has_heading and known.issuperset(column):
            return False
    return bool(rows)


def on_all_pairs(table: Columns, names: Sequence[str], ends: Pair, draft: Draft) -> Iterator[Doubt]:
    """If the rows are every pair of nodes and a column says which are edges: what to tell the user."""
    if table.width == 2 or not _has_every_pair(draft):
        return
    is_loop = draft.edges[:, 0] == draft.edges[:, 1]
    for j in (x for x in range(min(table.width, WIDEST)) if x not in ends):
        if test := _marks_edges(table.frame.iloc[:, j][~is_loop]):
            is_named = j < len(names) and names[j]
            name, column = (repr(names[j]), f"[{names[j]!r}]") if is_named else (j, f".iloc[:, {j}]")
            yield Doubt(
                f"every pair of nodes was read as an edge. If a zero or a no in the column {name} means no "
                f"edge, `table[table{column}{test}]` in pandas keeps the real ones; save that, or pass it to "
                "as_network"
            )
            return


def _has_every_pair(draft: Draft) -> bool:
    """Of all the nodes; or, if the two columns share none, of one node from each."""
    n, rows = len(draft.labels), len(draft.edges)
    left, right = (np.count_nonzero(np.bincount(end)) for end in draft.edges.T)
    is_two_mode = left + right == n
    possible = left * right if is_two_mode else n * (n - 1) // 2
    if n < FEWEST_NODES or (is_two_mode and min(left, right) == 1) or rows < NEARLY_ALL * possible:
        return False
    edges = draft.edges[draft.edges[:, 0] != draft.edges[:, 1]]
    return len(pd.unique(pair_keys(edges, n, ordered=False))) >= NEARLY_ALL * possible


def _marks_edges(column: pd.Series) -> str:
    """The test in pandas that picks the edges, if the column holds yes and no, or 0 for many of the pairs."""
    words = column.astype(str).str.casefold()
    values = pd.to_numeric(words.map(lambda word: _ANSWERS.get(word, word)), errors="coerce").dropna()
    zeros = int((values == 0).sum())
    if len(values) < NEARLY_ALL * len(column) or zeros in (0, len(values)) or (values < 0).any():
        return ""
    if not values.isin((0, 1)).all() and zeros < MANY_ZEROS * len(values):
        return ""
    return ".str.lower() == 'yes'" if (words == "yes").any() else " > 0"
