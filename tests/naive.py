"""Slow references that owe nothing to the fast solvers. The paper's own are in `bredge.equations`."""

from itertools import product
from math import prod

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from bredge import equations


def graph(net, kept=None):
    g = nx.empty_graph(net.n_nodes)
    g.add_edges_from((net.edges if kept is None else net.edges[kept]).tolist())
    return g


def edge_loss(net, p):
    """Messages for the mean size of finite clusters, iterated as printed."""
    g, near = {}, graph(net).adj
    for (i, j), (g_i, g_j) in zip(net.edges.tolist(), equations.cavity(net, p)):
        g[i, j], g[j, i] = g_i, g_j
    s = dict.fromkeys(g, 0.0)
    for _ in range(400):
        old, s = s, {}
        for j, i in g:
            others = set(near[j]) - {i}
            branches = (p * old[k, j] * prod(1 - p * g[q, j] for q in others - {k}) for k in others)
            s[j, i] = 1 - g[j, i] + sum(branches)
    return np.array([g[i, j] * s[j, i] + g[j, i] * s[i, j] for i, j in net.edges.tolist()])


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


def on_a_loop(net):
    """Whether each directed edge lies within a strong component."""
    matrix = sparse.coo_array((np.ones(net.n_edges), tuple(net.edges.T)), (net.n_nodes, net.n_nodes))
    part = connected_components(matrix, connection="strong")[1]
    return part[net.edges[:, 0]] == part[net.edges[:, 1]]


def directed_giant(net, p):
    """u v, by plain iteration over the edges that lie on a loop."""
    edges = net.edges[on_a_loop(net)]

    def solve(tail, head):
        def update(u):
            return -np.expm1(np.bincount(tail, np.log1p(-p * u[head]), len(u)))

        return equations.iterate(update, np.ones(net.n_nodes))[0]

    return solve(*edges.T) * solve(*edges.T[::-1])
