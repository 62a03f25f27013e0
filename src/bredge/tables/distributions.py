"""Tables of π(a) and π(b): over all p for heat maps, and at one p for cuts through them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bredge._checks import integer
from bredge._progress import bar
from bredge.graphs.degrees import DegreeLaw, poisson
from bredge.graphs.network import Network
from bredge.solvers.ensembles.distribution import Degrees, Distribution, Ensemble
from bredge.solvers.ensembles.large_degree import LargeDegree
from bredge.solvers.exact.trees import two_core
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result, Simulation
from bredge.tables import SYMBOLS, Tables, systems

FAINTEST = 1e-4  # lighter δ-peaks are left out of the tables
CHUNK = 32  # values of p


class Binned(NamedTuple):
    """A distribution at one or more p. `peaks` has the columns p, k, position and weight."""

    p: np.ndarray
    density: np.ndarray
    peaks: pd.DataFrame
    mean: np.ndarray

    @classmethod
    def of(cls, d: Distribution) -> "Binned":
        return cls(d.p.ravel(), np.atleast_2d(d.density), d.peaks_by_degree, np.atleast_1d(d.mean))


def midpoints(n: int) -> np.ndarray:
    """The centres of n equal cells of [0, 1]."""
    return (np.arange(integer("the number of cells", n, least=2)) + 0.5) / n


def bin_result(result: Result, bins: int) -> Iterator[tuple[str, Binned]]:
    """Histograms over the nodes and over the edges, with the δ-peaks kept apart."""
    p = result.p.ravel()
    for name, (varies, k) in _what_varies(result).items():
        values, density, peaks, means = np.atleast_2d(getattr(result, name)), [], [], []
        for q, x, is_smooth in zip(p, values, varies):
            is_known = ~np.isnan(x)  # sampling knows nothing of an edge that it never kept
            known = max(is_known.sum(), 1)
            means.append(x.sum(where=is_known) / known if is_known.any() else np.nan)
            place = np.minimum(x[is_smooth & is_known] * bins, bins - 1).astype(int)
            density.append(np.bincount(place, minlength=bins) * bins / known)
            on_peak = ~is_smooth & is_known
            # One degree has one value, or at p = 1 the values 0 and 1.
            group = 2 * k[on_peak] + (x[on_peak] > 0.5) * (q == 1)
            count, total = np.bincount(group), np.bincount(group, x[on_peak])
            peaks += [
                (q, g // 2, round(total[g] / count[g], 10), count[g] / known) for g in np.flatnonzero(count)
            ]
        table = pd.DataFrame(peaks, columns=["p", "k", "position", "weight"], dtype=float)
        yield SYMBOLS[name], Binned(p, np.array(density), table, np.array(means))


def _what_varies(result: Result) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """For a and b: where they are part of the continuum at each p, and the degree that names a δ-peak.

    The peaks lie outside the 2-core, at p = 1, and by messages below the threshold. In a directed
    network, they are the zeros.
    """
    net, diluted = result.network, result.p.reshape(-1, 1) < 1
    no_degree = np.zeros(net.n_edges, int)
    if net.directed:
        return {
            "articulation": (
                (np.atleast_2d(result.articulation) > 1e-9) & diluted,
                np.zeros(net.n_nodes, int),
            ),
            "bredge": ((np.atleast_2d(result.bredge) > 1e-9) & diluted, no_degree),
        }
    nodes = two_core(net) & diluted
    if not isinstance(result, Simulation):
        nodes &= np.atleast_2d(result.giant) > 0
    edges = nodes.take(net.edges[:, 0], axis=1) & nodes.take(net.edges[:, 1], axis=1)
    return {"articulation": (nodes, net.degrees), "bredge": (edges, no_degree)}


def result_heat_maps(result: Result, bins: int, threshold: float) -> Tables:
    """From a result over an even grid of p, be it by messages or by sampling."""
    return _heat_maps(list(bin_result(result, bins)), threshold)


def ensemble_heat_maps(ensemble: Ensemble, law: DegreeLaw) -> Tables:
    pieces = [(symbol, Binned.of(getattr(ensemble, name))) for name, symbol in SYMBOLS.items()]
    return _heat_maps(pieces, law.threshold) | _system(ensemble)


def _system(ensemble: Ensemble) -> Tables:
    return {"system": systems.of_ensemble(ensemble.law, ensemble.percolation)}


def network_heat_maps(
    net: Network, p: np.ndarray, bins: int, threshold: float, progress: bool = False
) -> Tables:
    """Solves for some values of p at a time, so that memory does not grow with their number."""
    bins = integer("bins", bins, least=2)
    chunks = np.split(p, range(CHUNK, len(p), CHUNK))
    pieces: list[tuple[str, Binned]] = []
    with bar("message passing", len(chunks), progress) as shown:
        for chunk in chunks:
            pieces += bin_result(message_passing(net, chunk), bins)
            shown.update()
    return _heat_maps(pieces, threshold) | {"system": systems.of_network(net)}


def _heat_maps(pieces: list[tuple[str, Binned]], threshold: float) -> Tables:
    density, peaks, means = [], [], []
    for symbol, x in sorted(pieces, key=lambda piece: piece[0]):
        names = [f"{centre:.6g}" for centre in midpoints(x.density.shape[1])]
        keys = pd.DataFrame({"quantity": symbol, "p": x.p})
        density.append(pd.concat([keys, pd.DataFrame(x.density, columns=names)], axis=1))
        means.append(keys.assign(mean=x.mean))
        curve = x.peaks.k.clip(lower=1).astype(int) * (symbol == "a")  # degrees 0 and 1 share a = 0
        peaks.append(x.peaks.assign(quantity=symbol, k=curve))
    return {
        "density": pd.concat(density),
        "peaks": _merged(peaks, ["quantity", "k", "p", "position"]),
        "means": pd.concat(means),
        "threshold": pd.DataFrame({"p_c": [threshold]}),
    }


def _merged(peaks: list[pd.DataFrame], keys: list[str]) -> pd.DataFrame:
    table = pd.concat(peaks).groupby(keys, as_index=False)[["weight"]].sum()
    return table[table.weight >= FAINTEST]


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
        "peaks": _merged(peaks, ["quantity", "part", "position"]),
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
    return cuts(
        {
            (symbol, part): Binned.of(getattr(ensemble, name).with_degree(k))
            for name, symbol in SYMBOLS.items()
            for part, k in (whole | groups).items()
        }
    )


def giant_by_degree(ensemble: Ensemble, groups: dict[str, Degrees]) -> Tables:
    """π(g) and its parts, in tables whose names begin with "giant_". Leaves count here, unlike for a."""
    assert ensemble.giant is not None
    every: dict[str, Degrees] = {"all": slice(None), "k = 1": 1, **groups}
    tables = cuts({("g", part): Binned.of(ensemble.giant.with_degree(k)) for part, k in every.items()})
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
    return cuts(parts) | _system(ensemble)


def large_degree(ensemble: Ensemble, limit: LargeDegree) -> Tables:
    """Population dynamics beside the limit, both averaged over the same bins."""
    parts, no_peaks = {}, pd.DataFrame(columns=["p", "k", "position", "weight"], dtype=float)
    for name, symbol in SYMBOLS.items():
        parts[symbol, "population dynamics"] = found = Binned.of(getattr(ensemble, name))
        bins = found.density.shape[1]
        mass = np.diff(getattr(limit, f"{name}_cdf")(np.linspace(0, 1, bins + 1))).round(12)
        sharp = name == "bredge" and not limit.giant
        peaks = pd.DataFrame({"p": found.p, "k": 0, "position": 1.0, "weight": 1.0}) if sharp else no_peaks
        mean = 1.0 if sharp else np.sum(mass * midpoints(bins))
        parts[symbol, "large-c limit"] = Binned(
            found.p, mass[None] * bins * (not sharp), peaks, np.array([mean])
        )
    return cuts(parts)


def distances(one: ArrayLike, other: ArrayLike) -> dict[str, float]:
    """Between two cumulative distributions on an even grid over [0, 1]: the area, and the largest gap."""
    gap = np.abs(np.subtract(one, other))
    return {"wasserstein": float(gap.mean()), "kolmogorov": float(gap.max())}


def approach(runs: dict[float, Ensemble]) -> pd.DataFrame:
    """How far population dynamics is from the large-c limit, for each mean degree."""
    rows, x = [], np.linspace(0, 1, 2001)
    for c, ensemble in runs.items():
        limit = LargeDegree(c, float(ensemble.p))
        for name, symbol in SYMBOLS.items():
            d = getattr(ensemble, name)
            keys = {"c": c, "p": limit.p, "quantity": symbol, "width": d.variance**0.5}
            gaps = distances(d.cdf(x), getattr(limit, f"{name}_cdf")(x))
            if not systems.is_ensemble(_system(ensemble)["system"], poisson(c)):
                keys["law"] = "not Poisson"
            rows.append(keys | gaps)
    return pd.DataFrame(rows)
