"""Distributions on [0, 1] over p, with their δ-peaks kept apart from the continuous density."""

from __future__ import annotations  # which keeps the signatures in help() short

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bredge._checks import integer, refuse_graph
from bredge.graphs.degrees import DegreeLaw
from bredge.solvers.ensembles.cumulative import Cumulative, distances
from bredge.solvers.ensembles.moments import exact_means

Degrees = int | Iterable[int] | slice
NO_DEGREE = -1  # a node has no other end
LABEL = np.dtype([("k", int), ("k_other", int), ("on_giant", bool)])


class Parts(NamedTuple):
    """Pieces of a distribution, each for one kind of node or edge. Arrays are (len(p), pieces)."""

    label: np.ndarray  # degree, degree at an edge's other end, and on the giant component before dilution
    weight: np.ndarray
    mean: np.ndarray  # for a δ-peak, its position
    variance: np.ndarray


def parts(
    k: ArrayLike,
    k_other: ArrayLike,
    on_giant: ArrayLike,
    weight: ArrayLike,
    mean: ArrayLike,
    variance: ArrayLike = 0.0,
) -> Parts:
    """Broadcast the arguments, and leave out pieces that never have weight."""
    values = np.broadcast_arrays(weight, mean, variance)
    label = np.empty(values[0].shape[1], LABEL)
    label["k"], label["k_other"], label["on_giant"] = k, k_other, on_giant
    used = values[0].any(axis=0)
    return Parts(label[used], *(x[:, used].astype(float) for x in values))


def join(*groups: Parts) -> Parts:
    return Parts(*(np.concatenate(columns, axis=-1) for columns in zip(*groups)))


