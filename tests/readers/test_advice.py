"""Following the advice of a refusal leads to the network that was meant."""

import json
import re
from itertools import product
from pathlib import Path

import pytest

import bredge

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
INPUTS = Path(__file__).with_name("inputs")
SWITCHES = "header", "comments", "bipartite", "parallel"
RING = "1 2\n2 3\n3 4\n4 1\n"
GRID = "1#10#11#a;b\n2#11#12#\n3#12#10#c\n4#12#13#\n"
RECORDS = json.dumps([{"t": 10 * i, "x": i, "y": (i + 1) % 5} for i in range(5)])


def shared(name):
    return name, (INPUTS / name).read_bytes()


def advised(message, known):
    """The settings that a message offers. What it cannot know, such as the columns, the user does."""
    values = {}
    for name in re.findall(r"(\w+)(?: option|=True)", message):
        if name == "format":
            named = re.findall(r"format option to (\w+)(?: or (adjlist))?", message)
            values[name] = [x for pair in named for x in pair if x]
        elif name == "sep":
            values[name] = re.findall(r"'(.)'", message.partition(" separate ")[0])
        else:
            values[name] = [True, False] if name in SWITCHES else [known[name]] if name in known else []
    choices = product(*([None, *found] for found in values.values()))
    return [{name: x for name, x in zip(values, choice) if x is not None} for choice in choices][1:]


def attempt(path, options):
    """The counts of the network, if there is one, and what was said against it."""
    try:
        net = bredge.read_network(path, quiet=True, **options)
    except ValueError as error:
        return None, str(error)
    return (net.n_nodes, net.n_edges), ""


def reachable(path, options, known, steps=2):
    """The counts of each network to which the advice can lead."""
    counts, said = attempt(path, options)
    offers = advised(said, known) if steps else []
    return {counts} | {x for offer in offers for x in reachable(path, options | offer, known, steps - 1)}


# A file's name and content, what its owner knows, and the right counts.
IN_DOUBT = [
    (*shared("adjlist_with_header.csv"), {}, (5, 6)),
    (*shared("hash_separated.csv"), {}, (5, 5)),
    (*shared("adjlist_with_colons.adjlist"), {}, (5, 3)),
    (*shared("edge_list_named.mtx"), {}, (4, 4)),
    (*shared("two_mode_repeated_name.csv"), {}, (10, 9)),
    (*shared("from_to_region.csv"), {"columns": ("from_bus_id", "to_bus_id")}, (10, 5)),
    (*shared("source_target_type.csv"), {"columns": (0, 1)}, (7, 5)),
    *(
        (f"net.{x}", RING, {}, (4, 4))
        for x in ("mtx", "gml", "graphml", "gexf", "json", "pajek", "sif", "dot")
    ),
    *(("net", GRID.replace("#", sep), {"columns": (1, 2)}, (4, 4)) for sep in "#~^$:"),
    ("net", "10 1 2\n20 2 3\n30 1 3\n40 3 4\n", {"columns": (1, 2)}, (4, 4)),
    ("net", "1,1,2\n2,2,3\n3,1,3\n4,3,4\n5,4,1\n", {"columns": (1, 2)}, (4, 5)),
    ("net", "id,name,age\n1,Ann,30\n2,Bob,41\n3,Cy,52\n4,Di,63\n", {"columns": (0, 1)}, (8, 4)),
    ("net", ",e1,e2,e3\nA,1,0,1\nB,0,1,1\nC,1,1,0\nD,1,0,0\n", {}, (7, 7)),
    ("net", ",e1,e1,e3\nA,1,0,1\nB,0,1,1\nC,1,1,0\nD,1,0,0\n", {}, (7, 7)),
    ("net", "0 1 2\n2 0 1\n5 7 0\n", {"columns": (0, 1)}, (5, 3)),
    ("net", "1 2 3\n2 3\n3 4\n4 5 6\n5 6\n6 7\n", {}, (7, 8)),
    ("net", "who,likes,and\na,b,c\nb,c\nd\ne,a\n", {}, (5, 4)),
    (
        "net",
        "id,friend1,friend2,friend3\n1,2,3,4\n2,3,4,5\n3,1,4,5\n4,5,1,2\n5,1,2,3\n6,1,2,3\n",
        {},
        (6, 13),
    ),
    ("net.adjlist", "node next\n1 2 3\n2 3\n", {}, (3, 3)),
    ("net", "4 4\n1 2\n2 3\n1 3\n3 4\n", {}, (4, 4)),
    ("net", "5 9 9\n1 2\n2 3\n1 3\n3 4\n", {}, (4, 4)),
    ("net", "a,b\n#c,a\nb,a2\n", {}, (4, 3)),
    ("net", "a;b,c\nb,c;d\n", {}, (3, 2)),
    ("net", "New York\nLos Angeles x\nNew Boston\n", {"columns": (0, 1)}, (5, 3)),
    ("net", "Ѓа,б\nб,в\n".encode("cp1251"), {"encoding": "cp1251"}, (3, 2)),
    ("net.json", RECORDS, {"columns": ("x", "y")}, (5, 5)),
    ("net", ",".join(map(str, range(300_000))), {}, (300_000, 299_999)),
]


@pytest.mark.parametrize(("name", "content", "known", "counts"), IN_DOUBT, ids=lambda x: str(x)[:24])
def test_the_advice_leads_to_the_right_network(tmp_path, name, content, known, counts):
    (path := tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    assert attempt(path, {})[1]
    assert counts in reachable(path, {}, known)


def test_advice_that_names_the_wrong_option_leads_nowhere():
    assert advised("set the columns option", {}) == []
    assert advised("set the format option to matrix or adjlist", {}) == [
        {"format": "matrix"},
        {"format": "adjlist"},
    ]
