"""Small inputs crossed with options, and what a version of bredge answers to each.

To add a release's column to `release/answers.tsv`, run this file with that release first on the path:

    git archive COMMIT | tar -x -C ../released
    PYTHONPATH=../released/src python tests/answers.py
"""

import contextlib
import csv
import io
import json
import os
import subprocess
import sys
import tempfile
import warnings
import zlib
from functools import partial
from itertools import combinations, product
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

import bredge

TABLE = Path(__file__).with_name("release") / "answers.tsv"
INPUTS = Path(__file__).with_name("readers") / "inputs"
FILE_OPTIONS = [
    {},
    *({"format": x} for x in ("edgelist", "matrix", "adjlist", "gml")),
    {"sep": ","},
    {"encoding": "utf-8"},
    {"encoding": "latin-1"},
    {"sheet": "Sheet1"},
    {"columns": (0, 1)},
    {"columns": (1, 2)},
    {"format": "matrix", "columns": (0, 1)},
    {"format": "matrix", "bipartite": True},
    {"format": "matrix", "bipartite": False},
    {"format": "matrix", "header": False, "bipartite": True},
    *({name: value} for name in ("header", "comments", "bipartite") for value in (True, False)),
    {"directed": True},
    {"parallel": True},
]
OBJECT_OPTIONS = [
    x for x in FILE_OPTIONS if x.keys() <= {"format", "columns", "bipartite", "directed", "parallel"}
]
KITE = [(1, 2), (2, 3), (1, 3), (3, 4), (4, 5), (5, 6), (4, 6), (6, 7)]


def _lines(rows, sep=","):
    return "".join(sep.join(map(str, row)) + "\n" for row in rows)


