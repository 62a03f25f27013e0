"""The cuts of a network, from a spanning forest. After Tarjan and Vishkin, SIAM J. Comput. 14, 862 (1985).

Nodes go by the time of their visit, so a parent comes before its children. A node's *branch* is itself and
its descendants. An edge outside the forest is a *chord*; in a breadth-first forest none joins a node to its
ancestor, unless it is parallel to a forest edge. A *block* is a set of edges any two of which lie on a common
loop, and a forest edge goes by the name of its lower node.

- The edge to the parent is a bredge if no chord leaves the branch.
- It shares a block with the parent's own if a chord leaves even the parent's branch.
- The two forest edges above the ends of a chord share a block, unless the chord is such a parallel one.

Removing a node leaves one piece for each block that it touches.
"""

from typing import NamedTuple

import numpy as np

from bredge._jit import kernel, least, most
from bredge.graphs.sets import find


class Findings(NamedTuple):
    """For each node."""

    pieces: np.ndarray  # into how many its removal splits its component
    root: np.ndarray  # the first node of the component
    size: np.ndarray  # of the component
    hanging: np.ndarray  # the size of the node's branch if that hangs by a bredge, and otherwise 0


class Branches(NamedTuple):
    """The parent of each tree's first node is a last, spare row."""

    parent: np.ndarray
    size: np.ndarray
    block: np.ndarray  # the earliest name in the block of the edge to the parent


def find_cuts(branches: Branches, chords: np.ndarray, scratch: np.ndarray, found: Findings) -> None:
    """Fill in the branches from their parents, and the findings. `chords` lists their ends, earlier first."""
    parent, size, block = branches
    number, low, high = scratch
    size.fill(1)
    _number(parent, size, number)
    low[:] = high[:] = number
    _reach(parent, chords, number, low, high)
    _join_blocks(parent, size, chords, number, low, high, block)
    _count_pieces(parent, size, number, low, high, block, found)


@kernel
def _number(parent: np.ndarray, size: np.ndarray, number: np.ndarray) -> None:
    """Number the nodes so that each branch has the range from `number` up to `number + size`."""
    n = parent.size - 1
    for step in range(n):
        t = np.uint32(n - 1 - step)
        number[t] = size[parent[t]]  # counted from the parent, for now
        size[parent[t]] += size[t]
    for later in range(n):
        number[later] += number[parent[later]]


@kernel
def _reach(
    parent: np.ndarray, chords: np.ndarray, number: np.ndarray, low: np.ndarray, high: np.ndarray
) -> None:
    """The lowest and the highest number in each branch, or one chord away from it."""
    for k in range(chords.size):
        t, reached = chords[k], number[chords[k ^ 1]]
        low[t] = least(low[t], reached)
        high[t] = most(high[t], reached)
    n = parent.size - 1
    for step in range(n):
        t = np.uint32(n - 1 - step)
        up = parent[t]
        low[up] = least(low[up], low[t])
        high[up] = most(high[up], high[t])


@kernel
def _join_blocks(
    parent: np.ndarray,
    size: np.ndarray,
    chords: np.ndarray,
    number: np.ndarray,
    low: np.ndarray,
    high: np.ndarray,
    block: np.ndarray,
) -> None:
    """Blocks are union-find sets, in which each name points to an earlier one."""
    for t in range(parent.size - 1):
        up = parent[t]
        escapes = (low[t] < number[up]) | (high[t] >= number[up] + size[up])
        parents_block = block[up]  # load, then choose; see `search`
        block[t] = parents_block if escapes else np.uint32(t)
    for k in range(chords.size // 2):
        earlier, later = chords[2 * k], chords[2 * k + 1]
        if block[earlier] != block[later] and parent[later] != earlier:
            u, v = find(block, earlier), find(block, later)
            block[most(u, v)] = least(u, v)


@kernel
def _count_pieces(
    parent: np.ndarray,
    size: np.ndarray,
    number: np.ndarray,
    low: np.ndarray,
    high: np.ndarray,
    block: np.ndarray,
    found: Findings,
) -> None:
    """One piece lies above a node, and one below for each block that starts there."""
    n = parent.size - 1
    for t in range(n):
        up = parent[t]
        found.root[n] = t  # so that a first node inherits its own name
        root = found.root[t] = found.root[up]
        found.size[t] = size[root]
        branch = size[t]
        no_chord_leaves = (low[t] == number[t]) & (high[t] < number[t] + branch)
        found.hanging[t] = branch if no_chord_leaves else np.uint32(0)
        found.pieces[t] = up != n
        found.pieces[up] += block[t] == t


def pieces_below(branches: Branches, scratch: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of the pieces that each node parts from the first of its tree: all their nodes, and the largest's."""
    scratch.fill(0)
    piece, cut_off, largest = scratch
    _add_up_pieces(*branches, piece, cut_off, largest)
    return cut_off, largest


@kernel
def _add_up_pieces(
    parent: np.ndarray,
    size: np.ndarray,
    block: np.ndarray,
    piece: np.ndarray,
    cut_off: np.ndarray,
    largest: np.ndarray,
) -> None:
    """A piece is made of the branches of those children whose edges share a block that starts here."""
    for t in range(parent.size - 1):
        up = parent[t]
        top = block[t] = block[block[t]]
        is_held = parent[top] == up
        piece[top] += size[t] * is_held
        cut_off[up] += size[t] * is_held
        largest[up] = most(largest[up], piece[top] * is_held)
