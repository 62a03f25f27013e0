"""Put one finished notebook's results in their place, with the manifest and the replication report."""

import shutil
from pathlib import Path
from typing import Any

import nbformat

from bredge.workflow import destinations, provenance, reference, replication, staging, store
from bredge.workflow.folders import checksum, is_checkout
from bredge.workflow.jobs import Job
from bredge.workflow.keeping import Keeper
from bredge.workflow.staging import Staged

REPLICATION = "docs/replication.md"


def finish(job: Job, notebook: nbformat.NotebookNode, root: Path, keeper: Keeper, refresh: bool) -> list[str]:
    """Publish what the notebook left in its folder within `root`. Returns remarks for the summary."""
    with keeper.alone():
        staged = staging.complete(job, notebook, root, keeper.folder, refresh)
        if refresh or not is_checkout(keeper.folder):
            return _publish(staged, keeper)
        listed = store.read_manifest(keeper.folder)[staged.name]
        departure = reference.departure(staged.entry, listed, root, keeper.folder)
        if not departure:
            return _publish(_unless_the_same(staged, listed, keeper.folder), keeper)
        why = reference.why_set_aside(staged.name, departure, root, keeper.folder)
    aside = Keeper(keeper.folder / destinations.CHANGED, staged.name)
    with aside.alone():
        return [why, *_publish(staged, aside)]


def _unless_the_same(staged: Staged, listed: dict[str, Any], clone: Path) -> Staged:
    """If only last digits have moved, the reference data stay as they are, and only reports are left."""
    if not reference.shows_the_same(staged.name, staged.entry, listed, staged.root, clone):
        return staged
    for folder in "data", "figures", "notebooks":
        shutil.rmtree(staged.root / folder, ignore_errors=True)
    return staged._replace(entry=listed)


def _publish(staged: Staged, keeper: Keeper) -> list[str]:
    job, name, out = staged.job, staged.name, keeper.folder / staged.job.folder
    manifest = store.read_manifest(out)
    spare = _stage_the_indexes(staged, out, manifest)
    outdated = _no_longer_made(staged, out, manifest)
    spare, outdated = ([Path(job.folder, x).as_posix() for x in files] for files in (spare, outdated))
    if not job.folder:
        runs = provenance.runs_in(out)
    elif summary := provenance.summary_of_sweep(keeper.folder, name, job.swept[0]):
        runs = [provenance.of_sweep(keeper.folder, name, job.swept[0])]
        outdated += summary if keeper.changes(staged.root) else []  # it would describe another folder
    else:
        runs = [provenance.of_entry(keeper.folder, job.folder, x, entry) for x, entry in manifest.items()]
    keeper.publish(staged.root, runs, staged.entry["parameters"], outdated, spare)
    wrote = [f"wrote {', '.join(staged.reports)} to {out / store.REPORTS / name}"] if staged.reports else []
    return staged.remarks + wrote


def _stage_the_indexes(staged: Staged, out: Path, manifest: dict[str, Any]) -> list[str]:
    """Write the two files that all notebooks share. Returns those in place that are as we left them."""
    if not (staged.folder / store.executed(staged.name)).exists():  # the reference data stay
        return []
    tables = {name: store.tables_of(out, entry) for name, entry in manifest.items()}
    as_we_left_them = _indexes(manifest, tables)
    tables[staged.name] = store.tables_of(staged.folder, staged.entry)
    for file, text in _indexes(manifest | {staged.name: staged.entry}, tables).items():
        (staged.folder / file).parent.mkdir(exist_ok=True)
        (staged.folder / file).write_bytes(text)
    return [
        x for x, text in as_we_left_them.items() if (out / x).is_file() and (out / x).read_bytes() == text
    ]


def _indexes(manifest: dict[str, Any], tables: dict[str, list[Path]]) -> dict[str, bytes]:
    report = replication.text(tables, manifest)
    return {store.MANIFEST: store.manifest_text(manifest).encode(), REPLICATION: report.encode()}


def _no_longer_made(staged: Staged, out: Path, manifest: dict[str, Any]) -> list[str]:
    """The last run's other tables and figures, which must not pass for a part of the new results."""
    before = manifest[staged.name]["sha256"] if staged.name in manifest else {}
    return [x for x in before if x not in staged.entry["sha256"] and checksum(out / x) == before[x]]
