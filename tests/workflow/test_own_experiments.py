"""A student copies a notebook, names a file in it, and runs it."""

import re
import shutil
from pathlib import Path

import nbformat
import pytest
from commands import ROOT, bredge, snapshot
from samples import exhaustive

from bredge import _variables
from bredge.readers import paths
from bredge.workflow import names, staging, store
from bredge.workflow.cli import main
from notebooks import edited, smaller, source

FIG_6 = "fig06_erdos_renyi_cut"
MANIFEST = store.read_manifest(ROOT)
FIGURES = {name: [x for x in entry["sha256"] if x.startswith("figures/")] for name, entry in MANIFEST.items()}
NAME_A_FIGURE = [name for name, figures in FIGURES.items() if any(f"/{name}." not in x for x in figures)]
SMALL = {"n": 40, "n_p": 6, "samples": 200, "population": 2000, "network": "ring.txt"}
RING = "".join(f"{i} {(i + step) % 12}\n" for i in range(12) for step in (1, 3))


def renamed(notebook, name):
    for cell in notebook.cells:
        cell.source = re.sub(r'Run\("\w+"\)', f'Run("{name}")', cell.source)
    return notebook


@exhaustive
def test_no_copy_replaces_a_file_of_its_original(tmp_path):
    """In a clone: each notebook that names a figure, and one whose `Run` was left."""
    for part in "src", "data", "figures":
        shutil.copytree(ROOT / part, tmp_path / part)
    (tmp_path / "run_all.py").touch()
    (folder := tmp_path / "notebooks").mkdir()
    (folder / "ring.txt").write_text(RING)
    originals = NAME_A_FIGURE
    copies = {f"beyond_copy{i}": renamed(source(x), f"beyond_copy{i}") for i, x in enumerate(originals)}
    copies["beyond_left"] = edited(source(FIG_6), c=3)
    for name, notebook in copies.items():
        nbformat.write(smaller(notebook, SMALL), folder / f"{name}.ipynb")
    before = snapshot(tmp_path / "figures") | snapshot(tmp_path / "data")
    run = bredge("reproduce", source=tmp_path, cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert snapshot(tmp_path / "figures") | snapshot(tmp_path / "data") == before
    assert store.read_manifest(tmp_path / "runs" / "custom").keys() == copies.keys()
    assert "beyond_left: has no reference data" in run.stdout and not (tmp_path / "docs").exists()

    run = bredge("reproduce", "--refresh", source=tmp_path, cwd=tmp_path)
    after = snapshot(tmp_path / "figures") | snapshot(tmp_path / "data")
    assert [path for path, content in before.items() if after[path] != content] == ["manifest.json"]
    assert {"beyond_left.png", "beyond_left_giant.pdf"} <= after.keys()
    assert "fig06_giant belongs to fig06_erdos_renyi_cut" in run.stderr
    for i, name in enumerate(originals):
        assert sum(x.startswith(f"beyond_copy{i}") and x.endswith(".png") for x in after) >= 2, name


def test_a_figure_keeps_its_name_unless_another_notebook_has_it(tmp_path):
    manifest = {
        "mine": {"sha256": {"figures/plot.png": ""}},
        "dense": {"sha256": {"figures/fig06_giant.png": ""}},
    }
    for figure, notebook, name in [
        ("plot", "mine", "plot"),
        ("another", "copy", "another"),
        ("fig06_giant", FIG_6, "fig06_giant"),  # though an earlier version let "dense" write it
        ("fig06_giant", "dense", "dense_giant"),
        ("Plot", "copy", "copy_Plot"),
    ]:
        assert names.of_figure(figure, notebook, {x: manifest[x]["sha256"] for x in manifest}) == name
    (tmp_path / "figures").mkdir()
    (tmp_path / "figures" / "plot.png").touch()
    staging._rename_figures(tmp_path, "copy", manifest)
    assert list(snapshot(tmp_path)) == ["figures/copy_plot.png"]


def test_a_copy_may_lose_a_parameter(tmp_path, capsys):
    notebook = source(FIG_6)
    notebook.cells[1].source = re.sub(r"population = .*", "", notebook.cells[1].source)
    nbformat.write(notebook, tmp_path / "mine.ipynb")
    assert main(["reproduce", "--list", "--quick", "--notebooks", str(tmp_path)]) == 0
    said = capsys.readouterr().out
    assert "samples=1000000," in said and "population" not in said


@pytest.mark.parametrize(
    ("places", "given", "taken"),
    [
        (["beside"], [], "beside"),
        (["working"], [], "working"),
        (["beside", "working"], [], "beside"),
        (["beside", "working"], ["mine.txt"], "working"),
        ([], [], None),
    ],
)
def test_which_file_a_relative_path_means(tmp_path, monkeypatch, capsys, places, given, taken):
    for folder in "beside", "working":
        (tmp_path / folder).mkdir()
    for folder in places:
        (tmp_path / folder / "mine.txt").touch()
    monkeypatch.chdir(tmp_path / "working")
    arguments = Path("mine.txt"), paths.variables(tmp_path / "beside", given)
    if taken:
        assert paths.find(*arguments).parent.name == taken
        assert ("not from the working folder" in capsys.readouterr().err) == (len(places) > 1 and not given)
    else:
        with pytest.raises(FileNotFoundError, match=r"looked in .*beside and in .*working"):
            paths.find(*arguments)


@exhaustive
def test_a_path_that_is_saved_in_a_notebook_works_from_the_shell(tmp_path):
    (mine := tmp_path / "mine").mkdir()
    (mine / "ring.txt").write_text(RING)
    nbformat.write(smaller(source("beyond_site"), SMALL), mine / "site.ipynb")
    nbformat.write(smaller(edited(source(FIG_6), degrees="ring.txt"), SMALL), mine / "degrees.ipynb")
    nbformat.write(edited(source("gnutella_locator"), network="lost.txt"), mine / "lost.ipynb")
    run = bredge("reproduce", "--notebooks", "mine", "--out", "out", cwd=tmp_path)
    assert store.read_manifest(tmp_path / "out").keys() == {"site", "degrees"}
    assert f"looked in {mine} and in {tmp_path}" in run.stderr


def test_a_notebook_reads_what_it_has_just_written(tmp_path, monkeypatch):
    """And the file beside it that it has not written, though the working folder has one too."""
    monkeypatch.chdir(tmp_path)
    (mine := tmp_path / "mine").mkdir()
    for folder in mine, tmp_path:
        (folder / "ring.txt").write_text(RING)
    written = (tmp_path / "ring.txt").stat().st_mtime
    for begun, taken in (written - 1, tmp_path), (written + 1, mine):
        variables = paths.variables(mine, []) | {_variables.BEGUN: str(begun)}
        assert paths.find(Path("ring.txt"), variables).parent.samefile(taken)
