import json
import os
import re
import signal
import subprocess
import sys
import textwrap
import time

import nbformat
import numpy as np
import psutil
import pytest
from commands import ROOT, bredge, snapshot, start
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from samples import exhaustive

from bredge import population_dynamics, power_law
from bredge.claims.cuts import erdos_renyi_cut
from bredge.claims.verdicts import judge
from bredge.workflow import destinations, experiments, kernel, reproduce, store
from bredge.workflow.cli import main

ALL = experiments.select(ROOT / "notebooks", [])
STORE = """import pandas
from bredge.workflow.notebook import Run
Run("x").store({"t": pandas.DataFrame({"v": [%s]})})"""


def write_notebook(path, *cells):
    parameters = new_code_cell("value = 1", metadata={"tags": ["parameters"]})
    path.parent.mkdir(exist_ok=True)
    nbformat.write(
        new_notebook(cells=[new_markdown_cell("# Title"), parameters, *map(new_code_cell, cells)]), path
    )


@exhaustive
def test_output_is_the_same_to_the_byte_on_any_number_of_threads(tmp_path):
    for threads in "13":
        bredge("reproduce", "--quick", "--only", "3", "--out", tmp_path / threads, NUMBA_NUM_THREADS=threads)
    assert snapshot(tmp_path / "1") == snapshot(tmp_path / "3") != {}