@dataclass(frozen=True, eq=False, repr=False)
class Distribution:
    """The distribution of g, a or b over the nodes or edges of an ensemble, or a part of it.

    Shapes are those for a sequence of p; a single p drops the first axis.

    Attributes
    ----------
    p : ndarray, shape (len(p),)
        In the order in which they were given.
    """

    p: np.ndarray
    _peaks: Parts
    _smooth: Parts
    _shape: np.ndarray  # (len(p), smooth pieces, bins), each piece summing to 1
    _split_up_to: int

    @property
    def bin_edges(self) -> np.ndarray:
        """From 0 to 1, with shape (bins + 1,)."""
        return np.linspace(0, 1, self._shape.shape[-1] + 1)

    @property
    def density(self) -> np.ndarray:
        """The continuous part of the density, averaged over each bin, with shape (len(p), bins)."""
        return self._over_p(np.einsum("pc,pcb->pb", self._smooth.weight, self._shape) * self._shape.shape[-1])

    @property
    def peaks(self) -> pd.DataFrame:
        """The δ-peaks, as a table with the columns p, position and weight. Those within 1e-12 are merged."""
        return self._peak_table([])

    @property
    def peaks_by_degree(self) -> pd.DataFrame:
        """`peaks`, split by a column k. For edges, all degrees above the split appear as the next one."""
        return self._peak_table(["k"])

    def _peak_table(self, split: list[str]) -> pd.DataFrame:
        row, piece = np.nonzero(self._peaks.weight)
        position, weight = self._peaks.mean[row, piece].round(12), self._peaks.weight[row, piece]
        table = pd.DataFrame(
            {"row": row, "k": self._peaks.label["k"][piece], "position": position, "weight": weight}
        )
        table = table.groupby(["row", *split, "position"], as_index=False)[["weight"]].sum()
        table.insert(0, "p", self.p.ravel()[table.pop("row").to_numpy()])
        return table

    @property
    def weight(self) -> np.ndarray:
        """For each p, that of `density` and `peaks` together. It is 1, but for a part by `with_degree`."""
        return self._over_p(self._total(lambda part: 1.0))

    @property
    def mean(self) -> np.ndarray:
        """For each p. It includes the peaks, and is free of binning error."""
        return self._over_p(self._average(lambda part: part.mean))

    @property
    def variance(self) -> np.ndarray:
        """For each p, and like `mean` of the whole and free of binning error."""
        mean = np.reshape(self.mean, (-1, 1))
        return self._over_p(self._average(lambda part: part.variance + (part.mean - mean) ** 2))

    def cdf(self, x: ArrayLike) -> np.ndarray:
        """The cumulative distribution, peaks included, with the density flat within a bin.

        Parameters
        ----------
        x : float or array
            Values of g, a or b, in [0, 1].

        Returns
        -------
        ndarray
            The weight at or below each x, with shape (len(p), len(x)).
        """
        x = np.asarray(x, float)
        # A δ-peak that rounding has put just beyond x is still at x.
        curves = (curve._replace(places=curve.places - 1e-12) for curve in self._cumulative())
        return self._over_p(np.array([curve.at(x) for curve in curves]).reshape(self.p.size, *x.shape))

    def distance(self, other: Distribution | ArrayLike) -> pd.Series | pd.DataFrame:
        """How far this distribution is from another, or from the values of a network's nodes or edges.

        δ-peaks count in full, also where the values reach them only to within 1e-7. The rest is taken to be
        flat within each bin. So the area is known only to about 1/bins, and the largest gap only to the
        weight of the fullest bin; raise `bins` to tell finer distances. Values from `simulate` carry their
        noise into both. It smears a δ-peak, which alone can open a gap of half that peak's weight.

        Parameters
        ----------
        other : Distribution or array
            For as many values of p. An array is such as ``message_passing(net, p).bredge``.

        Returns
        -------
        pandas.Series or pandas.DataFrame
            `wasserstein` is the area between the two cumulative distributions, and `kolmogorov` their
            largest gap. For a sequence of p they are columns, with a row for each p.
        """
        if isinstance(other, Distribution):
            theirs = other._cumulative()
        else:
            refuse_graph("other", other)
            theirs = [Cumulative.of_values(row) for row in np.atleast_2d(np.asarray(other, float))]
        if len(theirs) != self.p.size:
            raise ValueError(
                f"this distribution is for {self.p.size} values of p, and the other for {len(theirs)}"
            )
        if not all(np.allclose(x.weight, 1) for x in (self, other) if isinstance(x, Distribution)):
            raise ValueError("a part of a distribution has no distance; take given_degree, not with_degree")
        table = pd.DataFrame(map(distances, self._cumulative(), theirs), pd.Index(self.p.ravel(), name="p"))
        return table if self.p.ndim else table.iloc[0].rename(None)

    def _cumulative(self) -> list[Cumulative]:
        """For each p."""
        bins = self._shape.shape[-1]
        in_bins = self.density.reshape(-1, bins) / bins
        return list(map(Cumulative.of, self._peaks.mean, self._peaks.weight, in_bins))

    def with_degree(self, k: Degrees, k_other: Degrees = slice(None)) -> Distribution:
        """The part that some degrees contribute: π(a, k), or for edges π(b, k) and π(b, k, k′).

        Parameters
        ----------
        k, k_other : int, sequence of int or slice
            The degree of the node, or those of an edge's two ends, up to the ensemble's `split_up_to`.
            ``slice(5, None)`` is k ≥ 5.

        Returns
        -------
        Distribution
            Whose `weight` is their share.
        """
        first, second = self._chosen(k), self._chosen(k_other)
        if not second.all() and (join(self._peaks, self._smooth).label["k_other"] == NO_DEGREE).any():
            raise ValueError("only a distribution over edges has a second degree")
        return self._select(lambda label: first.take(label["k"], mode="clip") & second[label["k_other"]])

    def given_degree(self, k: Degrees, k_other: Degrees = slice(None)) -> Distribution:
        """The distribution given some degrees: π(a | k) of Eq. 11, or π(b | k, k′) of Eq. 19.

        Parameters
        ----------
        k, k_other : int, sequence of int or slice
            As for `with_degree`.

        Returns
        -------
        Distribution
            Of weight 1.

        Raises
        ------
        ValueError
            If no node has such a degree.
        """
        return self.with_degree(k, k_other)._normalised(f"degree {k}")

    def given_origin(self, on_giant: bool) -> Distribution:
        """One of the paper's two replicas: the distribution given where a node or edge lay before dilution.

        Parameters
        ----------
        on_giant : bool
            On the giant component, or on a finite one.

        Returns
        -------
        Distribution
            Of weight 1.

        Raises
        ------
        ValueError
            If the intact ensemble has no such component.
        """
        part = self._select(lambda label: label["on_giant"] == on_giant)
        return part._normalised(
            "a place on the giant component" if on_giant else "a place on a finite component"
        )

    def _chosen(self, k: Degrees) -> np.ndarray:
        """Mask over the degrees 0, 1, …, the last entry standing for all above the split."""
        chosen, top = np.zeros(self._split_up_to + 2, bool), self._split_up_to
        if isinstance(k, slice) and k.stop is None and k.step is None:
            highest = integer("a degree", k.start or 0) - 1
            chosen[highest + 1 :] = True
        else:
            k = range(k.start or 0, k.stop, k.step or 1) if isinstance(k, slice) else k
            degrees = [integer("a degree", x) for x in (k if isinstance(k, Iterable) else [k])]
            highest = max(degrees, default=0)
            chosen[[x for x in degrees if x <= top]] = True
        if highest > top:
            raise ValueError(f"degrees above {top} were pooled; pass split_up_to={highest} to separate them")
        return chosen

    def _select(self, wanted: Callable[[np.ndarray], np.ndarray]) -> Distribution:
        peaks, smooth = (
            Parts(*(x[..., wanted(part.label)] for x in part)) for part in (self._peaks, self._smooth)
        )
        return replace(self, _peaks=peaks, _smooth=smooth, _shape=self._shape[:, wanted(self._smooth.label)])

    def _normalised(self, condition: str) -> Distribution:
        total = np.reshape(self.weight, (-1, 1))
        if not total.all():
            raise ValueError(f"cannot condition on {condition}: it has probability zero")
        peaks, smooth = (part._replace(weight=part.weight / total) for part in (self._peaks, self._smooth))
        return replace(self, _peaks=peaks, _smooth=smooth)

    def _total(self, value: Callable[[Parts], ArrayLike]) -> np.ndarray:
        return np.sum(
            [(part.weight * value(part)).sum(axis=1) for part in (self._peaks, self._smooth)], axis=0
        )

    def _average(self, value: Callable[[Parts], ArrayLike]) -> np.ndarray:
        with np.errstate(invalid="ignore"):  # a part of weight zero has no mean
            return self._total(value) / self._total(lambda part: 1.0)

    def _over_p(self, values: np.ndarray) -> np.ndarray:
        return values.reshape(self.p.shape + values.shape[1:])[()]

    def __repr__(self) -> str:
        return f"Distribution({self.p.size} values of p, {self._shape.shape[-1]} bins)"


