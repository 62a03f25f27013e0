"""Notebooks that are run by hand share `output/`, and none loses its results in silence."""

import nbformat
import pytest
from commands import bredge, snapshot

from notebooks import edited, of_cells, run_as_in_jupyter, source

pytestmark = pytest.mark.slow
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
        assert not any("results" in x.text or "belongs" in x.text for x in outputs if x.name == "stderr")
        return "".join(x.text for x in outputs if x.name == "stdout")

    return run


def stored(folder):
    return {x.parent.name: int(x.read_text().split()[1]) for x in folder.glob("data/*/table.csv")}


def test_a_copy_beside_its_original_goes_by_its_own_name(jupyter, tmp_path):
    assert jupyter(experiment("first", 2), "first") == ""
    said = jupyter(experiment("first", 3), "dense")
    assert "under the name dense" in said and "dense_plot" in said and "replaces" not in said
    (tmp_path / "dense.ipynb").unlink()
    jupyter(experiment("dense", 4), "unrelated")
    assert stored(tmp_path / "output") == {"first": 2, "dense": 3, "dense_dense": 4}
    assert "were for c = 3." in jupyter(experiment("dense", 5), "dense")


@pytest.mark.parametrize(("saved_as", "names"), [("driver", "ab"), ("renamed", ["driver", "driver_b"])])
def test_notebooks_that_another_runs_keep_their_results_apart(jupyter, tmp_path, saved_as, names):
    for c, name in enumerate("ab"):
        nbformat.write(experiment(name, c), tmp_path / f"{name}.ipynb")
    code = "import papermill\nfor x in 'ab': papermill.execute_notebook(x + '.ipynb', None)"
    jupyter(of_cells("", code), "driver", saved_as)
    assert stored(tmp_path / "output") == dict(zip(names, range(2)))
    assert len(list(tmp_path.glob("output/figures/*.png"))) == 2


@pytest.mark.parametrize("has_original", [True, False])
def test_copies_that_cannot_be_told_apart_say_what_they_replace(jupyter, tmp_path, has_original):
    if has_original:
        nbformat.write(experiment("first", 1), tmp_path / "first.ipynb")
    assert "replaces" not in jupyter(experiment("first", 2), "first-Copy1", "sparse")
    said = jupyter(experiment("first", 3), "first-Copy1", "dense")
    assert said.count("were for c = 2. To keep several") == 1

    advised = said.partition('Run("')[2].partition('"')[0]
    assert "replaces" not in jupyter(experiment(advised, 2), "first-Copy1", "sparse")
    assert sorted(stored(tmp_path / "output").values()) == [2, 3]


def test_in_one_kernel_only_a_change_of_parameters_is_announced(jupyter, tmp_path):
    work = WORK.format("mine")
    said = jupyter(
        of_cells("c, key = 2, 'secret'", work, "c = 2.0", work, "c, key = 3, ''", work, work), "mine"
    )
    assert said.count("replaces") == 1 and "were for c = 2.0, another key." in said
    assert not any(b"secret" in x for x in snapshot(tmp_path / "output").values())


def test_two_names_keep_their_reports(jupyter, tmp_path):
    notebooks = [edited(source("your_network"), samples=20, n_p=4, seed=seed) for seed in (1, 2, 3)]
    jupyter(notebooks[0], "your_network")
    first = snapshot(tmp_path / "output")
    assert "second writes report.html into" in jupyter(notebooks[1], "second")
    assert first.items() < snapshot(tmp_path / "output").items()
    assert (tmp_path / "output" / "second" / "nodes.csv").read_bytes() != first["nodes.csv"]
    assert "were for seed = 2." in jupyter(notebooks[2], "second")


def test_a_copy_without_the_gnutella_file_is_redrawn(jupyter, tmp_path, monkeypatch):
    monkeypatch.setenv("BREDGE_DATA", "")
    monkeypatch.setenv("BREDGE_CACHE", str(tmp_path / "cache"))
    (tmp_path / "fig09_gnutella.ipynb").touch()
    jupyter(source("fig09_gnutella"), "fig09_gnutella-Copy1")
    assert (tmp_path / "output" / "figures" / "fig09_gnutella-Copy1.png").exists()


def test_two_runs_in_one_notebook_stay_apart_under_the_command(tmp_path):
    nbformat.write(of_cells("c = 1", WORK.format("a"), "c = 2", WORK.format("b")), tmp_path / "both.ipynb")
    run = bredge("reproduce", "--notebooks", tmp_path, "--out", tmp_path / "out")
    assert run.returncode == 0, run.stderr
    assert stored(tmp_path / "out") == {"both": 1, "both_b": 2}
    assert not (tmp_path / "out" / ".runs").exists()