@exhaustive
@pytest.mark.parametrize(
    "arguments",
    [
        "--only 1 3 6 8 replicas start -p c 0.8",
        "--only 6 8 replicas -p c 25 -p p 1",
        "--only 4 7 -p k_min 5 -p k_max 5",
        "--only 4 7 -p degrees 0,0.3,0.1,0.6",
        "--only break_off attacks -p p 0.2 -p n 300 -p network pieces.txt",
        "--only 9 site sizes -p network tree.txt",
        "--only 6 10 locator directed correlations -p degrees pieces.txt -p network pieces.txt",
    ],
)
def test_a_changed_system_says_so_and_gets_figures_but_no_verdict(tmp_path, arguments):
    (tmp_path / "pieces.txt").write_text("a b\nb c\nc a\nc d\ne f\nf g\ng h\nh e\ni j\n")
    np.savetxt(tmp_path / "tree.txt", [(i // 3, i + 1) for i in range(50)], "%d")
    run = bredge("reproduce", "--quick", "--out", tmp_path, *arguments.split(), cwd=tmp_path)
    assert run.returncode == 0 and "Warning" not in run.stdout, run.stdout + run.stderr
    for name in store.read_manifest(tmp_path):
        claims = store.read_tables(tmp_path / "data" / name).get("claims")
        assert name == "start_here" or claims.verdict.tolist() == ["not tested"]
        opening = nbformat.read(tmp_path / "notebooks" / "executed" / f"{name}.ipynb", 4).cells[0].source
        assert "This notebook was changed" in opening


def test_adding_an_experiment_works_to_the_letter(tmp_path):
    manual = (ROOT / "docs" / "developing.md").read_text(encoding="utf-8")
    example = textwrap.dedent(manual.partition("```python\n")[2].partition("   ```")[0])
    in_style = "import matplotlib; assert ax.xaxis.label.get_family() != matplotlib.rcParams['font.family']"
    write_notebook(tmp_path / "mine" / "beyond_NAME.ipynb", example, in_style)
    run = bredge("reproduce", "--notebooks", tmp_path / "mine", "--only", "NAME", "--out", tmp_path)
    assert run.returncode == 0, run.stderr
    assert "Mean b falls with p." in (tmp_path / "docs" / "replication.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-p binz 10", "did you mean 'bins'"),
        ("-p bins 1.5", "whole number"),
        ("-p c two", "must be a number"),
        ("-p c nan", "must be a number"),
        ("-p p 1.5", "[0, 1]"),
        ("-p options {sep:;}", 'must be written as "sep=;'),
        ("--only 5 -p c 3", "no selected notebook"),
        ("--only 6 -p degrees poison3", "none of these"),
        ("--only 3 -p degrees geometric-1", "c must be at least 0"),
        ("--only 11", "no notebook answers"),
        ("--refresh", "needs a checkout"),
    ],
)
def test_mistakes_are_one_line_before_any_work(tmp_path, capsys, arguments, cause):
    assert main(["reproduce", "--offline", "--out", str(tmp_path / "out"), *arguments.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line and not (tmp_path / "out").exists()


def test_changing_the_system_in_a_cell_gives_no_verdict_either():
    ensemble = population_dynamics(power_law(3, 1, 30), 0.75, 0, population=1000, samples=1000)
    assert judge(erdos_renyi_cut(ensemble)).verdict.tolist() == ["not tested"]


@exhaustive
def test_a_parameters_name_may_be_used_again(tmp_path):
    name, uses = "fig06_erdos_renyi_cut", ["p = np.linspace(0, 1, 11)", "for p in (0.5, 0.9): c = 'text'"]
    for number, line in enumerate(uses):
        notebook = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4)
        notebook.cells.insert(-2, new_code_cell(line))
        assert "run.conclude" in notebook.cells[-2].source
        nbformat.write(notebook, tmp_path / f"{number}.ipynb")
    run = bredge("reproduce", "--quick", "--notebooks", tmp_path, "--out", tmp_path / "out")
    assert run.returncode == 0, run.stderr
    verdicts = store.read_tables(ROOT / "data" / name)["claims"].verdict
    for number in "01":
        assert store.read_tables(tmp_path / "out" / "data" / number)["claims"].verdict.equals(verdicts)


@exhaustive
@pytest.mark.parametrize("can_fork", [kernel.CAN_FORK, False])
def test_kernels_draw_as_in_jupyter_and_ignore_the_users_files(tmp_path, can_fork):
    for name in "bredge", "random", "pandas":
        (tmp_path / f"{name}.py").write_text("raise SystemError('a stray file was imported')")
    (tmp_path / "helper.py").write_text("value = 7")
    startup = tmp_path / "ipython" / "profile_default" / "startup" / "mine.py"
    startup.parent.mkdir(parents=True)
    startup.write_text("stray = 1")
    plot = "import matplotlib.pyplot as plt; assert 'stray' not in dir(); plt.plot([1, 2]); plt.show()"
    order = "import sys, os, pandas; place = lambda x: sys.path.index(os.path.dirname(x))"
    order += "; assert place(os.__file__) < place(pandas.__path__[0])"
    write_notebook(
        tmp_path / "mine" / "a.ipynb",
        order,
        plot,
        "plt.plot([2, 1]);",
        "import helper, random",
        STORE % "helper.value",
    )
    write_notebook(tmp_path / "mine" / "b.ipynb", STORE % 1, "import sys; sys.exit()", STORE % 2)
    write_notebook(
        tmp_path / "mine" / "c.ipynb", "for i in range(600): print('x' * 20_000, flush=True)", STORE % 3
    )
    script = f"import sys, bredge.workflow.cli as c; c.kernel.CAN_FORK = {can_fork}; sys.exit(c.main())"
    command = [sys.executable, "-P", "-c", script, "reproduce", "--notebooks", "mine", "--out", "out"]
    env = os.environ | {"PYTHONPATH": str(ROOT / "src"), "MPLBACKEND": "agg"}
    env |= {"IPYTHONDIR": str(tmp_path / "ipython"), "PYTHONSTARTUP": str(startup)}
    run = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True, check=False)
    assert (
        run.returncode == 1 and "b failed: cell In [3]: the notebook exited before its end" in run.stderr
    ), run.stderr
    assert {
        x: store.read_tables(tmp_path / "out" / "data" / x)["t"].v[0]
        for x in store.read_manifest(tmp_path / "out")
    } == {"a": 7, "c": 3}
    assert (tmp_path / "out" / "notebooks" / "executed" / "a.ipynb").read_text().count('"image/png"') == 2


@exhaustive
@pytest.mark.parametrize("letter", ["x", "é"])
def test_a_long_path_for_temporary_files_stops_neither_command(tmp_path, letter):
    (folder := tmp_path / (letter * 84)).mkdir()
    (tmp_path / "edges.csv").write_text("1,2\n2,3\n")
    write_notebook(tmp_path / "mine" / "a.ipynb", STORE % 1)
    commands = {"x": ["analyze", "edges.csv", "--samples", 10], "é": ["reproduce", "--notebooks", "mine"]}
    run = bredge(*commands[letter], "--out", "out", cwd=tmp_path, TMPDIR=str(folder))
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize(
    "text",
    [
        '{"sep": ";", "header": false, "columns": ["From Bus", 2]}',
        "sep=; header=false columns=From Bus,2",
    ],
)
def test_the_options_of_the_reader_can_be_given(capsys, text):
    assert main(["reproduce", "--list", "--only", "9", "-p", "options", text]) == 0
    assert "options={'sep': ';', 'header': False, 'columns': ['From Bus', 2]}" in capsys.readouterr().out


@exhaustive
def test_a_kernel_that_does_not_start_in_time_names_the_time_out(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import os, time; time.sleep(60 * ('BREDGE_STAGE' in os.environ))"
    )
    write_notebook(tmp_path / "mine" / "a.ipynb", STORE % 1)
    script = "import sys, bredge.workflow.cli as c, bredge.workflow.execute as e"
    script += "; c.kernel.CAN_FORK = False; e.START_TIMEOUT = 2; sys.exit(c.main())"
    command = [sys.executable, "-c", script, "reproduce", "--notebooks", tmp_path / "mine", "--out", tmp_path]
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT / "src"), str(tmp_path)])}
    run = subprocess.run(command, env=env, capture_output=True, text=True, check=False)
    assert run.returncode == 1 and "did not start within the time-out of 2 s" in run.stderr, run.stderr


