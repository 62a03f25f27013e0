"""Probabilities for each node and edge of one network, as arrays and as tidy tables."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from bredge._checks import require_memory
from bredge.graphs.network import Network

if TYPE_CHECKING:
    from bredge.solvers.sampling.scatter import Scatter


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """What the results of `message_passing` and `simulate` have in common.

    Shapes are those for a sequence of p; a single p drops the first axis. The n nodes are in the order of
    ``network.labels``, and the m edges in that of ``network.edges``.

    Every quantity but `giant` is **given that its node or edge is kept**. In site percolation, an edge is
    kept if both its ends are. For `simulate`, the giant component is the largest one.

    Attributes
    ----------
    network : Network
        The one that was solved, after any conversion.
    p : ndarray, shape (len(p),)
        In the order in which they were given.
    percolation : {"bond", "site"}
        Whether it is edges or nodes that are kept with probability p.
    giant : ndarray, shape (len(p), n)
        g_i, the probability that the node is kept and lies in the giant component.
    articulation : ndarray, shape (len(p), n)
        a_i, the probability that removing the node would split its component.
    bredge : ndarray, shape (len(p), m)
        b_ij, the same for an edge. In bond percolation, the unconditional probability is p b.
    node_loss : ndarray, shape (len(p), n), or None
        The expected number of other nodes that removing the node cuts from the giant component. This
        and the next two need ``break_off=True``.
    edge_loss : ndarray, shape (len(p), m), or None
        The same for an edge. As that is taken to be kept, it can lose more than either of its ends.
    rank : ndarray, shape (len(p), n), or None
        The expected number of components gained by removing the node. A directed network has none.
    """

    network: Network
    p: np.ndarray
    percolation: str
    giant: np.ndarray
    articulation: np.ndarray
    bredge: np.ndarray
    node_loss: np.ndarray | None = None
    edge_loss: np.ndarray | None = None
    rank: np.ndarray | None = None

    def nodes(self) -> pd.DataFrame:
        """The quantities of the nodes, by label.

        Returns
        -------
        pandas.DataFrame
            A row for each p and node. The columns are `node`, which is its label, `degree`, `p`, `giant` and
            `articulation`; and with ``break_off=True``, `node_loss` and `rank`. From `simulate`, each
            quantity is followed by its standard error, as `giant_error` and so on.
        """
        names = {"node": self.network.labels, "degree": self.network.degrees}
        return self._table(names, "giant", "articulation", "node_loss", "rank")

    def edges(self) -> pd.DataFrame:
        """The quantities of the edges, each given that the edge is kept.

        Returns
        -------
        pandas.DataFrame
            A row for each p and edge. The columns are `source` and `target`, which are the labels of its
            ends, `p` and `bredge`; and with ``break_off=True``, `edge_loss`. From `simulate`, each quantity
            is followed by its standard error, as `bredge_error` and `edge_loss_error`.
        """
        source, target = self.network.labels[self.network.edges.T]
        return self._table({"source": source, "target": target}, "bredge", "edge_loss")

    def means(self) -> pd.DataFrame:
        """The means over all nodes, or over all edges.

        Returns
        -------
        pandas.DataFrame
            A row for each p, with the columns `p`, `giant`, `articulation` and `bredge`. From `simulate`,
            `giant_error`, `articulation_error` and `bredge_error` follow. These standard errors come from the
            scatter between samples, and can be far larger than those of the nodes would suggest, since one
            sample moves all nodes together. A node or edge that no sample kept is left out of the mean. If
            the others were kept in fewer than three samples on average, its error is NaN; take more.
        """
        means = {}
        errors: dict[str, np.ndarray] = {}
        for name in "giant", "articulation", "bredge":
            values = np.atleast_2d(getattr(self, name))
            with np.errstate(invalid="ignore"):  # where there are none
                means[name] = np.nansum(values, axis=1) / np.isfinite(values).sum(axis=1)
            errors |= self._error_of_mean(name, values)
        return pd.DataFrame({"p": self.p.ravel()} | means | errors)

    def _error_of_mean(self, name: str, values: np.ndarray) -> dict[str, np.ndarray]:
        return {}

    def _table(self, names: dict[str, np.ndarray], *quantities: str) -> pd.DataFrame:
        size = len(next(iter(names.values())))
        require_memory(16 * (3 + 2 * len(quantities)) * self.p.size * size, "this table", "use fewer p")
        columns = {name: np.tile(values, self.p.size) for name, values in names.items()}
        columns["p"] = np.repeat(self.p, size)
        for name in (q + suffix for q in quantities for suffix in ("", "_error")):
            if (values := getattr(self, name, None)) is not None:
                columns[name] = values.ravel()
        return pd.DataFrame(columns)

    def __repr__(self) -> str:
        where = f"{self.p.size} values of p" if self.p.ndim else f"p = {self.p}"
        return f"{type(self).__name__}({self.network!r}, {self.percolation} percolation, {where})"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MessagePassing(Result):
    """The result of `message_passing`. It has all of `bredge.solvers.results.Result`, and these besides.

    Attributes
    ----------
    converged : ndarray of bool, shape (len(p),)
        Whether the messages came within 1e-8 of their fixed point.
    sweeps : ndarray of int, shape (len(p),)
        How often they were updated.
    """

    converged: np.ndarray
    sweeps: np.ndarray


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Simulation(Result):
    """The result of `simulate`. It has all of `bredge.solvers.results.Result`, and these besides.

    Attributes
    ----------
    samples : int
        The number of realisations behind each mean.
    seed : int
        The one with which the same call gives this result again.
    giant_error : ndarray, shape (len(p), n)
        One standard error of g. Like all the errors, it allows for one event that no sample showed, and so
        is 0 only where the value is certain.
    articulation_error : ndarray, shape (len(p), n)
        The same for a.
    bredge_error : ndarray, shape (len(p), m)
        The same for b.
    node_loss_error : ndarray, shape (len(p), n), or None
        One standard error, if there is a `node_loss`. The event that it allows for is as large as the
        losses that were seen nearby.
    edge_loss_error : ndarray, shape (len(p), m), or None
        The same, if there is an `edge_loss`.
    rank_error : ndarray, shape (len(p), n), or None
        The same, if there is a `rank`.
    """

    samples: int
    seed: int | None = None
    giant_error: np.ndarray
    articulation_error: np.ndarray
    bredge_error: np.ndarray
    node_loss_error: np.ndarray | None = None
    edge_loss_error: np.ndarray | None = None
    rank_error: np.ndarray | None = None
    _scatter: "Scatter | None" = None  # which a pickled result may lack
    _noise: dict[str, np.ndarray] = field(default_factory=dict)  # see `sampling.estimates.Estimates`

    def _error_of_mean(self, name: str, values: np.ndarray) -> dict[str, np.ndarray]:
        p = self.p.ravel()
        return {f"{name}_error": self._scatter.error(name, p, values) if self._scatter else p * np.nan}


def require_room(net: Network, p: np.ndarray, bytes_per_value: int, bytes_per_p: int = 0) -> None:
    """Refuse a request whose result cannot be held. Some bytes do not grow with the network."""
    what = f"the result for {p.size:,} values of p on {net!r}"
    values = 2 * net.n_nodes + net.n_edges
    require_memory(p.size * (bytes_per_value * values + bytes_per_p), what, "ask for fewer at a time")
