"""What a sweep ends in: for each notebook, one table of its measurements and one figure."""

import tempfile
import textwrap
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.style import paper_style, save_png_and_pdf
from bredge.plots.sweep import sweep
from bredge.workflow import measurements, parameters, store
from bredge.workflow.folders import publish
from bredge.workflow.jobs import Job, folder_of

FAILED = "failed"
HEADING = 13  # characters
_FILES = "network", "degrees"  # whose names may look like numbers


def conclude(jobs: list[Job], failed: list[Job], out: Path, sheet: str | None) -> str:
    """Write the table and the figure of one notebook's jobs, and return what to print."""
    notebook, name = jobs[0].experiment, jobs[0].swept[0]
    done = [job for job in jobs if job not in failed]
    found = {job.swept[1]: measurements.numbers(out / job.folder / "data" / notebook.name) for job in done}
    is_covered = notebook.origin.startswith("fig") or notebook.origin not in parameters.OURS
    if not (is_covered and name in notebook.defaults and any(found.values())):
        folders = ", ".join(job.folder for job in done)
        return f"\n{notebook.name}: its results are in the folders {folders} of {out}" if done else ""

    table = _table(name, {job.swept[1]: found.get(job.swept[1]) for job in jobs})
    stem = f"{notebook.name}_by_{name}"
    with tempfile.TemporaryDirectory() as stage, paper_style(sheet):
        _write(table, path := Path(stage, f"{stem}.csv"))
        save_png_and_pdf(figure(path, out), Path(stage, stem))
        publish(Path(stage), out)
    shown = _as_text(table)
    if len(table.drop(columns=name).dropna(how="all").drop_duplicates()) == 1 < len(table):
        shown += f"\nWarning: {name} has no effect on these measurements."
    return f"\n{notebook.name}\n{shown}\nThe table and its figure are {out / stem}.csv, .png and .pdf"


def _table(name: str, found: dict[str, dict[str, float] | None]) -> pd.DataFrame:
    """A row for each value, as it was typed. `status` is there only if one has failed."""
    table = pd.DataFrame([(row or {}) | {name: value} for value, row in found.items()])
    table.insert(0, name, table.pop(name))
    if None in found.values():
        table["status"] = [FAILED if row is None else "done" for row in found.values()]
    numbers = _as_numbers(table[name])
    return table if numbers is None else table.loc[numbers.drop_duplicates().sort_values().index]


def _as_text(table: pd.DataFrame) -> str:
    """With the long headings wrapped, so that it fits a terminal."""
    headings = [textwrap.wrap(name.replace(" = ", "\0=\0"), HEADING) for name in table]
    depth = max(map(len, headings))
    lines = [[""] * (depth - len(x)) + [line.replace("\0", " ") for line in x] for x in headings]
    shown = table.set_axis(pd.MultiIndex.from_tuples(map(tuple, lines)), axis=1)
    return shown.to_string(index=False, float_format="{:.4g}".format, na_rep="–", sparsify=False)


def _as_numbers(values: pd.Series) -> pd.Series | None:
    numbers = pd.to_numeric(values, errors="coerce")
    return None if values.name in _FILES or numbers.isna().any() else numbers


def _write(table: pd.DataFrame, path: Path) -> None:
    texts = table.iloc[:, 0]
    encoding = "utf-8" if all(map(str.isascii, texts)) else "utf-8-sig"  # or Excel garbles the values
    if _as_numbers(texts) is None:
        table = table.assign(**{str(texts.name): texts.map(store.never_a_formula)})
    table.to_csv(path, index=False, lineterminator="\n", encoding=encoding, errors="replace")


def figure(table: str | Path, folder: Path | None = None) -> Figure:
    """The figure of a sweep, from its CSV and the runs that it lists. They lie beside it, or in `folder`."""
    path = Path(table)
    rows = pd.read_csv(path, dtype={0: str}, keep_default_na=False, na_values=[""])
    name = rows.columns[0]
    rows[name] = rows[name].fillna("").map(store.as_it_was_typed)
    rows = rows[rows.status != FAILED] if "status" in rows else rows
    notebook = path.stem.removesuffix(f"_by_{name}")
    runs = {
        value: measurements.tables((folder or path.parent) / folder_of(name, value) / "data" / notebook)
        for value in rows[name]
    }
    numbers = _as_numbers(rows[name])
    return sweep(name, runs, None if numbers is None else rows.filter(regex="^mean ").set_index(numbers))
