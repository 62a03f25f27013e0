"""Statements about Figs. 6 and 7 and the two replicas, set against a large network from each ensemble."""

import numpy as np
import pandas as pd

from bredge import equations
from bredge.claims.heat_maps import CUT_OFF
from bredge.claims.verdicts import ERRATUM, Claim, listed, our_reading, percent
from bredge.graphs.components import component_labels, two_core
from bredge.graphs.degrees import DegreeLaw, poisson, power_law
from bredge.graphs.network import Network
from bredge.solvers.ensembles.curves import finite_cluster_curve
from bredge.solvers.ensembles.distribution import Distribution, Ensemble
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result
from bredge.tables import Tables, features, systems
from bredge.tables.cuts import predicted_maxima
from bredge.tables.features import ROUNDING, within

PEAK_WIDTH = 0.004
PEAK_EXCESS = 0.1
SAME_WEIGHT = 0.01
NEARLY_ALL = 0.99
MAINLY = 0.8
SOLVER_ERROR = 1e-7
IS_A_PEAK = our_reading(
    f"A band of width {PEAK_WIDTH}, starting at each value, must hold {PEAK_EXCESS:.0%} more than the bands "
    "on either side."
)


def _is_the_papers(e: Ensemble, law: DegreeLaw, p: float) -> bool:
    return systems.is_ensemble(systems.of_ensemble(e.law, e.percolation), law) and e.p.tolist() == p


def erdos_renyi_cut(e: Ensemble, seed: int = 0) -> list[Claim]:
    if not _is_the_papers(e, poisson(2), 0.75):
        return []
    result = message_passing(features.large_network(e.law, seed), e.p)
    return [
        ensemble_is_the_limit("ER", e, result),
        peaks_of_a(e, result),
        peak_of_b(e, result),
        already_blurred(result),
        b_falls_with_degree("ER", e.bredge),
        *_slips_about_fig_6(result, seed),
    ]


def scale_free_cut(e: Ensemble, seed: int = 0) -> list[Claim]:
    if not _is_the_papers(e, power_law(3), 0.5):
        return []
    result = message_passing(features.large_network(e.law, seed, 2 * features.LARGE), e.p)
    marks = predicted_maxima(0.5, 2)
    return [
        ensemble_is_the_limit("Scale-free", e, result),
        no_peaks(result),
        peaks_at("a", marks["a"], result.articulation),
        peaks_at("b", marks["b"], result.bredge),
        misprinted_peak(result),
        degree_two_dominates(e.articulation),
        maxima_come_from_degree_two(result.bredge, result.network.degrees[result.network.edges], marks["b"]),
        a_rises_with_degree(e.articulation),
        b_falls_with_degree("Scale-free", e.bredge),
    ]


def ensemble_is_the_limit(name: str, e: Ensemble, result: Result) -> Claim:
    gaps, limit = [], 0.02
    for distribution, values in (e.articulation, result.articulation), (e.bredge, result.bredge):
        x = distribution.bin_edges  # where a histogram's cumulative distribution is exact
        below = np.searchsorted(np.sort(values), x + 1e-12) / len(values)
        gaps.append(np.abs(distribution.cdf(x) - below).max())
    return Claim(
        "Population dynamics on Eq. 5 gives the distributions of a and b in a large configuration model.",
        f"{name}: the cumulative distributions of a and b are within {listed(gaps, '.3f')} of those by "
        f"message passing on {result.network.n_nodes:,} nodes.",
        f"Each must be within {limit}.",
        max(gaps) < limit,
        where="Sec. II B, Eqs. 10 and 16",
    )


def _peak_at(d: Distribution, x: float) -> float:
    return float(d.peaks.weight[np.abs(d.peaks.position - x) < ROUNDING].sum())


def _share_at(values: np.ndarray, x: float) -> float:
    return float(np.mean(np.abs(values - x) < ROUNDING))


def peaks_of_a(e: Ensemble, result: Result) -> Claim:
    positions = finite_cluster_curve(e.p, np.arange(1, 5))
    counted = np.array([_share_at(result.articulation, x) for x in positions])
    drawn = np.array([_peak_at(e.articulation, x) for x in positions])
    return Claim(
        "π(a) has δ-peaks at 0 and at the positions of Eq. 12.",
        f"Of the nodes of a large network, {listed(map(percent, counted))} lie exactly at a = "
        f"{listed(positions, '.3g')}. Our figure gives those peaks {listed(map(percent, drawn))}.",
        f"Each peak must hold some nodes, and its weight be within {SAME_WEIGHT} of the figure's.",
        counted.min() > 0 and np.abs(counted - drawn).max() < SAME_WEIGHT,
        where="Sec. V A, Fig. 6a",
    )


