"""Remove the highest scores first, in equal batches, and score what remains anew before each."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from bredge.graphs.components import component_labels, two_core
from bredge.graphs.network import Network
from bredge.solvers.attacks.remains import surviving_edges
from bredge.solvers.messages.solve import message_passing

Score = Callable[[Network], ArrayLike]


def highest_score_first(
    net: Network, score: Score, shuffled: np.ndarray, on_nodes: bool, stages: int, rng: np.random.Generator
) -> np.ndarray:
    """Ties go to whoever comes first in `shuffled`, and what is left is shuffled again after each stage.

    With one order for all stages, the same items would lose every tie, and stay behind as a remnant.
    """
    order = shuffled.copy()
    for done, due in pairwise(np.unique(np.arange(stages + 1) * len(order) // stages)):
        surviving = surviving_edges(net, order[:done], on_nodes)
        rest = net.subgraph(surviving)
        scores = np.zeros(len(order))
        scores[slice(None) if on_nodes else surviving] = _checked(score(rest), rest, on_nodes)
        left = order[done:]
        batch = _highest(scores[left], due - done)
        order[done:] = np.concatenate([left[batch], rng.permutation(np.delete(left, batch))])
    return order


def _highest(scores: np.ndarray, count: int) -> np.ndarray:
    """The places of the highest scores, in order. The others need not be sorted."""
    contenders = np.flatnonzero(scores >= np.partition(scores, -count)[-count])
    return contenders[np.argsort(-scores[contenders], kind="stable")[:count]]


def _checked(scores: ArrayLike, rest: Network, on_nodes: bool) -> np.ndarray:
    values = np.asarray(scores)
    count, what = (rest.n_nodes, "node") if on_nodes else (rest.n_edges, "edge")
    if values.shape != (count,) or values.dtype.kind not in "biuf" or np.isnan(values).any():
        raise ValueError(
            f"a score must give one number for each {what} of the network that it is handed ({count:,}), "
            f"and no NaN; it gave {values.dtype} values of shape {values.shape}"
        )
    return values.astype(float)


def in_core(net: Network, on_nodes: bool) -> np.ndarray:
    core = two_core(net)
    return core if on_nodes else core[net.edges[:, 0]] & core[net.edges[:, 1]]


def fragility(net: Network, on_nodes: bool, p: float | None) -> np.ndarray:
    """a or b, rounded so that equal values tie. Without a p, that which goes with the effort still needed."""
    result = message_passing(net, 1 - loop_share(net) if p is None else p)
    return (result.articulation if on_nodes else result.bredge).round(12)


def loops(net: Network) -> int:
    """The number of independent loops, M − N + components: as many edges must go to break them all."""
    return int(net.n_edges - net.n_nodes + component_labels(net).max(initial=-1) + 1)


def loop_share(net: Network) -> float:
    return loops(net) / max(net.n_edges, 1)
