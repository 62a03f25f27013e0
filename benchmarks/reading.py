"""Reading each format, small and large, against the quickest peer. Name formats to time only those."""

import json
import sys
import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
from common import seconds
from scipy import sparse

import bredge

SMALL, LARGE = 1000, 500_000  # edges
FEWER = {"xlsx": 100_000, "dense matrix": 10_000}  # the second has 2,000 × 2,000 cells


def table(net: bredge.Network) -> pd.DataFrame:
    return pd.DataFrame(net.edges, columns=["source", "target"])


def in_igraph(net: bredge.Network) -> igraph.Graph:
    return igraph.Graph(net.n_nodes, net.edges.tolist())


def in_networkx(net: bredge.Network) -> nx.Graph:
    graph = nx.empty_graph(net.n_nodes)
    graph.add_edges_from(net.edges.tolist())
    return graph


def matrix(net: bredge.Network) -> sparse.coo_array:
    return sparse.coo_array((np.ones(net.n_edges, int), tuple(net.edges.T)), (net.n_nodes,) * 2)


def write_json(net: bredge.Network, path: str) -> None:
    Path(path).write_text(json.dumps(nx.node_link_data(in_networkx(net), edges="links")))


def read_json(path: str) -> nx.Graph:
    return nx.node_link_graph(json.loads(Path(path).read_text()), edges="links")


# For each format: the extension, a writer, the peer with its reader, and how many times its time we allow.
FORMATS: dict[str, tuple[str, Callable[..., Any], str, Callable[[str], Any], float | None]] = {
    "CSV of numbers": ("csv", lambda x, to: table(x).to_csv(to, index=False), "pandas", pd.read_csv, 3),
    "CSV of names": (
        "csv",
        lambda x, to: ("node" + table(x).astype(str)).to_csv(to, index=False),
        "pandas",
        pd.read_csv,
        None,
    ),
    "GML": ("gml", lambda x, to: in_igraph(x).write_gml(to), "igraph", igraph.Graph.Read_GML, 3),
    "Pajek": ("net", lambda x, to: in_igraph(x).write_pajek(to), "igraph", igraph.Graph.Read_Pajek, 4),
    "GraphML": (
        "graphml",
        lambda x, to: in_igraph(x).write_graphml(to),
        "igraph",
        igraph.Graph.Read_GraphML,
        4,
    ),
    "Matrix Market": ("mtx", lambda x, to: scipy.io.mmwrite(to, matrix(x)), "scipy", scipy.io.mmread, None),
    "GEXF": ("gexf", lambda x, to: nx.write_gexf(in_networkx(x), to), "networkx", nx.read_gexf, None),
    "JSON": ("json", write_json, "networkx", read_json, None),
    "xlsx": ("xlsx", lambda x, to: table(x).to_excel(to, index=False), "pandas", pd.read_excel, None),
    "dense matrix": (
        "txt",
        lambda x, to: np.savetxt(to, (matrix(x) + matrix(x).T).toarray(), "%d"),
        "igraph",
        igraph.Graph.Read_Adjacency,
        None,
    ),
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or FORMATS:
            extension, write, peer, read, target = FORMATS[name]
            for edges in SMALL, FEWER.get(name, LARGE):
                write(bredge.erdos_renyi(edges // 5, 10, seed=0), path := f"{folder}/net.{extension}")
                ours = partial(bredge.read_network, quiet=True)
                theirs, own = np.median(
                    [(seconds(read, path), seconds(ours, path)) for _ in range(3)], axis=0
                )
                goal = f"; target at most {target}" if target and edges > SMALL else ""
                print(f"{name}, {edges:,} edges: {peer} {theirs:.3g} s, bredge {own:.3g} s", end=", ")
                print(f"{own / theirs:.2g} times its time{goal}", flush=True)
