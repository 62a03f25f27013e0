"""Statements about the configuration-model ensembles and the large-c limit."""

import numpy as np
import pandas as pd
from scipy.integrate import quad
from scipy.special import ndtr

from bredge.claims.verdicts import Claim, listed
from bredge.graphs.degrees import power_law
from bredge.solvers.ensembles.curves import articulation_curve, bredge_curve, finite_cluster_curve
from bredge.solvers.ensembles.distribution import Distribution, Ensemble
from bredge.solvers.ensembles.large_degree import LargeDegree
from bredge.tables import Tables
from bredge.tables.distributions import midpoints

CUT_OFF = "the law ends at k = 2000; the paper gives no cut-off"
SUMMIT = "The highest bin within 0.02 is at most 1½ bins away."


def predicted_maxima(p: float, k: int) -> dict[str, list[float]]:
    """Eqs. 13 and 22 for a node of degree k with one or two neighbours of that degree, the rest hubs."""
    return {
        "a": [float(articulation_curve(p, [k, other] + [np.inf] * (k - 2))) for other in (np.inf, k)],
        "b": [float(bredge_curve(p, k, other)) for other in (np.inf, k)],
    }


def _row(tables: Tables, symbol: str, p: float) -> tuple[float, np.ndarray]:
    """The column of a heat map nearest to p."""
    rows = tables["density"][tables["density"].quantity == symbol]
    row = rows.iloc[np.abs(rows.p - p).argmin()]
    return row.p, row.iloc[2:].to_numpy(float)


def _summits(density: np.ndarray, predicted: list[float]) -> tuple[list[float], bool]:
    """The highest bin within 0.02 of each prediction, and whether all are at most 1½ bins off."""
    x, reach = midpoints(len(density)), 1.5 / len(density)
    found = [
        x[np.where(np.abs(x - centre) < max(0.02, 2 * reach), density, -1).argmax()] for centre in predicted
    ]
    return found, bool(np.abs(np.subtract(found, predicted)).max() <= reach)


def ridges(tables: Tables) -> Claim:
    p, density = _row(tables, "b", 0.95)
    predicted = predicted_maxima(p, 2)["b"]
    found, near = _summits(density, predicted)
    return Claim(
        "Near p = 1, π(b) has ridges along the curves of Eq. 22.",
        f"At p = {p:.3f} the curves (2, ∞) and (2, 2) pass {listed(predicted, '.3f')}; "
        f"the highest bins nearby are at {listed(found, '.3f')}.",
        SUMMIT,
        near,
    )


def _weight_near_one(tables: Tables) -> tuple[float, float]:
    p, density = _row(tables, "a", 1)
    peaks = tables["peaks"].query("quantity == 'a' and position > 0.9")
    return p, np.mean(density * (midpoints(len(density)) > 0.9)) + peaks.weight[np.isclose(peaks.p, p)].sum()


def _onset(tables: Tables) -> str:
    rows = tables["density"]
    first = rows.p[rows.iloc[:, 2:].to_numpy(float).any(axis=1)].min()
    return (
        f"p_c = {tables['threshold'].p_c[0]:.4f}; on our grid the continuous part begins at p = {first:.4f}"
    )


def erdos_renyi_map(tables: Tables) -> list[Claim]:
    threshold, (p, weight) = tables["threshold"].p_c[0], _weight_near_one(tables)
    return [
        Claim(
            "The ER network with c = 2 has p_c = 0.5.",
            f"{_onset(tables)}.",
            "Within 1e-6.",
            abs(threshold - 0.5) < 1e-6,
        ),
        Claim(
            "At large p, π(a) has much weight near a = 1.",
            f"{weight:.3f} lies above 0.9 at p = {p:.3f}.",
            "Above 0.1.",
            weight > 0.1,
        ),
        ridges(tables),
    ]