def peak_of_b(e: Ensemble, result: Result) -> Claim:
    net, at_one = result.network, result.bredge > 1 - ROUNDING
    from_trees = np.sum(at_one & ~two_core(net)[net.edges].all(axis=1)) / max(at_one.sum(), 1)
    return Claim(
        "π(b) has a δ-peak at 1, from edges in trees.",
        f"Of the edges of a large network, {at_one.mean():.1%} have b = 1, and {percent(from_trees)} of "
        f"those lie in trees. Our figure gives that peak {_peak_at(e.bredge, 1):.1%}.",
        f"The two weights must be within {SAME_WEIGHT}, and over {NEARLY_ALL:.0%} must lie in trees.",
        abs(at_one.mean() - _peak_at(e.bredge, 1)) < SAME_WEIGHT and from_trees > NEARLY_ALL,
        where="Sec. V A, Fig. 6b",
    )


def _bands(values: np.ndarray, x: float, width: float) -> list[float]:
    """The shares in the bands before x, from x, and after that."""
    return [float(within(values, x + step * width, width).mean()) for step in (-1, 0, 1)]


def already_blurred(result: Result) -> Claim:
    factor = 1.5
    bands = [_bands(result.bredge, x, features.BAND) for x in predicted_maxima(float(result.p), 2)["b"]]
    return Claim(
        "At p = 0.75, any features of π(b) at the positions of Eq. 22 are already blurred.",
        "Just above the curves for degrees 2 and ∞, and 2 and 2, lie "
        f"{listed(percent(on) for _, on, _ in bands)} of the edges. Just below them lie "
        f"{listed(percent(below) for below, _, _ in bands)}.",
        our_reading(f"In bands of width {features.BAND}, the first must be under {factor} times the second."),
        all(on < factor * below for below, on, _ in bands),
        where="Sec. V A, Fig. 6b",
    )


def _means_by_degree(d: Distribution) -> np.ndarray:
    return np.array([d.given_degree(k).mean for k in (2, 3, 4, slice(5, None))])


def b_falls_with_degree(name: str, b: Distribution) -> Claim:
    means = _means_by_degree(b)
    return Claim(
        "The higher the degree at one end of an edge, the lower its b.",
        f"{name}: mean b is {listed(means, '.2f')} for degrees 2, 3, 4 and higher.",
        "It must fall at each step.",
        (np.diff(means) < 0).all(),
        where="Sec. V A, Figs. 6b and 7b",
    )


def a_rises_with_degree(a: Distribution) -> Claim:
    means = _means_by_degree(a)
    return Claim(
        "Typical values of a appear to increase with the degree.",
        f"Mean a is {listed(means, '.2f')} for degrees 2, 3, 4 and higher.",
        "It must rise at each step.",
        (np.diff(means) > 0).all(),
        where="Sec. V A, caption of Fig. 7",
    )


def _slips_about_fig_6(result: Result, seed: int) -> list[Claim]:
    net, a = result.network, result.articulation
    kept = np.random.default_rng(seed).random(net.n_edges) < result.p
    before, after = np.mean(net.degrees <= 1), np.mean(net.subgraph(kept).degrees <= 1)
    at_zero, slack = _share_at(a, 0), 0.001
    return [
        Claim(
            "The caption puts a δ-peak of π(a) at a = 1.",
            f"The largest a on {net.n_nodes:,} nodes is {a.max():.5f}. The peaks of Eq. 12 only approach 1 "
            "as k grows, as the text has it.",
            "It is a slip if no node has a = 1.",
            _share_at(a, 1) == 0,
            where="Sec. V A, caption of Fig. 6",
            kind=ERRATUM,
        ),
        Claim(
            "The text puts the δ-peak at a = 0 down to the nodes that are isolated or leaves after dilution.",
            f"Its weight is {at_zero:.3f}. Such nodes are {after:.3f} of all after dilution and {before:.3f} "
            "before it, as the caption and Eq. 10 have it.",
            f"It is a slip if the weight is within {slack} of the share before, and not of that after.",
            abs(at_zero - before) < slack < abs(at_zero - after),
            where="Sec. V A, on Fig. 6",
            kind=ERRATUM,
        ),
    ]


def no_peaks(result: Result) -> Claim:
    on_eq_12 = np.abs(result.articulation - finite_cluster_curve(result.p, result.network.degrees)) < ROUNDING
    limit = 0.001
    shares = on_eq_12.mean(), _share_at(result.bredge, 1)
    return Claim(
        "With k ≥ 2 there are no trees, and so the δ-peaks are absent.",
        f"In a large network, {percent(shares[0])} of the nodes lie on Eq. 12, and {percent(shares[1])} of "
        "the edges at b = 1.",
        f"Both must be below {limit:.1%}.",
        max(shares) < limit,
        where="Sec. V A, Fig. 7",
    )


