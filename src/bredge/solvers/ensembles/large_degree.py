"""The limit of large mean degree c at fixed ρ = p c, for Erdős–Rényi networks (Eqs. 23 to 35).

Every cavity probability is taken to be g*, and the scaled degree x = k/c to be normal with mean 1 and
variance 1/c. Restricting x to x ≥ 0 divides its density by Φ(√c), which is the 1/N(x) of Eq. 34.
"""

from __future__ import annotations  # which keeps the signatures in help() short

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import lambertw, ndtr, roots_legendre

from bredge._checks import probability, real

_gauss_legendre = cache(roots_legendre)


def giant_fraction(rho: float) -> float:
    """Eq. 26: the share of the nodes in the giant component of a diluted Erdős–Rényi network.

    Parameters
    ----------
    rho : float
        ρ = p c, the mean degree after dilution, at least 0.

    Returns
    -------
    float
        The largest solution g* of g = 1 − exp(−ρ g), which is 0 up to ρ = 1.

    Examples
    --------
    >>> import bredge, math
    >>> round(bredge.giant_fraction(2 * math.log(2)), 9)
    0.5
    """
    excess = real("rho", rho, least=0) - 1
    if excess <= 0:
        return 0.0
    if excess > 0.1:
        return float(1 + lambertw(-rho * np.exp(-rho)).real / rho)
    # Near W's branch point half the digits would be lost. Iterate ρ − 1 = g/2 + g²/3 + … instead.
    g, n = 0.0, np.arange(2, 30)
    for _ in range(40):
        g = 2 * (excess - np.sum(g**n / (n + 1)))
    return float(g)


@dataclass(frozen=True)
class LargeDegree:
    """π(a) and π(b) of an Erdős–Rényi network, in the limit of large mean degree (Eqs. 23 to 35).

    For p c ≤ 1, π(b) is a δ-peak at 1.

    Attributes
    ----------
    c : float
        The mean degree before dilution.
    p : float
        The probability that an edge is kept, with 0 < p c ≤ 30.
    """

    c: float
    p: float

    def __post_init__(self) -> None:
        rho = real("c", self.c, least=0) * probability("p", self.p)
        if not 0 < rho <= 30:  # beyond that, 1 − g* is lost to rounding and a = b = 0 for all purposes
            raise ValueError(f"the large-degree limit needs 0 < p c ≤ 30, but got {rho:g}")

    @cached_property
    def giant(self) -> float:
        """g*, the share of the nodes in the giant component."""
        return giant_fraction(self.p * self.c)

    def articulation_parametric(self, x: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """Eqs. 28 and 30: the curve of π(a), traced by the degree.

        Parameters
        ----------
        x : float or array
            The scaled degree k/c, above 0.

        Returns
        -------
        a, density : ndarray
            a of such a node, and π(a) there, in the shape of x.
        """
        rho, g = self.p * self.c, self.giant
        z = rho * np.asarray(x, float)
        a = -np.expm1(-z * (1 - g)) - z * np.exp(-z) * (1 - g)
        slope = rho * (1 - g) * (z * np.exp(-z) - np.exp(-z * (1 - g)) * np.expm1(-z * g))
        with np.errstate(divide="ignore"):
            return a, self._density(z / rho) / slope

    def articulation_cdf(self, a: ArrayLike) -> np.ndarray:
        """The integral of Eq. 30: a(x) rises with x, so this is the weight below x(a).

        Parameters
        ----------
        a : float or array
            In [0, 1].

        Returns
        -------
        ndarray
            The share of the nodes up to each a.
        """
        a = np.asarray(a, float)
        low, high = np.zeros(a.shape), np.full(a.shape, self._x_max)
        for _ in range(60):
            middle = (low + high) / 2
            below = self.articulation_parametric(middle)[0] < a
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        return 1 - self._above(low)

    def bredge_density(self, b: ArrayLike) -> np.ndarray:
        """Eq. 35.

        Parameters
        ----------
        b : float or array
            Between 0 and 1; elsewhere the density is zero.

        Returns
        -------
        ndarray
            π(b), in the shape of b.
        """
        if not self.giant:
            return np.zeros(np.shape(b))
        _, weight, y, slope = self._contour(np.asarray(b))
        return np.where(
            (np.asarray(b) > 0) & (np.asarray(b) < 1), 2 * np.sum(weight * self._density(y) * slope, -1), 0
        )

    def bredge_cdf(self, b: ArrayLike) -> np.ndarray:
        """The integral of Eq. 35: the weight of the degrees beyond the contour b(x, y) = b.

        Parameters
        ----------
        b : float or array
            In [0, 1].

        Returns
        -------
        ndarray
            The share of the edges up to each b.
        """
        if not self.giant:
            return np.where(np.asarray(b) >= 1, 1.0, 0.0)[()]
        corner, weight, y, _ = self._contour(np.asarray(b))
        square = self._above(corner)
        below = square[..., 0] ** 2 + 2 * np.sum(weight * (self._above(y) - square), -1)
        return np.where(np.asarray(b) < 1, below.clip(0, 1), 1)[()]  # just above p_c, b itself rounds to 1

    def _contour(self, b: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """Gauss–Legendre rule along the half x ≥ y of the contour, which is smooth and by symmetry enough.

        Gives the point where x = y, the weights π(x) dx, y(b|x) of Eq. 33, and |∂y/∂b|.
        """
        b = np.clip(b.astype(float), 1e-15, 1 - 1e-16)[..., None]
        rate = -self.c * np.log1p(-self.p * self.giant)
        corner = -np.log(b / (1 + np.sqrt(1 - b))) / rate
        low = np.maximum(corner, 2 - self._x_max)
        span = np.log(np.maximum(self._x_max / low, 1))
        t, w = _gauss_legendre(200)
        x = low * np.exp(span * (t + 1) / 2)
        near = -np.expm1(-rate * x)
        far = (b - np.exp(-rate * x)) / near
        return corner, span * w / 2 * x * self._density(x), -np.log(far) / rate, 1 / (rate * near * far)

    @property
    def _x_max(self) -> float:
        return 1 + 9 / self.c**0.5

    def _density(self, x: np.ndarray) -> np.ndarray:
        """Eq. 29, normalised on x ≥ 0."""
        return np.sqrt(self.c / (2 * np.pi)) * np.exp(-self.c / 2 * (x - 1) ** 2) / ndtr(self.c**0.5)

    def _above(self, x: np.ndarray) -> np.ndarray:
        return ndtr(self.c**0.5 * (1 - x)) / ndtr(self.c**0.5)
