"""A run by hand keeps what it replaces."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from commands import snapshot
from matplotlib.figure import Figure

from bredge.workflow.notebook import Run

OUTPUT, SETS = Path("output"), Path("output", "earlier", "mine")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def plot(text):
    (figure := Figure((1, 1))).text(0, 0, text)
    return figure


def work(c, run=None, extra=()):
    run = run or Run("mine")
    run.store({name: pd.DataFrame({"x": [0]}) for name in ("constant", *extra)})
    assert run.store({"table": pd.DataFrame({"c": [c]})})["table"].c[0] == c
    run.figure(plot(str(c)))
    return run


def results(folder=OUTPUT):
    return {name: x for name, x in snapshot(folder).items() if not name.startswith((".runs", "earlier"))}


def test_an_identical_run_says_nothing(capsys):
    work(2, work(2))
    work(2)
    assert capsys.readouterr().err == "" and not SETS.parent.exists()


@pytest.mark.parametrize("in_the_same_run", [False, True])
@pytest.mark.parametrize(("first", "second"), [(2, 3), (1e-12, 2e-12)])
def test_other_results_move_the_earlier_ones_aside_as_one_set(capsys, in_the_same_run, first, second):
    run = work(first)
    before = results()
    work(second, run if in_the_same_run else None)
    assert capsys.readouterr().err.splitlines() == [
        f"bredge: the earlier results of mine were different, and are now in {SETS / '1'}"
    ]
    assert list(SETS.iterdir()) == [SETS / "1"] and results(SETS / "1") == before
    assert results().keys() == before.keys() and results() != before


def test_the_two_sets_do_not_mix():
    work(2, extra=["old"])
    before = results()
    work(3, extra=["new"])
    assert results(SETS / "1") == before
    assert results().keys() ^ before.keys() == {"data/mine/old.csv", "data/mine/new.csv"}


def test_the_last_five_sets_are_kept_and_other_names_are_left_alone():
    work(0, Run("other"))
    other = results()
    for c in range(12):
        work(c)
    kept = {x.name: pd.read_csv(x / "data/mine/table.csv").c[0] for x in SETS.iterdir()}
    assert kept == {str(c + 1): c for c in range(6, 11)}
    assert other.items() < results().items()


@pytest.mark.parametrize(
    "stray", ["", "{", "[1]", "null", '["mine", 3]', '[[], {"given": 1}]', "no folder", "1.5.0"]
)
def test_no_state_of_the_ledger_fails_a_run_or_loses_a_result(stray):
    work(2)
    before = results()
    (entry,) = (OUTPUT / ".runs").iterdir()
    entry.write_text(stray)
    (OUTPUT / ".runs" / "folder.json").mkdir()
    if stray == "1.5.0":
        old = {"given": "mine", "parameters": {"c": 2}, "files": ["data/mine", "figures/mine.png"]}
        entry.write_text(json.dumps(["mine", old]))
    elif stray == "no folder":
        shutil.rmtree(OUTPUT / ".runs")
        (OUTPUT / ".runs").touch()
    work(3)
    assert results(SETS / "1") == before and results() != before


def test_what_cannot_be_kept_is_not_replaced(capsys):
    work(2)
    before = results()
    SETS.parent.touch()
    work(3)
    assert results() == before and "were not saved" in capsys.readouterr().err


def test_a_run_writes_where_it_is_told(tmp_path):
    run = Run("mine")
    run.folder, run.name = Path("elsewhere"), "other"
    work(2, run)
    run.figure(plot(""), str(tmp_path / "paper" / "figure.1"))
    assert not results() and {"figures/other.png", "data/other/table.csv"} < results(run.folder).keys()
    assert snapshot(tmp_path / "paper").keys() == {"figure.1.png", "figure.1.pdf"}