def scale_free_map(tables: Tables) -> list[Claim]:
    threshold, (p, weight) = tables["threshold"].p_c[0], _weight_near_one(tables)
    falling = [power_law(3, 2, 10**n).threshold for n in (3, 4, 5, 6)]
    return [
        Claim(
            "The network with p_k ∝ k⁻³, k ≥ 2, has p_c ≈ 0.1.",
            f"{_onset(tables)}. With cut-offs 10³ to 10⁶, p_c = {listed(falling)}; without one it is 0.",
            "Rounds to 0.1.",
            round(threshold, 1) == 0.1,
            CUT_OFF,
        ),
        Claim(
            "Near p = 1, π(a) almost vanishes near a = 1.",
            f"{weight:.4f} lies above 0.9 at p = {p:.3f}.",
            "Below 0.01.",
            weight < 0.01,
        ),
        ridges(tables),
    ]


def _peak_at(d: Distribution, x: float) -> float:
    return float(d.peaks.weight[np.abs(d.peaks.position - x) < 1e-9].sum())


def _splits(e: Ensemble, tables: Tables) -> list[Claim]:
    summary = tables["summary"].assign(weight=lambda t: t.continuous + t.peaks)
    a, b = (summary[(summary.quantity == symbol) & (summary.part != "all")] for symbol in "ab")
    left_out, total = a.iloc[3], a.weight.sum() + e.articulation.with_degree(range(2)).weight
    return [
        Claim(
            "Edges at nodes of higher degree have lower b.",
            f"Mean b is {listed(b['mean'])} for {'; '.join(b.part)}.",
            "It falls.",
            (np.diff(b["mean"]) < 0).all(),
        ),
        Claim(
            f"The figure splits the distributions into k = 2, 3, 4 and {a.part.iloc[-1]}.",
            f"That leaves out {left_out.part}, with {left_out.weight:.1%} of the nodes. With it, and "
            f"degrees 0 and 1, the parts sum to {total:.6f}.",
            "They sum to 1.",
            abs(total - 1) < 1e-6,
            "we draw the degrees left out as a group of their own",
        ),
    ]


def erdos_renyi_cut(e: Ensemble, tables: Tables, c: float) -> list[Claim]:
    p, a = float(e.p), e.articulation
    positions = finite_cluster_curve(p, np.arange(2, 6))
    weights = [_peak_at(a, x) for x in positions]
    at_zero, ends, diluted_ends = _peak_at(a, 0), np.exp(-c) * (1 + c), np.exp(-p * c) * (1 + p * c)
    at_one = a.peaks_by_degree.query("position == 1").weight.sum()
    return [
        Claim(
            "π(a) has a δ-peak at 0, from nodes of degree 0 and 1.",
            f"Its weight is {at_zero:.6f}; p₀ + p₁ = {ends:.6f}. These are degrees before dilution; after "
            f"it the share is {diluted_ends:.3f}.",
            "Equal to p₀ + p₁.",
            abs(at_zero - ends) < 1e-9,
        ),
        Claim(
            "π(a) has δ-peaks at the positions of Eq. 12.",
            f"For k = 2 to 5: at {listed(positions, '.4f')}, with weights {listed(weights, '.6f')}.",
            "Each has weight.",
            min(weights) > 0,
        ),
        Claim(
            "π(a) has a δ-peak at a = 1 (caption of Fig. 6).",
            f"The weight at 1 is {at_one:.6f}. The peaks of Eq. 12 only approach 1 as k grows, as the "
            "paper's text has it.",
            "Above 1e-6.",
            at_one > 1e-6,
        ),
        Claim(
            "π(b) has a δ-peak at 1, from edges in trees.",
            f"Its weight is {_peak_at(e.bredge, 1):.6f}.",
            "It has weight.",
            _peak_at(e.bredge, 1) > 0,
        ),
        *_splits(e, tables),
    ]


