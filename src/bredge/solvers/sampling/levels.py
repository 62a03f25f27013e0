"""Levels: each edge is kept from some position in the sorted values of p on, and we sort the edges by it."""

from typing import Any

import numpy as np

from bredge._jit import helper, kernel
from bredge._random import random_bits, uniform

CELLS = 4096
FIRST_TIE_BREAK = 1 << 62  # a position in the sample's stream that is beyond those of the edges


def guide_table(p: np.ndarray) -> np.ndarray:
    """The level at the start of each small cell of [0, 1), from which a search has hardly a step to go."""
    return np.searchsorted(p, np.arange(CELLS) / CELLS, side="right").astype(np.int32)


@kernel
def draw_levels(key: np.uint64, p: np.ndarray, guide: np.ndarray, levels: np.ndarray) -> None:
    """A level is the number of p at or below a uniform number. The highest, len(p), means never."""
    for i in range(levels.size):
        u = uniform(key, i)
        level = guide[int(u * CELLS)]
        while level < p.size and p[level] <= u:
            level += 1
        levels[i] = level


@kernel
def sort_edges(
    tail: np.ndarray, level: np.ndarray, cursor: np.ndarray, ends: np.ndarray, place: np.ndarray
) -> None:
    """Counting sort: copy the two `ends` of each edge to its `place`. `cursor` is where each level starts."""
    for e in range(level.size):
        at = cursor[level[e]]
        cursor[level[e]] += 1
        place[e] = at
        ends[2 * at] = tail[2 * e]
        ends[2 * at + 1] = tail[2 * e + 1]


@helper
def size_then_chance(size: Any, lowest: Any, key: np.uint64) -> Any:
    """Components are ordered by size, and equals by a random number of their lowest node. This holds both."""
    chance = np.int64(random_bits(key, FIRST_TIE_BREAK + np.int64(lowest)) >> np.uint64(32))
    return np.int64(size) << 32 | chance
