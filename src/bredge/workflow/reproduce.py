"""`bredge reproduce`: run the notebooks, and put what they make in its place."""

import json
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

import nbformat
from tqdm import tqdm

from bredge._threads import thread_count
from bredge.workflow import replication, store
from bredge.workflow.execute import NotebookError, execute, stop_kernels
from bredge.workflow.experiments import Experiment


def is_checkout(folder: Path) -> bool:
    return (folder / "run_all.py").is_file() and (folder / "src" / "bredge").is_dir()


def destination(out: Path | None, variant: str, refresh: bool) -> Path:
    """Where a run goes. Only the standard run, with an empty `variant`, may write into a checkout."""
    if out is None and is_checkout(store.HOME):
        out = store.HOME / "runs" / variant if variant else store.HOME
    out = (out or Path("runs", variant or "full")).expanduser().resolve()
    if variant and is_checkout(out):
        raise ValueError(
            "a quick or changed run may not overwrite the committed results; choose another --out"
        )
    if refresh and not is_checkout(out):
        raise ValueError(
            "--refresh needs a checkout, and goes with neither --quick, -p, --notebooks nor --out"
        )
    store.read_manifest(out)
    prepare(out)
    return out


def prepare(folder: Path) -> None:
    """Find out before any work whether results can be written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise ValueError(f"cannot write to the folder {folder}: {error.strerror}") from None


def reproduce(
    experiments: list[Experiment],
    changed: dict[str, dict[str, Any]],
    out: Path,
    flags: dict[str, str],
    refresh: bool,
) -> int:
    """Run the experiments, two at a time, and return the exit status."""
    failures, notes, started = [], [], time.monotonic()

    def run(experiment: Experiment) -> tuple[nbformat.NotebookNode, float]:
        begun, stage = time.monotonic(), Path(scratch, experiment.name)
        return execute(experiment, changed[experiment.name], stage, flags), time.monotonic() - begun

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(min(2, thread_count())) as pool:
        futures = {pool.submit(run, experiment): experiment for experiment in experiments}
        try:
            for future in tqdm(as_completed(futures), "notebooks", len(futures), leave=False, disable=None):
                name = futures[future].name
                try:
                    notebook, seconds = future.result()
                    remarks = _finish(
                        futures[future], notebook, changed[name], Path(scratch, name), out, refresh
                    )
                    notes += [f"{name}: {remark}" for remark in remarks]
                    tqdm.write(f"done    {name:<28}{seconds:4.0f} s")
                except (NotebookError, OSError) as error:
                    failures.append(f"{name} failed: {error}{_keep_failed(error, name, out)}")
                    tqdm.write(f"FAILED  {name}")
                sys.stdout.flush()
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            while not all(future.done() for future in futures):
                stop_kernels()
                time.sleep(0.1)
            raise
    done = len(experiments) - len(failures)
    print(
        f"\n{done} of {len(experiments)} notebooks ran, in {time.monotonic() - started:.0f} s. Results are "
        f"in {out}"
    )
    print(*sorted(notes), sep="\n", end="\n" * bool(notes), flush=True)
    print(*sorted(failures), sep="\n", end="\n" * bool(failures), file=sys.stderr)
    return int(bool(failures))


def _finish(
    experiment: Experiment,
    notebook: nbformat.NotebookNode,
    changed: dict[str, Any],
    stage: Path,
    out: Path,
    refresh: bool,
) -> list[str]:
    """Publish one notebook's results with the manifest and the report. Returns remarks for the summary."""
    name, status = experiment.name, stage / "status.json"
    (stage / "notebooks" / "executed").mkdir(parents=True)
    nbformat.write(notebook, stage / "notebooks" / "executed" / f"{name}.ipynb")
    entry = {"title": experiment.title, "changed": sorted(changed)} | store.describe(
        stage, experiment.defaults | changed
    )
    entry |= json.loads(status.read_text(encoding="utf-8")) if status.exists() else {}
    for loose in (path for path in stage.iterdir() if path.is_file()):  # the status, and the example's report
        loose.unlink()
    remarks = [entry["note"]] if "note" in entry else []
    remarks += {
        line
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        for line in output.get("text", "").splitlines()
        if output.get("name") == "stderr"
    }

    tables, manifest = store.read_tables(stage / "data" / name), store.read_manifest(out)
    if is_checkout(out) and name in manifest and not refresh:
        reference = store.read_tables(out / "data" / name)
        moved = store.differences({key: tables[key] for key in tables if key in reference}, reference)
        if moved or entry["parameters"] != manifest[name]["parameters"]:
            out = out / "runs" / "changed"
            remarks.append(
                f"differs from the reference data ({moved[0] if moved else 'other defaults'}), so it went to "
                "runs/changed. Use --refresh to make it the new reference."
            )
            manifest = store.read_manifest(out)
    stale = manifest.get(name, {}).get("sha256", {}).keys() - entry["sha256"].keys()
    manifest[name] = entry
    store.write_manifest(stage, manifest)
    paths = {other: (stage if other == name else out) / "data" / other for other in manifest}
    claims = {
        x: store.read_tables(path, ["claims"])["claims"]
        for x, path in paths.items()
        if (path / "claims.csv").exists()
    }
    (stage / "docs").mkdir()
    (stage / "docs" / "replication.md").write_text(
        replication.page(claims, manifest), encoding="utf-8", newline="\n"
    )
    store.publish(stage, out)
    for path in (out / "data" / name).glob(
        "*.csv"
    ):  # tables that this experiment once made, and no longer does
        if path.relative_to(out).as_posix() in stale:
            path.unlink()
    return remarks


def _keep_failed(error: Exception, name: str, out: Path) -> str:
    if not isinstance(error, NotebookError):
        return ""
    folder = (out / "runs" if is_checkout(out) else out) / "failed"
    folder.mkdir(parents=True, exist_ok=True)
    nbformat.write(error.notebook, folder / f"{name}.ipynb")
    return f" (see {folder / name}.ipynb)"
