"""Statements about the families of curves, tested with the plain equations."""

from itertools import combinations

import numpy as np
from scipy.optimize import brentq

from bredge import equations
from bredge.claims.verdicts import ERRATUM, Claim, at_most
from bredge.graphs.generators import erdos_renyi
from bredge.graphs.network import Network
from bredge.tables.features import ROUNDING

P = 0.75
NO_CROSSINGS = (
    "The curves b(p) of different edges do not cross, so that b at any intermediate p ranks the edges."
)


def families(seed: int) -> list[Claim]:
    net = erdos_renyi(2000, 3, seed)
    g = equations.cavity(net, P)
    return [
        eq_13_is_the_limit(safe_surroundings(40)),
        bound_before_eq_13(net, g),
        eq_22_is_a_bound(net, equations.bredge(g)),
        closed_forms_do_not_cross((2, np.inf), (3, 3)),
    ]


def safe_surroundings(clique: int) -> Network:
    """Node 0 has a leaf and neighbours of degrees 2 and 3, whose further neighbours lie in a clique."""
    near = [(0, 1), (0, 2), (0, 3), (2, 4), (3, 5), (3, 6)]
    return Network.from_edges([*near, *combinations(range(4, 4 + clique), 2)])


def eq_13_is_the_limit(net: Network) -> Claim:
    a = equations.articulation(net, P, equations.cavity(net, P))[0]
    limit = 1e-8
    deviation = abs(a - equations.articulation_curve(P, 1, [2, 3]))
    return Claim(
        "a(p) tends to Eq. 13 as the second neighbours become sure to be in the giant component.",
        f"With those in a large clique, Eq. 9 differs from it by {at_most(deviation, 1e-12)} at p = {P}.",
        f"The difference must be below {limit:g}.",
        deviation < limit,
        where="Sec. III A, Eq. 13",
    )


def bound_before_eq_13(net: Network, g: np.ndarray) -> Claim:
    excess = 1 - g - (1 - P) ** (net.degrees[net.edges] - 1)
    above, below = np.mean(excess > ROUNDING), np.mean(excess < -ROUNDING)
    return Claim(
        "1 − g is printed as at most (1 − p)^(k − 1), for a neighbour of degree k.",
        f"It is at least that: of the messages of an ER network, {above:.0%} are above that bound and "
        f"{below:.0%} below it. Eq. 13 itself is right.",
        "It is a slip if some are above the bound, and none below.",
        above > 0 and below == 0,
        where="Sec. III A, before Eq. 13",
        kind=ERRATUM,
    )


def eq_22_is_a_bound(net: Network, b: np.ndarray) -> Claim:
    share = np.mean(b >= equations.bredge_curve(P, *net.degrees[net.edges].T) - ROUNDING)
    return Claim(
        "Eq. 22 is a lower bound on b.",
        f"It holds for {share * net.n_edges:,.0f} of the {net.n_edges:,} edges of an ER network at p = {P}.",
        "It must hold for every edge.",
        share == 1,
        where="Sec. III B, Eq. 21",
    )


def closed_forms_do_not_cross(one: tuple[float, float], other: tuple[float, float]) -> Claim:
    def gap(p: float) -> float:
        return float(equations.bredge_curve(p, *other) - equations.bredge_curve(p, *one))

    low, high = 0.1, 0.9
    crosses = gap(low) * gap(high) < 0
    outcome = f"cross at p = {brentq(gap, low, high):.3f}" if crosses else "do not cross"
    return Claim(
        NO_CROSSINGS,
        f"The curves of Eq. 22 for degrees {one} and {other} {outcome}.".replace("inf", "∞"),
        "No two curves may cross.",
        not crosses,
        where="Sec. VI",
    )
