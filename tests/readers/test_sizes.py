"""A size that a file declares is held against what was read."""

import networkx as nx
import pytest

import bredge
from bredge.graphs.draft import Doubt

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
ROWS = "1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4\n"
# How a file may declare n nodes and 7 edges, and the options under which that line is no edge.
DECLARATIONS = [
    ("# Nodes: {n} Edges: 7", {}),
    ("% sym\n% 7 {n} {n}", {}),
    ("{n}", {}),
    ("{n}", {"header": True}),
    ("{n} {n} 7", {}),
    ("7 {n} {n}", {}),
    ("{n} 7", {"header": True}),
    ("7 {n}", {"header": True}),
]


def read(tmp_path, content, **options):
    (tmp_path / "net").write_text(content)
    net = bredge.read_network(tmp_path / "net", quiet=True, **options)
    return net.n_nodes, net.n_edges, " ".join(x for x in net.notes if isinstance(x, Doubt))


@pytest.mark.parametrize(("line", "options"), DECLARATIONS)
def test_declared_nodes_without_edges_are_named(tmp_path, line, options):
    assert read(tmp_path, f"{line.format(n=6)}\n{ROWS}", **options) == (6, 7, "")
    *counts, said = read(tmp_path, f"{line.format(n=10)}\n{ROWS}", **options)
    assert counts == [6, 7] and "declares 10 nodes, but the edges name 6; the 4 without edges" in said


def test_two_modes_are_counted_apart(tmp_path):
    assert read(tmp_path, f"% bip\n% 7 6 6\n{ROWS}") == (12, 7, "")


@pytest.mark.parametrize("line", ["6 7", "10 7", "5 7", "7 10", "9 9 5"])
def test_a_first_line_that_may_be_an_edge_stays_one_with_a_warning(tmp_path, line):
    *_, said = read(tmp_path, f"{line}\n{ROWS}")
    assert f"line 1, {line!r}, was read as an edge" in said and "header option" in said
    assert read(tmp_path, f"{line}\n{ROWS}", header=False)[2] == ""


def test_an_ordinary_first_edge_is_left_in_peace(tmp_path):
    for seed in range(40):
        graph = nx.gnm_random_graph(20, 18 + seed, seed)
        assert read(tmp_path, "\n".join(nx.generate_edgelist(graph, data=False)))[1:] == (18 + seed, "")
