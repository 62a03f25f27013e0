"""What a reading leaves out that could change the network: a list of nodes, or a mark for "no edge"."""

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
FAR_BEYOND = 10  # times the next value, as 99999 is beyond any real distance
_HEADINGS = "vertex", "node", "id", "name", "label"
_BLANKS = "", "na", "nan", "none", "<na>"


def on_node_lists(lists: dict[str, bytes], labels: np.ndarray) -> list[str]:
    """Notes on the lists of nodes in an archive or a workbook, if they hold further nodes."""
    known = {re.sub("^(left|right):", "", str(label)) for label in labels.tolist()} if lists else set()
    loss = "was not read, and seems to list nodes that no edge names; to keep them, save all as GraphML"
    return [Doubt(f"{name} {loss}") for name, data in lists.items() if _has_others(data, known)]


def _has_others(data: bytes, known: set[str]) -> bool:
    """Unless some column holds known nodes only, below what may be its heading."""
    try:
        text = separated(data.decode("utf-8-sig", "replace").replace("\r", "").encode() + b"\n", None)
        rows = [row.fields for row in text.rows() if not row.is_marked]
    except ValueError:
        return True
    if len(rows) > 1 and not rows[0][0] and rows[1][0].casefold() in _HEADINGS:  # below titles, as in NodeXL
        del rows[0]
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
        if (mark := _mark_for_no_edge(table.frame.iloc[:, j][~is_loop])) is not None:
            is_named = j < len(names) and names[j]
            name, column = (repr(names[j]), f"[{names[j]!r}]") if is_named else (j, f".iloc[:, {j}]")
            test = f" != {mark}" if mark else ".notna()"
            yield Doubt(
                f"every pair of nodes was read as an edge. If {'zero' if mark == '0' else mark or 'a blank'} "
                f"in the column {name} means no edge, `table[table{column}{test}]` in pandas keeps the real "
                "ones; save that, or pass it to as_network"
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


def _mark_for_no_edge(column: pd.Series) -> str | None:
    """As Python would write it, if one value stands apart: a no, a blank, or a number beyond all others."""
    words = pd.Series(column.unique(), dtype=object)
    folded = words.map(str).str.casefold()
    if len(words) < 2:
        return None
    if (is_no := folded.isin(["no", "false"])).any():
        return "False" if folded[is_no].iloc[0] == "false" else repr(words[is_no].iloc[0])
    values = pd.to_numeric(folded, errors="coerce").dropna().sort_values()
    if (is_blank := folded.isin(_BLANKS)).any() and len(values) == np.sum(~is_blank) > 0:
        return ""
    if len(values) < max(len(words), 2):
        return None
    lowest, second, *_ = values
    *_, second_highest, highest = values
    if lowest <= 0 < second or lowest < 0 == second:
        return f"{lowest:g}"
    if highest > FAR_BEYOND * second_highest > 0:
        return "float('inf')" if np.isinf(highest) else str(highest).removesuffix(".0")
    return None
