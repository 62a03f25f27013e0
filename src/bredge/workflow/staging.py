"""Complete what a notebook has left in its stage: the executed notebook, and its entry for the manifest."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import nbformat

from bredge.workflow import changes, names, store
from bredge.workflow.experiments import Experiment
from bredge.workflow.jobs import Job


class Staged(NamedTuple):
    """The results of one job, ready to be published."""

    job: Job
    root: Path  # which is laid out as the destination is
    entry: dict[str, Any]
    reports: list[str]  # the files that are neither tables nor figures
    remarks: list[str]  # for the command's summary

    @property
    def name(self) -> str:
        return self.job.experiment.name

    @property
    def folder(self) -> Path:
        return self.root / self.job.folder


def complete(job: Job, notebook: nbformat.NotebookNode, root: Path, out: Path, refresh: bool) -> Staged:
    """`out` is the destination, in which other notebooks may own the names of some figures."""
    name, stage = job.experiment.name, root / job.folder
    found = [] if refresh else changes.changes(name, job.experiment.defaults | job.changed)
    _rename_figures(stage, name, store.read_manifest(out / job.folder))
    entry = _entry(job.experiment, job.changed, found, stage)
    reports = _gather_reports(stage, name)
    (stage / store.executed(name)).parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, stage / store.executed(name))
    remarks = _what_changed(job, found) + _warnings(notebook)
    if "note" in entry:
        remarks.append(entry["note"])
    return Staged(job, root, entry, reports, remarks)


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
        (stage / store.REPORTS / name).mkdir(parents=True, exist_ok=True)
        path.rename(stage / store.REPORTS / name / path.name)
    return [path.name for path in loose]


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
