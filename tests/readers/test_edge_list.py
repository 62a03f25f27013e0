import bz2
import csv
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bredge

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
CLEAN = 'Source,Target,Weight\nNA,Nan,1\n007,"Doe, Zoë",2.5\nC#,NA,1\n#tag,7,1\n'
NAMED = [["NA", "Nan"], ["007", "Doe, Zoë"], ["C#", "NA"], ["#tag", "7"]]
NUMBERED = [[1, 2], [2, 30], [30, 1], [5, 1]]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "net").write_bytes(content if isinstance(content, bytes) else content.encode())
        return bredge.read_network(tmp_path / "net", **options)

    return read


def named(net):
    return net.labels[net.edges].tolist()


def written(rows, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue()


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w:bz2") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content.encode())
            archive.addfile(member, io.BytesIO(content.encode()))
    return data.getvalue()


ENCODINGS = "utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"
LINE_ENDS = {"CRLF": "\r\n", "CR": "\r", "blank lines": "\n\n", "empty columns": ",,\n"}
SEPARATORS = {"tabs": "\t", "semicolons": ";", "bars": "|", "spaces": " "}
CELLS = list(csv.reader(CLEAN.splitlines()))
SAVED = {
    **{name: CLEAN.encode(name) for name in ENCODINGS},
    **{name: CLEAN.replace("\n", end) for name, end in LINE_ENDS.items()},
    **{name: written(CELLS, delimiter=sep) for name, sep in SEPARATORS.items()},
    **{module.__name__: module.compress(CLEAN.encode()) for module in (gzip, bz2, lzma)},
    "all quoted": written(CELLS, quoting=csv.QUOTE_ALL),
    "columns reversed": written([row[::-1] for row in CELLS]),
    "with an index": written([[i or "", *row] for i, row in enumerate(CELLS)]),
    "zip": zipped({"edges.csv": CLEAN, "nodes.csv": "", "gprops.csv": "", "__MACOSX/._edges.csv": ""}),
    "tar": tarred({"x/out.x": CLEAN, "x/README.x": "", "x/meta.x": ""}),
    "padded header": CLEAN.replace("Source,Target", " SOURCE , target "),
    "other header": CLEAN.replace("Source,Target", "from_id,to_id"),
    "titles": "My network, from A to Z\n,,\nExported 2024\n" + CLEAN + ",,\n",
    "Excel's hint": "sep=,\n" + CLEAN,
    "no last line feed": CLEAN.rstrip(),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=list(SAVED))
def test_files_as_people_save_them(read, content):
    net = read(content)
    assert (named(net), net.n_nodes, net.dropped.weights) == (NAMED, 7, 4)


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n2 30\n30 1\n5 1",
        " 1\t2 \n2   30\n30\t\t1\n5 1\n",
        "# Nodes: 4 Edges: 4\n#FromNodeId\tToNodeId\n1\t2\n2\t30\n#9\t9\n30\t1\n5\t1\n",
        "# source, target\n1,2\n2,30\n30,1\n5,1\n",
        "# links from one node to another\n1 2\n2 30\n30 1\n5 1\n",
        "% sym unweighted\n4 30 30\n1 2\n2 30\n30 1\n5 1\n",
        "% sym weighted\n4 30 30\n1 2 1\n2 30 1\n30 1 1\n5 1 1\n",
        "30 30 4\n1 2\n2 30\n30 1\n5 1\n",
        "1 2 0,5\n2 30 1,5\n30 1 2,0\n5 1 1,0\n",
        "1;2;0,5\n2;30;1,5\n30;1;2,0\n5;1;1,0\n",
        "Roads\nvon,nach\n1,2\n2,30\n30,1\n5,1\n",
        "Roads of 2024\n1 2\n2 30\n30 1\n5 1\n",
        ",x,y\n0,1,2\n1,2,30\n2,30,1\n3,5,1\n",
        "1 2 {'weight': 3}\n2 30 {}\n30 1 # a remark\n5 1\n",
        '"1","2"\n"2",30\n30,1\n5,1\n',
    ],
)
def test_numbered_lists(read, content):
    net = read(content)
    assert (named(net), net.n_nodes) == (NUMBERED, 30 if "30 30" in content else 4)  # as declared


LABEL = st.text(" ,;\"'#%\n\\é0129aNA.-", min_size=1).filter(lambda x: x == x.strip())


@given(st.lists(st.tuples(LABEL, LABEL), min_size=1, max_size=8), st.sampled_from(",;\t"))
def test_any_labels_survive_a_csv_writer(tmp_path_factory, pairs, sep):
    path = tmp_path_factory.getbasetemp() / "labels.csv"
    path.write_bytes(written([("source", "target"), *pairs], delimiter=sep, quoting=csv.QUOTE_ALL).encode())
    net, expected = bredge.read_network(path), bredge.Network.from_edges(pairs)
    assert net.labels[net.edges].astype(str).tolist() == named(expected)


