"""Figs. 6 and 7, and the two replicas: π(a) and π(b) at one p, split into parts."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from bredge.graphs.degrees import DegreeLaw
from bredge.solvers.ensembles.curves import articulation_curve, bredge_curve
from bredge.solvers.ensembles.distribution import Degrees, Ensemble
from bredge.tables import SYMBOLS, Tables, measurements, systems
from bredge.tables.histograms import Binned, merged_peaks, midpoints

AUTO = "auto"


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


def lowest_degree(law: DegreeLaw) -> int:
    """The lowest above 1 that is not rare."""
    return 2 + int(np.argmax(np.append(law.pk[2:], 1) > 1e-3 * law.pk[2:].max(initial=0)))


def degree_groups(
    law: DegreeLaw, drawn: Sequence[int | str] = (AUTO,), between: int = 1
) -> dict[str, Degrees]:
    """The parts of a cut, by their labels. Each of `drawn` is such as 3, "5-6" or "7+".

    "auto" stands for the law's three lowest degrees, the next `between`, and the rest.
    """
    if isinstance(drawn, str) or not isinstance(drawn, Iterable):
        raise ValueError(f"the degrees to draw must be a list, such as [2, 3], and not {drawn!r}")
    low = lowest_degree(law)
    automatic = [low, low + 1, low + 2, f"{low + 3}-{low + 2 + between}", f"{low + 3 + between}+"]
    return dict(_group(str(x)) for item in drawn for x in (automatic if item == AUTO else [item]))


def _group(text: str) -> tuple[str, Degrees]:
    found = re.fullmatch(r"(\d+)(?:(\+)|[-–](\d+))?", text.replace(" ", ""))
    if not found or not 1 <= int(found[1]) <= int(found[3] or found[1]):
        raise ValueError(f'each degree to draw must be such as 3, "5-6" or "7+", but one is {text!r}')
    first, last = int(found[1]), int(found[3] or found[1])
    if found[2]:
        return f"k > {first - 1}", slice(first, None)
    if first == last:
        return f"k = {first}", first
    return f"k = {first}{', ' if last == first + 1 else ' to '}{last}", range(first, last + 1)


def highest_split(groups: dict[str, Degrees], least: int = 2) -> int:
    """The `split_up_to` that these groups need, but at least this."""
    pooled_from = [k.start for k in groups.values() if isinstance(k, slice)]
    singled_out = [
        k.stop - 1 if isinstance(k, range) else k for k in groups.values() if not isinstance(k, slice)
    ]
    return max([least, *(k - 1 for k in pooled_from), *singled_out])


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
    leaves = {"k = 1": 1} if groups else {}
    every: dict[str, Degrees] = {"all": slice(None), **leaves, **groups}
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
