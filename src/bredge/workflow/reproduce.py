"""`bredge reproduce`: run the notebooks, and put what they make in its place."""

import sys
import tempfile
import time
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import nbformat
from tqdm import tqdm

from bredge._checks import InputWarning
from bredge._threads import thread_count
from bredge.workflow import store
from bredge.workflow.execute import NotebookError, execute, stop_kernels
from bredge.workflow.folders import HOME, is_checkout, prepare
from bredge.workflow.jobs import Job
from bredge.workflow.results import finish


def destination(out: Path | None, variant: str, refresh: bool) -> Path:
    """Where a run goes. Only the standard run, with an empty `variant`, may write into a checkout."""
    if out is None and is_checkout(HOME):
        out = HOME / "runs" / variant if variant else HOME
    out = (out or Path("runs", variant or "full")).expanduser().resolve()
    if variant and is_checkout(out):
        raise ValueError(
            "a quick run, or one with changed parameters or another style, may not overwrite the committed "
            "results; choose another --out"
        )
    if refresh and not is_checkout(out):
        raise ValueError(
            "--refresh needs a checkout, and goes with neither --quick, -p, --sweep, --style, --no-titles, "
            "--notebooks nor --out"
        )
    store.read_manifest(out)
    prepare(out)
    return out


def reproduce(jobs: list[Job], out: Path, flags: dict[str, str], refresh: bool) -> int:
    """Run the jobs, two at a time, and return the exit status."""
    failures, notes, started = [], [], time.monotonic()
    has_run: dict[str, bool] = {}  # by label
    comparisons: dict[str, tuple[str, str]] = {}  # by notebook, in a sweep
    for folder in {job.folder for job in jobs}:
        store.read_manifest(out / folder)  # a foreign one stops us before any work

    def stage(job: Job) -> Path:
        return Path(scratch, job.folder, job.experiment.name)

    def run(job: Job) -> tuple[nbformat.NotebookNode, float]:
        begun = time.monotonic()
        notebook = execute(job.experiment, job.changed, stage(job), flags | job.variables)
        return notebook, time.monotonic() - begun

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(min(2, thread_count())) as pool:
        futures = {pool.submit(run, job): job for job in jobs}
        try:
            for future in tqdm(
                _as_they_finish(futures), "notebooks", len(futures), leave=False, disable=None
            ):
                job = futures[future]
                try:
                    notebook, seconds = future.result()
                    remarks = finish(job, notebook, stage(job), out / job.folder, refresh)
                    has_run[job.label] = True
                    notes += [f"{job.label}: {remark}" for remark in remarks]
                    tqdm.write(f"done    {job.label:<28}{seconds:4.0f} s")
                except (NotebookError, OSError) as error:
                    kept = _keep_failed(error, job.experiment.name, out / job.folder)
                    has_run[job.label] = False
                    failures.append(f"{job.label} failed: {error}{kept}")
                    tqdm.write(f"FAILED  {job.label}")
                sys.stdout.flush()
                if job.folder:  # at once, so that an interrupt leaves no old table beside new folders
                    own = [x for x in jobs if x.experiment is job.experiment]
                    comparisons[job.experiment.name] = _compare(own, has_run, out, flags)
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            while not all(future.done() for future in futures):
                stop_kernels()
                time.sleep(0.1)
            raise
    for _, (text, problem) in sorted(comparisons.items()):
        print(text)
        failures += [problem] if problem else []
    done = sum(has_run.values())
    seconds = time.monotonic() - started
    print(f"\n{done} of {len(jobs)} notebooks ran, in {seconds:.0f} s. Results are in {out}")
    if out.is_relative_to(HOME / "runs"):
        print("The committed figures and tables were left as they are.")
    for note in sorted(notes):
        print(note, flush=True)
    for failure in sorted(failures):
        print(failure, file=sys.stderr)
    return int(bool(failures))


def _compare(jobs: list[Job], has_run: dict[str, bool], out: Path, flags: dict[str, str]) -> tuple[str, str]:
    """What to print, and what went wrong: a file may be locked, or a copy may have reshaped our tables."""
    from bredge.workflow import sweeps  # which loads matplotlib

    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # on the sheet, as before
            return sweeps.conclude(jobs, has_run, out, flags), ""
    except (OSError, LookupError, ValueError) as error:
        return "", f"{jobs[0].experiment.name}: the runs are stored, but could not be compared: {error}"


def _as_they_finish(futures: Iterable[Future[Any]]) -> Iterator[Future[Any]]:
    """In short waits, since on Windows a long one does not hear Ctrl-C."""
    pending = set(futures)
    while pending:
        done, pending = wait(pending, timeout=0.2, return_when=FIRST_COMPLETED)
        yield from done


def _keep_failed(error: Exception, name: str, out: Path) -> str:
    if not isinstance(error, NotebookError):
        return ""
    folder = (out / "runs" if is_checkout(out) else out) / "failed"
    folder.mkdir(parents=True, exist_ok=True)
    nbformat.write(error.notebook, folder / f"{name}.ipynb")
    return f" (see {folder / name}.ipynb)"
