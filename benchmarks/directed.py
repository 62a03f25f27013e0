"""The strong articulation points and bridges of Gnutella, against igraph's dominator trees."""

import igraph
import numpy as np
from common import compare, seconds

import bredge
from bredge.readers.gnutella import load_gnutella


def plain(graph):
    """The points of the largest strong component; without the bridges, or a test of the root."""
    giant = graph.connected_components("strong").giant()
    return np.union1d(giant.dominator(0, "out")[1:], giant.dominator(0, "in")[1:])


if __name__ == "__main__":
    net = load_gnutella(directed=True)
    graph = igraph.Graph(net.n_nodes, net.edges, directed=True)
    print(
        f"Points: {len(plain(graph)):,} by igraph, with its root; {bredge.locate(net).articulation.sum():,} "
        "by us"
    )
    compare(__doc__, lambda: seconds(plain, graph), lambda: seconds(bredge.locate, net), "at least 3")
