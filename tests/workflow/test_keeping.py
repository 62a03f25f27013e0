"""No run ever deletes a result."""

import json
import random
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
from commands import snapshot
from disks import Disk
from matplotlib.figure import Figure
from samples import sample

from bredge.workflow import destinations, notebook, results, store
from bredge.workflow.experiments import Experiment
from bredge.workflow.jobs import Job
from bredge.workflow.keeping import Keeper
from bredge.workflow.notebook import Run
from notebooks import of_cells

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


def in_place(folder=OUTPUT):
    return {name: x for name, x in snapshot(folder).items() if not name.startswith((".runs", "earlier"))}


def command(out, name, c, files, refresh=False):
    """What `reproduce` does once a notebook has left these texts in its stage."""
    cells = of_cells(f"c = {c}")
    cells.cells[0].id, cells.cells[1].id = "ab"
    job = Job(Experiment(name, "Mine", cells, {"c": c}, {}, out), {}, {})
    with tempfile.TemporaryDirectory() as stage:
        for file, text in files.items():
            Path(stage, file).parent.mkdir(parents=True, exist_ok=True)
            Path(stage, file).write_text(text)
        return results.finish(
            job, cells, Path(stage), Keeper(destinations.of_notebook(name, out, refresh), name), refresh
        )


def labels(folder):
    return json.loads((folder / "parameters.json").read_text())


@pytest.mark.parametrize("ignores_case", [False, True])
@pytest.mark.parametrize("seed", sample(range(12), 0, 1))
def test_whatever_was_saved_stays_on_the_disk(tmp_path, monkeypatch, seed, ignores_case):
    rng, out, runs = random.Random(seed), tmp_path / "out", {}
    out.mkdir()
    disk = Disk(out, monkeypatch, ignores_case)
    saved, users_own, outcomes = set(), {}, set()

    def by_hand():
        name = rng.choice(["mine", "Mine", "mine/inner", "other"])
        if name not in runs or rng.random() < 0.5:
            runs[name] = Run(name)
            runs[name].folder = out
        if rng.random() < 0.2:
            runs[name].name = rng.choice(["mine", "renamed"])
        tables = rng.sample(["t", "T", "u", "v"], 2)
        runs[name].store({x: pd.DataFrame({"x": [rng.randrange(50)]}) for x in tables})

    def by_command():
        name = rng.choice(["mine", "Mine", "other"])
        files = [f"data/{name}/{x}.csv" for x in "tTu"] + ["figures/plot.png", "report.html"]
        command(out, name, rng.randrange(3), {x: f"x\n{rng.randrange(50)}\n" for x in rng.sample(files, 3)})

    def by_the_user():
        file = rng.choice(["", "data/mine/", "figures/", "earlier/mine/"]) + f"notes{len(users_own)}.csv"
        (out / file).parent.mkdir(parents=True, exist_ok=True)
        users_own[file] = str(rng.random()).encode()
        (out / file).write_bytes(users_own[file])

    for _ in range(60):
        before, step, trouble = (
            snapshot(out),
            rng.choice([by_hand, by_command] * 3 + [by_the_user]),
            rng.random(),
        )
        if step is not by_the_user and trouble < 0.2:
            disk.lock(rng.choice(["t.csv", "u.csv", "plot.png", "manifest.json"]))
        elif step is not by_the_user and trouble < 0.4:
            disk.interrupt_in = rng.randrange(1, 12)
        try:
            step()
            failure = None
        except (OSError, KeyboardInterrupt) as error:
            failure = type(error)
        disk.lock(None)
        disk.interrupt_in = None
        now = snapshot(out)
        outcomes.add(failure)
        assert now == before or not failure
        bookkeeping = ".json", "replication.md"  # which may grow
        saved |= {content for file, content in now.items() if not file.endswith(bookkeeping)}
        assert saved <= set(now.values()) and users_own.items() <= now.items()
    assert {None, KeyboardInterrupt} <= outcomes and len(saved) > len(in_place(out))


def test_an_identical_run_or_one_that_adds_says_nothing(capsys):
    work(2, work(2))
    work(2, extra=["more"])
    for c in range(8):
        Run("mine").store({f"table_c{c}": pd.DataFrame({"c": [c]})})
    assert len(list(OUTPUT.glob("data/mine/table_c*"))) == 8
    assert capsys.readouterr().err == "" and not SETS.parent.exists()


@pytest.mark.parametrize("in_the_same_run", [False, True])
@pytest.mark.parametrize(("first", "second"), [(2, 3), (1e-12, 2e-12)])
def test_the_whole_run_is_kept_and_one_line_says_where(capsys, in_the_same_run, first, second):
    run = work(first, extra=["old"])
    before = in_place()
    work(second, run if in_the_same_run else None)
    (line,) = capsys.readouterr().err.splitlines()
    assert line.endswith(str(SETS / "1")) and list(SETS.iterdir()) == [SETS / "1"]
    assert snapshot(SETS / "1") == before and "differ in table.csv" in line
    assert in_place().keys() == before.keys()


