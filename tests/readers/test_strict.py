"""A doubt stops the reading, and an ordinary list of pairs never does."""

import csv
import io
import json
import random
from itertools import combinations, pairwise, product

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import bredge
from bredge.graphs.draft import Doubt
from bredge.readers.text import to_utf8

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
KITE = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]  # the last is its bredge
LABELS = {
    "from 0": lambda i: i,
    "from 1": lambda i: i + 1,
    "sparse": lambda i: 1000 + i * i,
    "numbered words": lambda i: f"gene{i}",
    "codes": lambda i: chr(65 + i // 26) + chr(65 + i % 26),
}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        if not isinstance(content, str):
            csv.writer(text := io.StringIO()).writerows(content)
            content = text.getvalue()
        (tmp_path / "net").write_bytes(content.encode())
        return bredge.read_network(tmp_path / "net", quiet=True, **options)

    return read


def pairs_of(edges):
    return {frozenset(map(str, pair)) for pair in edges if pair[0] != pair[1]}


@pytest.mark.parametrize("label", LABELS)
def test_an_ordinary_list_of_pairs_never_stops(read, label):
    """Dense or in pieces, with loops, repeats and both directions. A first row `n m` is no such list."""
    rng, name = random.Random(0), LABELS[label]
    for _ in range(80):
        n, m = rng.choice([3, 8, 40, 400]), rng.choice([2, 3, 5, 30, 200])
        rows = [(name(rng.randrange(n)), name(rng.randrange(n))) for _ in range(m)]
        if m - 1 not in rows[0]:
            sep = rng.choice(", \t;")
            net = read("".join(f"{u}{sep}{v}\n" for u, v in rows))
            assert pairs_of(net.labels[net.edges].tolist()) == pairs_of(rows)
            assert bredge.as_network(pd.DataFrame(rows)).n_edges == net.n_edges


def test_a_first_edge_whose_names_recur_only_far_below_is_an_edge(read):
    words = ["".join(x) + "s" * (i % 3) for i, x in enumerate(product("abcdefghijkl", repeat=3))]
    rows = [("first", "edge"), *pairwise(words), ("edge", words[0])]
    assert read(rows).n_edges == len(rows)
    with pytest.raises(ValueError, match=r"line 1.*header option"):
        read(rows[:-1])


def test_a_lenient_reading_warns_and_the_option_silences_it(read):
    rows = [("who", "whom"), *KITE]
    with pytest.warns(bredge.InputWarning, match="header option"):
        assert read(rows, strict=False).n_edges == 5
    assert [(x.n_edges, x.notes) for x in (read(rows, header=y) for y in (True, False))] == [(4, ()), (5, ())]


@pytest.mark.parametrize(
    ("extra", "asks"),
    [(("c", "d", 9), True), (("c", "d", 1), False), (("d", "c", 9), False), (("a", "b", 9), False)],
    ids=["another row", "the same row", "the other direction", "no bredge"],
)
def test_repeats_are_asked_about_only_if_they_differ_and_would_make_a_bredge(read, extra, asks):
    rows = [("from", "to", "circuit"), *((*pair, 1) for pair in KITE), extra]
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    for reader, source in (read, rows), (bredge.as_network, frame):
        if asks:
            with pytest.raises(ValueError, match=r"1 of the 1 bredges.*parallel option"):
                reader(source)
        else:
            assert reader(source).n_edges == 4
        assert [(x.n_edges, x.notes) for x in (reader(source, parallel=y) for y in (False, True))] == [
            (4, ()),
            (5, ()),
        ]


WRITERS = {
    "GML": nx.generate_gml,
    "JSON": lambda graph: [json.dumps(nx.node_link_data(graph, edges="links"))],
    "GraphML": nx.generate_graphml,
    "GEXF": nx.generate_gexf,
    "Pajek": nx.generate_pajek,
}


@pytest.mark.parametrize("format", WRITERS)
def test_a_declared_multigraph_keeps_its_parallel_edges_and_other_formats_ask(read, format):
    graph = nx.MultiGraph([(*pair, {"weight": i}) for i, pair in enumerate([*KITE, ("c", "d")], 1)])
    text = "\n".join(WRITERS[format](graph))
    if format in ("GML", "JSON"):
        assert read(text).n_edges == bredge.as_network(graph).n_edges == 5
    else:
        with pytest.raises(ValueError, match="parallel option"):
            read(text)
    assert [read(text, parallel=x).n_edges for x in (False, True)] == [4, 5]


def test_the_repeated_edges_of_igraph_are_asked_about():
    with pytest.raises(ValueError, match="parallel option"):
        bredge.as_network(igraph.Graph([(0, 1), (0, 1)]))


@pytest.mark.parametrize("space", [" ", "\xa0", "\t ", "\u202f"])
def test_spaces_around_a_label_make_no_node(read, space):
    rows = [("from", "to"), *KITE[:2], (f"c{space}", f"{space}a"), KITE[3]]
    quoted = "".join(f'"{u}","{v}"\n' for u, v in rows)
    for net in read(rows), read(quoted), bredge.as_network(pd.DataFrame(rows[1:], columns=rows[0])):
        assert net.labels.tolist() == list("abcd")
    assert read([("from", "to"), (f"a{space}b", "a")]).n_nodes == 2


@pytest.mark.parametrize("mark", [0, -1, -999, 99999, "inf", "", "NA"])
@pytest.mark.parametrize("header", [[], [("from", "to", "km")]], ids=["bare", "named"])
def test_every_pair_with_a_mark_for_no_edge_stops(read, header, mark):
    pairs = list(combinations(range(10, 70, 10), 2))
    assert read([*header, *((u, v, 100 + v - u) for u, v in pairs)]).n_edges == 15
    with pytest.raises(ValueError, match="every pair"):
        read([*header, *((u, v, 100 + u if v - u == 10 else mark) for u, v in pairs)])


@pytest.mark.parametrize("second", [lambda i: 1, lambda i: i % 3 + 1], ids=["constant", "small"])
@pytest.mark.parametrize("seed", range(4))
def test_an_id_and_a_number_before_the_ends_are_not_taken_for_them(read, seed, second):
    edges = nx.gnm_random_graph(12, 20, seed).edges
    rows = [(i, second(i), u + 1, v + 1) for i, (u, v) in enumerate(edges, 1)]
    with pytest.raises(ValueError, match="columns option"):
        read(rows)
    assert read(rows, columns=(2, 3)).n_edges == read([row[2:] + row[1:2] for row in rows]).n_edges == 20


@pytest.mark.parametrize("shape", list(product([2, 3, 4, 7], [3, 5])), ids=str)
def test_no_small_matrix_with_numbered_names_passes_for_a_list(shape):
    rng = np.random.default_rng(0)
    for _ in range(20):
        entries = rng.choice([0, 0, 1, 2, 7], shape)
        frame = pd.DataFrame(entries, columns=[f"c{j}" for j in range(shape[1])])
        try:
            assert "matrix" in bredge.as_network(frame).read_as
        except ValueError as error:
            assert "matrix" in str(error)


@pytest.mark.parametrize("sign", ["*", "x", "—"])
@pytest.mark.parametrize("named", [False, True])
def test_a_sign_on_the_diagonal(read, sign, named):
    frame = nx.to_pandas_adjacency(nx.Graph(KITE), dtype=int).astype(str).mask(np.eye(4, dtype=bool), sign)
    told = {"format": "matrix", "bipartite": False}
    assert read(frame.to_csv(header=named, index=named), **told).n_edges == 4
    assert not named or bredge.as_network(frame, **told).n_edges == 4


def test_ids_from_0_say_which_column_is_whose():
    graph = nx.karate_club_graph()
    frame = pd.read_csv(io.StringIO(nx.to_pandas_adjacency(graph).to_csv()), index_col=0).sort_index(axis=1)
    net = bredge.as_network(frame.set_axis(pd.RangeIndex(34)))
    assert pairs_of(net.labels[net.edges].tolist()) == pairs_of(graph.edges)


@pytest.mark.parametrize("value", ["nan", "NaN", "-nan", "inf", "-Inf", '"a _pos nan"'])
@pytest.mark.parametrize("key", ["_pos", "_graphml_vertex_id", "height", "a_b"])
def test_gml_as_graph_tool_writes_it(read, key, value):
    net = read(f'graph [ node [ id 0 label "_nan" {key} {value} ] node [ id 1 ] edge [ source 0 target 1 ] ]')
    assert net.labels[net.edges].tolist() == [["_nan", "1"]]


@pytest.mark.parametrize(
    "words", ["Zoë Köln café l’eau €5 Åre", "∞ − µ ° ½ 4.5", "東京 서울 Київ", "``` a #x ~"]
)
def test_short_and_long_tables_are_decoded(words):
    rng = random.Random(0)
    for rows, encoding in product([1, 2, 3, 8, 200], ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"]):
        text = "".join(rng.choice(",\t").join(rng.choices(words.split(), k=2)) + "\n" for _ in range(rows))
        if (data := text.encode(encoding, "ignore")).decode(encoding) == text:
            assert to_utf8(data, None, []) == text.encode()


def test_an_encoding_is_declared_assumed_or_in_doubt():
    declared = '<?xml version="1.0" encoding="koi8-r"?><a>Киев</a>\n'
    assert to_utf8(declared.encode("koi8-r"), None, notes := []) == declared.encode() and not notes
    for data, is_a_doubt in (b"K\xf6ln\n", False), (b"K\xf6ln,K\xc3\xb6ln\n", True):
        to_utf8(data, None, notes := [])
        assert "Windows-1252" in notes[0] and isinstance(notes[0], Doubt) == is_a_doubt
