"""How far message passing and the locator are off, and how their work grows."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from bredge._threads import in_threads
from bredge.graphs.components import two_core
from bredge.graphs.network import Network
from bredge.solvers.ensembles.curves import finite_cluster_curve
from bredge.solvers.exact.indicators import indicator_messages
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.messages.threshold import percolation_threshold
from bredge.solvers.results import Result
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import Tables
from bredge.tables.combine import named
from bredge.tables.locator import locator_counts
from bredge.tables.trust import compare

REPEATS = 2  # other seeds, at the worst p


def clustering(net: Network) -> float:
    """The share of paths of length two that close into a triangle."""
    lower = sparse.csr_array((np.ones(net.n_edges), tuple(np.sort(net.edges, axis=1).T)), (net.n_nodes,) * 2)
    return float(6 * (lower @ lower).multiply(lower).sum() / max(np.sum(net.degrees * (net.degrees - 1)), 1))


def accuracy(net: Network, grid: np.ndarray, samples: int, seed: int) -> Tables:
    """The errors of the probabilities over the grid and at the threshold, and those of the locator.

    With the noise subtracted, a small error is itself uncertain. So `repeated` has it again at the worst p,
    by other seeds.
    """
    p_c = np.floor(1e4 * percolation_threshold(net)) / 1e4  # the same on every processor
    theory = _with_threshold(net, np.asarray(grid), p_c)
    errors = _errors(theory, samples, seed)
    at_worst = _rows(theory, theory.p == errors.p[errors.error.idxmax()])
    seeds = range(seed + 1, seed + 1 + REPEATS)
    tables = {
        "errors": errors.assign(clustering=clustering(net), at_threshold=errors.p == p_c),
        "repeated": pd.concat(_errors(at_worst, samples, other).assign(seed=other) for other in seeds),
        "locator": locator_counts(net, list(grid), seed),
    }
    return named(tables, nodes=net.n_nodes)


def _errors(theory: Result, samples: int, seed: int) -> pd.DataFrame:
    errors = compare(theory, simulate(theory.network, theory.p, samples, seed))
    return errors[errors.quantity != "g"]


def _with_threshold(net: Network, grid: np.ndarray, p_c: float) -> Result:
    """Message passing on the grid and at p_c. There all messages vanish, which iteration is slow to find."""
    if p_c >= 1:
        return message_passing(net, grid)
    theory = message_passing(net, grid[grid != p_c])
    row = np.searchsorted(theory.p, p_c)
    a = finite_cluster_curve(p_c, np.maximum(net.degrees, 1))
    values: dict[str, Any] = {"p": p_c, "giant": 0.0, "articulation": a, "bredge": 1.0}
    return _result(theory, {name: np.insert(getattr(theory, name), row, x, 0) for name, x in values.items()})


def _rows(theory: Result, chosen: np.ndarray) -> Result:
    return _result(theory, {x: getattr(theory, x)[chosen] for x in ("p", "giant", "articulation", "bredge")})


def _result(like: Result, fields: dict[str, np.ndarray]) -> Result:
    return Result(network=like.network, percolation=like.percolation, **fields)


def deepest_tree(net: Network) -> int:
    """How many steps lead from the 2-core to the furthest node of the trees that hang on it."""
    reached = two_core(net)
    i, j = net.edges.T
    outside = net.edges[~(reached[i] & reached[j])]
    depth = 0
    while (is_next := reached[outside[:, 0]] | reached[outside[:, 1]]).any():
        reached[outside[is_next]] = True
        outside = outside[~is_next]
        depth += 1
    return depth


def scaling(net: Network, p: float, repeats: int, seed: int) -> Tables:
    """At one p: the locator's errors and work over some realisations, and the sweeps that Eq. 4 needs."""

    def realisation(index: int) -> dict[str, float]:
        part = net.subgraph(np.random.default_rng([seed, index]).random(net.n_edges) < p)
        counts = locator_counts(part, [1.0], seed)[["exact", "false_positives", "false_negatives"]].sum()
        _, sweeps, updates = indicator_messages(part)
        arcs = 2 * part.n_edges  # a last sweep finds that nothing changes
        return dict(counts) | {
            "messages": arcs,
            "sweeps": sweeps + 1,
            "depth": deepest_tree(part),
            "updates": arcs * (sweeps + 1),
            "queued_updates": updates,
        }

    mean = pd.DataFrame(in_threads(realisation, range(repeats))).mean()
    row = {"nodes": net.n_nodes, "p": p, "repeats": repeats} | dict(mean)
    row["probability_sweeps"] = int(message_passing(net, p).sweeps)
    return {"scaling": pd.DataFrame([row])}