def test_redrawing_leaves_the_tables_and_nothing_is_pruned():
    run = work(0)
    tables = snapshot(OUTPUT / "data")
    for edit in range(1, 8):
        (run if edit % 2 else Run("mine")).figure(plot(str(edit)))
    assert snapshot(OUTPUT / "data") == tables and len({x.read_bytes() for x in OUTPUT.rglob("*.png")}) == 8


def test_earlier_may_be_deleted_at_any_time(capsys):
    work(2)
    (run := Run("mine")).store({"table": pd.DataFrame({"c": [3]})})
    shutil.rmtree(SETS.parent)
    run.figure(plot("3"))
    assert str(SETS / "1") in capsys.readouterr().err and (SETS / "1/figures/mine.png").is_file()


@pytest.mark.parametrize("stray", ["", "{", "[1]", "null", '["mine", 3]', '[[], {"files": []}]'])
def test_a_damaged_record_neither_fails_a_run_nor_loses_a_result(stray):
    work(2)
    before = in_place()
    (entry,) = (OUTPUT / ".runs").iterdir()
    entry.write_text(stray)
    work(3)
    assert snapshot(SETS / "1") == before != in_place()


def test_what_cannot_be_kept_is_an_error_and_nothing_is_written():
    work(2)
    SETS.parent.touch()
    before = snapshot(OUTPUT)
    with pytest.raises(OSError, match=r"nothing was written.*earlier"):
        Run("mine").store({name: pd.DataFrame({"c": [3]}) for name in ("new", "table")})
    assert snapshot(OUTPUT) == before


def test_a_locked_file_is_named(tmp_path, monkeypatch):
    command(out := tmp_path / "out", "mine", 2, {"data/mine/a.csv": "2", "data/mine/b.csv": "2"})
    Disk(out, monkeypatch).lock("b.csv")
    with pytest.raises(OSError, match=r"b\.csv.*another program"):
        command(out, "mine", 3, {"data/mine/a.csv": "3", "data/mine/b.csv": "3"})
    assert not (out / "earlier").exists()


def test_a_folder_is_never_replaced_by_a_file():
    (OUTPUT / "data/mine/table.csv").mkdir(parents=True)
    with pytest.raises(OSError, match=r"table\.csv: that name is taken"):
        work(2)


def test_two_tables_that_the_disk_cannot_tell_apart_are_refused(tmp_path, monkeypatch):
    tables = {name: pd.DataFrame({"x": [name]}) for name in "tT"}
    Disk(tmp_path, monkeypatch, ignores_case=True)
    with pytest.raises(ValueError, match="only in case"):
        store.write_tables(tmp_path, tables)


def test_a_run_writes_where_it_is_told_and_keeps_what_it_replaces_there(tmp_path):
    run = Run("mine")
    run.folder, run.name = Path("elsewhere"), "other"
    work(2, run)
    for text in "ab":
        run.figure(plot(text), str(tmp_path / "paper" / "figure.1"))
    assert not in_place() and {"figures/other.png", "data/other/table.csv"} < in_place(run.folder).keys()
    files = {"figure.1.png", "figure.1.pdf"}
    assert in_place(tmp_path / "paper").keys() == snapshot(tmp_path / "paper/earlier/1").keys() == files


def test_kept_files_of_a_run_by_hand_tell_their_parameters(monkeypatch, capsys):
    name, variables = "fig06_erdos_renyi_cut", {"c": 3.0, "p": 0.75, "key": "secret"}
    monkeypatch.setattr(notebook, "get_ipython", lambda: SimpleNamespace(user_ns=variables))
    work(3, Run(name))
    variables["c"] = 4.0
    run = work(4, Run(name))
    variables["c"] = 5.0  # without a new Run, so we cannot know what the next results were made with
    work(5, run)
    work(6, Run(name))
    told = [labels(OUTPUT / "earlier" / name / x)[f"data/{name}/table.csv"] for x in "123"]
    assert told == [{"c": 3, "p": 0.75}, {"c": 4, "p": 0.75}, {"p": 0.75}]
    assert re.findall("the results for (.*) are now", capsys.readouterr().err) == ["c = 3", "c = 4"]