def test_numbers_that_would_not_print_back_stay_text(read):
    assert named(read("007 7\n7 1.0\n1 " + "9" * 30)) == [["007", "7"], ["7", "1.0"], ["1", "9" * 30]]
    assert named(read("-1 2\n2 3\n")) == [[-1, 2], [2, 3]]


def test_labels_with_spaces(read):
    assert named(read("New York,Los Angeles\nLos Angeles,Reno\n")) == [
        ["New York", "Los Angeles"],
        ["Los Angeles", "Reno"],
    ]
    assert named(read("Doe, J\tRoe, K\nRoe, K\tPoe, E\n"))[0] == ["Doe, J", "Roe, K"]


def test_the_two_sides_of_a_bipartite_list_are_separate(read):
    assert named(read("% bip unweighted\n1 1\n2 1\n")) == [["left:1", "right:1"], ["left:2", "right:1"]]
    assert read("a,a\nb,a\n", bipartite=True).n_nodes == 3


def test_the_user_is_told_what_was_dropped_and_assumed(read):
    with pytest.warns(
        bredge.InputWarning, match="2 edge directions, 3 edge weights, 1 self-loop, 1 repeated edge"
    ):
        read("Source,Target,Type,Weight\na,b,Directed,1\nb,a,Directed,2\nc,c,Undirected,1\n")
    assert "Windows-1252" in read("é,b\nb,c\n".encode("cp1252")).notes[0]
    assert "header=False" in read("Roads\n1,2\n2,3\n").notes[0]
    assert "line 21 has a word" in read("1,2\n" * 20 + "n/a,1\n").notes[0]
    assert named(read("source,target\n#tag,1\n#5,1\n1,2\n")) == [["#tag", "1"], ["1", "2"]]
    assert read("node1,node2\nnode2,node3\n").n_edges == 2


@pytest.mark.parametrize(
    ("content", "cause", "options", "first"),
    [
        ("a;b,c\nd;e,f\n", "sep option", {"sep": ";"}, ["a", "b,c"]),
        ("a pp b\nb pp c\n", "columns option", {"columns": (0, 2)}, ["a", "b"]),
        ("#a,b\nb,c\n", "comments option", {"comments": False}, ["#a", "b"]),
        ("#a,b\nb,c\n", "comments option", {"comments": True}, ["b", "c"]),
        ("who,whom\na,b\nb,c\n", "header option", {"header": True}, ["a", "b"]),
        ("1 2\n2 3 4 5\n3 4\n", "adjlist", {"format": "adjlist"}, [1, 2]),
        ("é,b\nb,c\n".encode("utf-16-le"), "encoding option", {"encoding": "utf-16-le"}, ["é", "b"]),
        ("é,b\nb,c\n".encode("utf-16-be"), "encoding option", {"encoding": "utf-16-be"}, ["é", "b"]),
        ("あ,b\n、,b\n".encode("shift_jis"), "encoding option", {"encoding": "shift_jis"}, ["あ", "b"]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, content, cause, options, first):
    with pytest.raises(ValueError, match=cause):
        read(content)
    assert named(read(content, **options))[0] == first


def test_columns_by_name(read):
    assert named(read("year,Ego,Friend\n2020,a,b\n", columns=("ego", "friend"))) == [["a", "b"]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 2\n\n3\n4 5\n", "line 3, '3': an edge needs two nodes"),
        ("7\n1 2\n2 3\n", "line 1"),
        ("1,2\n,3\n3,1\n", "line 2, ',3': an edge needs two nodes"),
        ("1\t2\n1\t\t5\n3\t4\n", "line 2"),
        ("1 2\n2 3\nnot an edge\n4 5\n", "line 3"),
        ('source,target\n"a\nb",c\n,d\n', "line 4"),
        ("source,target\nDoe, J,Roe\n", "line 2.*more fields"),
        ('a,b\n"c,d\ne,f\n', "line 2.*quotation mark"),
        ("source,target\n1,2\nsource,target\n", "line 3.*repeated"),
        ("# Nodes: 1000000000000 Edges: 1\n1 2\n", "limit"),
        ("1,2\n#N/A,1\n", "line 2.*comments option"),
        ("#DIV/0!,1\n1,2\n", "line 1.*comments option"),
        (b"Zo\xeb,a\n" + "Zoë,b\n".encode(), "not valid UTF-8"),
        ("```\na\tb\nb\tc\n```\n", "line 4"),
        ("", "no edges"),
        ("# nothing\n", "no edges"),
        (b"\x89PNG\0\0\1\2\3", "text file"),
        (gzip.compress(b"1 2\n" * 99, mtime=0)[:-9], "cut short"),
        (zipped({"a.csv": "", "b.csv": ""}), "2 possible networks"),
        (zipped({"[Content_Types].xml": ""}), "save the sheet"),
        ('{"nodes": []}', "JSON"),
    ],
    ids=lambda x: "bytes" if isinstance(x, bytes) else None,
)
def test_faults_are_reported(read, content, cause):
    with pytest.raises(ValueError, match=f"^net: .*{cause}"):
        read(content)