def _is_peak(values: np.ndarray, x: float) -> bool:
    before, on, after = _bands(values, x, PEAK_WIDTH)
    return on > (1 + PEAK_EXCESS) * max(before, after)


def _around(values: np.ndarray, x: float) -> str:
    return f"Just below, at and just above {x:g} lie {listed(map(percent, _bands(values, x, PEAK_WIDTH)))}"


def peaks_at(symbol: str, positions: list[float], values: np.ndarray) -> Claim:
    return Claim(
        f"π({symbol}) has peaks at {' and '.join(f'{x:g}' for x in positions)}, which Eq. "
        f"{13 if symbol == 'a' else 22} predicts.",
        " ".join(f"{_around(values, x)} of the {'nodes' if symbol == 'a' else 'edges'}." for x in positions),
        IS_A_PEAK,
        all(_is_peak(values, x) for x in positions),
        CUT_OFF,
        where=f"Sec. V A, Fig. 7{symbol}",
    )


def misprinted_peak(result: Result) -> Claim:
    return Claim(
        "One of the peaks that Eq. 22 predicts is printed as lying at “a = 0.5”.",
        f"It is b = 0.5. {_around(result.bredge, 0.5)} of the values of b. "
        f"{_around(result.articulation, 0.5)} of those of a.",
        "It is a slip if π(b) has a peak there, and π(a) has none.",
        _is_peak(result.bredge, 0.5) and not _is_peak(result.articulation, 0.5),
        where="Sec. V A, on Fig. 7",
        kind=ERRATUM,
    )


def degree_two_dominates(a: Distribution) -> Claim:
    share = a.with_degree(2).cdf(0.25) / a.cdf(0.25)
    return Claim(
        "Nodes of degree 2 are predominantly responsible for π(a) at a ≤ 0.25.",
        f"They are {share:.0%} of the nodes there, and {a.with_degree(2).weight:.0%} of all nodes.",
        our_reading(f"They must be over {MAINLY:.0%} of the nodes there."),
        share > MAINLY,
        where="Sec. V A, Fig. 7a",
    )


def maxima_come_from_degree_two(b: np.ndarray, degrees: np.ndarray, positions: list[float]) -> Claim:
    has_two = (degrees == 2).any(axis=1)
    rises = [within(b, x, PEAK_WIDTH).astype(int) - within(b, x - PEAK_WIDTH, PEAK_WIDTH) for x in positions]
    with_two, others = ([int(rise[which].sum()) for rise in rises] for which in (has_two, ~has_two))
    return Claim(
        "The sharp maxima of π(b) are mainly due to edges with an end of degree 2.",
        f"From just below b = {listed(positions)} into the maxima there, the number of such edges changes by "
        f"{listed(with_two, '+,')}, and that of all other edges by {listed(others, '+,')}.",
        our_reading(f"Such edges must make over {MAINLY:.0%} of each rise."),
        all(x > MAINLY * max(x + y, 0) for x, y in zip(with_two, others)),
        where="Sec. V A, Fig. 7b",
    )


def origins(tables: Tables, seed: int = 0) -> list[Claim]:
    if not systems.is_ensemble(tables.get("system"), poisson(2)) or tables["summary"].p[0] != 0.75:
        return []
    return [origins_of_the_parts(tables["summary"], features.large_network(poisson(2), seed, 40_000))]


def origins_of_the_parts(summary: pd.DataFrame, net: Network) -> Claim:
    """The plain equations know nothing of trees or components, so they impose nothing."""
    p = summary.p[0]
    g = equations.cavity(net, p, tolerance=1e-11)
    component = component_labels(net)
    on_giant = component == np.bincount(component).argmax()
    off_peak_a = finite_cluster_curve(p, net.degrees) - equations.articulation(net, p, g) > SOLVER_ERROR
    off_peak_b = equations.bredge(g) < 1 - SOLVER_ERROR
    giant = off_peak_a[on_giant].mean(), off_peak_b[on_giant[net.edges[:, 0]]].mean()
    finite = off_peak_a[~on_giant].mean(), off_peak_b[~on_giant[net.edges[:, 0]]].mean()
    slack, few = 0.03, 0.01
    drawn = summary[summary.part == "giant component"].continuous.to_numpy()
    return Claim(
        "The continuous parts of π(a) and π(b) come from what was the giant component before dilution, and "
        "two replicas confirm this quantitatively.",
        f"In a network of {net.n_nodes:,} nodes, {listed(giant, '.0%')} of the nodes and edges of the giant "
        f"component lie off the δ-peaks, and {listed(map(percent, finite))} of the others. For the giant "
        f"component, two replicas give {listed(drawn, '.0%')}.",
        f"The replicas' shares must be within {slack}, and the others below {few:.0%}.",
        np.abs(drawn - giant).max() < slack and max(finite) < few,
        where="Sec. V A",
    )
