import csv
import json
import re
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from commands import bredge, snapshot
from samples import exhaustive

from bredge.workflow.analyze import default_folder
from bredge.workflow.cli import _parser, main

LABELS = ["=1+1", "<script>alert(1)</script>", r"$\frac$", "NA", "007", "Doe, Zoë", "@x"]


def test_a_report_in_which_labels_stay_text(tmp_path):
    file = tmp_path / "$x^$ &amp; {y}'s.csv"
    with file.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows([("source", "target"), *pairwise(LABELS), ("NA", "NA")])
    (tmp_path / "narrow.mplstyle").write_text("figure.figsize: 3.375, 2.5\n")
    style = "--out", "out", "--style", "narrow.mplstyle", "--no-titles"
    run = bredge("analyze", file.name, "--p", "0.5,1", "--samples", "400", *style, cwd=tmp_path)
    assert run.returncode == 0 and "1 self-loop" in run.stdout and "sampling" in run.stderr, run.stderr
    steps = run.stderr.splitlines()
    assert len(steps) == len(set(steps)) > 1  # each is said once
    nodes, edges = (
        pd.read_csv(tmp_path / "out" / x, keep_default_na=False) for x in ("nodes.csv", "edges.csv")
    )
    assert nodes.node[nodes.p == 1].tolist() == ["'=1+1", *LABELS[1:-1], "'@x"] and edges.source[0] == "'=1+1"
    assert nodes.articulation_messages[nodes.p == 0.5].tolist() == [0, *[0.25] * 5, 0]
    assert edges.edge_loss[edges.p == 1].tolist() == [1, 2, 3, 3, 2, 1]
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page and "&amp;amp;" in page
    assert "verdict>Yes." in page and "a forest" in page
    assert [link[:5] for link in re.findall(r'(?:src|href)="([^"]*)', page)] == ["data:"] * 3
    assert (
        "The worst node to lose is NA, which would cut off 3 others." in page and "By message passing" in page
    )
    assert "it is tied with edge NA — 007." in page and "<th>New pieces" in page and "<th>Rank" not in page

    accuracy, means = (pd.read_csv(tmp_path / "out" / x) for x in ("accuracy.csv", "means.csv"))
    assert set(accuracy.quantity) == set("abg") and accuracy.query("quantity != 'g'").error.max() < 0.03
    at_half = means.set_index("p").loc[0.5]
    assert at_half.articulation_messages == pytest.approx(5 / 7 / 4)
    assert at_half.articulation == pytest.approx(5 / 7 / 4, abs=4 * at_half.articulation_error)
    for stem in "network", "accuracy", "heat_maps":
        assert b"/MediaBox [ 0 0 243 " in (tmp_path / "out" / f"{stem}.pdf").read_bytes()
        assert (tmp_path / "out" / f"{stem}.png").is_file()


@pytest.mark.parametrize(
    ("content", "arguments", "cause"),
    [
        (None, [], "No such file"),
        ("1 2\n3\n", [], "line 2"),
        ("1 1\n", [], "no edges"),
        ("who,whom\na,b\nb,c\n", [], "--no-strict"),
        ("1 2\n", ["--p", "2"], "p must lie"),
        ("1 2\n", ["--samples", "0"], "samples must"),
        ("1,2\n", ["--out", "."], "would overwrite"),
        ("1,2\n", ["--out", "edges.csv"], "cannot write"),
    ],
)
def test_errors_are_one_line_and_change_nothing(tmp_path, monkeypatch, capsys, content, arguments, cause):
    monkeypatch.chdir(tmp_path)
    if content:
        (tmp_path / "edges.csv").write_text(content)
    before = snapshot(tmp_path)
    assert main(["analyze", "edges.csv", *arguments]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line and snapshot(tmp_path) == before


def test_the_input_is_safe_under_another_name(tmp_path, monkeypatch, capsys):
    """A hard link stands in for EDGES.CSV on a disk that ignores case."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.csv").write_text("1,2\n")
    (tmp_path / "other.csv").hardlink_to("edges.csv")
    assert main(["analyze", "other.csv", "--out", "."]) == 2 and "would overwrite" in capsys.readouterr().err


def test_every_argument_has_a_sentence():
    (commands,) = _parser()._subparsers._group_actions
    helps = [x.help or "" for command in commands.choices.values() for x in command._actions[1:]]
    assert len(helps) > 20 and [x for x in helps if not re.fullmatch(r"[A-Z]\w*( \S+){3,}\.", x)] == []


def test_each_konect_file_has_a_folder_of_its_own():
    names = "out.grid", "out.crime", "out.grid.gz", "out.csv", "edges.csv"
    folders = "grid", "crime", "out.grid", "out", "edges"
    assert [default_folder(Path(name)).name for name in names] == [f"{x}-bredge" for x in folders]


@exhaustive
@pytest.mark.parametrize(
    ("options", "edges", "phrases"),
    [
        (
            ["--no-strict"],
            61,
            ["1 of the 1 bredges arise from merging", "verdict>No,", "By sampling, because", "coordinates"],
        ),
        (["--parallel"], 62, ["1 parallel edges were kept", "There is no bredge."]),
        (["--directed", "--no-parallel"], 61, ["Strong bridges", "into more strong components"]),
    ],
)
def test_options_reach_the_report(tmp_path, options, edges, phrases):
    graph = nx.MultiDiGraph(nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6)).edges)
    graph.add_edges_from([(35, 36), (35, 36)])
    for i in graph:
        graph.nodes[i].update(x=i % 6, y=i // 6)
    nx.write_graphml(graph, tmp_path / "out.grid")
    run = bredge("analyze", "out.grid", "--samples", "300", "--p", "0.8", *options, cwd=tmp_path)
    assert run.returncode == 0 and "Read as GraphML; the first edge is 0" in run.stdout, run.stderr
    page = (tmp_path / "grid-bredge" / "report.html").read_text(encoding="utf-8")
    assert [x for x in phrases if x not in page] == [] and not re.search(r">nan|nan%", page)
    assert len(pd.read_csv(tmp_path / "grid-bredge" / "edges.csv")) == edges


@exhaustive
def test_a_doubt_is_plain_to_see_in_the_terminal_and_heads_the_report(tmp_path):
    (tmp_path / "net.txt").write_text("2024\n1 2\n2 3\n3 1\n3 4\n")
    run = bredge("analyze", "net.txt", "--samples", "20", "--sheet", "Lines", "--no-strict", cwd=tmp_path)
    assert run.returncode == 0 and run.stdout.count("\nWARNING: ") == 1 and "Check the input" in run.stderr
    page = (tmp_path / "net-bredge" / "report.html").read_text(encoding="utf-8")
    top = page.partition("class=lead")[0]
    (tmp_path / "2021").mkdir()
    (tmp_path / "2021" / "net.txt").write_text("1 2\n2 3\n")
    before = snapshot(tmp_path / "net-bredge")
    assert "earlier" in bredge("analyze", Path("2021", "net.txt"), "--samples", "20", cwd=tmp_path).stderr
    kept = snapshot(tmp_path / "net-bredge" / "earlier" / "1")
    assert json.loads(kept.pop("parameters.json"))["nodes.csv"]["file"] == "net.txt" and kept == before
    assert (
        "header option" in top
        and "sheet option" in page.removeprefix(top)
        and "nothing" not in page + run.stdout
    )
