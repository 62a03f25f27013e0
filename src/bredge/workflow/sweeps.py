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
from bredge.tables.measurements import stored_in
from bredge.tables.spreadsheets import guarded, unguarded
from bredge.tables.sweep import DONE, as_numbers, as_text, sweep_table
from bredge.workflow import measurements, parameters, store
from bredge.workflow.jobs import Job, folder_of, folders_of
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

    def in_place(self) -> dict[str, Any]:
        """The table and the figure that are there now, each with the parameters of the folders."""
        parameters = {folder: entry["parameters"] for folder, entry in self._entries().items()}
        files = (f"{self.stem}.{kind}" for kind in ("csv", "png", "pdf"))
        return {file: parameters for file in files if (self.out / file).is_file()}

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
        has_figure = bool(found) and WAITING not in status.values()
        self._publish(table, has_figure)
        shown = f"\n{notebook.name}\n{as_text(table)}"
        if not has_figure:
            return f"{shown}\nThe table is {out / self.stem}.csv"
        measured = table[table[name].isin(found)].drop(columns=name)
        if len(measured.drop_duplicates()) == 1 < len(measured):
            shown += f"\nWarning: {name} has no effect on these measurements."
        return f"{shown}\nThe table and its figure are {out / self.stem}.csv, .png and .pdf"

    def _entries(self) -> dict[str, dict[str, Any]]:
        """For each folder of this parameter that holds the notebook, its entry in the manifest."""
        entries = {}
        for folder in sorted(self.out.glob(f"{self.name}=*/")):
            with suppress(ValueError, KeyError):  # not ours, or another notebook's
                entries[folder.name] = store.read_manifest(folder)[self.notebook.name]
        return entries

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
        left = [folder.partition("=")[2] for folder in self._entries() if folder.casefold() not in own]
        return status | {value: LEFT for value in left if value not in status}

    def _publish(self, table: pd.DataFrame, has_figure: bool) -> None:
        sheets = json.loads(self.flags.get(_variables.STYLE, "[]"))
        has_title = _variables.NO_TITLES not in self.flags
        with tempfile.TemporaryDirectory() as stage, paper_style(sheets):
            _write(table, path := Path(stage, f"{self.stem}.csv"))
            if has_figure:
                save_png_and_pdf(figure(path, self.out, has_title), Path(stage, self.stem))
            earlier = self.in_place()
            self.keeper.publish(Path(stage), earlier, outdated=earlier)


def _write(table: pd.DataFrame, path: Path) -> None:
    encoding = "utf-8" if all(map(str.isascii, table.iloc[:, 0])) else "utf-8-sig"  # or Excel garbles them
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
    swept = rows.loc[rows.get("status", pd.Series(DONE, rows.index)) != LEFT, name].fillna("").tolist()
    places = dict(zip(swept, folders_of(name, swept)))
    runs = {}
    for value in values:  # a stored sweep may have named its folders after whole paths
        place = places[value] if (folder / places[value]).is_dir() else folder_of(name, value)
        runs[value] = measurements.tables(folder / place / "data" / notebook)
    return sweep(name, runs, as_numbers(values), title)
