"""`bredge reproduce`: run the notebooks, and put what they make in its place."""

import sys
import tempfile
import time
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import nbformat
from tqdm import tqdm

from bredge import _variables
from bredge._checks import InputWarning
from bredge.workflow import destinations, store
from bredge.workflow.execute import NotebookError, execute
from bredge.workflow.folders import HOME, is_checkout
from bredge.workflow.jobs import Job
from bredge.workflow.keeping import Keeper, publish
from bredge.workflow.results import finish
from bredge.workflow.scheduler import Attempt, Scheduler

if TYPE_CHECKING:
    from bredge.workflow.sweeps import Sweep


def reproduce(jobs: list[Job], out: Path, flags: dict[str, str], refresh: bool) -> int:
    """Run the jobs, and return the exit status."""
    failures, started = [], time.monotonic()
    notes: dict[str, list[str]] = {}  # each with the labels of the jobs that it is about
    has_run: dict[str, bool] = {}  # by label
    places = {
        job.experiment.name: destinations.of_notebook(job.experiment.name, out, refresh) for job in jobs
    }
    keepers = {name: Keeper(place, name) for name, place in places.items()}
    for job in jobs:
        store.read_manifest(places[job.experiment.name] / job.folder)  # a foreign one stops us at once
    sweeps = _sweeps(jobs, keepers, flags)

    def run(attempt: Attempt) -> tuple[nbformat.NotebookNode, Path, float]:
        job, root, begun = attempt.job, Path(tempfile.mkdtemp(dir=scratch)), time.monotonic()
        (stage := root / job.folder).mkdir(exist_ok=True)
        variables = flags | job.variables | {_variables.SHARED: scratch}
        notebook = execute(job.experiment, job.changed, stage, variables, attempt.kernels)
        return notebook, root, time.monotonic() - begun

    try:
        with tempfile.TemporaryDirectory() as scratch, Scheduler(jobs, run, Path(scratch)) as finished:
            for job, future in tqdm(finished, "notebooks", len(jobs), leave=False, disable=None):
                name = job.experiment.name
                try:
                    notebook, root, seconds = future.result()
                    remarks = finish(job, notebook, root, keepers[name], refresh)
                    if places[name] != out:
                        remarks.append(f"has no reference data, so its results are in {places[name]}.")
                    has_run[job.label] = True
                    for remark in remarks:
                        notes.setdefault(remark, []).append(job.label)
                    tqdm.write(f"done    {job.label:<28}{seconds:4.0f} s")
                except (NotebookError, OSError) as error:
                    has_run[job.label] = False
                    failures.append(f"{job.label} failed: {error}{_keep_failed(error, job, out)}")
                    tqdm.write(f"FAILED  {job.label}")
                sys.stdout.flush()
    except BaseException:
        # An earlier table that still stands is still true, and says more than ours could.
        _conclude([sweep for sweep in sweeps.values() if not sweep.summary()], has_run)
        raise
    failures += _conclude(sweeps.values(), has_run)
    done = sum(has_run.values())
    seconds = time.monotonic() - started
    used = sorted(set(map(str, places.values())))
    print(f"\n{done} of {len(jobs)} notebooks ran, in {seconds:.0f} s. Results are in {' and '.join(used)}")
    if all(place.is_relative_to(HOME / "runs") for place in places.values()):
        print("The committed figures and tables were left as they are.")
    for note in sorted(f"{', '.join(sorted(labels))}: {remark}" for remark, labels in notes.items()):
        print(note, flush=True)
    for failure in sorted(failures):
        print(failure, file=sys.stderr)
    return int(bool(failures))


def _sweeps(jobs: list[Job], keepers: dict[str, Keeper], flags: dict[str, str]) -> dict[str, "Sweep"]:
    """By notebook. There are none unless the command is a sweep."""
    if not jobs[0].folder:
        return {}
    from bredge.workflow.sweeps import Sweep  # which loads matplotlib

    return {
        name: Sweep([job for job in jobs if job.experiment.name == name], keeper, flags)
        for name, keeper in sorted(keepers.items())
    }


def _conclude(sweeps: Iterable["Sweep"], has_run: dict[str, bool]) -> list[str]:
    """Returns what went wrong: a file may be locked, or a copy may have reshaped our tables."""
    failures = []
    for sweep in sweeps:
        try:
            with warnings.catch_warnings(action="ignore", category=InputWarning):  # the command gave them
                print(sweep.conclude(has_run))
        except (OSError, LookupError, ValueError) as error:
            failures.append(f"{sweep.notebook.name}: the runs are stored, but could not be compared: {error}")
    return failures


def _keep_failed(error: Exception, job: Job, out: Path) -> str:
    if not isinstance(error, NotebookError):
        return ""
    folder = (out / "runs" if is_checkout(out) else out / job.folder) / "failed"
    file = f"{job.experiment.name}.ipynb"
    with tempfile.TemporaryDirectory() as stage:
        nbformat.write(error.notebook, Path(stage, file))
        try:
            publish(Path(stage), folder, job.experiment.name)
        except OSError as problem:
            return f" ({problem})"
    return f" (see {folder / file})"