def test_measurements_are_those_of_this_run(monkeypatch):
    shown, summary = [], pd.DataFrame({"quantity": ["a"], "part": "all", "p": 0.5, "mean": 0.125})
    monkeypatch.setattr(notebook, "display", lambda x: shown.append(x.data))
    (run := Run("mine")).store({"summary": summary})
    run.conclude(notebook.judge([]))
    assert "0.125" in shown.pop()
    Run("mine").conclude(notebook.judge([]))
    assert not any("0.125" in text for text in shown)


def test_a_command_keeps_the_last_run_with_its_parameters(tmp_path, capsys):
    out, first = tmp_path / "out", {"data/mine/t.csv": "2", "data/mine/gone.csv": "2", "nodes.csv": "2"}
    for name in "mine", "mine", "other":  # the same again, and then one that makes the manifest grow
        command(out, name, 2, first if name == "mine" else {"data/other/t.csv": "0"})
    assert capsys.readouterr().err == "" and not (out / "earlier").exists()
    (out / "data/mine/notes.csv").write_text("the user's")
    before = snapshot(out)
    command(out, "mine", 3, {"data/mine/t.csv": "3", "nodes.csv": "3"})
    kept = out / "earlier/mine/1"
    assert capsys.readouterr().err == f"bredge: the results for c = 2 are now in {kept}\n"
    assert store.read_manifest(kept).keys() == {"mine"}
    made = "data/mine/t.csv", "data/mine/gone.csv", "reports/mine/nodes.csv", "notebooks/executed/mine.ipynb"
    assert labels(kept) == {file: {"c": 2} for file in made}
    assert all((kept / file).read_bytes() == before[file] for file in made)
    assert snapshot(out / "data/mine").keys() == {"t.csv", "notes.csv"}


def test_a_report_that_the_user_has_written_in_is_kept_though_it_only_grows(tmp_path):
    claims = "statement,measured,criterion,verdict,assumption,where,kind\nS.,M.,C.,holds,,,finding\n"
    command(out := tmp_path / "out", "mine", 2, {"data/mine/t.csv": "2"})
    (out / "docs/replication.md").write_text("my notes")
    command(out, "other", 2, {"data/other/claims.csv": claims})
    assert snapshot(out / "earlier") == {"other/1/docs/replication.md": b"my notes"}


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_only_what_git_holds_is_exempt(tmp_path):
    (tmp_path / "src/bredge").mkdir(parents=True)
    (tmp_path / "run_all.py").touch()
    command(tmp_path, "mine", 1, {"data/mine/t.csv": "1"}, refresh=True)
    git = ["git", "-c", "user.name=a", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]
    for words in ["init"], ["add", "."], ["commit", "-m", "results"]:
        subprocess.run(git + words, check=True, capture_output=True)
    command(tmp_path, "mine", 2, {"data/mine/t.csv": "2"}, refresh=True)
    assert not (tmp_path / "earlier").exists()
    command(tmp_path, "mine", 3, {"data/mine/t.csv": "3"}, refresh=True)
    assert (tmp_path / "earlier/mine/1/data/mine/t.csv").read_text() == "2"

    subprocess.run([*git, "commit", "-am", "more results"], check=True, capture_output=True)
    for file in "notebooks/executed/mine.ipynb", "docs/replication.md":
        subprocess.run([*git, "update-index", "--assume-unchanged", file], check=True)
        (tmp_path / file).write_text(f"my notes in {file}")
        command(tmp_path, "mine", 3, {"data/mine/t.csv": "3"}, refresh=True)
        assert f"my notes in {file}".encode() in snapshot(tmp_path / "earlier").values()


def test_reading_a_folder_that_is_not_there_is_an_error(tmp_path):
    assert store.read_tables(tmp_path) == {}
    with pytest.raises(FileNotFoundError, match="lost"):
        store.read_tables(tmp_path / "lost")


def test_only_a_refresh_changes_the_reference_data(tmp_path):
    def run(value, **options):
        files = {"data/mine/t.csv": f"v\n{value}\n", "report.html": str(value)}
        return " ".join(command(tmp_path, "mine", 1, files, **options))

    def value(folder):
        return store.read_tables(tmp_path / folder / "data/mine")["t"].v[0]

    (tmp_path / "src/bredge").mkdir(parents=True)
    (tmp_path / "run_all.py").touch()
    run(0.5)
    assert value("runs/custom") == 0.5 and not (tmp_path / "data").exists()  # it has no reference data yet
    run(1.0, refresh=True)
    before = snapshot(tmp_path / "data")
    assert "differs" not in run(1 + 1e-8) and snapshot(tmp_path / "data") == before  # as on another processor
    assert (tmp_path / "reports/mine/report.html").read_text() == str(1 + 1e-8)
    assert "differs from the reference" in run(1.001) and (value("."), value("runs/changed")) == (1, 1.001)
    run(1.001, refresh=True)
    assert value(".") == 1.001
