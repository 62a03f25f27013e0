"""What is kept is one whole run, whatever the order of the cells, and whoever else writes or is killed."""

import errno
import os
import random
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from commands import ROOT, snapshot
from matplotlib.figure import Figure
from samples import sample

from bredge.workflow import notebook, store
from bredge.workflow.notebook import Run

CELLS = "constant", "first", "plot", "second", "other plot"
KEPT = Path("output", "earlier", "mine")
WRITER = """import os, sys, tempfile
from pathlib import Path
import nbformat, pandas as pd
from bredge.workflow import results
from bredge.workflow.experiments import Experiment
from bredge.workflow.jobs import Job
from bredge.workflow.keeping import Keeper
from bredge.workflow.notebook import Run

def command(name, c):
    cells = nbformat.v4.new_notebook()
    with tempfile.TemporaryDirectory() as stage:
        Path(stage, "data", name).mkdir(parents=True)
        for table in "tuv":
            Path(stage, "data", name, table + ".csv").write_text(f"c\\n{c}\\n")
        job = Job(Experiment(name, "", cells, {"c": c}, {}, Path()), {}, {})
        results.finish(job, cells, Path(stage), Keeper(Path("output"), name), False)
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    def save_the_label(figure, stem):
        for kind in "png", "pdf":
            Path(f"{stem}.{kind}").write_text(figure.get_label())

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(notebook, "save_png_and_pdf", save_the_label)
    monkeypatch.setattr(notebook, "picture", lambda figure: b"")
    monkeypatch.setattr(notebook, "Image", str)


def run_cell(run, cell, c, edit=0):
    if cell.endswith("plot"):
        (figure := Figure()).set_label(f"{c} {edit}")
        run.figure(figure, cell)
    else:
        value = 0 if cell == "constant" else c
        run.store({cell: pd.DataFrame({"c": [value]}), f"{cell}_peaks": pd.DataFrame({"c": [0]})})


def contents(folder):
    """The cells whose files are there, and the values of c that those show."""
    tables = store.read_tables(folder / "data/mine") if (folder / "data").exists() else {}
    assert all(f"{x}_peaks" in tables for x in tables if x in CELLS)
    figures = {x.stem: int(x.read_text().split()[0]) for x in folder.glob("figures/*.png")}
    return {*tables, *figures} & set(CELLS), {*figures.values(), *(x.c[0] for x in tables.values())} - {0}


@pytest.mark.parametrize("seed", sample(range(20), 0, 1, 2))
def test_every_kept_run_is_whole_and_none_mixes_two(seed):
    rng, reached, saved, run = random.Random(seed), {}, set(), None
    for c in range(1, 12):
        first = rng.choice([0, 1]) if run and rng.random() < 0.4 else None  # with the Run that there is
        run = Run("mine") if first is None else run
        reached[c] = CELLS[: rng.choice([2, 3, 4, 5, 5, 5])]
        for cell in reached[c][first:]:
            for edit in range(rng.choice([1, 1, 2])):
                run_cell(run, cell, c, edit)
                saved |= {x for file, x in snapshot(Path("output")).items() if not file.endswith(".json")}
    assert saved <= set(snapshot(Path("output")).values())
    with_tables = [contents(x) for x in KEPT.iterdir() if (x / "data").exists()]
    assert sorted(with_tables, key=lambda x: min(x[1])) == [(set(reached[c]), {c}) for c in range(1, 11)]


def test_editing_a_figure_midway_leaves_the_earlier_run_in_one_folder(capsys):
    for c, edits in (4, 1), (5, 2):
        run = Run("mine")
        for cell in CELLS:
            for edit in range(edits if cell == "plot" else 1):
                run_cell(run, cell, c, edit)
    assert [contents(x) for x in sorted(KEPT.iterdir())] == [(set(CELLS), {4}), ({"plot"}, {5})]
    assert capsys.readouterr().err.count("\n") == 2


def test_going_back_and_forth_keeps_each_run_once(capsys):
    for c in 4, 5, 4, 5:
        run_cell(Run("mine"), "first", c)
    assert [line[-1] for line in capsys.readouterr().err.splitlines()] == ["1", "2", "1"]


def start(code):
    env = os.environ | {"PYTHONPATH": str(ROOT / "src")}
    return subprocess.Popen([sys.executable, "-c", WRITER + code], env=env, stderr=subprocess.DEVNULL)


@pytest.mark.parametrize("refusal", sample([0, errno.ENOSYS, errno.ENOLCK], 0))
def test_two_processes_take_turns(refusal):
    """Also on a disk that refuses to lock."""
    without_locks = f"""
import fcntl
def flock(file, *rest, plain=fcntl.flock):
    if any(os.path.samestat(os.fstat(file), x.stat()) for x in Path("output").glob(".bredge-lock")):
        raise OSError({refusal}, "no locks")
    return plain(file, *rest)
fcntl.flock = flock
"""
    work = """
Path("ready{0}").touch()
while len(list(Path().glob("ready*"))) < 2: pass
for i in range(15):
    command(f"notebook{0}_{{i}}", i)
    Run("mine").store({{"table": pd.DataFrame({{"c": [100 * {0} + i]}})}})
"""
    before = without_locks if refusal and os.name == "posix" else ""
    assert [x.wait() for x in [start(before + work.format(number)) for number in (1, 2)]] == [0, 0]
    assert len(store.read_manifest(Path("output"))) == 30
    assert len({x.read_text() for x in Path("output").rglob("table.csv")}) == 30
    assert not list(Path("output").rglob(".bredge*"))


@pytest.mark.parametrize("step", sample(range(1, 9), 3))
def test_the_next_run_clears_up_after_a_kill(step):
    killed = f"""
command("mine", 1)
steps = iter(range({step} - 1, -1, -1))
def dying(plain):
    return lambda *paths: plain(*paths) if next(steps) else os._exit(9)
os.replace, os.rename = dying(os.replace), dying(os.rename)
command("mine", 2)
"""
    assert start(killed).wait() in (0, 9)
    assert "mine" in store.read_manifest(Path("output"))
    assert start('command("other", 0)').wait() == 0
    assert not [file for file in snapshot(Path("output")) if "bredge" in file]
    for folder in Path("output"), *KEPT.glob("*"):
        c = store.read_manifest(folder)["mine"]["parameters"]["c"]
        assert [x.c[0] for x in store.read_tables(folder / "data/mine").values()] == [c, c, c]
