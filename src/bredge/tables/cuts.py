"""Figs. 6 and 7, and the two replicas: π(a) and π(b) at one p, split into parts."""

import numpy as np
import pandas as pd

from bredge.graphs.degrees import DegreeLaw
from bredge.solvers.ensembles.curves import articulation_curve, bredge_curve
from bredge.solvers.ensembles.distribution import Degrees, Ensemble
from bredge.tables import SYMBOLS, Tables, measurements, systems
from bredge.tables.histograms import Binned, merged_peaks, midpoints


def cuts(parts: dict[tuple[str, str], Binned]) -> Tables:
    """Distributions at one p, each under a quantity (a or b) and the name of a part."""
    density, peaks, summary = [], [], []
    for (symbol, part), x in parts.items():
        keys = {"quantity": symbol, "part": part}
        density.append(pd.DataFrame(keys | {"x": midpoints(x.density.shape[1]), "density": x.density[0]}))
        peaks.append(x.peaks.assign(**keys, position=x.peaks.position.round(10)))
        summary.append(
            keys
            | {"p": x.p[0], "continuous": x.density.mean(), "peaks": x.peaks.weight.sum(), "mean": x.mean[0]}
        )
    return {
        "density": pd.concat(density),
        "peaks": merged_peaks(peaks, ["quantity", "part", "position"]),
        "summary": pd.DataFrame(summary),
    }


def degree_groups(law: DegreeLaw, between: int) -> dict[str, Degrees]:
    """The three lowest degrees above 1, the next `between` (which the paper leaves out), and the rest."""
    low = 2 + int(np.argmax(np.append(law.pk[2:], 1) > 1e-3 * law.pk[2:].max(initial=0)))
    top = low + 2 + between
    groups: dict[str, Degrees] = {f"k = {k}": k for k in range(low, low + 3)}
    return groups | {
        f"k = {', '.join(map(str, range(low + 3, top + 1)))}": range(low + 3, top + 1),
        f"k > {top}": slice(top + 1, None),
    }


def highest_split(groups: dict[str, Degrees]) -> int:
    """The `split_up_to` that these groups need."""
    return max(k.start for k in groups.values() if isinstance(k, slice)) - 1


def split_by_degree(ensemble: Ensemble, groups: dict[str, Degrees]) -> Tables:
    whole: dict[str, Degrees] = {"all": slice(None)}
    parts = {
        (symbol, part): Binned.of(getattr(ensemble, name).with_degree(k))
        for name, symbol in SYMBOLS.items()
        for part, k in (whole | groups).items()
    }
    tables = cuts(parts) | {"measurements": measurements.table(measurements.of_population(ensemble))}
    return tables | systems.threshold_table(ensemble.law.threshold)


def giant_by_degree(ensemble: Ensemble, groups: dict[str, Degrees]) -> Tables:
    """π(g) and its parts, in tables whose names begin with "giant_". Leaves count here, unlike for a."""
    assert ensemble.giant is not None
    every: dict[str, Degrees] = {"all": slice(None), "k = 1": 1, **groups}
    tables = cuts({("g", part): Binned.of(ensemble.giant.with_degree(k)) for part, k in every.items()})
    tables |= systems.threshold_table(ensemble.law.threshold)
    return {f"giant_{name}": table for name, table in tables.items()}


def split_by_origin(ensemble: Ensemble) -> Tables:
    """Conditional on the giant component before dilution, and on the finite ones, where either exists."""
    parts = {}
    for name, symbol in SYMBOLS.items():
        for part, on_giant in ("giant component", True), ("finite components", False):
            try:
                parts[symbol, part] = Binned.of(getattr(ensemble, name).given_origin(on_giant))
            except ValueError:
                continue
    system = systems.of_ensemble(ensemble.law, ensemble.percolation)
    return cuts(parts) | systems.threshold_table(ensemble.law.threshold) | {"system": system}


def predicted_maxima(p: float, k: int) -> dict[str, list[float]]:
    """Eqs. 13 and 22 for a node of degree k with one or two neighbours of that degree, the rest hubs."""
    return {
        "a": [float(articulation_curve(p, [k, other] + [np.inf] * (k - 2))) for other in (np.inf, k)],
        "b": [float(bredge_curve(p, k, other)) for other in (np.inf, k)],
    }
