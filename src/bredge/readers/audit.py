"""One check on a guessed reading of a table, whichever rule produced it: does it account for the table?

A sign that it does not becomes a warning. We refuse only a matrix, and a table of one thing's properties.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from bredge.graphs.draft import Doubt, Draft, pair_keys
from bredge.readers.ends import CERTAIN, LIKELY, SHARED, Columns, Pair, name_two_kinds, named_pairs
from bredge.readers.left_out import on_all_pairs

HANDFUL = 10  # of nodes
LOOKED_AT = 300  # columns
COLLAPSED = 0.75  # edges for each row
AS_MATRIX = "If it is a matrix, set the format option to matrix; or set the columns option"
AS_NEIGHBOURS = "If rows list neighbours, set the format option to adjlist, with the header option if need be"
TWO_LONG_ROWS = "there are two long rows; if they hold the two ends of each edge, transpose them"


def audit(table: Columns, names: Sequence[str], ends: Pair, draft: Draft, is_guessed: bool) -> None:
    """Add to the draft's notes. Columns that the user chose are never refused."""
    draft.notes += on_all_pairs(table, names, ends, draft)
    if not is_guessed:
        return
    if table.rows == 2 and table.width > 4 and not names:
        raise ValueError(TWO_LONG_ROWS)
    try:
        signs = list(_signs(table, names, ends, draft))
    except ValueError as error:
        raise ValueError(f"read as {draft.read_as}, {error}. The columns are: {table.show(names)}") from None
    draft.notes += [Doubt(f"read as {draft.read_as}, {sign}") for sign in signs[:1]]


def _signs(table: Columns, names: Sequence[str], ends: Pair, draft: Draft) -> Iterator[str]:
    is_certain, is_hinted = (ends in dict(named_pairs(names, words)) for words in (CERTAIN, LIKELY))
    if table.width == 2:  # nothing was guessed but the layout
        if not is_certain and len(draft.labels) == 2 * table.rows > 6:
            yield "no two edges share a node; if they should, set the columns option"
        return
    yield from _of_another_pair(table, names, ends, draft)
    if not is_certain:  # such names do show that the rows are edges
        yield from _of_a_matrix(table, ends, draft, is_hinted)
        yield from _of_neighbours(table, names, ends) if is_hinted else _of_other_columns(table, ends, draft)


def _unless(cannot_be_right: bool, sign: str) -> str:
    if cannot_be_right:
        raise ValueError(sign)
    return sign


def _distinct_edges(draft: Draft) -> int:
    edges = draft.edges[draft.edges[:, 0] != draft.edges[:, 1]]
    return len(pd.unique(pair_keys(edges, len(draft.labels), ordered=True)))


def _of_another_pair(table: Columns, names: Sequence[str], ends: Pair, draft: Draft) -> Iterator[str]:
    """from_region and to_region collapse into a few nodes, where from_bus and to_bus would not."""
    rivals = [pair for pair, _ in named_pairs(names, CERTAIN + LIKELY)]
    rivals += [(0, 1)] if names and 0 not in ends and table.sharing(0, 1) > SHARED else []
    for i, j in rivals:
        if {i, j} & set(ends) or max(i, j) >= table.width or table.is_measurement(i) or table.holds_dates(i):
            continue
        edges = _distinct_edges(draft)
        nodes = len(table.labels(i).union(table.labels(j), sort=False))
        is_collapsed = edges <= COLLAPSED * table.rows or len(draft.labels) <= HANDFUL
        if is_collapsed and nodes >= 2 * len(draft.labels):
            yield (
                f"{table.rows:,} rows make {edges:,} edges among {len(draft.labels):,} nodes, while "
                f"{names[i]!r} and {names[j]!r} would name {nodes:,}. Set the columns option to say which"
            )


