"""A population, and how we know that it has forgotten its start.

Two populations begin far apart, one narrow and one broad, and are renewed with the same random draws.
Once they agree member by member, nothing of either start is left.
"""

import numpy as np

from bredge._jit import kernel
from bredge._lanes import Lanes, columns, larger, rows, smaller
from bredge._random import substream
from bredge._threads import stop_if_interrupted
from bredge.solvers.ensembles import members
from bredge.solvers.ensembles.kinds import Kinds
from bredge.solvers.ensembles.neighbours import ALL, Neighbours, draw_neighbours

MEMORY = 1e-3  # how much of the twins' first distance may remain
MAX_SWEEPS = 2000
SETTLED = 1e-20  # a product that is expected to be this small no longer shows in 1 − Π
STRONGEST = 0.9  # beyond s = ±1, pinning would move members out of [0, 1]


class Chain:
    """A population of live neighbours at one p, or at eight. `mean` is what its mean must be.

    `share` is the part of all neighbours that are live.
    """

    def __init__(self, p: np.ndarray, mean: np.ndarray, share: float, size: int) -> None:
        self.size = size
        self.kept = np.array([p])
        self.mean = np.array([mean])
        self.enough = enough_neighbours(np.min(p * mean) * share)
        self.population = rows(size, self.kept)
        self.converged = np.zeros(np.size(p), bool)
        self.sweeps = np.zeros(np.size(p), int)

    def hear(self, neighbours: Neighbours, population: np.ndarray, out: np.ndarray) -> None:
        members.giant(*neighbours, self.enough, self.kept, population, out)

    def renewed(self, old: np.ndarray, neighbours: Neighbours, new: np.ndarray) -> np.ndarray:
        """One sweep of Eq. 5, written into `new`."""
        self.hear(neighbours, old, new)
        _pin_mean(new, self.size, self.mean)
        return new


def enough_neighbours(arriving: float) -> int:
    """To settle Eq. 5. On average each shrinks its product by 1 − `arriving`, which is 1 − p ⟨g̃⟩."""
    return int(min(np.log(SETTLED) / np.log1p(-arriving), ALL)) + 1


def draw_renewal(kinds: Kinds, chains: list[Chain], key: np.uint64) -> Neighbours:
    size, enough = chains[0].size, max(chain.enough for chain in chains)
    return draw_neighbours([kinds.member], np.array([size]), kinds, size, key, enough)


def equilibrate(chains: list[Chain], kinds: Kinds, key: np.uint64) -> None:
    """Fill each chain's population."""
    twins = [_Twins(chain) for chain in chains]
    spare = rows(chains[0].size, chains[0].kept)
    for sweep in range(MAX_SWEEPS):
        stop_if_interrupted()
        neighbours = draw_renewal(kinds, chains, substream(key, sweep))
        for pair in twins:
            pair.narrow, spare = pair.chain.renewed(pair.narrow, neighbours, spare), pair.narrow
            pair.broad, spare = pair.chain.renewed(pair.broad, neighbours, spare), pair.broad
            pair.hand_over(is_last=sweep == MAX_SWEEPS - 1)
        twins = [pair for pair in twins if not pair.chain.converged.all()]
        if not twins:
            break


class _Twins:
    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.spread = np.minimum(chain.mean, 1 - chain.mean)
        self.narrow = rows(chain.size, chain.kept)
        self.narrow[:] = chain.mean
        self.broad = rows(chain.size, chain.kept)
        self.broad[::2] = chain.mean + self.spread
        self.broad[1::2] = chain.mean - self.spread

    def hand_over(self, is_last: bool) -> None:
        """Each lane stops when its own twins have merged, so that no p depends on the others."""
        chain = self.chain
        distance = rows(1, chain.kept)
        _mean_distance(self.narrow, self.broad, chain.size, distance)
        merged = np.ravel(distance <= MEMORY * self.spread + 1e-14)
        running = ~chain.converged
        stopping = running & (merged | is_last)
        if stopping.any():
            np.copyto(columns(chain.population), columns(self.narrow), where=stopping)
        chain.sweeps += running
        chain.converged |= merged


@kernel
def _mean_distance(one: Lanes, other: Lanes, count: int, out: Lanes) -> None:
    total = 0.0 * one[0]
    for i in range(count):
        total = total + larger(one[i] - other[i], other[i] - one[i])
    out[0] = total / count


@kernel
def _pin_mean(members: Lanes, count: int, target: Lanes) -> None:
    """Pinning the mean, which the textbook does not do.

    Near p_c the mean is the one slow mode of a population. Left to itself it wanders, until the population
    dies out. We know its exact value, and move it there by g → g + s g (1 − g), which leaves 0 and 1 in
    place. So the means of a result test little: it is the variances and the shapes that the dynamics finds.
    """
    total = room = 0.0 * target[0]
    for i in range(count):
        total = total + members[i]
        room = room + members[i] * (1.0 - members[i])
    s = (target[0] * count - total) / (room + 1e-300)
    s = larger(smaller(s, STRONGEST), -STRONGEST)
    for i in range(count):
        members[i] = members[i] + s * members[i] * (1.0 - members[i])
