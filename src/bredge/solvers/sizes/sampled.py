"""The sizes of the pieces in one network: how far each removal shrinks the largest component."""

from collections.abc import Iterable

import numpy as np

from bredge._random import stream
from bredge.solvers.exact.search import Search
from bredge.solvers.sampling.by_search import realisations, record
from bredge.solvers.sampling.estimates import Counts, Plan, empty_counts

LOSSES = {"bredge": "edge_loss", "articulation": "node_loss"}


def count_sizes(plan: Plan, largest: int, samples: Iterable[int]) -> Counts:
    """How many removals cut off 0, 1, … nodes, the last entry holding all above `largest`."""
    search = Search(plan.n, plan.edges)
    found = {name: np.zeros(largest + 2, np.int64) for name in LOSSES}
    for sample in samples:
        key = stream(plan.seed, sample)
        ((present, kept),) = realisations(plan, key)
        counts = {name: x[0] for name, x in empty_counts(plan, 1).items()}
        record(search(kept), present, kept, plan.site, key, counts)
        for name, loss in LOSSES.items():
            found[name] += np.bincount(np.minimum(counts[loss][0], largest + 1), minlength=largest + 2)
    return found
