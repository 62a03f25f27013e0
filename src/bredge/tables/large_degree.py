"""Fig. 8: population dynamics beside the limit of large mean degree."""

import numpy as np
import pandas as pd

from bredge.graphs.degrees import poisson
from bredge.solvers.ensembles.cumulative import Cumulative, distances
from bredge.solvers.ensembles.distribution import Ensemble
from bredge.solvers.ensembles.large_degree import LargeDegree
from bredge.tables import SYMBOLS, Tables, measurements, systems
from bredge.tables.cuts import cuts
from bredge.tables.histograms import Binned, midpoints

POPULATION, LIMIT = "population dynamics", "large-c limit"
FINE = 2000  # bins for the limit


def large_degree(ensemble: Ensemble, limit: LargeDegree) -> Tables:
    """Population dynamics beside the limit, both averaged over the same bins."""
    parts, no_peaks = {}, pd.DataFrame(columns=["p", "k", "position", "weight"], dtype=float)
    for name, symbol in SYMBOLS.items():
        parts[symbol, POPULATION] = found = Binned.of(getattr(ensemble, name))
        bins = found.density.shape[1]
        mass = np.diff(getattr(limit, f"{name}_cdf")(np.linspace(0, 1, bins + 1))).round(12)
        if name == "bredge" and not limit.giant:  # every edge has b = 1
            at_one = pd.DataFrame({"p": found.p, "k": 0, "position": 1.0, "weight": 1.0})
            in_limit = Binned(found.p, np.zeros((1, bins)), at_one, np.ones(1))
        else:
            mean = np.sum(mass * midpoints(bins))
            in_limit = Binned(found.p, mass[None] * bins, no_peaks, np.array([mean]))
        parts[symbol, LIMIT] = in_limit
    of_limit = measurements.of_distributions({key: parts[key] for key in parts if key[1] == LIMIT})
    measured = [*measurements.of_population(ensemble, POPULATION), *(x | {"method": LIMIT} for x in of_limit)]
    tables = cuts(parts) | {"measurements": measurements.table(measurements.by_symbol(measured))}
    return tables | systems.threshold_table(ensemble.law.threshold)


def _cumulative(limit: LargeDegree, name: str) -> Cumulative:
    if name == "bredge" and not limit.giant:  # every edge has b = 1
        return Cumulative.of_values([1.0])
    up_to = getattr(limit, f"{name}_cdf")(np.linspace(0, 1, FINE + 1))
    return Cumulative.of([0.0], up_to[:1], np.diff(up_to))


def approach(runs: dict[float, Ensemble]) -> pd.DataFrame:
    """How far population dynamics is from the large-c limit, for each mean degree."""
    rows = []
    for c, ensemble in runs.items():
        limit = LargeDegree(c, float(ensemble.p))
        for name, symbol in SYMBOLS.items():
            d = getattr(ensemble, name)
            keys = {"c": c, "p": limit.p, "quantity": symbol, "width": d.variance**0.5}
            gaps = distances(d._cumulative()[0], _cumulative(limit, name))
            if not systems.is_ensemble(systems.of_ensemble(ensemble.law, ensemble.percolation), poisson(c)):
                keys["law"] = "not Poisson"
            rows.append(keys | gaps)
    return pd.DataFrame(rows)
