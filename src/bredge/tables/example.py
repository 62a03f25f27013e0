"""Figs. 1 and 2: a small network, and the curves of its nodes and edges."""

import numpy as np
import pandas as pd

from bredge.graphs.components import component_labels, two_core
from bredge.graphs.generators import erdos_renyi
from bredge.graphs.network import Network
from bredge.solvers.exact.locator import locate
from bredge.solvers.results import Result
from bredge.tables import Tables

NODE_KINDS = "finite cluster", "tree branch", "root", "loops only"
EDGE_KINDS = "root bredge", "other bredge", "on a cycle"


def classify(net: Network) -> Tables:
    """Every node and edge, numbered from 1, with the kind under which the paper discusses it."""
    found, core, component = locate(net), two_core(net), component_labels(net)
    on_giant = np.isin(component, component[core])
    bears_tree = net.subgraph(core[net.edges].all(axis=1)).degrees < net.degrees
    node_kind = np.select(
        [net.degrees < 2, ~on_giant, ~core, bears_tree, found.articulation],
        ["end", *NODE_KINDS[:3], "between loops"],
        NODE_KINDS[3],
    )
    edge_kind = np.select(
        [found.bredge & core[net.edges].any(axis=1), found.bredge], EDGE_KINDS[:2], EDGE_KINDS[2]
    )
    ends = np.sort(net.edges, axis=1) + 1
    nodes = {"node": np.arange(net.n_nodes) + 1, "degree": net.degrees, "rank": found.rank, "kind": node_kind}
    return {
        "nodes": pd.DataFrame(nodes),
        "edges": pd.DataFrame({"source": ends[:, 0], "target": ends[:, 1], "kind": edge_kind}),
    }


def find_example(n: int, c: float, seed: int) -> tuple[Network, int]:
    """The first network from this seed on with two of each kind, a rank above 1, and loops of some variety.

    Returns it with its seed. If none of 1000 has all that, the one that has most.
    """

    def lacks(net: Network) -> int:
        nodes, edges = classify(net).values()
        kinds = pd.concat([nodes.kind, edges.kind])
        counts = kinds.value_counts().reindex([*NODE_KINDS, *EDGE_KINDS], fill_value=0)
        loops = net.subgraph(edges.kind == EDGE_KINDS[2])
        end_degrees = np.unique(np.sort(loops.degrees[loops.edges], axis=1), axis=0)
        return int((counts < 2).sum() + (nodes["rank"].max() < 2) + (len(end_degrees) < 5))

    tried = {}
    for trial in range(seed, seed + 1000):
        tried[trial] = lacks(erdos_renyi(n, c, trial))
        if not tried[trial]:
            break
    best = min(tried, key=tried.__getitem__)
    return erdos_renyi(n, c, best), best


def selected_curves(result: Result) -> pd.DataFrame:
    """a(p) and b(p) of the highest and lowest of each kind, and of a few edges on cycles."""
    nodes, edges = classify(result.network).values()
    names = {"a": nodes.node.astype(str), "b": edges.source.astype(str) + "," + edges.target.astype(str)}
    curves = []
    for symbol, table, values in ("a", nodes, result.articulation), ("b", edges, result.bredge):
        area = pd.Series(values.mean(axis=0).round(7))
        for kind in NODE_KINDS if symbol == "a" else EDGE_KINDS:
            distinct = area[table.kind == kind].drop_duplicates().sort_values().index
            picks = np.linspace(0, len(distinct) - 1, min(len(distinct), 4 if kind == EDGE_KINDS[2] else 2))
            for i in distinct[picks.round().astype(int)]:
                keys = {"quantity": symbol, "name": names[symbol][i], "kind": kind}
                curves.append(pd.DataFrame(keys | {"p": result.p, "value": values[:, i]}))
    return pd.concat(curves)
