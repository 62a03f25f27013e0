"""The δ-peaks of π(g), π(a) and π(b), which follow from counting live neighbours.

Arrays have a row for each p. A p is *sharp* if every live neighbour sends the same g there: below the
threshold, at p = 1, and in a regular network. Then the peaks are all there is.
"""

import numpy as np

from bredge.solvers.ensembles.curves import finite_cluster_curve
from bredge.solvers.ensembles.distribution import NO_DEGREE, Parts, join, parts
from bredge.solvers.ensembles.kinds import Kinds


def giant_peaks(kinds: Kinds, p: np.ndarray, g: np.ndarray, sharp: np.ndarray, site: bool) -> Parts:
    k, pk = kinds.k, kinds.law.pk
    reached = (1 - (1 - p * g) ** k) * (p if site else 1)
    return join(
        parts(k, NO_DEGREE, False, _without_live_neighbour(kinds, p), 0.0),
        parts(k, NO_DEGREE, True, pk * kinds.at_least[1] * sharp, reached),
    )


def articulation_peaks(kinds: Kinds, p: np.ndarray, g: np.ndarray, sharp: np.ndarray) -> Parts:
    k, pk = kinds.k, kinds.law.pk
    _, one_or_more, two_or_more = kinds.at_least
    all_live = np.where(k > 1, kinds.live**k, 0)
    eq_9 = 1 - k * p * (1 - p) ** np.maximum(k - 1, 0) * (1 - g) - (1 - p + p * g) ** k
    eq_12 = finite_cluster_curve(p, k)
    # With a single live neighbour, its g cancels from Eq. 9, which leaves Eq. 12. At a sharp p, a node
    # with both kinds of neighbour has g = 0 or p = 1, and Eq. 12 holds for it too.
    on_eq_12 = one_or_more - np.where(sharp, all_live, two_or_more)
    on_eq_12[on_eq_12 < 1e-14 * one_or_more] = 0  # rounding
    return join(
        parts(k, NO_DEGREE, False, _without_live_neighbour(kinds, p), eq_12),
        parts(k, NO_DEGREE, True, pk * on_eq_12, eq_12),
        parts(k, NO_DEGREE, True, pk * all_live * sharp, np.where(k > 1, eq_9.clip(0, 1), 0)),
    )


def bredge_peaks(kinds: Kinds, g: np.ndarray, sharp: np.ndarray) -> Parts:
    """An edge has b = 1 unless both its ends are live."""
    pooled_degree = np.minimum(kinds.k, kinds.top + 1)
    others = np.maximum(kinds.k - 1, 0)
    live = np.bincount(pooled_degree, kinds.law.neighbour * kinds.at_least[1][others])
    dead = np.bincount(pooled_degree, kinds.law.neighbour * (1 - kinds.live) ** others)
    k, j = np.indices((len(live), len(live))).reshape(2, -1)
    at_every_p = np.ones_like(g)
    return join(
        parts(k, j, False, dead[k] * dead[j] * at_every_p, 1.0),
        parts(k, j, True, (live[k] * dead[j] + dead[k] * live[j]) * at_every_p, 1.0),
        parts(k, j, True, live[k] * live[j] * sharp, 1 - g**2),
    )


def _without_live_neighbour(kinds: Kinds, p: np.ndarray) -> np.ndarray:
    return kinds.law.pk * (1 - kinds.live) ** kinds.k * np.ones_like(p)
