"""Count cuts for every p in one pass over each sample.

Only changes are recorded, in arrays with one row for each level and one more for "never". Their
running sum over the levels counts the realisations in which a statement holds.

A level is a position among the sorted values of p. The arrays of one sample hold:

    node_level, edge_level   the level from which each node or edge is kept
    ends, start, place       the edges sorted by level; where each level starts; where each edge went
    joined                   for each sorted edge, the level at which its ends were connected, or IN_FOREST
    hung_under, since        for each node, the root that it was hung under in a merge, and at which level
    absorbed                 the roots in the order in which they were hung
    lone                     for each level, the single node that would count as the largest component
    parent, height           the spanning forest, rooted; a parent is higher than its children
    looped                   for each node, the level from which the edge to its parent lies on a loop
"""

from collections.abc import Iterable

import numpy as np

from bredge._jit import kernel
from bredge._lanes import AHEAD, prefetch
from bredge._random import stream
from bredge.graphs.arcs import inverse, starts
from bredge.graphs.trees import peel
from bredge.solvers.sampling.blocks import merge_blocks
from bredge.solvers.sampling.estimates import GROUPS, Counts, Plan, empty_counts
from bredge.solvers.sampling.forest import IN_FOREST, STILL_A_ROOT, best_lone_nodes, follow_largest, grow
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

    def each_node(value: int) -> np.ndarray:
        return np.full(n, value, np.int32)

    def own_numbers() -> np.ndarray:
        """Entry i is i: each node starts as its own root, block or list."""
        return np.arange(n, dtype=np.uint32)  # unsigned indices spare kernels a check for negative ones

    start = starts(np.bincount(edge_level, minlength=never + 1))
    ends, place = np.empty(2 * m, np.uint32), np.empty(m, np.uint32)
    sort_edges(plan.edges.ravel(), edge_level, start.copy(), ends, place)

    hung_under, since, absorbed = own_numbers(), each_node(STILL_A_ROOT), own_numbers()
    joined = np.empty(m, np.int32)
    grow(start, ends, hung_under, since, each_node(1), joined, absorbed)
    forest = np.flatnonzero(joined == IN_FOREST)

    lone = np.full(never + 1, -1, np.int32)
    best_lone_nodes(node_level, key, np.zeros(never + 1, np.int64), lone)
    size, lowest, following, last = each_node(1), own_numbers(), own_numbers(), own_numbers()
    components = size, lowest, following, last
    merges = absorbed[: len(forest)], hung_under, since
    follow_largest(*merges, lone, key, *components, changes["giant"], totals[0])

    # Plucking leaves roots the forest: the last arc of each node leads to its parent.
    tail = ends.reshape(m, 2).take(forest, axis=0).ravel().view(np.int32)
    leaves, _, to_parent = peel(n, tail)
    to_parent = to_parent.take(leaves)
    parent, height = own_numbers(), inverse(leaves, n)
    parent[leaves] = tail.take(to_parent ^ 1)
    height[height < 0] = n

    looped = each_node(never)
    changed = np.empty(4 * n + 1, np.int32)
    block, blocks_at = own_numbers(), each_node(0)
    blocks = block, blocks_at, looped
    merge_blocks(start, ends, joined, parent, height, *blocks, changed, changes["articulation"], totals[1])
    joined[forest.take(to_parent >> 1)] = looped.take(leaves)
    return joined.take(place)


@kernel
def _count(level: np.ndarray, table: np.ndarray, total: np.ndarray) -> None:
    """Add one to each column of a flattened table, in the row of its level."""
    m = level.size
    for i in range(m):
        if i + AHEAD < m:
            prefetch(table, np.int64(level[i + AHEAD]) * m + i + AHEAD)
        table[np.int64(level[i]) * m + i] += 1
        total[level[i]] += 1
