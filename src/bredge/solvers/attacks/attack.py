"""Attacks on nodes or edges, and the damage that they do."""

from __future__ import annotations  # which keeps the signatures in help() short

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bredge._checks import Seed, choice, integer, is_degree_view, probability, refuse_graph, whole_seed
from bredge.graphs.network import Network
from bredge.solvers import network_of
from bredge.solvers.attacks.damage import damage
from bredge.solvers.attacks.greedy import highest_degree_first
from bredge.solvers.attacks.remains import Remains, surviving_edges
from bredge.solvers.attacks.staged import Score, fragility, highest_score_first, in_core
from bredge.solvers.attacks.tree_breaking import break_trees

STRATEGIES = ("random", "core", "degree", "corehd", "low", "high")


@dataclass(frozen=True, eq=False)
class Attack:
    """The result of `attack`. N is the number of nodes or of edges, whichever were its target.

    Attributes
    ----------
    order : ndarray of int, shape (N,)
        The order of removal, as positions in the network's `labels` or `edges`.
    largest : ndarray of int, shape (N + 1,)
        The number of nodes in the largest component, after 0, 1, … N removals.
    core : ndarray of int, shape (N + 1,)
        The same for the 2-core, which is empty once no loop is left.
    seed : int
        The one with which the same call gives this result again.
    """

    order: np.ndarray
    largest: np.ndarray
    core: np.ndarray
    seed: int | None = None


def attack(
    net: Any,
    strategy: str | Score | ArrayLike,
    target: str = "nodes",
    *,
    p: float | str = 0.5,
    stages: int = 1,
    seed: Seed = None,
) -> Attack:
    """Remove all the nodes or all the edges, one at a time. Ties are broken at random.

    Parameters
    ----------
    net : Network
        Or anything that `as_network` takes, but undirected.
    strategy : str, function or sequence of int
        One of these names, where an edge's degree means the product over its two ends:

        * ``"random"``; and ``"core"``, at random but within the 2-core first;
        * ``"low"``: the lowest a_i(p) or b_ij(p), within the 2-core first, as the paper proposes;
        * ``"high"``: the highest;
        * ``"degree"``: the highest current degree;
        * ``"corehd"``: the highest degree within the 2-core, and once that is gone, the middle of the
          largest tree (Zdeborová, Zhang and Zhou, Sci. Rep. 6, 37954, 2016; without reinsertion).

        Or a function that is handed the remaining network, and gives a score for each of its nodes
        or edges. The highest go first; removed nodes are still there, without edges.

        Or your own order, as positions in ``net.labels`` or ``net.edges``. What it leaves out
        follows at random.
    target : {"nodes", "edges"}
        What is removed.
    p : float or "effort"
        For "low" and "high", the p of the ranking, in [0, 1]. With ``"effort"``, 1 − p is the least share
        of the remaining edges whose removal would leave no loop.
    stages : int
        For "core", "low", "high" and a function: the number of equal batches, at least 1. Before each,
        the ranking is recomputed on what remains, and its ties are broken anew.
    seed : int or numpy.random.Generator, optional
        By default each call draws fresh numbers. A whole number from 0 up gives the same each time, and the
        result's `seed` is the one that repeats it. Any other seed of `numpy.random.default_rng` works too.

    Returns
    -------
    Attack
        The `order` of removal, and the sizes of the `largest` component and of the `core` along it.

    See Also
    --------
    message_passing : The a and b by which some attacks rank.

    References
    ----------
    - Attacks by a and b: Bonneau, Tishby, Biham, Katzav and Kühn, Phys. Rev. E 103, 042302 (2021), Sec. VI.
    - CoreHD: Zdeborová, Zhang and Zhou, Sci. Rep. 6, 37954 (2016).

    Examples
    --------
    >>> import bredge
    >>> net = bredge.as_network([(0, 1), (1, 2), (2, 0), (2, 3)])  # a triangle with a tail
    >>> done = bredge.attack(net, "degree", seed=0)  # which takes node 2 first
    >>> done.largest[:2].tolist(), done.core[:2].tolist()
    ([4, 2], [3, 0])
    """
    net = network_of(net).require_undirected("attack")
    choice("target", target, ("nodes", "edges"))
    on_nodes = target == "nodes"
    ranked_at = None if isinstance(p, str) and p == "effort" else probability("p", p)
    stages = integer("stages", stages, least=1)
    seed = whole_seed(seed)
    rng = np.random.default_rng(seed)
    shuffled = rng.permutation(net.n_nodes if on_nodes else net.n_edges)
    if isinstance(strategy, str):
        choice("strategy", strategy, STRATEGIES)
        strategy = _scores(on_nodes, ranked_at).get(strategy, strategy)
    if isinstance(strategy, str):
        victims = _one_by_one(net, strategy, shuffled, on_nodes)
    elif callable(strategy) and not is_degree_view(strategy):
        victims = highest_score_first(net, strategy, shuffled, on_nodes, stages, rng)
    else:
        victims = _own_order(strategy, len(shuffled), target)
    order = np.concatenate([victims, shuffled[~np.isin(shuffled, victims)]])
    return Attack(order, *damage(net, order, on_nodes), seed)


def _scores(on_nodes: bool, p: float | None) -> dict[str, Score]:
    """The strategies that rank in stages."""
    return {
        "core": lambda rest: in_core(rest, on_nodes),
        # A leaf has a = 0, but removing it breaks no loop. So the 2-core goes before all the rest.
        "low": lambda rest: 2 * in_core(rest, on_nodes) - fragility(rest, on_nodes, p),
        "high": lambda rest: fragility(rest, on_nodes, p),
    }


def _one_by_one(net: Network, name: str, shuffled: np.ndarray, on_nodes: bool) -> np.ndarray:
    if name == "random":
        return shuffled
    if name == "degree":
        return highest_degree_first(net, Remains.all_of(net), shuffled, on_nodes)
    decycling = highest_degree_first(net, Remains.core_of(net), shuffled, on_nodes)
    return np.append(decycling, break_trees(net, surviving_edges(net, decycling, on_nodes), on_nodes))


def _own_order(given: Any, count: int, target: str) -> np.ndarray:
    refuse_graph("strategy", given)
    order = np.asarray(given)
    if order.ndim != 1 or (order.size and order.dtype.kind not in "iu"):
        raise ValueError(f"strategy must be a name, a function, or positions of {target} (not their labels)")
    outside = order[(order < 0) | (order >= count)]
    if len(outside):
        raise ValueError(f"an order holds positions from 0 to {count - 1}, not labels, but has {outside[0]}")
    if len(np.unique(order)) < len(order):
        raise ValueError(f"an order may name each of the {target} once only")
    return order.astype(int)
