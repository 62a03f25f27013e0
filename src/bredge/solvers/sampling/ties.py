"""Which of two components of equal size counts as the largest: each draws a lot, by its lowest node."""

from typing import Any

import numpy as np

from bredge._jit import helper
from bredge._random import random_bits

FIRST_LOT = 1 << 62  # a position in the sample's stream that is beyond those of the edges


@helper
def standing(size: Any, lowest: Any, key: np.uint64) -> Any:
    """A number by which components are ordered: the size in its high half, and a lot in its low half."""
    lot = np.int64(random_bits(key, FIRST_LOT + np.int64(lowest)) >> 32)
    return np.int64(size) << 32 | lot
