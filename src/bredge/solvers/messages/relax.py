"""Iterate from above to the largest solution, calling on each trick when it is due."""

import numpy as np

from bredge._lanes import columns, rows
from bredge.graphs.arcs import members
from bredge.solvers.messages.extrapolation import extrapolate, is_slow
from bredge.solvers.messages.patches import into_patches, restless_nodes
from bredge.solvers.messages.stopping import FASTEST, TOLERANCE, Progress
from bredge.solvers.messages.system import System, as_one_region

PATIENCE = 20  # sweeps between two looks for slow spots
CRITICAL_RATE = 1 - 1e-5  # what the stopping rule assumes of a spot that needed Newton's method


def largest_solution(
    system: System, powers: np.ndarray, g: np.ndarray, before: np.ndarray, settled: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Lower g to the solution. `before` is as large, and spare; `settled` marks what is known already.

    Returns, for each lane, whether it converged and after how many sweeps.
    """
    progress = Progress(system.regions, settled, np.full(settled.shape, FASTEST))
    relax(system, powers, g, before, progress)
    clear_below_threshold(g, system.first_rows)
    return np.asarray(progress.settled.all(axis=0)), progress.sweeps.max(axis=0, initial=0)


def relax(system: System, powers: np.ndarray, g: np.ndarray, before: np.ndarray, progress: Progress) -> None:
    """Sweep every region until each of its lanes has settled, and give the rest to Newton's method."""
    sweep = system.sweeps(powers)
    active = np.empty(0, int)
    count = 0
    while len(still_active := np.flatnonzero(progress.busy.any(axis=1))):
        count += 1
        if not np.array_equal(active, still_active):
            active = still_active
            nodes = members(system.regions, active)[1]
        about_to_leap = is_slow(progress).any()
        if about_to_leap:
            before[:] = g
        sweep.quickly(g, nodes)
        progress.record(sweep.change, active)
        time_to_look = count % PATIENCE == 0 or not progress.busy.any()
        if time_to_look and len(restless := restless_nodes(system, sweep.change, progress)):
            sweep(g, nodes)
            _relax_patches(system, powers, g, progress, restless)
        elif about_to_leap:
            extrapolate(system.first_rows, progress, g, before)
    sweep(g, np.arange(system.regions[-1], dtype=np.int32))
    for region, lane in np.argwhere(~progress.settled):
        _finish_by_newton(system, powers, g, progress, region, lane)


def _relax_patches(
    system: System, powers: np.ndarray, g: np.ndarray, progress: Progress, nodes: np.ndarray
) -> None:
    """Solve the patches, and let their regions know how slow they were."""
    patches, region = into_patches(system, nodes)
    local = rows(len(patches.rows), g)
    local[:] = g[patches.rows]
    of_patches = Progress(patches.system.regions, progress.settled[region], progress.slowest[region])
    relax(patches.system, powers, local, np.empty_like(local), of_patches)
    g[patches.rows] = local
    np.maximum.at(progress.slowest, region, of_patches.slowest)
    progress.stalled[region] &= progress.sweeps[region] >= progress.allowed[region]
    progress.steady[region] = False
    progress.undisturbed[region] = 0


def _finish_by_newton(
    system: System, powers: np.ndarray, g: np.ndarray, progress: Progress, region: int, lane: int
) -> None:
    alone = as_one_region(system, np.arange(*system.regions[region : region + 2], dtype=np.int32))
    messages = columns(g)[alone.rows, lane]
    converged, sweeps = alone.system.newton(columns(powers)[:, lane], messages)
    columns(g)[alone.rows, lane] = messages
    progress.settled[region, lane] = converged
    progress.sweeps[region, lane] += sweeps
    progress.slowest[region, lane] = CRITICAL_RATE


def clear_below_threshold(g: np.ndarray, first_rows: np.ndarray) -> None:
    """Below a threshold the answer is exactly zero, so write that where no message can be told from it."""
    limit = 4 * TOLERANCE
    if (g[first_rows[:-1]] < limit).any():  # each region's first message is a cheap first test
        percolates = np.maximum.reduceat(columns(g), first_rows[:-1]) >= limit
        columns(g)[:] *= np.repeat(percolates, np.diff(first_rows), axis=0)
