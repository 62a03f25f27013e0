"""Loops: when an edge of the forest stops being a bredge, and when a node is an articulation point.

A block is a set of edges any two of which lie on a common loop. Each forest edge starts as a block of
its own, and an edge that closes a loop merges all the blocks along its path in the forest. A forest
edge is a bredge until the first loop runs through it. A node is an articulation point while it lies in
two or more blocks.

The forest is rooted, and each of its edges goes by the name of its lower node. Blocks are union-find
sets of such names, whose representative hangs from the top of the block.
"""

from typing import NamedTuple

import numpy as np

from bredge._jit import kernel, least
from bredge._lanes import AHEAD, prefetch
from bredge.graphs.sets import find
from bredge.solvers.sampling.forest import IN_FOREST, prefetch_ancestors

NOBODY = -1


class Rooted(NamedTuple):
    """For each node."""

    parent: np.ndarray
    height: np.ndarray  # any numbering in which a parent comes after its children
    block: np.ndarray
    blocks_at: np.ndarray  # in how many blocks it lies


@kernel
def root_forest(ends: np.ndarray, edges: np.ndarray, forest: Rooted, queue: np.ndarray) -> None:
    """Pluck leaves. A node keeps the XOR of its neighbours, which for a leaf names the parent."""
    parent, height, block, degree = forest  # the degrees end as 0, which is how `blocks_at` starts
    for k in range(edges.size):
        u, v = ends[2 * edges[k]], ends[2 * edges[k] + 1]
        parent[u] ^= v
        parent[v] ^= u
        degree[u] += 1
        degree[v] += 1
    done = leaves = 0
    for i in range(parent.size):
        height[i], block[i] = parent.size, i
        queue[leaves] = i  # and overwritten unless it is a leaf, which is quicker than a branch
        leaves += degree[i] == 1
    while done < leaves:
        prefetch(parent, queue[done + AHEAD // 2])
        prefetch(parent, parent[queue[done + AHEAD // 4]])
        i = queue[done]
        done += 1
        if degree[i]:  # or else it is the last of its tree
            up = parent[i]
            degree[i], height[i] = 0, done
            parent[up] ^= i
            degree[up] -= 1
            queue[leaves] = up
            leaves += degree[up] == 1


@kernel
def merge_blocks(
    start: np.ndarray,
    ends: np.ndarray,
    joined: np.ndarray,
    forest: Rooted,
    names: np.ndarray,
    looped: np.ndarray,
    changed: np.ndarray,
    articulation: np.ndarray,
    total: np.ndarray,
) -> None:
    """Record who becomes an articulation point (+1) or stops (−1), and when each name is first `looped`.

    `names` lists those of the forest edges. Changes are first noted in `changed`, a loss as ~node, since
    scattered writes overlap when nothing else waits for them.
    """
    parent, height, block, blocks_at = forest
    named = 0
    for level in range(articulation.shape[0] - 1):
        changes = 0
        for at in range(start[level], start[level + 1]):
            prefetch_ancestors(parent, ends, 2 * at)
            prefetch_ancestors(parent, ends, 2 * at + 1)
            u, v = ends[2 * at], ends[2 * at + 1]
            if joined[at] == IN_FOREST:
                names[named] = u if height[u] < height[v] else v
                named += 1
                blocks_at[u] += 1
                blocks_at[v] += 1
                changed[changes] = u
                changes += blocks_at[u] == 2
                changed[changes] = v
                changes += blocks_at[v] == 2
                continue
            if block[u] == block[v]:
                continue  # the commonest case by far: both ends are in the giant block already
            # Climb from both ends a block at a time, always on the lower side, until they meet.
            below_u = below_v = NOBODY
            while u != v:
                if height[u] > height[v]:
                    u, v, below_u, below_v = v, u, below_v, below_u
                above = find(block, u)
                looped[above] = least(looped[above], level)
                if below_u != NOBODY and below_u != above:
                    block[below_u] = above
                    blocks_at[u] -= 1
                    changed[changes] = ~np.int64(u)
                    changes += blocks_at[u] == 1
                u, below_u = parent[above], above
            # Where the two sides meet, their last blocks merge too.
            if below_u != NOBODY and below_v != NOBODY:
                below_u, below_v = find(block, below_u), find(block, below_v)
                if below_u != below_v:
                    block[below_u] = below_v
                    blocks_at[u] -= 1
                    changed[changes] = ~np.int64(u)
                    changes += blocks_at[u] == 1
        for k in range(changes):
            if changed[k] >= 0:
                articulation[level, changed[k]] += 1
            else:
                articulation[level, ~changed[k]] -= 1
            total[level] += 1 if changed[k] >= 0 else -1
