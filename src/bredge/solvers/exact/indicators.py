"""Eq. 2 in linear time. `equations.indicators` is the plain version.

From ones, a message can only switch off, and does so once no one but its reverse arrives as a one. So
we keep a queue of those that are due, and touch nothing else.
"""

import numpy as np

from bredge._jit import kernel
from bredge.graphs.arcs import Arcs
from bredge.graphs.network import Network


def indicator_messages(net: Network) -> tuple[np.ndarray, int, int]:
    """The message on each arc, and two counts of the work.

    These are the synchronous sweeps that would change something, and the updates needed if a message
    is revisited only when its inputs have changed.
    """
    start, out, tail = Arcs.of(net.n_nodes, net.edges)
    from_leaves = out[start[:-1][net.degrees == 1]]
    queue = np.zeros(len(tail), np.int32)
    queue[: len(from_leaves)] = from_leaves
    queued = np.zeros(len(tail), bool)
    queued[from_leaves] = True
    n = np.ones(len(tail), bool)
    sweeps, revisits = _switch_off(start, out, tail, np.diff(start), queue, len(from_leaves), queued, n)
    return n, sweeps, len(tail) + revisits


@kernel
def _switch_off(
    start: np.ndarray,
    out: np.ndarray,
    tail: np.ndarray,
    ones_arriving: np.ndarray,
    queue: np.ndarray,
    size: int,
    queued: np.ndarray,
    n: np.ndarray,
) -> tuple[int, int]:
    done = sweeps = revisits = 0
    while done < size:
        sweeps += 1
        for _ in range(size - done):  # what one synchronous sweep would switch off
            arc = queue[done]
            done += 1
            n[arc] = False
            j = tail[arc ^ 1]
            ones_arriving[j] -= 1
            if ones_arriving[j] > 1:
                continue
            for s in range(start[j], start[j + 1]):
                revisits += 1
                from_others = ones_arriving[j] - n[out[s] ^ 1]
                if from_others == 0 and not queued[out[s]]:
                    queued[out[s]] = True
                    queue[size] = out[s]
                    size += 1
    return sweeps, revisits