def scale_free_cut(e: Ensemble, tables: Tables) -> list[Claim]:
    a, b, marks = e.articulation, e.bredge, predicted_maxima(float(e.p), 2)
    peaks = a.peaks.weight.sum() + b.peaks.weight.sum()
    summits = {"a": _summits(a.density, marks["a"]), "b": _summits(b.density, marks["b"])}
    share = a.with_degree(2).cdf(0.25) / a.cdf(0.25)
    (a_half, _), (b_half, at_half) = _summits(a.density, [0.5]), _summits(b.density, [0.5])
    means = tables["summary"].query("quantity == 'a' and part != 'all'")
    return [
        Claim(
            "Without trees there are no δ-peaks.", f"Their total weight is {peaks:g}.", "It is 0.", peaks == 0
        ),
        *(
            Claim(
                f"π({s}) has peaks at {stated}, predicted by Eq. {equation}.",
                f"The equation gives {listed(marks[s], 'g')}; the highest bins nearby are at "
                f"{listed(summits[s][0], '.4f')}.",
                SUMMIT,
                summits[s][1],
                CUT_OFF,
            )
            for s, stated, equation in (("a", "0.125 and 0.1875", 13), ("b", "0.5 and 0.75", 22))
        ),
        Claim(
            "Eq. 22 predicts a peak “at a = 0.5”.",
            f"Eq. 22 is about b. Near 0.5 the highest bin of π(b) is at {b_half[0]:.4f}, and that of π(a) "
            f"at {a_half[0]:.4f}.",
            SUMMIT,
            at_half,
            "“a” is a misprint for b",
        ),
        Claim(
            "Nodes of degree 2 dominate π(a) for a ≤ 0.25.",
            f"They make up {share:.0%} of it.",
            "Above half.",
            share > 0.5,
        ),
        Claim(
            "Typical values of a appear to rise with degree.",
            f"Mean a is {listed(means['mean'])} for {'; '.join(means.part)}.",
            "It rises.",
            (np.diff(means["mean"]) > 0).all(),
        ),
        *_splits(e, tables),
    ]


def large_degree(limit: LargeDegree, approach: pd.DataFrame) -> list[Claim]:
    first, area = (
        approach[approach.c == limit.c],
        approach.pivot(index="c", columns="quantity", values="wasserstein"),
    )
    c, log_q = limit.c, np.log1p(-limit.p * limit.giant)

    def unnormalised(t: float, x: float) -> float:
        """Eq. 34 without N(x), in the variable t = ln(b − q^(cx))."""
        y = (t - np.log(-np.expm1(c * x * log_q))) / (c * log_q)
        return np.exp(-c / 2 * (y - 1) ** 2) / np.sqrt(2 * np.pi * c) / -log_q

    found = (
        [1 / quad(unnormalised, -60, np.log(-np.expm1(c * x * log_q)), (x,))[0] for x in (0.3, 1, 2)]
        if limit.giant
        else [np.nan]
    )
    return [
        Claim(
            "The large-c limit is already good at c = 10.",
            f"For π(a) and π(b) the Wasserstein distances are {listed(first.wasserstein, '.4f')}, against "
            "standard deviations of "
            f"{listed(first.width, '.3f')}. The CDFs differ by at most {listed(first.kolmogorov, '.3f')}.",
            "Below a quarter of the standard deviation.",
            (first.wasserstein < first.width / 4).all(),
        ),
        Claim(
            "It is the limit of large c at fixed p c.",
            f"At c = {listed(area.index)} the distances are {listed(area.a, '.4f')} for a and "
            f"{listed(area.b, '.4f')} for b.",
            "They fall.",
            (area.diff().iloc[1:] < 0).all(axis=None),
        ),
        Claim(
            "The normalisation N(x) of Eq. 34 has no closed form.",
            f"By quadrature it is {listed(found, '.8f')} at x = 0.3, 1, 2; and 1/Φ(√c) = "
            f"{1 / ndtr(c**0.5):.8f}.",
            "No simple expression matches to 1e-7.",
            np.abs(np.array(found) - 1 / ndtr(c**0.5)).max() > 1e-7,
        ),
    ]


def origins(tables: Tables) -> list[Claim]:
    summary = (
        tables["summary"]
        .set_index(["part", "quantity"])
        .reindex(pd.MultiIndex.from_product([["giant component", "finite components"], ["a", "b"]]))
    )
    giant, finite = summary.continuous.to_numpy().reshape(2, 2)
    return [
        Claim(
            "The continuous parts of π(a) and π(b) come from the original giant component, and finite "
            "components give δ-peaks.",
            f"Given the giant component, {listed(giant, '.1%')} of them is continuous; given a finite one, "
            f"{listed(finite, '.1%')}.",
            "Some, and none.",
            giant.min() > 0 and finite.max() == 0,
        )
    ]
