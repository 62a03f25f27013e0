"""Site percolation beside bond percolation."""

from itertools import product

import numpy as np
import pandas as pd

from bredge.graphs.network import Network
from bredge.solvers.exact.locator import locate
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import SYMBOLS, Tables
from bredge.tables.combine import named, stacked
from bredge.tables.trust import compare


def bond_and_site(net: Network, grid: np.ndarray, samples: int, seed: int) -> Tables:
    tables = []
    for kind in "bond", "site":
        theory = message_passing(net, grid, percolation=kind)
        sampled = simulate(net, grid, samples, seed, percolation=kind)
        tables.append(named({"errors": compare(theory, sampled)}, percolation=kind))
    return stacked(*tables)


def site_enumeration(net: Network, p: float, samples: int, seed: int) -> Tables:
    """The largest differences from the sum over all 2ⁿ sets of kept nodes."""
    present = np.array(list(product([False, True], repeat=net.n_nodes)))
    weight = np.where(present, p, 1 - p).prod(axis=1)
    one_end, other_end = net.edges.T
    kept = present[:, one_end] & present[:, other_end]
    found = [locate(net, mask) for mask in kept]
    theory = message_passing(net, p, percolation="site")
    sampled = simulate(net, p, samples, seed, percolation="site")
    rows = []
    for (name, symbol), there in zip(SYMBOLS.items(), (p, p * p)):
        exact = np.sum(weight[:, None] * [getattr(x, name) for x in found], axis=0) / there
        gaps = (np.abs(getattr(result, name) - exact).max().round(12) for result in (theory, sampled))
        rows.append((symbol, p, *gaps, getattr(sampled, f"{name}_error").max()))
    return {
        "enumeration": pd.DataFrame(rows, columns=["quantity", "p", "messages", "sampling", "standard_error"])
    }
