"""Put one finished notebook's results in their place, with the manifest and the replication report."""

import json
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
from PIL import Image

from bredge.workflow import changes, owners, replication, store
from bredge.workflow.experiments import Experiment
from bredge.workflow.folders import is_checkout, publish
from bredge.workflow.jobs import Job

SAME_SHADE = 8  # of 255: how far a pixel may move when an edge is rounded another way


def finish(job: Job, notebook: nbformat.NotebookNode, stage: Path, out: Path, refresh: bool) -> list[str]:
    """Publish what the notebook left in `stage`. Returns remarks for the summary."""
    experiment, changed, name = job.experiment, job.changed, job.experiment.name
    (stage / "notebooks" / "executed").mkdir(parents=True)
    nbformat.write(notebook, stage / _executed(name))
    owners.rename_figures(stage, name, store.read_manifest(out))
    found = [] if refresh else changes.changes(name, experiment.defaults | changed)
    entry = _entry(experiment, changed, found, stage)
    remarks = _what_changed(job, found) + _warnings(notebook)
    if "note" in entry:
        remarks.append(entry["note"])

    earlier = store.read_manifest(out).get(name)
    if is_checkout(out) and earlier and not refresh:
        if moved := _departure(entry, earlier, stage, out):
            remarks.append(_why_set_aside(name, moved, stage, out))
            out, earlier = out / "runs" / "changed", None
        elif _shows_the_same(name, entry, earlier, stage, out):
            return remarks

    if earlier and not is_checkout(out):
        remarks += _what_is_replaced(entry, earlier)

    manifest = store.read_manifest(out)
    stale = set(_tables(out, manifest.get(name, {}))) - set(_tables(out, entry))
    manifest[name] = entry
    store.write_manifest(stage, manifest)
    tables = {other: _tables(stage if other == name else out, manifest[other]) for other in manifest}
    replication.write(stage / "docs" / "replication.md", tables, manifest)
    publish(stage, out)
    for path in stale:  # tables that this experiment no longer makes
        path.unlink()
    return remarks


def _tables(root: Path, entry: dict[str, Any]) -> list[Path]:
    """The files of all the Runs of one notebook, each of which has a folder of its own."""
    listed = entry.get("sha256", {})
    return [path for path in sorted(root.glob("data/*/*.csv")) if path.relative_to(root).as_posix() in listed]


def _executed(name: str) -> Path:
    return Path("notebooks", "executed", f"{name}.ipynb")


def _what_changed(job: Job, found: list[changes.Change]) -> list[str]:
    """The values of a quick run go without saying, as does that of a sweep."""
    unswept = (x for x in found if x.parameter != job.swept[0])
    chosen = [x for x in unswept if x.value != job.experiment.quick.get(x.parameter)]
    if not chosen:
        return []
    return [f"{changes.in_words(chosen)}."]


def _what_is_replaced(entry: dict[str, Any], earlier: dict[str, Any]) -> list[str]:
    now = json.loads(json.dumps(entry["parameters"]))  # as the manifest will have them
    before = [f"{name} = {x!r}" for name, x in earlier["parameters"].items() if now.get(name, x) != x]
    if not before:
        return []
    return [f"replaced the results for {', '.join(before)}. To keep several, use --out or --sweep."]


def _why_set_aside(name: str, moved: str, stage: Path, out: Path) -> str:
    where = f"Its results are in {out / 'runs' / 'changed'}, and the committed ones are as they were."
    if (out / _executed(name)).exists() and _cells(name, stage) != _cells(name, out):
        return f"was edited, and now differs from the reference data ({moved}). {where}"
    return f"differs from the reference data ({moved}). {where} If that is meant, use --refresh."


def _cells(name: str, root: Path) -> list[str]:
    return [cell.source for cell in nbformat.read(root / _executed(name), 4).cells]


def _entry(
    experiment: Experiment, changed: dict[str, Any], found: list[changes.Change], stage: Path
) -> dict[str, Any]:
    """The manifest's entry. Loose files, which are the status and the example's report, are not published."""
    has_reference = changes.reference_parameters(experiment.name)
    names = [x.parameter for x in found] + [
        name for name, x in changed.items() if name not in has_reference and x != experiment.defaults[name]
    ]
    entry = {"title": experiment.title, "changed": sorted(names)}
    entry |= store.describe(stage, experiment.defaults | changed)
    if (stage / store.STATUS).exists():
        entry |= json.loads((stage / store.STATUS).read_text(encoding="utf-8"))
    for path in stage.iterdir():
        if path.is_file():
            path.unlink()
    return entry


def _warnings(notebook: nbformat.NotebookNode) -> list[str]:
    outputs = [x for cell in notebook.cells for x in cell.get("outputs", []) if x.get("name") == "stderr"]
    return sorted({line for output in outputs for line in output.text.splitlines()})


def _departure(entry: dict[str, Any], earlier: dict[str, Any], stage: Path, out: Path) -> str:
    """The first way in which a run differs from the reference data, if there is one."""
    for folder in dict.fromkeys(path.parent.relative_to(out) for path in _tables(out, earlier)):
        tables, reference = store.read_tables(stage / folder), store.read_tables(out / folder)
        if moved := store.differences({key: tables[key] for key in tables if key in reference}, reference):
            return moved[0]
    return "other defaults" if entry["parameters"] != earlier["parameters"] else ""


def _shows_the_same(
    name: str, entry: dict[str, Any], earlier: dict[str, Any], stage: Path, out: Path
) -> bool:
    """Whether only the last digits have moved, as they do on another processor."""
    files = [*entry["sha256"], _executed(name)]
    if entry["sha256"].keys() != earlier["sha256"].keys() or not all((out / x).exists() for x in files):
        return False
    if entry["recomputed"] != earlier["recomputed"] or store.checksums(out, files[:-1]) != earlier["sha256"]:
        return False
    if _cells(name, stage) != _cells(name, out):
        return False
    differing = [x for x, digest in entry["sha256"].items() if digest != earlier["sha256"][x]]
    return all(looks_alike(stage / x, out / x) for x in differing if x.endswith(".png"))


def looks_alike(one: Path, other: Path) -> bool:
    with Image.open(one) as a, Image.open(other) as b:
        return a.size == b.size and np.abs(np.array(a, int) - np.array(b, int)).max() <= SAME_SHADE
