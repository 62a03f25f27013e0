"""Patches: a slow spot gets sweeps of its own, while the rest of the network waits.

In a spatial network, every dense spot has a threshold of its own, and at any p a few are near theirs.
Sweeping everything until they settle is wasteful. Each also has its own rate, so that no one leap
suits them all. We cut out the nodes that still move, and solve each connected patch of them with the
messages from outside held fixed.
"""

import numpy as np

from bredge._lanes import columns
from bredge.graphs.arcs import group_by
from bredge.graphs.components import label_components
from bredge.solvers.messages.stopping import Progress
from bredge.solvers.messages.system import Cutout, System, as_one_region, region_of_nodes

FAINT = 1e-3  # a node is at rest if it moves by less than this share of the largest step
WIDESPREAD = 0.25  # if this share of a region's nodes moves, there is no spot to cut out
SMALL = 200  # nodes; a smaller region is swept whole in less time than it takes to cut


def restless_nodes(system: System, change: np.ndarray, progress: Progress) -> np.ndarray:
    """The nodes that still move, in those regions where they are few."""
    if progress.settled.all():
        return np.empty(0, np.int32)
    region, sizes = region_of_nodes(system), np.diff(system.regions)
    limit = np.where(progress.settled, np.inf, FAINT * progress.step)
    moves = (np.abs(columns(change)) > limit[region]).any(axis=1)
    is_mostly_at_rest = np.bincount(region, moves) < WIDESPREAD * sizes
    is_worth_cutting = is_mostly_at_rest & (sizes >= SMALL)
    return np.flatnonzero(moves & is_worth_cutting[region]).astype(np.int32)


def into_patches(system: System, nodes: np.ndarray) -> tuple[Cutout, np.ndarray]:
    """The nodes with each connected patch as a region, and the region that each patch came from."""
    patch = label_components(len(nodes), *as_one_region(system, nodes).system.links())
    regions, order = group_by(patch, patch.max() + 1)
    nodes = nodes.take(order)
    return system.cut_out(nodes, regions), region_of_nodes(system)[nodes.take(regions[:-1])]
