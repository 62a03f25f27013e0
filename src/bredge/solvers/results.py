"""Probabilities for each node and edge of one network, as arrays and as tidy tables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bredge._checks import require_memory
from bredge.graphs.network import Network


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """What `message_passing` and `simulate` have in common.

    Arrays have shape (len(p), n) or (len(p), m); a scalar p drops the first axis. Every quantity
    but `giant` is conditional on its node or edge being kept.

    Attributes
    ----------
    giant
        g_i: probability that the node is kept and lies in the giant component.
    articulation
        a_i: probability that the node is an articulation point.
    bredge
        b_ij: probability that the edge is a bredge, in the order of ``network.edges``.
    node_loss, edge_loss
        Expected number of (other) nodes that removal cuts from the giant component.
    rank
        Expected number of components gained by removing the node.
        These three are None unless asked for with ``break_off=True``.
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
        """One row for each p and node."""
        names = {"node": self.network.labels, "degree": self.network.degrees}
        return self._table(names, "giant", "articulation", "node_loss", "rank")

    def edges(self) -> pd.DataFrame:
        """One row for each p and edge."""
        source, target = self.network.labels[self.network.edges.T]
        return self._table({"source": source, "target": target}, "bredge", "edge_loss")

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
    """A `Result` that says, for each p, whether it `converged`, and after how many `sweeps`."""

    converged: np.ndarray
    sweeps: np.ndarray


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Simulation(Result):
    """A `Result` estimated from `samples` realisations, with the standard error of each quantity."""

    samples: int
    giant_error: np.ndarray
    articulation_error: np.ndarray
    bredge_error: np.ndarray
    node_loss_error: np.ndarray | None = None
    edge_loss_error: np.ndarray | None = None
    rank_error: np.ndarray | None = None


def require_room(net: Network, p: np.ndarray, bytes_per_value: int) -> None:
    """Refuse a request whose result cannot be held."""
    what = f"the result for {p.size:,} values of p on {net!r}"
    require_memory(
        bytes_per_value * p.size * (2 * net.n_nodes + net.n_edges), what, "ask for fewer at a time"
    )
