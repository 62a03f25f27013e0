"""Draw nodes and edges of every kind from equilibrated populations (Eqs. 6, 11 and 19)."""

import numpy as np

from bredge._lanes import rows
from bredge._random import substream
from bredge._threads import stop_if_interrupted
from bredge.graphs.arcs import starts
from bredge.solvers.ensembles import members
from bredge.solvers.ensembles.chain import Chain, draw_renewal
from bredge.solvers.ensembles.kinds import Kinds
from bredge.solvers.ensembles.neighbours import ALL, Neighbours, draw_neighbours, draw_pairs
from bredge.solvers.ensembles.tally import Tally

FEWEST = 200  # samples of each kind in each round, however rare the kind


def measure(
    chains: list[Chain], kinds: Kinds, key: np.uint64, rounds: int, bins: int, site: bool, giant: bool
) -> dict[str, list[Tally]]:
    """For each quantity, a tally for each chain.

    Each round renews the populations once, and then draws about as many samples as they have members.
    """
    size, like = chains[0].size, chains[0].kept
    first = {name: _first_rows(weights, size) for name, weights in kinds.weights.items()}
    first["ends"] = _first_rows([kind.weight for kind in kinds.ends.values()], size)
    tallies = {name: [Tally(first[name], like, bins) for _ in chains] for name in kinds.weights}
    g, a, b, cavities = (rows(first[name][-1], like) for name in ("giant", "articulation", "bredge", "ends"))
    spare = rows(size, like)
    by_degree = kinds.nodes | {"ends": kinds.ends}
    ends_of_pairs = np.searchsorted(list(kinds.ends), kinds.pairs)

    def draw(name: str, key: np.uint64) -> Neighbours:
        enough = ALL if name == "articulation" else max(chain.enough for chain in chains)
        return draw_neighbours(list(by_degree[name].values()), np.diff(first[name]), kinds, size, key, enough)

    for number in range(rounds):
        stop_if_interrupted()
        keys = [substream(key, 5 * number + i) for i in range(5)]
        renewal = draw_renewal(kinds, chains, keys[0])
        for_g = draw("giant", keys[1]) if giant else None
        for_a = draw("articulation", keys[2])
        for_ends = draw("ends", keys[3])
        pairs = draw_pairs(ends_of_pairs, first["bredge"], first["ends"], keys[4])
        for i, chain in enumerate(chains):
            chain.population, spare = chain.renewed(chain.population, renewal, spare), chain.population
            if for_g:
                chain.hear(for_g, chain.population, g)
                tallies["giant"][i].add(g * chain.kept if site else g)  # a site must be kept too
            members.articulation(*for_a, chain.kept, chain.population, a)
            tallies["articulation"][i].add(a)
            chain.hear(for_ends, chain.population, cavities)
            members.bredge(pairs, cavities, b)
            tallies["bredge"][i].add(b)
    return tallies


def _first_rows(weights: list[float], size: int) -> np.ndarray:
    counts = [FEWEST + int(size * weight / sum(weights)) for weight in weights]
    return starts(np.array(counts, int)).astype(np.int64)
