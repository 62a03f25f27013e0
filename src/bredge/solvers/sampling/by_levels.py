"""Count cuts for every p in one pass over each sample.

Only changes are recorded, in arrays with one row for each level and one more for "never". Their
running sum over the levels counts the realisations in which a statement holds.

A level is a position among the sorted values of p. The arrays of one sample hold:

    node_level, edge_level   the level from which each node or edge is kept
    ends, start, place       the edges sorted by level; where each level starts; where each edge went
    joined                   for each sorted edge, the level at which its ends were connected, or IN_FOREST
    lone                     for each level, the single node that would count as the largest component
    largest, extent          for each level, the root of the largest component, and its size
    looped                   for each node, the level from which the edge to its parent lies on a loop
"""

from collections.abc import Iterable

import numpy as np

from bredge._jit import kernel
from bredge._lanes import AHEAD, prefetch, side_by_side
from bredge._random import stream
from bredge.graphs.arcs import starts
from bredge.solvers.sampling.blocks import Rooted, merge_blocks, root_forest
from bredge.solvers.sampling.estimates import GROUPS, Counts, Plan, empty_counts
from bredge.solvers.sampling.forest import (
    STILL_A_ROOT,
    Components,
    Merges,
    best_lone_nodes,
    follow_largest,
    grow,
    line_up,
)
from bredge.solvers.sampling.levels import draw_levels, guide_table, sort_edges


def count_by_levels(plan: Plan, samples: Iterable[int]) -> Counts:
    changes = empty_counts(plan, len(plan.p) + 1)
    guide = guide_table(plan.p)
    for sample in samples:
        key = stream(plan.seed, sample)
        totals = np.zeros((4, len(plan.p) + 1), np.int64)  # the changes of this sample's; the last is spare
        node_level = np.zeros(plan.n, np.int32)
        edge_level = np.empty(len(plan.edges), np.int32)
        draw_levels(key, plan.p, guide, node_level if plan.site else edge_level)
        if plan.site:
            edge_level = np.maximum(*node_level.take(plan.edges.T))
            _count(node_level, changes["nodes"].ravel(), totals[3])
            _count(edge_level, changes["edges"].ravel(), totals[3])
        looped = _record(plan, node_level, edge_level, key, changes, totals)
        # In site percolation, an edge counts only once both its ends are kept.
        _count(np.maximum(looped, edge_level) if plan.site else looped, changes["looped"].ravel(), totals[2])
        changes["totals"][:, sample % GROUPS] += totals[:3].T
    for table in changes.values():
        for level in range(1, len(plan.p)):
            table[level] += table[level - 1]
    return {name: table[:-1] for name, table in changes.items()}


def _record(
    plan: Plan,
    node_level: np.ndarray,
    edge_level: np.ndarray,
    key: np.uint64,
    changes: Counts,
    totals: np.ndarray,
) -> np.ndarray:
    """Record the changes of g and a. Returns the level from which each edge is no bredge."""
    n, m, never = plan.n, len(plan.edges), len(plan.p)
    start = starts(np.bincount(edge_level, minlength=never + 1))
    ends, place = np.empty(2 * m, np.uint32), np.empty(m, np.uint32)  # unsigned indices spare kernels a check
    sort_edges(plan.edges.ravel(), edge_level, start.copy(), ends, place)

    joined = np.empty(m, np.int32)
    in_forest = _record_giant(start, ends, node_level, key, joined, changes["giant"], totals[0])

    kept, never_kept = np.split(in_forest, [np.searchsorted(in_forest, np.uint32(start[never]))])
    forest, looped = Rooted(*side_by_side(n)), np.full(n, never, np.int32)
    root_forest(ends, kept, forest, np.zeros(n + AHEAD, np.uint32))
    names, changed = np.empty_like(kept), np.empty(4 * n + 1, np.int32)
    merge_blocks(start, ends, joined, forest, names, looped, changed, changes["articulation"], totals[1])
    joined[kept], joined[never_kept] = looped.take(names), never
    return joined.take(place)


def _record_giant(
    start: np.ndarray,
    ends: np.ndarray,
    node_level: np.ndarray,
    key: np.uint64,
    joined: np.ndarray,
    giant: np.ndarray,
    total: np.ndarray,
) -> np.ndarray:
    """Grow the spanning forest, and return its edges."""
    n, levels = len(node_level), len(giant)
    lone, largest, extent = np.full((3, levels), -1, np.int32)
    best_lone_nodes(node_level, key, np.zeros(levels, np.int64), lone)
    components, rows = Components(*side_by_side(n)), np.empty((len(Merges._fields), n), np.uint32)
    components.parent[:] = components.lowest[:] = np.arange(n, dtype=np.uint32)
    components.since[:], components.size[:] = STILL_A_ROOT, 1
    count = grow(start, ends, lone, key, components, Merges(*rows), joined, largest, extent)
    merges = Merges(*rows[:, :count])
    position, members = np.empty((2, n), np.uint32)
    line_up(components, merges, position, members)
    follow_largest(position.take(largest), extent, members, giant)
    total += np.diff(extent, prepend=0)
    return merges.edge


@kernel
def _count(level: np.ndarray, table: np.ndarray, total: np.ndarray) -> None:
    """Add one to each column of a flattened table, in the row of its level."""
    m = level.size
    for i in range(m):
        if i + AHEAD < m:
            prefetch(table, np.int64(level[i + AHEAD]) * m + i + AHEAD)
        table[np.int64(level[i]) * m + i] += 1
        total[level[i]] += 1
