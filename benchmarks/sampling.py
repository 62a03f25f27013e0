"""One Gnutella sample at 100 values of p, against igraph searching once for each p."""

import igraph
import numpy as np
from common import compare, seconds

import bredge
from bredge.readers.gnutella import load_gnutella

SAMPLES = 1000


def plain(graph, ps):
    level = np.random.default_rng(0).random(graph.ecount())
    for p in ps:
        kept = graph.subgraph_edges(np.flatnonzero(level < p).tolist(), delete_vertices=False)
        kept.bridges(), kept.articulation_points()


if __name__ == "__main__":
    net, p = load_gnutella(), np.arange(100) / 100
    graph = igraph.Graph(net.n_nodes, net.edges)
    bredge.simulate(net, p, samples=2, seed=0)
    compare(
        __doc__,
        lambda: seconds(plain, graph, p),
        lambda: seconds(bredge.simulate, net, p, SAMPLES) / SAMPLES,
        "at least 500",
    )