@exhaustive
def test_a_name_that_is_not_valid_in_the_locale_stops_neither_command(tmp_path):
    """Only Linux lets a file have such a name. Elsewhere we try its valid neighbour."""
    name = os.fsdecode(b"caf\xe9.txt") if sys.platform == "linux" else "café.txt"
    (tmp_path / name).write_text("1 2\n2 3\n3 1\n3 4\n")
    run = bredge("analyze", name, "--samples", 10, "--out", "report", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert re.search("<h1>caf[é�].txt", (tmp_path / "report" / "report.html").read_text(encoding="utf-8"))
    given = ["-p", "network", name, "-p", "degrees", name, "-p", "n", 100]
    run = bredge("reproduce", "--quick", "--only", 6, 10, "attacks", *given, "--out", "out", cwd=tmp_path)
    assert run.returncode == 0, run.stderr


def test_selection_and_listing(capsys):
    beyond = len(list(ROOT.glob("notebooks/beyond_*.ipynb")))
    for words, count in (
        (["paper"], 11),
        (["beyond"], beyond),
        (["1"], 1),
        (["fig2,10"], 2),
        (["gnutella"], 3),
    ):
        assert len(experiments.select(ROOT / "notebooks", words)) == count
    assert main(["reproduce", "--list", "--only", "6", "-p", "samples", "1e3"]) == 0
    assert "samples=1000," in capsys.readouterr().out
    assert all(x.quick.keys() <= x.defaults.keys() for x in ALL)


def test_a_failing_notebook_is_named_and_spoils_nothing(tmp_path):
    mine, out = tmp_path / "mine", tmp_path / "out {x}"
    write_notebook(mine / "a.ipynb", STORE % "value", "1 / (2 - value)")
    write_notebook(mine / "b.ipynb", STORE % "value")
    assert bredge("reproduce", "--notebooks", mine, "--out", out).returncode == 0
    write_notebook(mine / "c.ipynb", "import os; os._exit(1)")
    stop = "class Stop(Exception):\n    def _render_traceback_(self): pass\nraise Stop"
    write_notebook(mine / "d.ipynb", stop, STORE % 0)
    run = bredge("reproduce", "--notebooks", mine, "--out", out, "-p", "value", "2")
    assert "d failed: cell In [3]" in run.stderr and "Traceback" not in run.stderr
    assert store.read_tables(out / "earlier/b/1/data/b")["t"].v[0] == 1
    assert run.returncode == 1 and "a failed: cell In [4] (1 / (2 - value)): ZeroDivisionError" in run.stderr
    assert (
        "c failed: cell" in run.stderr and "exited with status 1" in run.stderr and "memory" not in run.stderr
    )
    assert [store.read_tables(out / "data" / x)["t"].v[0] for x in "ab"] == [1, 2]
    assert [entry["parameters"]["value"] for entry in store.read_manifest(out).values()] == [1, 2]
    failed = snapshot(out / "failed")
    bredge("reproduce", "--notebooks", mine, "--out", out, "-p", "value", "2")
    assert snapshot(out / "failed") == failed and failed.keys() == {"a.ipynb", "c.ipynb", "d.ipynb"}


@exhaustive
@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_an_interrupt_stops_the_kernels_and_spoils_nothing(tmp_path):
    mine, out, begun = tmp_path / "mine", tmp_path / "out", tmp_path / "begun"
    write_notebook(mine / "a.ipynb", STORE % 1)
    bredge("reproduce", "--notebooks", mine, "--out", out)
    before = snapshot(out)
    write_notebook(mine / "a.ipynb", STORE % 2, f"import time; open({str(begun)!r}, 'w'); time.sleep(600)")
    process = start("reproduce", "--notebooks", mine, "--out", out)
    while not begun.exists() and process.poll() is None:
        time.sleep(0.1)
    kernels = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(signal.SIGTERM)
    assert "interrupted" in process.communicate(timeout=120)[1] and process.returncode == 130
    assert snapshot(out) == before and kernels and not psutil.wait_procs(kernels, 10)[1]


@pytest.mark.parametrize(
    ("arguments", "folder"),
    [
        ("", "."),
        ("--refresh", "."),
        ("--quick", "runs/quick"),
        ("--quick --no-titles", "runs/styled"),
        ("--no-titles -p c 3", "runs/custom"),
        ("-p c 3 --sweep p 0.5,0.6", "runs/sweep"),
    ],
)
def test_only_a_standard_run_goes_to_the_clone(monkeypatch, arguments, folder):
    chosen = []
    monkeypatch.setattr(kernel, "warm_up", lambda with_solvers: None)
    monkeypatch.setattr(destinations, "prepare", lambda out: None)
    monkeypatch.setattr(reproduce, "reproduce", lambda jobs, out, *rest: chosen.append(out) or 0)
    assert main(["reproduce", "--only", "6", *arguments.split()]) == 0 and chosen == [ROOT / folder]


@pytest.mark.parametrize(
    ("content", "cause"), [(json.dumps({"format": 2}), "newer bredge"), ("[", "not a bredge manifest")]
)
def test_a_foreign_manifest_is_left_alone(tmp_path, capsys, content, cause):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "manifest.json").write_text(content)
    assert main(["reproduce", "--offline", "--out", str(tmp_path)]) == 2 and cause in capsys.readouterr().err


def test_copies_of_the_notebooks_never_replace_edited_ones(tmp_path):
    assert main(["notebooks", str(tmp_path)]) == 0 and len(snapshot(tmp_path)) == len(ALL)
    assert main(["notebooks", str(tmp_path)]) == 2


def test_running_out_of_memory_is_said_in_words(monkeypatch, capsys):
    monkeypatch.setattr(experiments, "select", lambda *_: bytearray(2**62))
    assert main(["reproduce"]) == 2 and "memory" in capsys.readouterr().err
