"""What a sweep ends in: for each notebook, one table of its measurements and one figure."""

import json
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from bredge import _variables
from bredge.plots.saving import save_png_and_pdf
from bredge.plots.style import paper_style
from bredge.plots.sweep import sweep
from bredge.readers import law_texts
from bredge.tables.measurements import stored_in
from bredge.tables.spreadsheets import guarded, unguarded
from bredge.tables.sweep import DONE, as_numbers, as_text, sweep_table
from bredge.workflow import measurements, parameters, provenance, store
from bredge.workflow.jobs import Job, folder_of, folders_of, shown
from bredge.workflow.keeping import Keeper

FAILED, WAITING = "failed", "not run, as the sweep did not finish"
REDRAWN = "not computed, as the Gnutella file is missing"
LEFT = "not in this sweep; its folder is from an earlier one"


class Sweep:
    """The jobs of one notebook, and the table and the figure that compare them."""

    def __init__(self, jobs: list[Job], keeper: Keeper, flags: dict[str, str]) -> None:
        self.jobs, self.keeper, self.flags = jobs, keeper, flags
        self.out, self.notebook, self.name = keeper.folder, jobs[0].experiment, jobs[0].swept[0]
        self.stem = f"{self.notebook.name}_by_{self.name}"

    def summary(self) -> list[str]:
        """The table and the figure that are there now."""
        return provenance.summary_of_sweep(self.out, self.notebook.name, self.name)

    def conclude(self, has_run: dict[str, bool]) -> str:
        """Write the table, and return what to print. `has_run` says by label whether a job ended well."""
        notebook, name, out = self.notebook, self.name, self.out
        done = [job for job in self.jobs if has_run.get(job.label)]
        found = {
            x.swept[1]: stored_in(measurements.tables(out / x.folder / "data" / notebook.name)) for x in done
        }
        is_covered = notebook.name.startswith("fig") or notebook.name not in parameters.OURS
        if not (is_covered and name in notebook.defaults and any(map(len, found.values()))):
            folders = ", ".join(job.folder for job in done)
            return f"\n{notebook.name}: its results are in the folders {folders} of {out}" if done else ""

        status = self._status(has_run)
        found = {value: rows for value, rows in found.items() if status[value] == DONE}
        table = sweep_table(name, status, found)
        if name == "degrees" and (laws := table[name].map(law_texts.full_name)).ne(table[name]).any():
            table.insert(1, "law", laws)
        has_figure = bool(found) and WAITING not in status.values()
        self._publish(table, has_figure)
        printed = f"\n{notebook.name}\n{as_text(table)}"
        if not has_figure:
            return f"{printed}\nThe table is {out / self.stem}.csv"
        measured = table[table[name].isin(found)].drop(columns=[name, "law"], errors="ignore")
        if len(measured.drop_duplicates()) == 1 < len(measured):
            printed += f"\nWarning: {name} has no effect on these measurements."
        return f"{printed}\nThe table and its figure are {out / self.stem}.csv, .png and .pdf"

    def _status(self, has_run: dict[str, bool]) -> dict[str, str]:
        """By value. Every folder beside the table gets a row, so that none can pass for a part of it."""
        status = {}
        for job in self.jobs:
            if not has_run.get(job.label):
                status[job.swept[1]] = FAILED if job.label in has_run else WAITING
            else:
                entry = store.read_manifest(self.out / job.folder)[self.notebook.name]
                status[job.swept[1]] = DONE if entry["recomputed"] else REDRAWN
        own = {job.folder.casefold() for job in self.jobs}
        folders = provenance.swept_entries(self.out, self.notebook.name, self.name)
        left = [folder.partition("=")[2] for folder in folders if folder.casefold() not in own]
        return status | {value: LEFT for value in left if value not in status}

    def _publish(self, table: pd.DataFrame, has_figure: bool) -> None:
        sheets = json.loads(self.flags.get(_variables.STYLE, "[]"))
        has_title = _variables.NO_TITLES not in self.flags
        with tempfile.TemporaryDirectory() as stage, paper_style(sheets):
            _write(table, path := Path(stage, f"{self.stem}.csv"))
            if has_figure:
                save_png_and_pdf(figure(path, self.out, has_title), Path(stage, self.stem))
            with self.keeper.alone():
                earlier = provenance.of_sweep(self.out, self.notebook.name, self.name)
                self.keeper.publish(Path(stage), [earlier], outdated=self.summary())


def _write(table: pd.DataFrame, path: Path) -> None:
    is_ascii = all(map(str.isascii, [*table.iloc[:, 0], *table.get("law", [])]))
    encoding = "utf-8" if is_ascii else "utf-8-sig"  # or Excel garbles them
    guarded(table).to_csv(path, index=False, lineterminator="\n", encoding=encoding, errors="replace")


def figure(table: str | Path, folder: Path | None = None, title: bool = True) -> Figure:
    """The figure of a sweep, from its table and the runs that it lists.

    Parameters
    ----------
    table : str or Path
        The sweep's CSV.
    folder : Path, optional
        Where the runs lie, if not beside the table.
    title : bool
        Whether the figure has one.

    Returns
    -------
    matplotlib.figure.Figure
    """
    path = Path(table)
    rows = unguarded(pd.read_csv(path, dtype={0: str}, keep_default_na=False, na_values=[""]))
    name = rows.columns[0]
    has_numbers = rows.select_dtypes("number").notna().any(axis=1)
    values = rows.loc[has_numbers, name].fillna("")
    if values.empty:
        raise ValueError(f"{path} has no measurements to draw; its last column says why")
    notebook, folder = path.stem.removesuffix(f"_by_{name}"), folder or path.parent
    entries = provenance.swept_entries(folder, notebook, name)
    runs = {}
    for value in values:
        places = [
            place
            for place, entry in entries.items()
            if _is_run_of(name, value, entry["parameters"].get(name))
        ]
        if not places:
            raise ValueError(f"{path} lists {name} = {value}, but no folder in {folder} holds that run")
        runs[value] = measurements.tables(folder / _as_it_is_named(name, value, places) / "data" / notebook)
    return sweep(name, runs, as_numbers(values), title)


def _is_run_of(name: str, text: str, stored: Any) -> bool:
    """Whether a row's value is the one in a manifest. Folders of files with one name look alike."""
    if isinstance(stored, str):
        written = stored.encode(errors="replace").decode()  # as the table was
        return text in (written, shown(name, written))
    with suppress(ValueError):
        return bool(parameters.typed("", text, stored) == stored)
    return False


def _as_it_is_named(name: str, value: str, places: list[str]) -> str:
    """Several folders may hold one value, as c=2 and c=2.0 do."""
    usual = *folders_of(name, [value]), folder_of(name, value)
    return next((x for x in usual if x in places), places[0])
