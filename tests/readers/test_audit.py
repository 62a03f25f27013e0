"""A guessed reading must account for the file, and a clean file gets no warning."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from doubts import as_leniently, doubts, read_leniently

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")


@pytest.fixture
def read(tmp_path):
    def read(table, index=False, header=True, **options):
        table.to_csv(tmp_path / "net.csv", index=index, header=header)
        return read_leniently(tmp_path / "net.csv", quiet=True, **options)

    return read


def visits(rng):
    """Plants by pollinators, as ecologists save them: the commonest species first, and some unnamed."""
    shape = rng.integers(3, 60), rng.integers(3, 40)
    rate = np.outer(*(np.sort(rng.pareto(1.5, n) + 0.2)[::-1] for n in shape)) * rng.choice([0.3, 3, 30])
    counts = rng.poisson(rate)
    counts[:, 0] += 1
    values = [counts, np.minimum(counts, 1), counts * 0.37][rng.integers(3)]
    names = [f"Bee sp{j + 1}" if rng.random() < 0.5 else f"Fly {chr(65 + j)}x" for j in range(shape[1])]
    return pd.DataFrame(values, [f"Plant {i}" for i in range(shape[0])], names)


@pytest.mark.parametrize("corner", [None, "species"])
def test_no_two_mode_matrix_passes_for_a_list_of_edges(read, corner):
    rng = np.random.default_rng(0)
    for _ in range(60):
        matrix = visits(rng).rename_axis(corner)
        try:
            said = [doubts(read(matrix, index=True))]
        except ValueError as error:
            said = [str(error)]
        assert "format option" in " ".join(said), matrix
        net = read(matrix, index=True, format="matrix")
        assert (net.n_nodes, net.n_edges) == (sum(matrix.shape), np.count_nonzero(matrix))


def test_a_header_above_lists_of_neighbours_is_noted(tmp_path):
    (tmp_path / "net").write_text("who,likes\na,b,c\nb,c\n")
    assert "header option" in read_leniently(tmp_path / "net", "adjlist").notes[0]


def test_a_column_that_names_another_is_not_its_partner(read):
    table = pd.DataFrame({"code": np.arange(40) // 2, "gene": [f"G{i % 7}" for i in range(40)]})
    table.insert(1, "illness", "illness " + table.code.astype(str))
    for net in read(table), as_leniently(table):
        assert "merely names" in net.notes[0] and "columns option" in net.notes[0]
    assert read(table, columns=("illness", "gene")).n_edges == 40


def test_a_reading_that_may_be_right_is_in_doubt(read):
    calls = pd.DataFrame([(u, v, t) for t in range(100, 120) for u, v in nx.cycle_graph(5).edges])
    net = read(calls, header=False)
    assert net.n_edges == 5 and "100 rows make 5 edges" in doubts(net)
    assert not read(calls, header=False, columns=(0, 1)).notes


@pytest.mark.parametrize(
    "names", ["user_id movie_id", "ingredient_id compound_id", "userId itemId", "plant bee"]
)
def test_two_kinds_of_node_with_the_same_numbers(read, names):
    pairs = np.unique(np.random.default_rng(0).integers(1, [30, 80], (300, 2)), axis=0)
    table = pd.DataFrame(pairs, columns=names.split())
    assert "set the bipartite option" in read(table).notes[0]
    assert "set the bipartite option" in as_leniently(table).notes[0]
    for net in read(table, bipartite=True), as_leniently(table, bipartite=True):
        assert (net.n_edges, net.notes) == (len(pairs), ())
    assert not read(table + np.array([0, 1000])).notes


@pytest.mark.parametrize(
    "names",
    [
        "bus0 bus1",
        "id1 id2",
        "u v",
        "x y",
        "pre post",
        "follower followee",
        "user_id friend_id",
        "home_team away_team",
    ],
)
@pytest.mark.parametrize("both_ways", [0, 0.2, 0.9, 1])
def test_a_clean_file_gets_no_warning(read, names, both_ways):
    rng = np.random.default_rng(0)
    edges = np.array(nx.gnm_random_graph(60, 70, seed=0).edges)
    table = pd.DataFrame([*edges, *edges[rng.random(70) < both_ways, ::-1]], columns=names.split())
    for extra in {}, {"km": rng.random(len(table)), "lanes": 2, "year": 1990, "toll": 0}:
        net = read(table.assign(**extra))
        assert (net.n_edges, net.notes) == (70, ())
    assert both_ways < 0.5 or read(table, parallel=True).n_edges == 70
