"""Statements about the heat maps of Figs. 3 and 4, measured on a large network drawn from each ensemble."""

import numpy as np
import pandas as pd

from bredge.claims.verdicts import FINDING, Claim, listed
from bredge.graphs.degrees import poisson, power_law
from bredge.graphs.network import Network
from bredge.solvers.ensembles.curves import finite_cluster_curve
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result
from bredge.tables import Tables, features, systems

CUT_OFF = "the law ends at k = 2000; the paper gives no cut-off"
CONTRAST = 3
VISIBLE = 0.0005  # a handful of nodes beside an empty band make no ridge
ON_A_RIDGE = (
    f"At each of p = {listed(features.NEAR_ONE)}, a band of width {features.BAND} on each curve holds over "
    f"{VISIBLE:.2%}, and over {CONTRAST} times as much as the band below it."
)


def erdos_renyi_map(tables: Tables, seed: int = 0) -> list[Claim]:
    if not systems.is_ensemble(tables.get("system"), poisson(2)):
        return []
    net = features.large_network(poisson(2), seed)
    result = message_passing(net, [0.55, *features.NEAR_ONE])
    ridges = features.ridges(result)
    return [
        er_threshold(net, seed),
        weight_near_one("ER", result, expected=True),
        *shared_ridges("ER", ridges),
        roots_make_ridges(ridges),
    ]


def scale_free_map(tables: Tables, seed: int = 0) -> list[Claim]:
    if not systems.is_ensemble(tables.get("system"), power_law(3)):
        return []
    net = features.large_network(power_law(3), seed)
    result = message_passing(net, [0.15, 0.3, 0.5, *features.NEAR_ONE])
    return [
        lower_threshold(net, seed),
        *_threshold_and_cut_off(),
        weight_near_one("Scale-free", result, expected=False),
        *shared_ridges("Scale-free", features.ridges(result)),
        eq_12_emerges(result),
    ]


def er_threshold(net: Network, seed: int) -> Claim:
    below, above = features.largest_share(net, (0.46, 0.54), seed)
    return Claim(
        "The ER network with c = 2 has p_c = 0.5.",
        f"In one realisation on {net.n_nodes:,} nodes, the largest component holds {below:.1%} of them at "
        f"p = 0.46, and {above:.1%} at 0.54.",
        "Below 3%, and above 6%.",
        below < 0.03 and above > 0.06,
        where="Sec. V A, Fig. 3",
    )


def lower_threshold(net: Network, seed: int) -> Claim:
    (share,) = features.largest_share(net, (0.4,), seed)
    return Claim(
        "The scale-free network has a lower threshold than the ER network.",
        f"At p = 0.4, where that has no giant component, one realisation has {share:.0%} of the nodes in "
        "its largest.",
        "Above 10%.",
        share > 0.1,
        where="Sec. V A, Fig. 4",
    )


def _threshold_and_cut_off() -> list[Claim]:
    falling = [power_law(3, 2, 10**n).threshold for n in (2, 3, 4, 5)]
    return [
        Claim(
            "The network with p_k ∝ k⁻³, k ≥ 2, has p_c ≃ 0.1.",
            f"Ours has {power_law(3).threshold:.4f}, but we chose its largest degree to match.",
            "None: a chosen value is no evidence.",
            None,
            CUT_OFF,
            where="Sec. V A, Fig. 4",
        ),
        Claim(
            "The threshold of that law depends on a largest degree, and is 0 without one.",
            f"With largest degrees from 10² to 10⁵, p_c = {listed(falling)}.",
            "1/p_c grows by the same step for each factor of ten, within 10%.",
            np.ptp(np.diff(1 / np.array(falling))) < 0.1 * np.diff(1 / np.array(falling)).mean(),
            where="Sec. V A, Fig. 4",
            kind=FINDING,
        ),
    ]


def weight_near_one(name: str, result: Result, expected: bool) -> Claim:
    share = np.mean(result.articulation[-1] > 0.9)
    return Claim(
        "At large p, π(a) has significant mass near a = 1 in the ER network, and very little in the "
        "scale-free one.",
        f"{name}: {share:.1%} of the nodes have a > 0.9 at p = {result.p[-1]}.",
        "Above 10% (ER), and below 1% (scale-free).",
        share > 0.1 if expected else share < 0.01,
        where="Sec. V A, Figs. 3 and 4",
    )


def stand_out(ridges: pd.DataFrame, *curves: str) -> tuple[str, bool]:
    """What the bands of these curves hold near p = 1, and whether all are ridges."""
    rows = ridges[ridges.curve.isin(curves) & ridges.p.isin(features.NEAR_ONE)]
    text = "; ".join(
        f"{curve} holds {x.on.min():.2%} or more, and the band below {x.below.max():.2%} at most"
        for curve, x in rows.groupby("curve", sort=False)
    )
    is_ridge = (rows.on > VISIBLE) & (rows.on > CONTRAST * rows.below)
    return text, bool(is_ridge.all() and len(rows))


def shared_ridges(name: str, ridges: pd.DataFrame) -> list[Claim]:
    on_b, in_b = stand_out(ridges, "b (2, ∞)", "b (2, 2)")
    on_a, in_a = stand_out(ridges, "a (2, ∞)", "a (2, 2)")
    course = ridges[ridges.curve == "b (2, ∞)"]
    first, last = course.iloc[0], course.iloc[-1]
    where = "Sec. V A, Figs. 3 to 5"
    return [
        Claim(
            "Close to p = 1, the curves of Eq. 22 are maxima of π(b).",
            f"{name}: {on_b}.",
            ON_A_RIDGE,
            in_b,
            where=where,
        ),
        Claim(
            "Close to p = 1, the curves of Eq. 13 without trees are peaks of π(a).",
            f"{name}: {on_a}.",
            ON_A_RIDGE,
            in_a,
            where=where,
        ),
        Claim(
            "These ridges blur and disappear as the threshold is approached from above.",
            f"{name}: the band on b (2, ∞) holds {last.on:.1%} at p = {last.p}, and {first.on:.2%} at "
            f"{first.p}.",
            "It falls tenfold.",
            last.on > 10 * first.on,
            where=where,
        ),
    ]


def roots_make_ridges(ridges: pd.DataFrame) -> Claim:
    measured, holds = stand_out(ridges, "a of a root")
    return Claim(
        "In the ER network, the curves of Eq. 13 with trees, which rise to a = 1, are clearly visible.",
        f"The band on {measured}.",
        ON_A_RIDGE,
        holds,
        where="Sec. V A, Fig. 3",
    )


def eq_12_emerges(result: Result) -> Claim:
    k = result.network.degrees
    near = (finite_cluster_curve(result.p[:, None], k) - result.articulation < features.BAND) & (k > 1)
    shares = near.mean(axis=1)[:4]
    return Claim(
        "In the scale-free network, the curves of finite clusters become more prominent as p is lowered.",
        f"Within {features.BAND} of their own curve of Eq. 12 lie {listed(shares, '.0%')} of the nodes at "
        f"p = {listed(result.p[:4])}.",
        "The share falls as p rises, from above a half to below a tenth.",
        (np.diff(shares) < 0).all() and shares[0] > 0.5 and shares[-1] < 0.1,
        where="Sec. V A, Fig. 4",
    )
