"""A size that a file declares is held against what was read."""

import networkx as nx
import pytest
from doubts import doubts, read_leniently

import bredge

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
    net = read_leniently(tmp_path / "net", quiet=True, **options)
    return net.n_nodes, net.n_edges, doubts(net)


@pytest.mark.parametrize(("line", "options"), DECLARATIONS)
def test_declared_nodes_without_edges_belong_to_the_network(tmp_path, line, options):
    for n in 6, 10:
        assert read(tmp_path, f"{line.format(n=n)}\n{ROWS}", **options) == (n, 7, "")


@pytest.mark.parametrize(
    ("rows", "labels"),
    [
        ("1 2\n2 4\n", [1, 2, 3, 4]),
        ("0 1\n1 2\n", [0, 1, 2, 3]),
        ("10 20\n20 30\n", [10, 20, 30, -1]),
        ("a b\nb c\n", ["a", "b", "c", "unnamed 1"]),
    ],
)
def test_they_take_the_missing_ids_if_those_are_known(tmp_path, rows, labels):
    (tmp_path / "net").write_text(f"# Nodes: 4 Edges: 2\n{rows}")
    net = bredge.read_network(tmp_path / "net")
    assert net.labels.tolist() == labels and net.degrees.sum() == 4 and 0 in net.degrees
    assert len(bredge.message_passing(net, 0.5).nodes().sort_values("node")) == 4


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("# Nodes: 6 Edges: {m}", {}),
        ("% sym\n% {m} 6 6", {}),
        ("%%MatrixMarket matrix coordinate pattern general\n6 6 {m}", {}),
        ("6 {m}", {"header": True}),
    ],
)
def test_fewer_rows_than_declared_are_a_doubt_and_more_are_not(tmp_path, line, options):
    assert "cut short" in read(tmp_path, f"{line.format(m=9)}\n{ROWS}", **options)[2]
    assert read(tmp_path, f"{line.format(m=6)}\n{ROWS}", **options) == (6, 7, "")


def test_a_year_above_the_edges_is_no_size(tmp_path):
    *counts, said = read(tmp_path, f"2024\n{ROWS}")
    assert counts == [6, 7] and "header option" in said


def test_two_modes_are_counted_apart(tmp_path):
    assert read(tmp_path, f"% bip\n% 7 6 6\n{ROWS}") == (12, 7, "")


@pytest.mark.parametrize("line", ["6 7", "10 7", "7 10", "9 8 5"])
def test_a_first_line_that_may_be_an_edge_is_in_doubt(tmp_path, line):
    *_, said = read(tmp_path, f"{line}\n{ROWS}")
    assert f"line 1, {line!r}, was read as an edge" in said and "header option" in said
    assert read(tmp_path, f"{line}\n{ROWS}", header=False)[2] == ""


def test_an_ordinary_first_edge_is_left_in_peace(tmp_path):
    for seed in range(40):
        graph = nx.gnm_random_graph(20, 18 + seed, seed)
        assert read(tmp_path, "\n".join(nx.generate_edgelist(graph, data=False)))[1:] == (18 + seed, "")
