"""Union-find, in kernels."""

import numpy as np

from bredge._jit import helper


@helper
def find(parent: np.ndarray, i: int) -> int:
    """The representative of i in a union-find forest. For kernels that join sets as they go."""
    while parent[i] != i:
        parent[i] = parent[parent[i]]
        i = parent[i]
    return i
