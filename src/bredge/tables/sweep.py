"""The measurements of a sweep as one table, with a row for each value of its parameter."""

import textwrap

import pandas as pd

from bredge.tables.measurements import details, labelled
from bredge.tables.rounding import to_its_error

DONE = "done"
HEADING = 13  # characters
BLOCK = 7  # columns that are printed side by side
NEGLIGIBLE = 1e-9  # an error that is only rounding
_FILES = "network", "degrees"  # whose names may look like numbers


def sweep_table(name: str, status: dict[str, str], found: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Both are by value, as it was typed. The column `status` is there only if a value is not DONE."""
    table = pd.DataFrame([labelled(found[x]) if x in found else {} for x in status], range(len(status)))
    more = pd.DataFrame([details(found[x]) if x in found else {} for x in status], range(len(status)))
    if "method" in more:  # which come last, though the first value may have had no errors
        more = more[[*more.columns.drop(["method", "samples"]), "method", "samples"]]
        more = more.astype({"samples": "Int64"})
    table = table.join(more)
    if set(status.values()) != {DONE}:
        table["status"] = list(status.values())
    typed = pd.Series(list(status), name=name)
    numbers = as_numbers(typed)
    if name in table:
        measured = table[name].dropna()
        says_the_same = (measured == (typed if numbers is None else numbers)[measured.index]).all()
        table = (
            table.drop(columns=name) if says_the_same else table.rename(columns={name: f"{name} of the run"})
        )
    table.insert(0, name, typed)
    return table if numbers is None else table.loc[numbers.drop_duplicates().sort_values().index]


def as_numbers(values: pd.Series) -> pd.Series | None:
    numbers = pd.to_numeric(values, errors="coerce")
    return None if values.name in _FILES or numbers.isna().any() else numbers


def as_text(table: pd.DataFrame) -> str:
    """To fit a terminal: with the long headings wrapped, and in blocks that each repeat the first column."""
    headings = [textwrap.wrap(name.replace(" = ", "\0=\0"), HEADING) for name in table]
    depth = max(map(len, headings))
    lines = [[""] * (depth - len(x)) + [line.replace("\0", " ") for line in x] for x in headings]
    cells = table.astype(object).map(_as_cell)
    for name in (x for x in table if f"{x} error" in table):
        errors = table[f"{name} error"]
        for row in table.index[errors > NEGLIGIBLE]:
            cells.loc[row, name] = to_its_error(table.loc[row, name], errors[row])
            cells.loc[row, f"{name} error"] = to_its_error(errors[row], errors[row])
    shown = cells.set_axis(pd.MultiIndex.from_tuples(map(tuple, lines)), axis=1)
    blocks = [[0, *range(first, min(first + BLOCK, len(lines)))] for first in range(1, len(lines), BLOCK)]
    return "\n\n".join(shown.iloc[:, block].to_string(index=False, sparsify=False) for block in blocks)


def _as_cell(x: object) -> str:
    return "–" if pd.isna(x) else f"{x:.4g}" if isinstance(x, float) else str(x)
