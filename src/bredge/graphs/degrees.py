"""Degree laws of the configuration model."""

from dataclasses import dataclass

import numpy as np

from bredge._checks import integer, real, refuse_graph

MAX_DEGREE = 10**7


@dataclass(frozen=True, eq=False, repr=False)
class DegreeLaw:
    """A distribution of degrees. Get one from `poisson`, `power_law` or `degree_law`.

    Attributes
    ----------
    pk : ndarray, shape (largest degree + 1,)
        ``pk[k]`` is the probability of degree k. The weights that were given are scaled to sum to 1.
    name : str
        For titles and legends, such as "Poisson (c = 3)". It is empty if the law has none.
    """

    pk: np.ndarray
    name: str = ""

    def __post_init__(self) -> None:
        refuse_graph("p_k", self.pk)
        try:
            pk = np.array(self.pk, dtype=float)
        except (TypeError, ValueError):
            raise ValueError("p_k must be a sequence of numbers, indexed by degree") from None
        if pk.ndim != 1:
            raise ValueError("p_k must be a flat sequence, indexed by degree")
        for bad, fault in (~np.isfinite(pk), "finite (no NaN)"), (pk < 0, "non-negative"):
            if bad.any():
                raise ValueError(f"p_k must be {fault}, but p_{bad.argmax()} = {pk[bad][0]}")
        if not pk.any():
            raise ValueError("p_k is empty or all zero")
        pk = np.trim_zeros(pk / pk.max(), "b")
        object.__setattr__(self, "pk", pk / pk.sum())
        self.pk.flags.writeable = False

    @property
    def mean(self) -> float:
        """The mean degree, c = ⟨k⟩."""
        return float(np.sum(np.arange(len(self.pk)) * self.pk))

    @property
    def neighbour(self) -> np.ndarray:
        """The degree distribution at the end of an edge, k p_k / c, in the shape of `pk`."""
        return np.arange(len(self.pk)) * self.pk / (self.mean or 1)

    @property
    def threshold(self) -> float:
        """p_c = ⟨k⟩ / ⟨k(k − 1)⟩. Above 1 there is never a giant component."""
        branching = float(np.sum((np.arange(len(self.pk)) - 1) * self.neighbour))
        return 1 / branching if branching > 0 else np.inf

    def __repr__(self) -> str:
        return f"DegreeLaw(mean {self.mean:.4g}, p_c {self.threshold:.4g})"


def poisson(c: float) -> DegreeLaw:
    """The degrees of an infinite Erdős–Rényi network.

    Parameters
    ----------
    c : float
        The mean degree, at least 0.

    Returns
    -------
    DegreeLaw
        Cut where the upper tail is below 1e-18.

    Examples
    --------
    >>> import bredge
    >>> bredge.poisson(2)  # whose threshold is 1/c
    DegreeLaw(mean 2, p_c 0.5)
    """
    from scipy.special import gammaln, xlogy

    c = real("c", c, least=0)
    k = np.arange(integer("the largest degree", int(c + 12 * c**0.5 + 30), most=MAX_DEGREE))
    pk = np.exp(xlogy(k, c) - c - gammaln(k + 1))
    pk = np.where((pk > 1e-20) | (k < c), pk, 0)  # the rare low degrees are what breaks off
    return DegreeLaw(pk, f"Poisson (c = {c:.10g})")


def geometric(c: float) -> DegreeLaw:
    """p_k = cᵏ / (1 + c)ᵏ⁺¹ from k = 0, with the mean c. It is cut where p_k has fallen to 1e-20 of p_0."""
    c = real("c", c, least=0)
    largest = int(min(np.log(1e20) / np.log1p(1 / c), 1e18)) if c else 0
    k = np.arange(integer("the largest degree", largest, most=MAX_DEGREE) + 1)
    return DegreeLaw((c / (1 + c)) ** k, f"geometric (c = {c:.10g})")


def power_law(exponent: float, k_min: int = 2, k_max: int = 2000) -> DegreeLaw:
    """The degrees of a scale-free network: p_k ∝ k^(−exponent).

    Parameters
    ----------
    exponent : float
        Any finite number. The paper takes 3.
    k_min, k_max : int
        The least and the largest degree, with 1 ≤ k_min ≤ k_max ≤ 10⁷. The paper gives no largest one;
        with exponent 3, the default reproduces its p_c ≈ 0.1.

    Returns
    -------
    DegreeLaw

    Examples
    --------
    >>> import bredge
    >>> print(bredge.power_law(2, k_min=1, k_max=2).pk)  # in the ratio 1 : 1/4
    [0.  0.8 0.2]
    """
    k_min, k_max = integer("k_min", k_min, least=1), integer("k_max", k_max, most=MAX_DEGREE)
    if k_min > k_max:
        raise ValueError(f"k_min ({k_min}) must not exceed k_max ({k_max})")
    log_pk = -real("exponent", exponent) * np.log(np.arange(k_min, k_max + 1))
    pk = np.concatenate([np.zeros(k_min), np.exp(log_pk - log_pk.max())])
    return DegreeLaw(pk, f"power law (γ = {exponent:.10g}, {k_min} ≤ k ≤ {k_max})")
