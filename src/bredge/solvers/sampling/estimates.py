"""What a batch of samples counts, and the means and standard errors that follow."""

from typing import NamedTuple

import numpy as np

from bredge._threads import in_threads
from bredge.solvers.sampling.unseen import LOSSES, Unseen, allowance

Counts = dict[str, np.ndarray]
TOTALS = "giant", "articulation", "bredge"  # the events that are also summed over the network; see `scatter`
GROUPS = 512  # of samples, each with its own totals


class Plan(NamedTuple):
    """All that a worker needs in order to draw any sample."""

    n: int
    edges: np.ndarray
    p: np.ndarray  # rising
    site: bool
    break_off: bool
    seed: int
    samples: int


def empty_totals(plan: Plan, rows: int) -> Counts:
    return {"totals": np.zeros((rows, min(plan.samples, GROUPS), len(TOTALS)), np.int64)}


def empty_counts(plan: Plan, rows: int) -> Counts:
    """Whole numbers, which add up exactly in any order. A loss has its sum and its sum of squares.

    `looped` counts where an edge is no bredge; `nodes` and `edges`, where they are there at all.
    """
    n, m = plan.n, len(plan.edges)
    events = {"giant": n, "articulation": n, "looped": m}
    if plan.site:
        events |= {"nodes": n, "edges": m}
    counts = {name: np.zeros((rows, size), np.int32) for name, size in events.items()}
    if plan.break_off:
        losses = {"node_loss": n, "edge_loss": m, "rank": n}
        counts |= {name: np.zeros((rows, 2, size), np.int64) for name, size in losses.items()}
    return counts | empty_totals(plan, rows)


class Estimates(NamedTuple):
    """By quantity, with one row for each p that was asked for."""

    means: dict[str, np.ndarray]
    errors: dict[str, np.ndarray]  # which allow for an event that no sample showed
    noise: dict[str, np.ndarray]  # the root mean square of the plain, unbiased errors, over the network


def estimates(counts: Counts, p: np.ndarray, samples: int, row_of: np.ndarray, unseen: Unseen) -> Estimates:
    sums = {name: x for name, x in counts.items() if name not in ("nodes", "edges", "totals")}
    if "looped" in sums:
        sums["bredge"] = sums.pop("looped")
    means = {name: np.empty((len(row_of), x.shape[-1])) for name, x in sums.items()}
    errors = {name: np.empty_like(x) for name, x in means.items()}
    noise = {name: np.empty(len(row_of)) for name in means}

    def trials(name: str, level: int) -> np.ndarray | np.float64:
        """The samples that have the node or edge, if those were counted. At p = 0 the limit is known."""
        if "nodes" not in counts or name == "giant" or p[level] == 0:
            return np.float64(samples)
        return counts["edges" if name in ("bredge", "edge_loss") else "nodes"][level]

    @np.errstate(all="ignore")  # without trials there is no estimate
    def fill(row: int) -> None:
        level = row_of[row]
        losses = {name: sums[name][level] for name in LOSSES if name in sums}
        sizes = unseen.sizes(p[level], losses)
        for name, total in sums.items():
            n = trials(name, level)
            if total.ndim == 3:
                mean, mean_square = total[level] / n
                variance = np.maximum(mean_square - mean**2, 0)
            else:
                mean = (n - total[level] if total is counts.get("looped") else total[level]) / n
                variance = mean * (1 - mean)
            of_the_mean = variance / (n - 1)
            means[name][row] = mean
            noise[name][row] = np.sqrt(np.nansum(of_the_mean) / np.isfinite(of_the_mean).sum())
            np.sqrt(of_the_mean + allowance(name, sizes[name] / n, of_the_mean), out=errors[name][row])

    in_threads(fill, range(len(row_of)))
    return Estimates(means, errors, noise)
