"""Scheduling is tested with notebooks that wait for each other, and never by the clock."""

import os
import threading
from types import SimpleNamespace

import nbformat
import pytest
from commands import bredge
from samples import exhaustive

from bredge import _variables
from bredge._threads import thread_count
from bredge.workflow import scheduler, store
from bredge.workflow.execute import NotebookError
from bredge.workflow.scheduler import Scheduler
from notebooks import of_cells

PATIENCE = 60  # seconds, after which a wait has failed
GB = 1e9
WAITING = f"""import os, time, pandas
from pathlib import Path
from bredge._threads import thread_count
from bredge.workflow.notebook import Run
def wait_until(condition):
    end = time.monotonic() + {PATIENCE}
    while not condition():
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.02)
def meet(place, count):
    Path(f"{{place}} {{value}}").touch()
    wait_until(lambda: len(list(Path().glob(f"{{place}} *"))) >= count)
def store(**row):
    Run("x").store({{"t": pandas.DataFrame([row])}})"""


def write(folder, name, *cells):
    folder.mkdir(exist_ok=True)
    nbformat.write(of_cells(f"value = {name!r}", WAITING, *cells), folder / f"{name}.ipynb")


def stored(folder, name):
    return store.read_tables(folder / "out" / "data" / name)["t"].iloc[0]


def reproduce(folder, cores, *more, **variables):
    arguments = "reproduce", "--notebooks", "mine", "--out", "out", *more
    run = bredge(*arguments, cwd=folder, NUMBA_NUM_THREADS=str(cores), **variables)
    assert run.returncode == 0, run.stderr


def test_four_cores_run_four_notebooks_which_share_the_threads_until_the_last_has_them_all(tmp_path):
    together = "meet('first', 4); threads = thread_count(); meet('second', 4)"
    for name in "abc":
        write(tmp_path / "mine", name, together, "store(threads=threads)")
    write(tmp_path / "mine", "d", together, "wait_until(lambda: thread_count() == 4); store(threads=threads)")
    reproduce(tmp_path, 4)
    assert [stored(tmp_path, name).threads for name in "abcd"] == [2] * 4


@exhaustive
@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_a_notebook_that_the_system_kills_in_a_crowd_is_run_again(tmp_path):
    for name in "ab":
        write(tmp_path / "mine", name, "wait_until(Path('killed').exists); store(done=1)")
    dies_once = "if not Path('killed').exists(): Path('killed').touch(); os.kill(os.getpid(), 9)"
    write(tmp_path / "mine", "c", dies_once, "store(done=1)")
    reproduce(tmp_path, 3)
    assert [stored(tmp_path, name).done for name in "abc"] == [1] * 3


@exhaustive
def test_notebooks_that_start_together_compile_each_kernel_once(tmp_path):
    count = """import bredge, numba.core.event as event
meet('ready', 3)
with event.install_recorder("numba:compile") as seen:
    bredge.locate(bredge.square_lattice(3))
store(compiled=" ".join({x.data["dispatcher"].py_func.__qualname__ for _, x in seen.buffer}) + " .")"""
    for name in "abc":
        write(tmp_path / "mine", name, count)
    reproduce(tmp_path, 3, NUMBA_CACHE_DIR=str(tmp_path / "empty"))
    compiled = [x for name in "abc" for x in stored(tmp_path, name).compiled.split()]
    ours = [x for x in compiled if any(tmp_path.glob(f"empty/**/*.{x}-*.nbi"))]
    assert ours and len(ours) == len(set(ours))


def job(name, seconds=None, size=0):
    return SimpleNamespace(
        name=name, experiment=SimpleNamespace(seconds=seconds), bytes_of_files=lambda: size
    )


@pytest.fixture
def machine(monkeypatch):
    """Eight cores and plenty of memory, until a test says otherwise."""
    state = SimpleNamespace(spare=100 * GB, cores=8)
    monkeypatch.setattr(scheduler, "_spare_memory", lambda: state.spare)
    monkeypatch.setattr(scheduler, "thread_count", lambda: state.cores)
    return state


def first_to_start(jobs, folder):
    """The jobs that are admitted before any has finished."""
    everything = Scheduler(jobs, lambda attempt: None, folder)
    with everything:
        everything._start_more()
        return [attempt.job.name for attempt in everything._running.values()]


def test_the_longest_start_first_and_before_them_those_of_unknown_length(machine, tmp_path):
    machine.cores = 3
    jobs = [job("short", 1), job("long", 30), job("new"), job("middling", 8)]
    assert first_to_start(jobs, tmp_path) == ["new", "long", "middling"]


@pytest.mark.parametrize(
    ("cores", "spare", "size", "expected"),
    [(8, 100, 0, 8), (8, 3.5, 0, 3), (8, 0, 0, 2), (8, 100, 1e9, 2), (8, 100, 1e8, 5), (1, 100, 0, 1)],
)
def test_cores_and_memory_limit_the_number_but_two_always_fit(
    machine, tmp_path, cores, spare, size, expected
):
    machine.cores, machine.spare = cores, spare * GB
    assert len(first_to_start([job(x, size=size) for x in range(10)], tmp_path)) == expected


@pytest.mark.parametrize("cores", [1, 2, 4, 8, 16])
def test_threads_do_not_multiply_with_the_notebooks(machine, monkeypatch, tmp_path, cores):
    machine.cores = cores
    monkeypatch.setenv(_variables.SHARED, str(tmp_path))
    for count in 1, 3, 20:
        running = len(first_to_start([job(x) for x in range(count)], tmp_path))
        assert cores <= running * thread_count() <= 2 * cores and thread_count() <= cores


def test_when_memory_runs_short_the_youngest_are_stopped_and_run_again_two_at_a_time(machine, tmp_path):
    all_started, short = threading.Barrier(4), threading.Event()
    stopped = {name: threading.Event() for name in "cd"}

    def run(attempt):
        name = attempt.job.name
        if not short.is_set():
            if name in stopped:
                attempt.kernels.append(
                    SimpleNamespace(pid=os.getpid(), poll=lambda: None, kill=stopped[name].set)
                )
            all_started.wait(PATIENCE)
            machine.spare = -1
            assert all(event.wait(PATIENCE) for event in stopped.values())
            short.set()
            if name in stopped:
                raise NotebookError("cell", "the kernel was ended", nbformat.v4.new_notebook())
        return name

    with Scheduler([job(x, 4 - i) for i, x in enumerate("abcd")], run, tmp_path) as jobs:
        assert sorted(future.result() for _, future in jobs) == list("abcd")
    assert jobs._most == 2


def test_a_notebook_that_runs_out_of_memory_among_two_fails_as_it_is(machine, tmp_path):
    attempts = []

    def run(attempt):
        attempts.append(attempt)
        raise NotebookError("cell", "MemoryError: no room", nbformat.v4.new_notebook())

    with Scheduler([job("a"), job("b")], run, tmp_path) as jobs:
        assert [type(future.exception()) for _, future in jobs] == [NotebookError] * 2
    assert len(attempts) == 2
