"""Statements about the limit of large mean degree."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from bredge.claims.verdicts import FINDING, Claim, at_most, listed, our_reading
from bredge.graphs.degrees import poisson
from bredge.solvers.ensembles.distribution import Ensemble
from bredge.solvers.ensembles.large_degree import LargeDegree
from bredge.tables import systems


def is_poisson(ensemble: Ensemble, c: float) -> bool:
    return systems.is_ensemble(systems.of_ensemble(ensemble.law, ensemble.percolation), poisson(c))


def large_degree(limit: LargeDegree, approach: pd.DataFrame) -> list[Claim]:
    is_papers = (limit.c, limit.p) == (10, 0.2) and approach.c.min() == 10
    if not is_papers or "law" in approach or not np.allclose(approach.c * approach.p, 2):
        return []
    return [good_already(approach), is_the_limit(approach), normalisation(limit)]


def good_already(approach: pd.DataFrame) -> Claim:
    limit = 0.25
    first = approach[approach.c == approach.c.min()]
    return Claim(
        "The approximation for large c is surprisingly good already at c = 10.",
        "For a and b, the area between the two cumulative distributions is "
        f"{listed(first.wasserstein / first.width, '.2f')} standard deviations, and their largest gap is "
        f"{listed(first.kolmogorov, '.2f')}.",
        our_reading(f"Each area must be below {limit} standard deviations."),
        (first.wasserstein < limit * first.width).all(),
        where="Sec. V A, Fig. 8",
    )


def is_the_limit(approach: pd.DataFrame) -> Claim:
    """Both distributions narrow as c grows, so a wrong limit nears too: we measure in their widths."""
    factor, limit = 2, 0.05
    relative = approach.assign(x=approach.wasserstein / approach.width).pivot(
        index="c", columns="quantity", values="x"
    )
    return Claim(
        "Eqs. 30 and 35 are the limit of large c at fixed p c.",
        f"At c = {listed(relative.index, 'g')}, the area between the cumulative distributions of the limit "
        f"and of population dynamics is {listed(relative.a, '.3f')} standard deviations "
        f"for a, and {listed(relative.b, '.3f')} for b.",
        f"Each must fall by over a factor of {factor}, to below {limit}.",
        (relative.iloc[-1] < np.minimum(relative.iloc[0] / factor, limit)).all(),
        where="Sec. IV",
    )


def normalisation(limit: LargeDegree) -> Claim:
    c, log_q = limit.c, np.log1p(-limit.p * limit.giant)
    nodes, weights = np.polynomial.legendre.leggauss(200)
    found = []
    for x in 0.3, 1, 2:  # integrate Eq. 34 without N(x) over b, in the variable t = ln(b − q^(cx))
        top = np.log(-np.expm1(c * x * log_q))
        t = top - 15 * (nodes + 1)
        y = (t - top) / (c * log_q)
        density = np.exp(-c / 2 * (y - 1) ** 2) / np.sqrt(2 * np.pi * c) / -log_q
        found.append(1 / (15 * weights @ density))
    tolerance = 1e-7
    closed = 1 / ndtr(c**0.5)
    off = np.abs(np.array(found) - closed).max()
    return Claim(
        "The normalisation N(x) of Eq. 34, which the paper obtains numerically, has the closed form 1/Φ(√c).",
        f"At c = {c:g} that is {closed:.5f}. At x = 0.3, 1 and 2, quadrature differs from it by "
        f"{at_most(off, 1e-8)}.",
        f"The difference must be below {tolerance:g}.",
        off < tolerance,
        where="Sec. IV, Eq. 34",
        kind=FINDING,
    )
