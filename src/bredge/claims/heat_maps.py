"""Statements about the heat maps of Figs. 3 and 4, measured on a large network drawn from each ensemble."""

import numpy as np

from bredge.claims.ridges import roots_make_ridges, shared_ridges
from bredge.claims.verdicts import CHECK, Claim, listed, our_reading, percent, weighed
from bredge.graphs.degrees import poisson, power_law
from bredge.graphs.network import Network
from bredge.solvers.ensembles.curves import finite_cluster_curve
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result
from bredge.tables import Tables, features, systems

CUT_OFF = "the law ends at k = 2000; the paper gives no cut-off"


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
        peak_at_one_grows(result),
    ]


def er_threshold(net: Network, seed: int) -> Claim:
    low, high = 0.46, 0.54
    small, large = 0.03, 0.06
    below, above = features.largest_share(net, (low, high), seed)
    return Claim(
        "The ER network with c = 2 has p_c = 0.5.",
        f"In one realisation on {net.n_nodes:,} nodes, the largest component holds {below:.1%} of them at "
        f"p = {low}, and {above:.1%} at {high}.",
        f"The first must be below {small:.0%}, and the second above {large:.0%}.",
        below < small and above > large,
        where="Sec. V A, Fig. 3",
    )


def lower_threshold(net: Network, seed: int) -> Claim:
    p, large = 0.4, 0.1
    (share,) = features.largest_share(net, (p,), seed)
    return Claim(
        "The scale-free network has a lower threshold than the ER network.",
        f"At p = {p}, where the ER network has no giant component, one realisation has {share:.0%} of the "
        "nodes in its largest component.",
        f"That share must be above {large:.0%}.",
        share > large,
        where="Sec. V A, Fig. 4",
    )


def _threshold_and_cut_off() -> list[Claim]:
    falling = [power_law(3, 2, 10**n).threshold for n in (2, 3, 4, 5)]
    steps, slack = np.diff(1 / np.array(falling)), 0.1
    return [
        Claim(
            "The network with p_k ∝ k⁻³, k ≥ 2, has p_c ≃ 0.1.",
            f"Ours has {power_law(3).threshold:.3f}, but we chose its largest degree to match.",
            "None: a chosen value is no evidence.",
            None,
            CUT_OFF,
            where="Sec. V A, Fig. 4",
        ),
        Claim(
            "With p_k ∝ k⁻³, the threshold depends on the largest degree, and is 0 without one.",
            f"With largest degrees of 10², 10³, 10⁴ and 10⁵, p_c = {listed(falling)}.",
            f"1/p_c must grow by the same step from each to the next, within {slack:.0%}.",
            np.ptp(steps) < slack * steps.mean(),
            where="Cohen, Erez, ben-Avraham and Havlin (2000)",
            kind=CHECK,
        ),
    ]


def weight_near_one(name: str, result: Result, expected: bool) -> Claim:
    near_one, much, little = 0.9, 0.1, 0.01
    share = np.mean(result.articulation[-1] > near_one)
    return Claim(
        "At large p, π(a) has significant mass near a = 1 in the ER network, and very little in the "
        "scale-free one.",
        f"{name}: {percent(share)} of the nodes have a > {near_one} at p = {result.p[-1]}.",
        our_reading(f"The share must be above {much:.0%} (ER), and below {little:.0%} (scale-free)."),
        share > much if expected else share < little,
        where="Sec. V A, Figs. 3 and 4",
    )


def eq_12_emerges(result: Result) -> Claim:
    k = result.network.degrees
    near = (finite_cluster_curve(result.p[:, None], k) - result.articulation < features.BAND) & (k > 1)
    shares = near.mean(axis=1)[:4]
    most, few = 0.5, 0.1
    return Claim(
        "In the scale-free network, the curves of finite clusters become more prominent as p is lowered.",
        f"At p = {listed(result.p[:4])}, the nodes within {features.BAND} of Eq. 12 for their degree are "
        f"{listed(shares, '.0%')} of all.",
        our_reading(f"The share must fall as p rises, from above {most:.0%} to below {few:.0%}."),
        (np.diff(shares) < 0).all() and shares[0] > most and shares[-1] < few,
        where="Sec. V A, Fig. 4",
    )


def peak_at_one_grows(result: Result) -> Claim:
    """Read to the letter it is about b = 1, and read kindly about the weight near it."""
    p, b = result.p[3::-1], result.bredge[3::-1]
    rise = 0.01
    exactly, nearly = np.mean(b == 1, axis=1), np.mean(b > 1 - features.BAND, axis=1)
    return Claim(
        "In a network without trees, a δ-peak at b = 1 appears, and gains weight as p falls.",
        f"At p = {listed(p)}, the edges with b = 1 are fewer than {exactly.max() + 1e-4:.2%} of the "
        "scale-free network's; the peak appears all at once at the threshold. What does grow steadily is "
        f"the weight near it: {listed(nearly, '.1%')} have b > {1 - features.BAND}. So does the share of "
        f"bredges among the kept edges, which is {listed(b.mean(axis=1), '.0%')}.",
        our_reading(f"The weight at b = 1 must rise by over {rise}; “partly” if only that near it does."),
        weighed(x[-1] - x[0] > rise for x in (exactly, nearly)),
        where="Sec. III B, after Eq. 20",
    )
