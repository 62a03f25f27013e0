"""Random numbers by position: the n-th number of a stream is computed from n, without the earlier ones.

So a result cannot depend on how the work was shared among threads or machines.
"""

from typing import Any

import numpy as np

from bredge._jit import helper

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIX = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIX = np.uint64(0x94D049BB133111EB)


def stream(seed: int, *path: int) -> np.uint64:
    """Key of the independent random stream that belongs to one task."""
    return np.random.SeedSequence(seed, spawn_key=path).generate_state(1, np.uint64)[0]


@helper
def random_bits(key: np.uint64, position: Any) -> Any:
    """64 random bits (SplitMix64; Steele, Lea and Flood, 2014). The products wrap around on purpose."""
    z = key + np.uint64(position) * _GOLDEN
    # The shifts are typed, since on a thread numpy 2.1.0 refuses to shift by a plain int.
    z = (z ^ (z >> np.uint64(30))) * _FIRST_MIX
    z = (z ^ (z >> np.uint64(27))) * _SECOND_MIX
    return z ^ (z >> np.uint64(31))


@helper
def uniform(key: np.uint64, position: Any) -> Any:
    """A number in [0, 1); or, outside kernels, one for each of an array of positions."""
    return np.int64(random_bits(key, position) >> np.uint64(11)) * 2.0**-53


def substream(key: np.uint64, position: int) -> np.uint64:
    """The key of a further stream."""
    with np.errstate(over="ignore"):
        return np.uint64(random_bits(key, position))
