"""One check on a guessed reading of a table, whichever rule produced it: does it account for the table?"""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from bredge.graphs.draft import Doubt, Draft, pair_keys
from bredge.readers.ends import CERTAIN, LIKELY, SHARED, Columns, Pair, name_two_kinds, named_pairs
from bredge.readers.left_out import on_all_pairs
from bredge.readers.matrices import AS_MATRIX
from bredge.readers.options import Options

HANDFUL = 10  # of nodes
LOOKED_AT = 300  # columns
COLLAPSED, BELIEVABLE = 0.75, 0.95  # edges for each row
AS_NEIGHBOURS = "If rows list neighbours, set the format option to adjlist, with the header option if need be"
TWO_LONG_ROWS = "there are two long rows; if they hold the two ends of each edge, transpose them"


def audit(table: Columns, names: Sequence[str], ends: Pair, draft: Draft, options: Options) -> None:
    """Add to the draft's notes. Columns that the user chose, or the only two, are not in doubt."""
    draft.notes += on_all_pairs(table, names, ends, draft)
    if options.columns is None and table.width > 2:
        draft.notes += _on_the_guess(table, names, ends, draft, options)
    if options.bipartite is None:
        draft.notes += _on_two_kinds(names, ends, draft)


def _on_the_guess(
    table: Columns, names: Sequence[str], ends: Pair, draft: Draft, options: Options
) -> list[str]:
    if table.rows == 2 and table.width > 4 and not names:
        raise ValueError(TWO_LONG_ROWS)
    is_certain, is_hinted = (ends in dict(named_pairs(names, words)) for words in (CERTAIN, LIKELY))
    signs = list(_of_another_pair(table, names, ends, draft))
    if not is_certain and options.format != "edgelist":  # either shows that the rows are edges
        signs += _of_a_matrix(table, names, ends, draft, is_hinted)
    if not is_certain and not is_hinted:
        signs += _of_other_columns(table, names, ends, draft)
    said = f"read as {draft.read_as}, {'. Also, '.join(signs)}"
    return [Doubt(f"{said}. The columns are: {table.show(names)}")] if signs else []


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
        nodes = table.nodes(i, j)
        is_collapsed = edges <= COLLAPSED * table.rows or len(draft.labels) <= HANDFUL
        # A bus lies in one region, but a port belongs to many hosts.
        is_finer = is_collapsed and table.determines(i, ends[0]) and table.determines(j, ends[1])
        if is_finer and nodes >= 2 * len(draft.labels):
            yield (
                f"{table.rows:,} rows make {edges:,} edges among {len(draft.labels):,} nodes, while "
                f"{names[i]!r} and {names[j]!r} would name {nodes:,}. Set the columns option to say which"
            )


def _of_a_matrix(
    table: Columns, names: Sequence[str], ends: Pair, draft: Draft, is_hinted: bool
) -> Iterator[str]:
    """Two columns of a matrix make a few nodes, with loops and repeats, and leave like numbers unused."""
    rows, columns = table.rows, range(min(table.width, LOOKED_AT))
    unused = [j for j in columns[1:] if j not in ends and table.is_numeric(j)]
    are_weights = any(map(table.is_measurement, unused)) or (unused and not any(map(table.is_whole, unused)))
    if are_weights and not any(map(table.is_measurement, ends)):
        return
    is_loop = table.frame.iloc[:, ends[0]].to_numpy() == table.frame.iloc[:, ends[1]].to_numpy()
    edges = len(pd.unique(pair_keys(draft.edges[~is_loop], len(draft.labels), ordered=True)))
    is_small = table.nodes(*ends) <= HANDFUL
    is_collapsed = rows > 3 and rows >= 2 * edges and (is_small or 5 * is_loop.sum() >= rows)

    is_block = sum(map(table.is_numeric, columns)) >= 3 and all(map(table.is_numeric, columns[2:]))
    is_wide = len(unused) >= 3
    naming = [j for j in (0, 1) if len(table.labels(j)) == rows > 1]
    has_row_names = any(len(unused) > 1 or not table.is_numeric(j) for j in naming)
    has_row_names |= not pd.api.types.is_integer_dtype(table.frame.index)
    has_like_names = len({_stem(name) for name in names[ends[0] :]}) == 1  # such as c0, c1, c2
    is_odd = is_small and not is_hinted and (edges < rows or has_like_names)
    is_believable = edges > BELIEVABLE * rows and "NA" not in draft.labels[:HANDFUL].tolist()
    is_a_named_list = is_hinted and is_believable and not (has_row_names and is_wide)
    if is_collapsed or (is_block and (has_row_names or is_wide or is_odd) and not is_a_named_list):
        yield f"{rows:,} rows make {edges:,} edges, and the other columns are left unused. {AS_MATRIX}"


def _stem(name: str) -> str:
    return re.sub(r"\d", "", name)


def _of_other_columns(table: Columns, names: Sequence[str], ends: Pair, draft: Draft) -> Iterator[str]:
    """One column may merely name or describe the other, while the partner stands in a third."""
    stems = list(map(_stem, names))
    is_one_of_many = max(ends) < len(names) and stems[ends[1]] in stems[ends[1] + 1 :]
    if is_one_of_many and stems[0] not in ("", stems[ends[1]]):  # as in id, friend1, friend2, friend3
        yield f"it leaves others like {names[ends[1]]!r} unused. {AS_NEIGHBOURS}, or the columns option"
    if table.rows <= 3:
        return
    words = [j for j in range(min(table.width, LOOKED_AT)) if j not in ends and not table.is_numeric(j)]
    fewer, more = sorted(len(table.labels(j)) for j in ends)
    are_stars = fewer + more == len(draft.labels) and _distinct_edges(draft) == more
    if are_stars and (fewer > 1 or words):
        yield "one column merely names or describes the other. If so, set the columns option"
    if any(table.sharing(j, end) > SHARED for j in words for end in ends):
        yield f"it leaves a column of nodes unused. {AS_NEIGHBOURS}; if not, set the columns option"


def _on_two_kinds(names: Sequence[str], ends: Pair, draft: Draft) -> list[str]:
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
    advice = "set the bipartite option to say whether they are to be kept apart"
    return [Doubt(f"{kinds}, but a number that stands in both was read as one node; {advice}")]