@dataclass(frozen=True, eq=False)
class Ensemble:
    """The result of `population_dynamics`. A single p drops the first axis of every array.

    Attributes
    ----------
    p : ndarray, shape (len(p),)
        In the order in which they were given.
    percolation : {"bond", "site"}
        Whether it is edges or nodes that are kept with probability p.
    giant : Distribution or None
        π(g) over the nodes, unless it was left out. g is the chance of being kept and in the giant component.
    articulation : Distribution
        π(a) over the nodes, where a is given that the node is kept.
    bredge : Distribution
        π(b) over the edges, where b is given that the edge is kept.
    converged : ndarray of bool, shape (len(p),)
        Whether the population forgot its start.
    sweeps : ndarray of int, shape (len(p),)
        How often it was renewed until then; 0 where the result is exact.
    updates : int
        The evaluations of Eq. 5, over all p.
    law : DegreeLaw
        The degrees of the ensemble.
    samples : int
        How many values were asked for at each p.
    seed : int
        The one with which the same call gives this result again.
    """

    p: np.ndarray
    percolation: str
    giant: Distribution | None
    articulation: Distribution
    bredge: Distribution
    converged: np.ndarray
    sweeps: np.ndarray
    updates: int
    law: DegreeLaw
    samples: int = 0
    seed: int | None = None

    def means(self) -> pd.DataFrame:
        """The exact means over all nodes, or over all edges. They need no samples, and so have no error.

        Returns
        -------
        pandas.DataFrame
            A row for each p, with the columns `p`, `giant`, `articulation` and `bredge`, as for a network.
        """
        rows = [{"p": p} | exact_means(self.law, p, self.percolation == "site") for p in self.p.ravel()]
        return pd.DataFrame(rows, columns=["p", "giant", "articulation", "bredge"])