# Beside the files of `readers/inputs`. Each is a network that some rule could take for something else.
TEXTS = {
    "plain.txt": _lines(KITE, " "),
    "plain.csv": _lines([("source", "target"), *KITE]),
    "snap.txt": "# Nodes: 9 Edges: 8\n" + _lines(KITE, "\t"),
    "out.two_mode": "% bip unweighted\n% 8 6 6\n" + _lines(KITE, " "),
    **{f"edges.{suffix}": _lines(KITE, " ") for suffix in ("sif", "json", "dot", "lgl", "tgf")},
    "path_from_its_end.txt": _lines(((i + 1, i) for i in range(8, -1, -1)), " "),
    "only_the_first_weighted.txt": "1 2 9\n" + _lines(KITE[1:], " "),
    "kilometres.csv": "source,target,from_km,to_km\n"
    + _lines((u, v, 10 * i, 10 * i + 5) for i, (u, v) in enumerate(KITE * 4)),
    "zones.csv": "from,to,zone1,zone2\n" + _lines((u, v, i, i + 1) for i, (u, v) in enumerate(KITE * 4)),
    "tournament.csv": "from,to,won\n" + _lines((u, v, (u + v) % 2) for u, v in combinations(range(5), 2)),
    "couples.csv": "wife,husband,town\nAnn,Bob,Ulm\nCat,Dan,Ulm\nEve,Fay,Rom\nGil,Hal,Rom\n",
    "tree_by_parent.csv": "node,boss,role\nb,a,x\nc,a,y\nd,e,x\nf,e,y\ng,e,x\n",
    "friends.csv": "id,friend1,friend2,friend3\n1,2,3,4\n2,3,4,5\n3,1,4,5\n4,5,1,2\n5,1,2,3\n6,1,2,3\n",
    "hashtags.csv": "source,target\n#NY,#NV\n#NV,#CA\n#CA,#NY\n",
    "root_by_name.adjlist": "root\n1 2 3\n2 3\n",
    "timed_calls.csv": _lines((u, v, 100 + t) for t in range(6) for u, v in KITE),
    "users_and_films.csv": "user,film,stars\n" + _lines((u, 100 + v, u % 5 + 1) for u, v in KITE),
    "measured_links.csv": "here,there,load,limit,cost\n" + _lines((u, v, u / 4, v / 8, 0.5) for u, v in KITE),
    "rectangle.csv": ",e1,e2,e3\nA,1,0,1\nB,0,1,1\nC,1,1,0\nD,1,0,0\n",
    "rectangle_of_weights.csv": "5,0,2\n0,1,1\n1,0,1\n1,1,0\n",
    "rectangle_with_an_empty_row.csv": ",1,2,3\n1,1,,1\n2,,1,1\n3,1,1,\n4,,,\n",
    "rectangle.mtx": "%%MatrixMarket matrix coordinate pattern general\n2 3 3\n1 1\n1 2\n2 3\n",
    "depths.csv": "depth,a,b,c\n0.5,1,0,0\n1.5,0,1,1\n2.5,1,0,1\n3.5,0,1,0\n",
    "wavelengths.csv": "name,0.5,1.5,2.5\nA,1,0,0\nB,0,1,1\nC,1,0,1\nD,0,1,0\n",
    "shares.csv": "w,a,b,c\n0.5,0.25,0,0\n2.5,0,1,1\n1.5,1,0,1\n3.5,0,1.5,0\n",
    "capacities.csv": "worker,job,capacity\n0,1,inf\n1,0,inf\n0,0,inf\n2,1,inf\n0,2,inf\n",
    "some_capacities.csv": "worker,job,capacity\n0,1,inf\n1,0,4\n0,0,inf\n2,1,7\n0,2,inf\n",
    "all_nan.net": "*Vertices 3\n*Matrix\n" + "nan nan nan\n" * 3,
    "all_nan.mtx": "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 nan\n3 1 nan\n3 2 nan\n",
    "records.json": json.dumps([{"source": u, "target": v} for u, v in KITE]),
    "networkx.gml": "\n".join(nx.generate_gml(nx.Graph(KITE))),
    "networkx.graphml": "\n".join(nx.generate_graphml(nx.DiGraph(KITE))),
}
OBJECTS = {
    "networkx graph": lambda: nx.Graph(KITE),
    "networkx digraph": lambda: nx.DiGraph(KITE),
    "southern women": nx.davis_southern_women_graph,
    "igraph graph": lambda: igraph.Graph(KITE),
    "Network": lambda: bredge.Network.from_edges(KITE),
    "pairs": lambda: KITE,
    "array of pairs": lambda: np.array(KITE),
    "weighted pairs": lambda: [(u, v, 0.5) for u, v in KITE],
    "dicts": lambda: [{"source": u, "target": v} for u, v in KITE],
    "dense matrix": lambda: nx.to_numpy_array(nx.Graph(KITE)),
    "labelled matrix": lambda: nx.to_pandas_adjacency(nx.Graph(KITE)),
    "sparse matrix": lambda: nx.to_scipy_sparse_array(nx.Graph(KITE)),
    "sparse rectangle": lambda: sparse.csr_array(np.tri(3, 4)),
    "sparse with an infinite weight": lambda: sparse.csr_array(np.diag([1, np.inf, 2], 1)),
    "sparse with every pair": lambda: sparse.csr_array([[0, 1, np.inf], [1, 0, 2], [np.inf, 2, 0]]),
    "categories": lambda: pd.DataFrame([("INF", "a"), ("b", "a"), ("b", "c")], dtype="category"),
    "rows from 1, named columns": lambda: (
        nx.to_pandas_adjacency(nx.Graph(KITE)).set_axis(pd.RangeIndex(1, 8)).set_axis(list("abcdefg"), axis=1)
    ),
    "slice of a list": lambda: pd.DataFrame([(u, v, 1) for u, v in KITE], columns=["x", "y", "z"]).iloc[1:4],
    "objects in a list": lambda: np.array([(0, 1, 0), (0, 2, 1), (1, 0, 0), (3, 0, 1)], object),
    "masked weights": lambda: np.ma.masked_equal([(u, v, -u % 3 - 1) for u, v in KITE], -1),
    **{
        f"DataFrame of {name}": partial(lambda text: pd.read_csv(io.StringIO(text)), TEXTS[name])
        for name in (
            "plain.csv",
            "kilometres.csv",
            "tournament.csv",
            "couples.csv",
            "users_and_films.csv",
            "depths.csv",
            "capacities.csv",
        )
    },
}
NETWORKS = {
    "kite": lambda: bredge.Network.from_edges(KITE),
    "random": lambda: bredge.erdos_renyi(60, 3, 1),
    "lattice": lambda: bredge.square_lattice(5),
    "directed": lambda: bredge.erdos_renyi(60, 3, 1, directed=True),
    "deep acyclic": lambda: bredge.Network.from_edges(
        [(i, i + k) for i in range(3000) for k in (1, 2, 3)], directed=True
    ),
    "path between two loops": lambda: bredge.Network.from_edges(
        [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 6), (6, 4)], directed=True
    ),
}
SOLVERS = {
    "threshold": lambda net: [bredge.percolation_threshold(net)],
    "locate": lambda net: _means(bredge.locate(net), "articulation", "bredge"),
    "locate by messages": lambda net: _means(bredge.locate(net, method="messages"), "articulation", "bredge"),
    "messages": lambda net: _means(bredge.message_passing(net, [0.4, 0.75, 1])),
    "messages for sites": lambda net: _means(bredge.message_passing(net, 0.75, percolation="site")),
    "losses": lambda net: _means(bredge.message_passing(net, 0.75, break_off=True), "node_loss", "edge_loss"),
    "sampled intact": lambda net: _means(bredge.simulate(net, 1, 2)),
}
COMMANDS = [
    "analyze plain.csv",
    "analyze plain.csv --directed",
    "analyze edges.xlsx --sep , --encoding latin-1",
    "analyze log_with_ports.csv",
    "analyze round_robin.csv",
    "analyze time_first.txt --columns 1 2 --no-header",
    "analyze networkx.gml --no-bipartite",
    "reproduce --list --only 3 6 -p c 3",
    "reproduce --list --only paper --quick",
    "reproduce --list --only 6 --sweep c 1.5,2,3",
    "reproduce --only 5 --offline --out out",
    "notebooks out",
]


