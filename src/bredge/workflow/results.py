"""Put one finished notebook's results in their place, with the manifest and the replication report."""

import json
import shutil
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import nbformat

from bredge.workflow import changes, names, reference, replication, store
from bredge.workflow.experiments import Experiment
from bredge.workflow.folders import files_in, is_checkout
from bredge.workflow.jobs import Job
from bredge.workflow.keeping import Keeper

REPORTS = "reports"  # for the files that are neither tables nor figures, in a folder for each notebook
REPLICATION = "docs/replication.md"


def finish(
    job: Job,
    notebook: nbformat.NotebookNode,
    root: Path,
    keeper: Keeper,
    refresh: bool,
    committed: Collection[str],
    summaries: Mapping[str, Any],
) -> list[str]:
    """Publish what the notebook left in its folder within `root`. Returns remarks for the summary.

    `summaries` are the files of a sweep that describe the results in place, each with its parameters.
    """
    name, stage, out = job.experiment.name, root / job.folder, keeper.folder / job.folder
    manifest = store.read_manifest(out)
    found = [] if refresh else changes.changes(name, job.experiment.defaults | job.changed)
    _rename_figures(stage, name, manifest)
    entry = _entry(job.experiment, job.changed, found, stage)
    reports = _gather_reports(stage, name)
    (stage / store.executed(name)).parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, stage / store.executed(name))
    remarks = _what_changed(job, found) + _warnings(notebook)
    if "note" in entry:
        remarks.append(entry["note"])

    if is_checkout(out) and name in manifest and not refresh:
        if moved := reference.departure(entry, manifest[name], stage, out):
            remarks.append(reference.why_set_aside(name, moved, stage, out))
            out = out / "runs" / "changed"
            keeper, manifest, committed = Keeper(out, name), store.read_manifest(out), ()
        elif reference.shows_the_same(name, entry, manifest[name], stage, out):
            entry = manifest[name]
            for folder in "data", "figures", "notebooks":
                shutil.rmtree(stage / folder, ignore_errors=True)

    tables = {other: store.tables_of(out, listed) for other, listed in manifest.items()}
    only_growing = [] if name in manifest else _as_we_left_them(out, _indexes(manifest, tables))
    before = _results_in_place(out, name, manifest)
    if entry is not manifest.get(name):
        indexes = _indexes(manifest | {name: entry}, tables | {name: store.tables_of(stage, entry)})
        for file, text in indexes.items():
            (stage / file).parent.mkdir(exist_ok=True)
            (stage / file).write_text(text, encoding="utf-8", newline="\n")

    def within(file: str) -> str:
        return Path(job.folder, file).as_posix()

    # What the notebook made last time and makes no longer must not pass for a part of the new results.
    outdated = [within(x) for x in before if x.startswith(("data/", "figures/")) and x not in entry["sha256"]]
    if keeper.changes(root):
        outdated += summaries
    made_with = {within(file): parameters for file, parameters in before.items()} | dict(summaries)
    keeper.publish(root, made_with, outdated, spare=[*committed, *map(within, only_growing)])
    if reports:
        remarks.append(f"wrote {', '.join(reports)} to {out / REPORTS / name}")
    return remarks


def _rename_figures(stage: Path, name: str, manifest: dict[str, Any]) -> None:
    """The notebook knew the names of our figures, but not those of the others in its destination."""
    files_of = {other: entry["sha256"] for other, entry in manifest.items()}
    paths = sorted((stage / "figures").glob("*.*"))
    renamed = {stem: names.of_figure(stem, name, files_of) for stem in sorted({x.stem for x in paths})}
    for path in paths:
        path.rename(path.with_stem(renamed[path.stem]))


def _gather_reports(stage: Path, name: str) -> list[str]:
    loose = sorted(path for path in stage.iterdir() if path.is_file())
    for path in loose:
        (stage / REPORTS / name).mkdir(parents=True, exist_ok=True)
        path.rename(stage / REPORTS / name / path.name)
    return [path.name for path in loose]


def _indexes(manifest: dict[str, Any], tables: dict[str, list[Path]]) -> dict[str, str]:
    """The texts of the two files that all notebooks share."""
    return {store.MANIFEST: store.manifest_text(manifest), REPLICATION: replication.text(tables, manifest)}


def _as_we_left_them(out: Path, texts: dict[str, str]) -> list[str]:
    """Those that hold nothing of the user's."""
    return [x for x, text in texts.items() if (out / x).is_file() and (out / x).read_bytes() == text.encode()]


def _results_in_place(out: Path, name: str, manifest: dict[str, Any]) -> dict[str, Any]:
    """The files of the notebook's last run, each with its parameters. Redrawn ones have no single set."""
    if name not in manifest:
        return {}
    entry = manifest[name]
    present = store.checksums(out, [file for file in entry["sha256"] if (out / file).is_file()])
    files = [file for file, checksum in present.items() if checksum == entry["sha256"][file]]
    files += [store.executed(name), *(f"{REPORTS}/{name}/{x}" for x in files_in(out / REPORTS / name))]
    return dict.fromkeys(files, entry["parameters"] if entry["recomputed"] else None)


def _what_changed(job: Job, found: list[changes.Change]) -> list[str]:
    """The values of a quick run go without saying, as does that of a sweep."""
    unswept = (x for x in found if x.parameter != job.swept[0])
    chosen = [x for x in unswept if x.value != job.experiment.quick.get(x.parameter)]
    if not chosen:
        return []
    return [f"{changes.in_words(chosen)}."]


def _entry(
    experiment: Experiment, changed: dict[str, Any], found: list[changes.Change], stage: Path
) -> dict[str, Any]:
    """The manifest's entry, which takes the place of the notebook's status."""
    has_reference = changes.reference_parameters(experiment.name)
    differing = [x.parameter for x in found] + [
        name for name, x in changed.items() if name not in has_reference and x != experiment.defaults[name]
    ]
    entry = {"title": experiment.title, "changed": sorted(differing)}
    entry |= store.describe(stage, experiment.defaults | changed)
    if (stage / store.STATUS).exists():
        entry |= json.loads((stage / store.STATUS).read_text(encoding="utf-8"))
        (stage / store.STATUS).unlink()
    return entry


def _warnings(notebook: nbformat.NotebookNode) -> list[str]:
    outputs = [x for cell in notebook.cells for x in cell.get("outputs", []) if x.get("name") == "stderr"]
    return sorted({line for output in outputs for line in output.text.splitlines()})
