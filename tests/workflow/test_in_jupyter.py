"""Notebooks that are run by hand share `output/`, and none loses its results in silence."""

from pathlib import Path

import nbformat
import pytest
from commands import bredge, snapshot
from samples import exhaustive

from notebooks import edited, of_cells, run_as_in_jupyter, source

WORK = """import pandas as pd
from matplotlib.figure import Figure
from bredge.workflow.notebook import Run

run = Run("{}")
doubled = 2 * c
run.store({{"table": pd.DataFrame({{"c": [c]}})}})
run.figure(Figure((1, 1)), "plot")"""


def experiment(name, c):
    return of_cells(f"c = {c}", WORK.format(name))


@pytest.fixture
def jupyter(tmp_path, monkeypatch):
    """Runs a notebook in a session, saves it unless it was renamed, and returns what it printed."""

    def run(notebook, session, saved_as=None):
        nbformat.write(notebook, tmp_path / f"{saved_as or session}.ipynb")
        monkeypatch.setenv("JPY_SESSION_NAME", str(tmp_path / f"{session}.ipynb"))
        run_as_in_jupyter(notebook, tmp_path)
        outputs = [x for cell in notebook.cells for x in cell.get("outputs", []) if "text" in x]
        assert not any("bredge: " in x.text for x in outputs if x.name == "stderr")  # which is a red box
        return "".join(x.text for x in outputs if x.name == "stdout")

    return run


def stored(folder):
    return {x.parent.name: int(x.read_text().split()[1]) for x in folder.glob("data/*/table.csv")}


@exhaustive
def test_a_copy_beside_its_original_goes_by_its_own_name(jupyter, tmp_path):
    assert jupyter(experiment("first", 2), "first") == ""
    said = jupyter(experiment("first", 3), "dense")
    assert "under the name dense" in said and "dense_plot" in said and "earlier" not in said
    assert stored(tmp_path / "output") == {"first": 2, "dense": 3}
    assert str(Path("earlier", "dense", "1")) in jupyter(experiment("dense", 5), "dense")
    assert stored(tmp_path / "output/earlier/dense/1") == {"dense": 3}


@exhaustive
@pytest.mark.parametrize("saved_as", ["driver", "renamed"])
def test_notebooks_that_another_runs_keep_their_results_apart(jupyter, tmp_path, saved_as):
    for c, name in enumerate("ab"):
        nbformat.write(experiment(name, c), tmp_path / f"{name}.ipynb")
    code = "import papermill\nfor x in 'ab': papermill.execute_notebook(x + '.ipynb', None)"
    jupyter(of_cells("", code), "driver", saved_as)
    assert stored(tmp_path / "output") == {"a": 0, "b": 1}
    assert len(list(tmp_path.glob("output/figures/*.png"))) == 2


@exhaustive
def test_copies_that_cannot_be_told_apart_keep_what_they_replace(jupyter, tmp_path):
    nbformat.write(experiment("first", 1), tmp_path / "first.ipynb")
    assert "earlier" not in jupyter(experiment("first", 2), "first-Copy1", "sparse")
    assert jupyter(experiment("first", 3), "first-Copy1", "dense").count("earlier results") == 1
    assert stored(tmp_path / "output") == {"first": 3}
    assert stored(tmp_path / "output/earlier/first/1") == {"first": 2}


def test_a_users_variables_play_no_part_and_notices_are_plain(jupyter, tmp_path):
    work = WORK.format("mine")
    (tmp_path / "ring.csv").write_text("a,b,c\n0,1,1\n1,0,1\n1,1,0\n")
    others = "import bredge, numpy\nkey, x = 'secret', numpy.longdouble(1)\nbredge.read_network('ring.csv')"
    said = jupyter(of_cells("c = 2", work, others, work, "x = 2", work), "mine")
    assert said.startswith("bredge: read ring.csv as") and "earlier" not in said
    assert not any(b"secret" in x for x in snapshot(tmp_path / "output").values())


@exhaustive
def test_two_names_keep_their_reports(jupyter, tmp_path):
    notebooks = [edited(source("your_network"), samples=20, n_p=4, seed=seed) for seed in (1, 2, 3)]
    jupyter(notebooks[0], "your_network")
    first = snapshot(tmp_path / "output")
    assert "second writes report.html into" in jupyter(notebooks[1], "second")
    assert first.items() < snapshot(tmp_path / "output").items()
    assert (tmp_path / "output" / "second" / "nodes.csv").read_bytes() != first["nodes.csv"]
    second = snapshot(tmp_path / "output" / "second")
    assert "the results for seed = 2 are now in" in jupyter(notebooks[2], "second")
    assert snapshot(tmp_path / "output/earlier/second/1/second") == second


@exhaustive
def test_a_copy_without_the_gnutella_file_is_redrawn(jupyter, tmp_path, monkeypatch):
    monkeypatch.setenv("BREDGE_DATA", "")
    monkeypatch.setenv("BREDGE_CACHE", str(tmp_path / "cache"))
    (tmp_path / "fig09_gnutella.ipynb").touch()
    jupyter(source("fig09_gnutella"), "fig09_gnutella-Copy1")
    assert (tmp_path / "output" / "figures" / "fig09_gnutella-Copy1.png").exists()


def test_two_runs_in_one_notebook_stay_apart_under_the_command(tmp_path):
    claim = """from bredge.claims.verdicts import Claim, judge
run.conclude(judge([Claim(f"Finding {c}.", "", "", True, kind="finding")]))"""
    cells = WORK.format("a"), claim, "c = 2", WORK.format("b"), claim
    nbformat.write(of_cells("c = 1", *cells), tmp_path / "both.ipynb")
    run = bredge("reproduce", "--notebooks", tmp_path, "--out", tmp_path / "out")
    assert run.returncode == 0, run.stderr
    assert stored(tmp_path / "out") == {"both": 1, "both_b": 2}
    assert not (tmp_path / "out" / ".runs").exists()
    report = (tmp_path / "out" / "docs" / "replication.md").read_text(encoding="utf-8")
    assert "Finding 1." in report and "Finding 2." in report
