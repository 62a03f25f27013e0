"""Every option against every format: it changes what is read, or it is warned of."""

import json

import networkx as nx
import pandas as pd
import pytest
from doubts import as_leniently, read_leniently
from scipy.io import mmwrite

import bredge
from bredge.readers import FORMATS

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
GRAPH = nx.relabel_nodes(nx.path_graph(4), {0: "é"})
# Each table has a row that may be a header and one that may be a comment, so that every option bears on it.
TABLES = {
    "edgelist": "é,2,7\n2,3,8\n#3,4,9\n3,é,7\n",
    "matrix": "é,0,1,2\nb,1,0,1\n#c,1,1,0\nd,0,1,1\n",
    "adjlist": "é,2,3\n2,3\n#3,4\n3,5\n",
    "sif": "é pp 2 3\n2 pp 3\n#3 pp 4\n3 pp 5\n",
}
WRITERS = {
    "mtx": lambda path: mmwrite(path, nx.to_scipy_sparse_array(GRAPH)),
    "pajek": lambda path: nx.write_pajek(GRAPH, path),
    "gml": lambda path: nx.write_gml(GRAPH, path),
    "graphml": lambda path: nx.write_graphml(GRAPH, path),
    "gexf": lambda path: nx.write_gexf(GRAPH, path),
    "json": lambda path: path.write_text(json.dumps(nx.node_link_data(GRAPH, edges="links"))),
    "xlsx": lambda path: pd.DataFrame([x.split(",") for x in TABLES["edgelist"].split()]).to_excel(
        path, header=False, index=False
    ),
}
VALUES = {
    "encoding": ("utf-8", "utf-16"),
    "sheet": ("Sheet1", "Other"),
    "sep": (",", "space"),
    "header": (True, False),
    "columns": ((0, 1), (1, 2)),
    "comments": (True, False),
    "bipartite": (True, False),
    "directed": (True, False),
}


def outcome(path, **options):
    try:
        net = read_leniently(path, quiet=True, **options)
    except ValueError as error:
        return str(error)
    return net.labels.tolist(), net.edges.tolist(), net.directed, " ".join(net.notes)


@pytest.mark.parametrize("option", VALUES)
@pytest.mark.parametrize("format", FORMATS)
def test_an_option_is_honoured_or_warned_of(tmp_path, format, option):
    path = tmp_path / f"net.{format}"
    path.write_text(TABLES[format], encoding="utf-8") if format in TABLES else WRITERS[format](path)
    settled = {"comments": True} if format in ("edgelist", "xlsx") else {}
    assert not isinstance(outcome(path, format=format, **settled), str)
    one, other = (outcome(path, format=format, **settled | {option: value}) for value in VALUES[option])
    if one[:3] == other[:3]:
        assert one[:3] == outcome(path, format=format, **settled)[:3]
        assert f"the {option} option has no meaning" in one[3]


def test_the_header_of_a_list_of_neighbours_or_a_matrix_may_be_a_comment(tmp_path):
    (path := tmp_path / "net").write_text("# node neighbours\n1 2 3\n2 3\n")
    assert outcome(path, format="adjlist", header=True)[1] == [[0, 1], [0, 2], [1, 2]]
    path.write_text("# a b c\n0 1 0\n1 0 1\n0 1 0\n")
    assert outcome(path, format="matrix", header=True)[:2] == (["a", "b", "c"], [[0, 1], [1, 2]])


def test_objects_honour_their_options_or_warn_too():
    matrix = nx.to_scipy_sparse_array(GRAPH)
    assert as_leniently(matrix, bipartite=True).n_nodes == 8
    for obj, option in (
        (GRAPH, {"bipartite": True}),
        (GRAPH, {"format": "matrix"}),
        (as_leniently(GRAPH), {"bipartite": True}),
        (matrix, {"columns": (0, 1)}),
    ):
        with pytest.warns(bredge.InputWarning, match="has no meaning"):
            assert as_leniently(obj, **option).n_nodes == 4
    assert not as_leniently(matrix, format="matrix").notes