def _means(result, *names):
    return [np.mean(getattr(result, name)) for name in names or ("giant", "articulation", "bredge")]


def _digest(lines):
    return f"{zlib.crc32(chr(10).join(lines).encode()):08x}"


def _described(net):
    """Its counts, and a checksum of its labels and edges, in whatever order they stand."""
    labels = [repr(x) for x in net.labels.tolist()]
    in_order = list if getattr(net, "directed", False) else sorted
    edges = [" ".join(in_order([labels[u], labels[v]])) for u, v in net.edges.tolist()]
    return f"{net.n_nodes}/{net.n_edges} {_digest(sorted(labels) + sorted(edges))}"


def _named(subject, options):
    return subject, ", ".join(f"{name}={value!r}" for name, value in options.items())


def write_inputs(folder):
    for path in INPUTS.iterdir():
        if path.name != "INDEX.tsv":
            (folder / path.name).write_bytes(path.read_bytes())
    for name, text in TEXTS.items():
        (folder / name).write_bytes(text.encode())


def calls(folder):
    """For each pair of a subject and its options, a function that gives the answer as text."""

    def read(path, options):
        return _described(bredge.read_network(path, **options))

    def convert(make, options):
        return _described(bredge.as_network(make(), **options))

    def solve(make, solver):
        return " ".join(f"{x:.6f}" for x in solver(make()))

    found = {}
    for path, options in product(sorted(folder.iterdir()), FILE_OPTIONS):
        found[_named(path.name, options)] = partial(read, path, options)
    for name, options in product(OBJECTS, OBJECT_OPTIONS):
        found[_named(name, options)] = partial(convert, OBJECTS[name], options)
    for name, solver in product(NETWORKS, SOLVERS):
        found[name, solver] = partial(solve, NETWORKS[name], SOLVERS[solver])
    return found


def of_call(call):
    """The answer, or nothing if the input is refused or the version lacks the option."""
    with warnings.catch_warnings(action="ignore"), contextlib.redirect_stderr(io.StringIO()):
        try:
            return call()
        except (ValueError, TypeError, IndexError):
            return ""


def of_command(command, folder):
    """What it wrote or listed, as far as no random number enters; nothing if it failed."""
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "out")
        words = [str(folder / x) if (folder / x).is_file() else x for x in command.split()]
        words += ["--samples", "20", "--p", "0.75", "--out", "out"] if words[0] == "analyze" else []
        run = subprocess.run(
            [sys.executable, "-m", "bredge", *words],
            cwd=scratch,
            env=os.environ | {"PYTHONPATH": str(Path(bredge.__file__).parents[1]), "PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
        )
        if run.returncode:
            return ""
        if "--list" in words:
            return " ".join(x.partition(":")[0] for x in run.stdout.splitlines() if not x.startswith(" "))
        if words[0] == "analyze":
            nodes, edges = (pd.read_csv(out / f"{name}.csv") for name in ("nodes", "edges"))
            means = nodes.articulation_messages.mean(), edges.bredge_messages.mean()
            return f"{len(nodes)}/{len(edges)} {means[0]:.6f} {means[1]:.6f}"
        if words[0] == "notebooks":
            return " ".join(sorted(path.stem.partition("_")[0] for path in out.glob("fig*.ipynb")))
        curves = pd.read_csv(out / "data" / "fig05_curves" / "curves.csv")
        return f"{len(curves)} {curves.iloc[:, -1].mean():.6f}"


def recorded():
    """The table, with a column for each release."""
    table = pd.read_csv(TABLE, sep="\t", dtype=str, keep_default_na=False, quoting=csv.QUOTE_NONE)
    return table.set_index(["subject", "options"])


def record():
    """Fill in the column of the version that was imported."""
    with tempfile.TemporaryDirectory() as scratch:
        write_inputs(folder := Path(scratch))
        found = {case: of_call(call) for case, call in calls(folder).items()}
        found |= {("bredge", command): of_command(command, folder) for command in COMMANDS}
    table = recorded().to_dict() if TABLE.exists() else {}
    table = pd.DataFrame(table | {bredge.__version__: found}).fillna("").rename_axis(["subject", "options"])
    table[(table != "").any(axis=1)].sort_index().to_csv(
        TABLE, sep="\t", quoting=csv.QUOTE_NONE, lineterminator="\n"
    )


if __name__ == "__main__":
    record()
