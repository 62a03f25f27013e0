"""Reduce a network to the part on which Eq. 4 needs iterating.

A message that comes out of a tree is zero, so trees are peeled off, leaving the 2-core. Along a chain
of L edges between branch nodes (three or more neighbours in the 2-core) a message is only multiplied
by p, so the chain becomes one link that is kept with probability p^L.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from bredge._jit import find, kernel
from bredge.graphs.network import Arcs, Network, group_by


@dataclass(frozen=True)
class Skeleton:
    """A network's trees, chains and branch nodes, and the links between the branch nodes.

    Link ends are positions in `branches`. Link l has the direction 2l from its later end to its
    earlier one, and the direction 2l + 1 back.
    """

    arcs: Arcs  # of the whole network
    trees: np.ndarray  # nodes outside the 2-core, leaves first
    chains: np.ndarray  # the inner nodes of each link, in sequence
    cycles: np.ndarray  # nodes on a cycle that meets no other
    branches: np.ndarray  # by component, then by falling degree
    components: np.ndarray  # where each component starts in `branches`
    links: Arcs
    length: np.ndarray  # of each link
    direction: np.ndarray  # for each arc of the network, the direction of a link that runs along it, or −1
    hops: np.ndarray  # and how many arcs come before it in that direction

    @classmethod
    def of(cls, net: Network) -> "Skeleton":
        arcs = Arcs.of(net.n_nodes, net.edges)
        trees, core_degree = peel(*arcs)
        ends, length, chains, direction, hops, root = _follow_chains(*arcs, core_degree)
        on_cycle = core_degree == 2
        on_cycle[chains] = False
        # Runs of equal degree let the processor predict the inner loops.
        branches = np.flatnonzero(core_degree > 2).astype(np.int32)
        branches = branches[group_by(core_degree.max(initial=0) - core_degree[branches], net.n_nodes)[1]]
        branches = branches[group_by(root[branches], net.n_nodes)[1]]
        position = np.empty(net.n_nodes, np.int32)
        position[branches] = np.arange(len(branches))
        u, v = position.take(ends.T)
        order = group_by(np.minimum(u, v), len(branches))[1]
        links = Arcs.of(len(branches), _renumber(u, v, order, direction))
        components = np.flatnonzero(np.diff(root[branches], prepend=-1, append=-2))
        cycles = np.flatnonzero(on_cycle).astype(np.int32)
        return cls(
            arcs, trees, chains, cycles, branches, components, links, length.take(order), direction, hops
        )


def component_labels(net: Network) -> np.ndarray:
    """The number of each node's connected component."""
    matrix = sparse.coo_array((np.ones(net.n_edges), tuple(net.edges.T)), (net.n_nodes,) * 2)
    return connected_components(matrix, directed=False)[1]


def two_core(net: Network) -> np.ndarray:
    """Mask of the nodes that remain when leaves are removed until there are none."""
    return peel(*Arcs.of(net.n_nodes, net.edges))[1] > 0


@kernel
def peel(start: np.ndarray, out: np.ndarray, tail: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The nodes outside the 2-core in their order of removal, and every node's degree within it."""
    degree = start[1:] - start[:-1]
    queue, size, done = np.empty(len(degree), np.int32), 0, 0
    for i in range(len(degree)):
        if degree[i] < 2:
            queue[size], degree[i] = i, 0
            size += 1
    while done < size:
        i = queue[done]
        done += 1
        for s in range(start[i], start[i + 1]):
            j = tail[out[s] ^ 1]
            if degree[j] > 2:
                degree[j] -= 1
            elif degree[j] == 2:
                queue[size], degree[j] = j, 0
                size += 1
    return queue[:size], degree


@kernel
def _follow_chains(
    start: np.ndarray, out: np.ndarray, tail: np.ndarray, core_degree: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Each link's ends and length; the nodes passed; each arc's direction and hops; each node's component."""
    n, m = len(core_degree), len(tail) // 2
    ends, length, chains = np.empty((m, 2), np.int32), np.empty(m, np.int32), np.empty(n, np.int32)
    direction, hops = np.full(2 * m, -1, np.int32), np.zeros(2 * m, np.int32)
    path, root = np.empty(n + 1, np.int32), np.arange(n, dtype=np.int32)
    links = passed = 0
    for i in range(n):
        for s in range(start[i], start[i + 1] if core_degree[i] > 2 else 0):
            path[0], steps, j = out[s], 1, tail[out[s] ^ 1]
            if direction[out[s]] >= 0 or core_degree[j] == 0:
                continue
            while core_degree[j] == 2:
                t = start[j]
                while out[t] == path[steps - 1] ^ 1 or core_degree[tail[out[t] ^ 1]] == 0:
                    t += 1
                chains[passed], path[steps], j = j, out[t], tail[out[t] ^ 1]
                passed, steps = passed + 1, steps + 1
            for k in range(steps):
                direction[path[k]], direction[path[k] ^ 1] = 2 * links, 2 * links + 1
                hops[path[k]], hops[path[k] ^ 1] = k, steps - 1 - k
            ends[links, 0], ends[links, 1], length[links] = i, j, steps
            links += 1
            u, v = find(root, i), find(root, j)
            root[max(u, v)] = min(u, v)
    for i in range(n):
        root[i] = root[root[i]]
    return ends[:links], length[:links], chains[:passed], direction, hops, root


@kernel
def _renumber(u: np.ndarray, v: np.ndarray, order: np.ndarray, direction: np.ndarray) -> np.ndarray:
    """The ends of the links in the given order, the later end first, with `direction` updated to match."""
    ends, new = np.empty((len(order), 2), np.int32), np.empty(len(order), np.int32)
    for link, old in enumerate(order):
        ends[link, 0], ends[link, 1] = max(u[old], v[old]), min(u[old], v[old])
        new[old] = 2 * link + (u[old] < v[old])
    for arc, old in enumerate(direction):
        if old >= 0:
            direction[arc] = new[old >> 1] ^ (old & 1)
    return ends
