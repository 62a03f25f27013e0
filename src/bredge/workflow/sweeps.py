"""What a sweep ends in: for each notebook, one table of its measurements and one figure."""

import json
import tempfile
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from bredge import _variables
from bredge.plots.style import paper_style, save_png_and_pdf
from bredge.plots.sweep import sweep
from bredge.tables.measurements import stored_in
from bredge.tables.spreadsheets import guarded, unguarded
from bredge.tables.sweep import DONE, as_numbers, as_text, sweep_table
from bredge.workflow import measurements, parameters, store
from bredge.workflow.folders import publish
from bredge.workflow.jobs import Job, folder_of

FAILED, WAITING = "failed", "not run, as the sweep did not finish"
REDRAWN = "not computed, as the Gnutella file is missing"


def conclude(jobs: list[Job], has_run: dict[str, bool], out: Path, flags: dict[str, str]) -> str:
    """Bring the table of one notebook's jobs up to date, and return what to print.

    `has_run` says by label whether those that have ended did so well. The figure waits for the last.
    """
    notebook, name = jobs[0].experiment, jobs[0].swept[0]
    done = [job for job in jobs if has_run.get(job.label)]
    found = {
        x.swept[1]: stored_in(measurements.tables(out / x.folder / "data" / notebook.name)) for x in done
    }
    is_covered = notebook.name.startswith("fig") or notebook.name not in parameters.OURS
    if not (is_covered and name in notebook.defaults and any(map(len, found.values()))):
        folders = ", ".join(job.folder for job in done)
        return f"\n{notebook.name}: its results are in the folders {folders} of {out}" if done else ""

    status = {job.swept[1]: _status(job, has_run, out) for job in jobs}
    found = {value: rows for value, rows in found.items() if status[value] == DONE}
    table = sweep_table(name, status, found)
    stem, has_figure = f"{notebook.name}_by_{name}", bool(found) and WAITING not in status.values()
    sheets, has_title = json.loads(flags.get(_variables.STYLE, "[]")), _variables.NO_TITLES not in flags
    with tempfile.TemporaryDirectory() as stage, paper_style(sheets):
        _write(table, path := Path(stage, f"{stem}.csv"))
        if has_figure:
            save_png_and_pdf(figure(path, out, has_title), Path(stage, stem))
        publish(Path(stage), out)
    shown = f"\n{notebook.name}\n{as_text(table)}"
    if not has_figure:
        for kind in "png", "pdf":  # of an earlier sweep
            (out / f"{stem}.{kind}").unlink(missing_ok=True)
        return f"{shown}\nThe table is {out / stem}.csv"
    if len(table.drop(columns=name).drop_duplicates()) == 1 < len(table):
        shown += f"\nWarning: {name} has no effect on these measurements."
    return f"{shown}\nThe table and its figure are {out / stem}.csv, .png and .pdf"


def _status(job: Job, has_run: dict[str, bool], out: Path) -> str:
    if not has_run.get(job.label):
        return FAILED if job.label in has_run else WAITING
    return DONE if store.read_manifest(out / job.folder)[job.experiment.name]["recomputed"] else REDRAWN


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
    runs = {x: measurements.tables(folder / folder_of(name, x) / "data" / notebook) for x in values}
    return sweep(name, runs, as_numbers(values), title)
