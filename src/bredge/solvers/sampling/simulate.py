"""Direct sampling of percolation, the reference against which message passing is judged."""

from __future__ import annotations  # which keeps the signatures in help() short

from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bredge._checks import MOST_SAMPLES, Seed, integer, is_site, probabilities, whole_seed
from bredge._progress import bar
from bredge._threads import thread_count
from bredge.solvers import network_of
from bredge.solvers.directed.sampling import count_strong_cuts
from bredge.solvers.results import Simulation, require_room
from bredge.solvers.sampling.batches import on_executor, on_threads, total
from bredge.solvers.sampling.by_levels import count_by_levels
from bredge.solvers.sampling.by_search import count_by_search
from bredge.solvers.sampling.estimates import GROUPS, TOTALS, Plan, estimates
from bredge.solvers.sampling.scatter import Scatter
from bredge.solvers.sampling.unseen import Unseen

WORTH_THREADS = 1000  # edges; with fewer, threads spend their time waiting for the interpreter


def simulate(
    net: Any,
    p: ArrayLike,
    samples: int = 1000,
    seed: Seed = None,
    *,
    percolation: str = "bond",
    break_off: bool = False,
    executor: Executor | None = None,
    batch_size: int = 250,
    progress: bool | str = False,
) -> Simulation:
    """Unbiased estimates of what `message_passing` approximates, on any graph, with standard errors.

    One sample serves every p, in near-linear time, so the errors at different p are correlated.
    `giant` is membership of the largest component, with ties broken at random.

    In a directed network, components and cuts are the strong ones. Each p then costs a search of its
    own, an edge counts only in the samples that keep it, and there is no `rank`.

    Parameters
    ----------
    net : Network
        Or anything that `as_network` takes.
    p : float or sequence of float
        The probability of being kept, in [0, 1]. A sequence may have any order.
    samples : int
        How many times the network is diluted and searched, from 1 to 2³¹ − 1. Errors fall as 1/√samples.
    seed : int or numpy.random.Generator, optional
        By default each call draws fresh numbers. A whole number from 0 up gives the same each time, and the
        result's `seed` is the one that repeats it. Any other seed of `numpy.random.default_rng` works too.
        Threads, executor, batch size and the other p do not change the result.
    percolation : {"bond", "site"}
        Whether edges or nodes are removed. In bond percolation every sample counts for every edge, unless
        the network is directed. In site percolation a node counts when it is kept and an edge when both its
        ends are. One that never counted gets NaN.
    break_off : bool
        Also estimate `node_loss` and `edge_loss`, which are how many nodes a removal cuts off, and `rank`.
        This costs a search for each p and sample.
    executor : concurrent.futures.Executor, optional
        Where to send the work. By default it is shared among this machine's cores.
    batch_size : int
        How many samples go to the executor at a time, at least 1.
    progress : bool or str
        Show a progress bar, if there is a screen to show it on. A text is its label.

    Returns
    -------
    Simulation
        With `giant` and `articulation` for each node and `bredge` for each edge, their errors, and a first
        axis over p if that is a sequence. Its `nodes()` and `edges()` give them as tables, by label, and
        `means()` gives the means over the network.

    See Also
    --------
    message_passing : The same quantities without noise, for networks with few short loops.
    locate : The exact cuts of one realisation.

    References
    ----------
    - All p from one sample, by adding the edges in turn: Newman and Ziff, Phys. Rev. Lett. 85, 4104 (2000).
    - Cuts from a spanning forest: Tarjan and Vishkin, SIAM J. Comput. 14, 862 (1985).
    - Strong cuts: Italiano, Laura and Santaroni, Theor. Comput. Sci. 447, 74 (2012), from the dominators of
      Lengauer and Tarjan, ACM Trans. Program. Lang. Syst. 1, 121 (1979).
    - Losses in a directed network: Georgiadis, Italiano and Parotsidis, doi:10.1137/19M1258530.

    Examples
    --------
    An edge of the triangle is a bredge unless both the others are kept, so b = 1 − 0.9² = 0.19:

    >>> import bredge
    >>> net = bredge.as_network([(0, 1), (1, 2), (2, 0), (2, 3)])  # a triangle with a tail
    >>> print(bredge.simulate(net, 0.9, samples=10_000, seed=0).bredge.round(1))
    [0.2 0.2 0.2 1. ]

    The most fragile edges are those that cut off the most. In the intact network, it is the tail:

    >>> edges = bredge.simulate(net, 1, seed=0, break_off=True).edges()
    >>> edges.nlargest(1, "edge_loss")[["source", "target", "edge_loss", "edge_loss_error"]]
       source  target  edge_loss  edge_loss_error
    3       2       3        1.0              0.0
    """
    net = network_of(net)
    p = probabilities(p)
    site = is_site(percolation)
    samples = integer("samples", samples, least=1, most=MOST_SAMPLES)
    batch_size = integer("batch_size", batch_size, least=1)
    arrays = 2 if site else 1  # for each quantity; the losses take four times as much again
    arrays += 4 if break_off else 0
    group_totals = 8 * min(samples, GROUPS) * len(TOTALS)  # bytes, in each thread
    require_room(net, p, (16 + 4 * thread_count()) * arrays, thread_count() * group_totals)
    distinct, row_of = np.unique(p, return_inverse=True)
    seed = whole_seed(seed)
    plan = Plan(net.n_nodes, net.edges.astype(np.int32, order="C"), distinct, site, break_off, seed, samples)
    if net.directed:
        task = partial(count_strong_cuts, plan)
    elif break_off or len(distinct) == 1 or not net.n_nodes:  # levels need a largest component to follow
        task = partial(count_by_search, plan)
    else:
        task = partial(count_by_levels, plan)
    with bar("sampling", samples, progress) as shown:
        if executor is None:
            threads = thread_count() if net.n_edges > WORTH_THREADS else 1
            counts = total(on_threads(task, samples, shown.update, threads))
        else:
            counts = total(on_executor(executor, task, samples, batch_size, shown.update))
    unseen = Unseen(net, site)
    found = estimates(counts, distinct, samples, row_of.ravel(), unseen)
    rows = found.means | {f"{name}_error": x for name, x in found.errors.items()}
    fields = {name: values.reshape(*p.shape, values.shape[1]) for name, values in rows.items()}
    return Simulation(
        network=net,
        p=p,
        percolation=percolation,
        samples=samples,
        seed=seed,
        _scatter=Scatter.of(plan, counts, unseen),
        _noise=found.noise,
        **fields,
    )
