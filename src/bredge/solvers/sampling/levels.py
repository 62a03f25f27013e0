"""One random realisation for every p at once.

Each edge gets the level, a position in the sorted values of p, from which it is kept. Adding the
edges in that order builds a minimum spanning forest (Kruskal); the other edges close loops.

* An edge that closes a loop stops being a bredge at the level where the forest joins its ends.
* A forest edge stops being one when the first loop runs through it.
* Each forest edge starts as a block of its own, and a loop merges all the blocks along its path
  in the forest. A node is an articulation point while it lies in two or more blocks.

Only changes are recorded, in arrays with one row per level and one more for "never". Their running
sum over levels counts the realisations in which a statement holds.
"""

import numpy as np

from bredge._jit import find, inline, kernel, random_bits, uniform
from bredge._lanes import AHEAD, prefetch

GUIDE = 4096


@kernel
def draw_levels(
    edges: np.ndarray, n: int, p: np.ndarray, site: bool, key: np.uint64
) -> tuple[np.ndarray, ...]:
    """The levels of the nodes and of the edges: how many of the sorted p lie at or below a uniform number."""
    guide, level = np.zeros(GUIDE, np.int32), 0
    for cell in range(GUIDE):
        while level < len(p) and p[level] <= cell / GUIDE:
            level += 1
        guide[cell] = level
    drawn = np.empty(n if site else len(edges), np.int32)
    for i in range(len(drawn)):
        u = uniform(key, i)
        level = guide[int(u * GUIDE)]
        while level < len(p) and p[level] <= u:
            level += 1
        drawn[i] = level
    if not site:
        return np.zeros(n, np.int32), drawn
    edge_level = np.empty(len(edges), np.int32)
    for e in range(len(edges)):
        edge_level[e] = max(drawn[edges[e, 0]], drawn[edges[e, 1]])
    return drawn, edge_level


def record(
    edges: np.ndarray,
    node_level: np.ndarray,
    edge_level: np.ndarray,
    key: np.uint64,
    giant: np.ndarray,
    articulation: np.ndarray,
    looped: np.ndarray,
    site: bool = False,
) -> None:
    """Add one realisation's changes: in the largest component, an articulation point, not a bredge."""
    start, ordered = _sort(edges, edge_level, len(giant))
    joined = _grow(start, ordered, node_level, key, giant)
    _merge_blocks(start, ordered, joined, _root(ordered, joined, len(node_level)), articulation)
    _count(ordered, joined, looped, edge_level if site else edge_level[:0])


@kernel
def _sort(edges: np.ndarray, level: np.ndarray, n_levels: int) -> tuple[np.ndarray, np.ndarray]:
    """Rows (end, end, edge number) in order of level, and where each level starts."""
    start = np.zeros(n_levels + 2, np.int32)
    for e in range(len(edges)):
        start[level[e] + 2] += 1
    for t in range(2, n_levels + 2):
        start[t] += start[t - 1]
    ordered = np.empty((len(edges), 3), np.int32)
    for e in range(len(edges)):
        at = start[level[e] + 1]
        start[level[e] + 1] += 1
        ordered[at, 0], ordered[at, 1], ordered[at, 2] = edges[e, 0], edges[e, 1], e
    return start[:-1], ordered


@kernel
def _grow(
    start: np.ndarray, ordered: np.ndarray, node_level: np.ndarray, key: np.uint64, giant: np.ndarray
) -> np.ndarray:
    """Kruskal's algorithm: for each edge the level at which the forest joins its ends, or −1 if it is in it.

    When components merge, the nodes of the smaller move to the larger one's root. Two nodes were joined
    when the later of them moved; if they moved at the same level, the history of the roots decides.
    """
    n, never = len(node_level), len(giant) - 1
    home = np.empty((n, 2), np.int32)  # a node's root, and the level at which it moved there
    link = np.empty((n, 2), np.int32)  # the same for a root's first move
    size, following, last = np.ones(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int32)
    # Lots break ties for the largest component, which each of the equals wins equally often.
    lots, lone = random_bits(key, 1 << 62), np.full(never + 1, -1, np.int32)
    for i in range(n):
        home[i, 0], home[i, 1], link[i, 1], last[i] = i, -1, never + 1, i
        if _beats(i, lone[node_level[i]], size, lots):
            lone[node_level[i]] = i
    joined = np.empty(len(ordered), np.int32)
    best, head, tail = -1, -1, -1
    for level in range(never + 1):
        if lone[level] >= 0 and _beats(lone[level], best, size, lots):
            best = lone[level]
        for at in range(start[level], start[level + 1]):
            u, v = ordered[at, 0], ordered[at, 1]
            if home[u, 0] == home[v, 0]:
                joined[at] = max(home[u, 1], home[v, 1])
                if home[u, 1] == home[v, 1]:  # they may have moved in together
                    while u != v:
                        u, v = (u, v) if link[u, 1] <= link[v, 1] else (v, u)
                        u, joined[at] = link[u, 0], link[u, 1]
                continue
            u, v = home[u, 0], home[v, 0]
            u, v = (u, v) if size[u] >= size[v] else (v, u)
            link[v, 0], link[v, 1], joined[at] = u, level, -1
            following[last[u]], last[u] = v, last[v]
            size[u] += size[v]
            for _ in range(size[v]):
                home[v, 0], home[v, 1], v = u, level, following[v]
            if size[u] >= size[best] and _beats(u, best, size, lots):
                best = u
        if best < 0 or level == never:
            continue
        # A component lists its members from its root on, newcomers last.
        if best != head:
            if head >= 0:
                giant[level, head] -= 1
                _mark(following, head, tail, giant[level], -1)
            head = tail = best
            giant[level, head] += 1
        _mark(following, tail, last[head], giant[level], 1)
        tail = last[head]
    return joined


