"""Probabilities for each node and edge of one network, as arrays and as tidy tables."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from bredge._checks import probability, require_memory
from bredge.graphs.network import Network

if TYPE_CHECKING:
    from bredge.solvers.sampling.scatter import Scatter

OF_NODES = "giant", "articulation", "node_loss", "rank"
OF_EDGES = "bredge", "edge_loss"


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
            quantity is followed by its standard error, as `giant_error` and so on. If the file has ids
            beside its labels, `id` follows `node`.
        """
        ids = {} if self.network.ids is None else {"id": self.network.ids}
        return self._table({"node": self.network.labels, **ids, "degree": self.network.degrees}, *OF_NODES)

    def edges(self) -> pd.DataFrame:
        """The quantities of the edges, each given that the edge is kept.

        Returns
        -------
        pandas.DataFrame
            A row for each p and edge. The columns are `source` and `target`, which are the labels of its
            ends, `p` and `bredge`; and with ``break_off=True``, `edge_loss`. From `simulate`, each quantity
            is followed by its standard error, as `bredge_error` and `edge_loss_error`. If the file has ids
            beside its labels, `source_id` and `target_id` follow `target`.
        """
        net = self.network
        names = dict(zip(("source", "target"), net.labels[net.edges.T]))
        if net.ids is not None:
            names |= dict(zip(("source_id", "target_id"), net.ids[net.edges.T]))
        return self._table(names, *OF_EDGES)

    def to_networkx(self, p: float | None = None) -> Any:
        """The network as a graph of networkx, with the results at one p as attributes.

        Parameters
        ----------
        p : float, optional
            One of those that were solved. It may be left out if there is only one.

        Returns
        -------
        networkx.Graph
            Or a DiGraph, MultiGraph or MultiDiGraph, as the network needs. Its nodes are the labels. They and
            its edges have the quantities and errors of `nodes` and `edges`, under the same names. A node
            also has its place as `x` and `y`, and the file's `id`, where the network has those.
        """
        import networkx as nx

        net, row = self.network, self._row_of(p)
        of_nodes, of_edges = (
            {name: np.atleast_2d(values)[row] for name, values in self._with_errors(*quantities).items()}
            for quantities in (OF_NODES, OF_EDGES)
        )
        if net.positions is not None:
            of_nodes |= {"x": net.positions[:, 0], "y": net.positions[:, 1]}
        if net.ids is not None:
            of_nodes["id"] = net.ids
        simple, multiple = (nx.DiGraph, nx.MultiDiGraph) if net.directed else (nx.Graph, nx.MultiGraph)
        graph = (multiple if net.n_parallel else simple)(p=self.p.item(row), percolation=self.percolation)
        graph.add_nodes_from(zip(net.labels.tolist(), _records(of_nodes)))
        graph.add_edges_from(zip(*net.labels[net.edges.T].tolist(), _records(of_edges)))
        return graph

    def _row_of(self, p: float | None) -> int:
        if p is None and self.p.size == 1:
            return 0
        rows = [] if p is None else np.flatnonzero(np.abs(self.p - probability("p", p)) < 1e-12).tolist()
        if not rows:
            solved = ", ".join(f"{x:.12g}" for x in self.p.ravel()[:20]) + ", …" * (self.p.size > 20)
            raise ValueError(f"p must be one of those that were solved, which are {solved}; but got {p}")
        return int(rows[0])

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
        return pd.DataFrame(columns | {name: x.ravel() for name, x in self._with_errors(*quantities).items()})

    def _with_errors(self, *quantities: str) -> dict[str, np.ndarray]:
        """Those that this result has."""
        names = (quantity + suffix for quantity in quantities for suffix in ("", "_error"))
        return {name: values for name in names if (values := getattr(self, name, None)) is not None}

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


def _records(columns: dict[str, np.ndarray]) -> list[dict[str, Any]]:
    """With plain Python values, which are all that networkx can write to a file."""
    return [dict(zip(columns, row)) for row in zip(*(x.tolist() for x in columns.values()))]


def require_room(net: Network, p: np.ndarray, bytes_per_value: int, bytes_per_p: int = 0) -> None:
    """Refuse a request whose result cannot be held. Some bytes do not grow with the network."""
    what = f"the result for {p.size:,} values of p on {net!r}"
    values = 2 * net.n_nodes + net.n_edges
    require_memory(p.size * (bytes_per_value * values + bytes_per_p), what, "ask for fewer at a time")
