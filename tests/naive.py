"""Slow references that are plainly right, and share no code with the package."""

from itertools import product
from math import prod

import networkx as nx
import numpy as np
from scipy import sparse


def graph(net, kept=None):
    g = nx.empty_graph(net.n_nodes)
    g.add_edges_from((net.edges if kept is None else net.edges[kept]).tolist())
    return g


def cavity(net, p):
    """Eq. 4 as printed, iterated from ones until nothing moves. g[j, i] is g_j^(i)."""
    near = graph(net).adj
    g = {(j, i): 1.0 for i in near for j in near[i]}
    for _ in range(100_000):
        old, g = g, {(j, i): 1 - prod(1 - p * g[k, j] for k in near[j] if k != i) for j, i in g}
        if max((abs(g[key] - old[key]) for key in g), default=0) < 1e-14:
            return g
    raise AssertionError("the reference did not converge")


def message_passing(net, p):
    """Eqs. 3, 9 and 15 as printed."""
    g, near = cavity(net, p), graph(net).adj
    giant, a = [], []
    for i in near:
        x, k = [g[j, i] for j in near[i]], len(near[i])
        giant.append(1 - prod(1 - p * v for v in x))
        a.append(k and 1 - p * (1 - p) ** (k - 1) * sum(1 - v for v in x) - prod(1 - p + p * v for v in x))
    return np.array(giant), np.array(a), np.array([1 - g[i, j] * g[j, i] for i, j in net.edges.tolist()])


def edge_loss(net, p):
    """Messages for the mean size of finite clusters, iterated as printed."""
    g, near = cavity(net, p), graph(net).adj
    s = dict.fromkeys(g, 0.0)
    for _ in range(400):
        old, s = s, {}
        for j, i in g:
            others = set(near[j]) - {i}
            branches = (p * old[k, j] * prod(1 - p * g[q, j] for q in others - {k}) for k in others)
            s[j, i] = 1 - g[j, i] + sum(branches)
    return np.array([g[i, j] * s[j, i] + g[j, i] * s[i, j] for i, j in net.edges.tolist()])


def cavity_in_logs(net, p, sweeps):
    """b from synchronous sweeps in numpy, for networks too large for the dictionaries above; p < 1."""
    tail, back = net.edges.ravel(), np.arange(2 * net.n_edges) ^ 1
    g = np.ones(len(tail))
    for _ in range(sweeps):
        logs = np.log1p(-p * g)[back]
        g, old = -np.expm1(np.minimum(np.bincount(tail, logs)[tail] - logs, 0)), g
    assert np.abs(g - old).max() < 1e-13
    return 1 - g[::2] * g[1::2]


def non_backtracking(net):
    tail, head = net.edges.ravel(), net.edges[:, ::-1].ravel()
    arcs = np.arange(len(tail))
    into, out_of = (
        sparse.csr_array((np.ones(len(x)), (arcs, x)), (len(x), net.n_nodes)) for x in (head, tail)
    )
    return into @ out_of.T - sparse.csr_array((np.ones(len(arcs)), (arcs, arcs ^ 1)))


def largest(g):
    return max(map(len, nx.connected_components(g)), default=0)


def removal(g, edges, n):
    """Remove each node and edge of a realisation in turn, and look. NaN for what is not there."""
    nan, pieces, sizes = np.nan, nx.number_connected_components, [*map(len, nx.connected_components(g))]
    found = {"giant": np.zeros(n), "rank": np.full(n, nan), "node_loss": np.full(n, nan)}
    found |= {"bredge": np.full(len(edges), nan), "edge_loss": np.full(len(edges), nan)}
    for i in g:
        rest = nx.restricted_view(g, [i], [])
        found["giant"][i] = (len(nx.node_connected_component(g, i)) == max(sizes)) / sizes.count(max(sizes))
        found["rank"][i] = max(pieces(rest) - len(sizes), 0)
        found["node_loss"][i] = max(max(sizes) - 1 - largest(rest), 0)
    for e, (u, v) in enumerate(edges):
        if u in g and v in g:
            with_it, without = nx.Graph([*g.edges, (u, v)]), nx.restricted_view(g, [], [(u, v)])
            found["bredge"][e] = not nx.has_path(without, u, v)
            found["edge_loss"][e] = largest(with_it) - largest(without)
    return found | {"articulation": np.minimum(found["rank"], 1)}


def enumeration(net, p, percolation="bond"):
    """Exact means over all configurations, conditional on the node or edge being there."""
    edges, sums, weights = net.edges.tolist(), {}, {}
    for kept in product([False, True], repeat=net.n_nodes if percolation == "site" else net.n_edges):
        kept = np.array(kept)
        g = graph(net).subgraph(np.flatnonzero(kept).tolist()) if percolation == "site" else graph(net, kept)
        weight = p ** kept.sum() * (1 - p) ** (~kept).sum()
        for name, values in removal(g, edges, net.n_nodes).items():
            sums[name] = sums.get(name, 0) + weight * np.nan_to_num(values)
            weights[name] = weights.get(name, 0) + weight * ~np.isnan(values)
    return {name: sums[name] / weights[name] for name in sums}


def cavity_moments(pk, p):
    """The first two moments of Eq. 5, by iterating their closed equations from ones."""
    k = np.arange(1, len(pk))
    q = k * pk[1:] / np.sum(k * pk[1:])
    m1 = m2 = 1.0
    for _ in range(3000):
        m1 = 1 - q @ (1 - p * m1) ** (k - 1)
        m2 = 2 * m1 - 1 + q @ (1 - 2 * p * m1 + p * p * m2) ** (k - 1)
    return m1, m2


def population(c, p, size, sweeps, rng):
    """Textbook population dynamics for Poisson degrees, zeros and all, with nothing imposed."""
    g = np.ones(size)
    for _ in range(sweeps):
        owner = np.repeat(np.arange(size), rng.poisson(c, size))
        g = -np.expm1(np.bincount(owner, np.log1p(-p * rng.choice(g, len(owner))), size))
    return g