@inline
def _beats(i: int, j: int, size: np.ndarray, lots: np.uint64) -> bool | np.bool_:
    return j < 0 or size[i] > size[j] or (size[i] == size[j] and random_bits(lots, i) > random_bits(lots, j))


@inline
def _mark(following: np.ndarray, after: int, final: int, row: np.ndarray, change: int) -> None:
    while after != final:
        after = following[after]
        row[after] += change


@kernel
def _root(ordered: np.ndarray, joined: np.ndarray, n: int) -> np.ndarray:
    """Root the forest by plucking leaves: each node's parent, edge to it, and order of plucking.

    A node stores the XOR of its neighbours, which for a leaf is the one neighbour left.
    """
    tree = np.zeros((n, 4), np.int32)
    for at in range(len(ordered)):
        if joined[at] < 0:
            for side in range(2):
                i = ordered[at, side]
                tree[i, 0] ^= ordered[at, 1 - side]
                tree[i, 1] ^= at
                tree[i, 3] += 1
    queue, size, rank = np.empty(n + 1, np.int32), 0, 0
    for i in range(n):
        queue[size], tree[i, 2] = i, n
        size += tree[i, 3] == 1
    while rank < size:
        i = queue[rank]
        if tree[i, 3]:
            parent = tree[i, 0]
            tree[parent, 0] ^= i
            tree[parent, 1] ^= tree[i, 1]
            tree[parent, 3] -= 1
            tree[i, 2], tree[i, 3], queue[size] = rank, 0, parent
            size += tree[parent, 3] == 1
        rank += 1
    return tree


@kernel
def _merge_blocks(
    start: np.ndarray, ordered: np.ndarray, joined: np.ndarray, tree: np.ndarray, articulation: np.ndarray
) -> None:
    """Record the changes of articulation points, and complete `joined` for the edges of the forest.

    A forest edge goes by the name of its lower node. Blocks are union-find sets of such edges; the
    upper node of a set's representative is the top of the block.
    """
    n, never = len(tree), len(articulation) - 1
    block, blocks_at = np.arange(n, dtype=np.int32), np.zeros(n, np.int32)
    changes, n_changes = np.empty(2 * len(ordered) + 1, np.int32), 0
    for level in range(never):
        for at in range(start[level], start[level + 1]):
            if joined[at] < 0:
                joined[at] = never
                for side in range(2):
                    i = ordered[at, side]
                    blocks_at[i] += 1
                    changes[n_changes] = i
                    n_changes += blocks_at[i] == 2
                continue
            u, v, below_u, below_v = ordered[at, 0], ordered[at, 1], -1, -1
            if block[u] == block[v]:
                continue  # the commonest case by far: both ends are in the giant block already
            while True:
                if u == v:  # the two paths have met, and their last blocks merge here
                    if below_u < 0 or below_v < 0:
                        break
                    below_u, above = find(block, below_u), find(block, below_v)
                else:
                    if tree[u, 2] > tree[v, 2]:
                        u, v, below_u, below_v = v, u, below_v, below_u
                    above = find(block, u)
                    if above == u and joined[tree[u, 1]] > level:
                        joined[tree[u, 1]] = level
                if below_u >= 0 and below_u != above:
                    block[below_u] = above
                    blocks_at[u] -= 1
                    changes[n_changes] = ~u
                    n_changes += blocks_at[u] == 1
                if u == v:
                    break
                u, below_u = tree[above, 0], above
        row = articulation[level]
        for i in changes[:n_changes]:  # scattered writes overlap when nothing else waits for them
            row[max(i, ~i)] += 1 if i >= 0 else -1
        n_changes = 0
    for at in range(start[never], len(ordered)):
        if joined[at] < 0:
            joined[at] = never


@kernel
def _count(ordered: np.ndarray, joined: np.ndarray, looped: np.ndarray, not_before: np.ndarray) -> None:
    level = np.empty(len(ordered), np.int32)
    for at in range(len(ordered)):
        level[ordered[at, 2]] = joined[at]
    for e in range(len(not_before)):  # in site percolation an edge counts only once both ends are kept
        level[e] = max(level[e], not_before[e])
    flat, m = looped.reshape(-1), len(level)
    for e in range(m):
        ahead = min(e + AHEAD, m - 1)
        prefetch(flat, level[ahead] * m + ahead)
        flat[level[e] * m + e] += 1