def _of_a_matrix(table: Columns, ends: Pair, draft: Draft, is_hinted: bool) -> Iterator[str]:
    """Two columns of a matrix make a few nodes, full of loops and repeats, and leave the rest unused."""
    u, v = draft.edges.T
    rows, nodes = table.rows, len(draft.labels)
    columns = range(min(table.width, LOOKED_AT))
    numeric = [j for j in columns if table.is_numeric(j)]
    is_block = len(numeric) >= 3 and all(map(table.is_numeric, columns[2:]))
    if not is_block and nodes > HANDFUL:
        return
    edges = _distinct_edges(draft)
    is_one_loop = 5 * np.bincount(u[u == v], minlength=1).max() >= rows  # such as 0 – 0
    if rows > 3 and rows >= 2 * edges and (nodes <= HANDFUL or is_one_loop):
        sign = f"{rows:,} rows collapse into {edges:,} edges among {nodes:,} nodes. {AS_MATRIX}"
        yield _unless(is_block and (nodes <= 2 or is_one_loop), sign)

    unused = [j for j in numeric if j not in ends and not (j == 0 and table.counts_rows(0))]
    is_uniform = any(map(table.is_measurement, ends)) or not any(map(table.is_measurement, unused))
    has_row_names = any(not table.is_numeric(j) and len(table.labels(j)) == rows > 1 for j in (0, 1))
    is_believable = edges > 0.95 * rows and "NA" not in draft.labels[:HANDFUL].tolist()
    is_wide = len(unused) >= 3
    is_named_list = is_hinted and is_believable and not (has_row_names and is_wide)
    if is_block and is_uniform and (has_row_names or is_wide) and not is_named_list:
        is_short = rows <= 2 * table.width
        looks_like_a_matrix = [has_row_names, is_short, not is_believable]
        sign = f"it leaves a block of numbers unused. {AS_MATRIX}"
        yield _unless(looks_like_a_matrix.count(True) >= 2, sign)


def _of_neighbours(table: Columns, names: Sequence[str], ends: Pair) -> Iterator[str]:
    """friend1 and friend2 are no ends if friend3 follows, and all three name those in the first column."""
    third = ends[1] + 1
    if 0 in ends or third >= min(len(names), table.width) or names[third] != names[ends[1]].replace("2", "3"):
        return
    if len(table.labels(0)) == table.rows and table.sharing(0, third) > 0:
        yield f"it leaves {names[third]!r} unused. {AS_NEIGHBOURS}; if not, set the columns option"


def _of_other_columns(table: Columns, ends: Pair, draft: Draft) -> Iterator[str]:
    """One column may merely name or describe the other, while the partner stands in a third."""
    if table.rows <= 3:
        return
    words = [j for j in range(min(table.width, LOOKED_AT)) if j not in ends and not table.is_numeric(j)]
    fewer, more = sorted(len(table.labels(j)) for j in ends)
    are_stars = fewer + more == len(draft.labels) and _distinct_edges(draft) == more
    if are_stars and (fewer > 1 or words):
        is_constant_beside_ids = fewer == 1 and len(table.labels(ends[0])) == table.rows
        sign = "one column merely names or describes the other. If so, set the columns option"
        yield _unless(is_constant_beside_ids, sign)
    if any(table.sharing(j, end) > SHARED for j in words for end in ends):
        yield f"it leaves a column of nodes unused. {AS_NEIGHBOURS}"


def on_two_kinds(names: Sequence[str], ends: Pair, draft: Draft) -> list[str]:
    """`user_id` and `movie_id`, each numbered from 1, would be merged into one set of nodes."""
    if max(ends) >= len(names) or draft.labels.dtype == object or not name_two_kinds(names, ends):
        return []
    u, v = draft.edges.T
    left, right = (np.bincount(end, minlength=len(draft.labels)) for end in (u, v))
    loops_by_chance = left @ right / len(u)
    avoids_loops = (u != v).all() and loops_by_chance > 5
    is_ordered = (draft.labels[u] < draft.labels[v]).all() and loops_by_chance > 1
    if not loops_by_chance or avoids_loops or is_ordered:  # as only one kind would
        return []
    kinds = f"{names[ends[0]]!r} and {names[ends[1]]!r} seem to be two kinds of thing"
    advice = "to keep them apart, set the bipartite option"
    return [Doubt(f"{kinds}, but a number that stands in both was read as one node; {advice}")]
