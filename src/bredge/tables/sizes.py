"""The sizes of the pieces that break off."""

import numpy as np
import pandas as pd
from scipy.special import gammaln, xlogy

from bredge.graphs.degrees import poisson
from bredge.graphs.generators import erdos_renyi
from bredge.graphs.network import Network
from bredge.readers.laws import degree_law
from bredge.solvers.rewiring import randomise
from bredge.solvers.sizes.cut_sizes import CutSizes, cut_sizes
from bredge.tables import Tables, systems

SHOWN = 40  # sizes
TAIL = 1000


def borel(mu: float, s: np.ndarray) -> np.ndarray:
    """The size of a tree in which each node has a Poisson number of children, with mean μ."""
    return np.exp(-mu * s + xlogy(s - 1, mu * s) - gammaln(s + 1))


def _rows(found: CutSizes, **keys: object) -> pd.DataFrame:
    return found.table().assign(
        p=found.p, bredge_share=found.bredge_share, articulation_share=found.articulation_share, **keys
    )


def erdos_renyi_sizes(n: int, c: float, p: float, samples: int, seed: int) -> pd.DataFrame:
    exact = cut_sizes(poisson(c), p, SHOWN)
    sampled = cut_sizes(erdos_renyi(n, c, seed), p, SHOWN, samples=samples, seed=seed)
    return pd.concat([_rows(exact, method="ensemble", c=c), _rows(sampled, method="sampled", c=c)])


def tails(c: float) -> pd.DataFrame:
    """Ever nearer to the threshold, at p = (1 + ε) p_c, for sizes that are evenly spread on a log scale."""
    chosen = np.unique(np.geomspace(1, TAIL, 60).round().astype(int)) - 1
    excesses = [x for x in (0.4, 0.2, 0.1, 0.05, 0.01) if (1 + x) / c <= 1]
    if not excesses:  # p_c is too high
        return pd.DataFrame(columns=["size", "bredge", "excess"])
    return pd.concat(_rows(cut_sizes(poisson(c), (1 + x) / c, TAIL), excess=x).iloc[chosen] for x in excesses)


def beside_its_ensemble(net: Network, p: float, samples: int, seed: int) -> Tables:
    """A network, the ensemble of its degrees, and as a control one network from that ensemble."""
    sampling = {"samples": samples, "seed": seed}
    found = {
        "real": cut_sizes(net, p, SHOWN, **sampling),
        "randomised": cut_sizes(randomise(net, seed), p, SHOWN, **sampling),
        "ensemble": cut_sizes(degree_law(net), p, SHOWN),
    }
    return {
        "real": pd.concat(_rows(x, method=name) for name, x in found.items()),
        "system": systems.of_network(net),
        **systems.threshold_table(degree_law(net).threshold),
    }
