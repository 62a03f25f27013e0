"""Tables for spreadsheets, in which a user's text stays text."""

import re
from collections.abc import Callable
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

ROWS = 50_000  # of a table that are held as text at one time
_LABELS = "node", "id", "source", "target", "source_id", "target_id"
# How a text begins that a spreadsheet would run. One that looks guarded already is guarded again.
_FORMULA = r"(?='*(?:\s*[=+\-@]|[\t\r]))"
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?%?")


def never_a_formula(text: str) -> str:
    """With an apostrophe in front, if a spreadsheet would run it."""
    return re.sub(f"^{_FORMULA}", "'", text)


def as_it_was_typed(cell: str) -> str:
    """Undo `never_a_formula`."""
    return re.sub(f"^'{_FORMULA}", "", cell)


def guarded(table: pd.DataFrame) -> pd.DataFrame:
    """With no formula in a cell or a heading. A negative number is none, though it be held as text."""
    return _with_texts(table, lambda x: x if _NUMBER.fullmatch(x) else never_a_formula(x))


def unguarded(table: pd.DataFrame) -> pd.DataFrame:
    return _with_texts(table, as_it_was_typed)


def _with_texts(table: pd.DataFrame, change: Callable[[str], str]) -> pd.DataFrame:
    def changed(cell: Any) -> Any:
        return change(cell) if isinstance(cell, str) else cell

    table = pd.DataFrame(table).rename(columns=changed)
    for i in np.flatnonzero([dtype.kind in "OU" for dtype in table.dtypes]):
        cells = table.iloc[:, i].tolist()
        if any(change(x) != x for x in cells if isinstance(x, str)):
            table.isetitem(i, list(map(changed, cells)))
    return table


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """A label that a spreadsheet would run as a formula gets an apostrophe in front."""
    labels = [name for name in table if name in _LABELS or table[name].dtype.kind in "OU"]
    is_ascii = all(str(x).isascii() for name in labels for x in table[name].unique().tolist())
    # Without a byte-order mark Excel garbles accents.
    with path.open("w", encoding="ascii" if is_ascii else "utf-8-sig", newline="") as file:
        file.write(",".join(table) + "\n")
        for first in range(0, len(table), ROWS):
            columns = [_formatted(table[name].iloc[first : first + ROWS], name in labels) for name in table]
            file.write("\n".join(map(",".join, zip(*columns))) + "\n")


def _formatted(column: pd.Series, is_label: bool) -> list[str]:
    """Values repeat, so each is formatted once. NaN, whose code is −1, becomes the empty text."""
    codes, values = pd.factorize(column)
    texts = map(_as_cell, values.tolist()) if is_label else map("%.8g".__mod__, values.tolist())
    return np.array([*texts, ""], object)[codes].tolist()


def _as_cell(label: object) -> str:
    if isinstance(label, Number):
        return str(label)
    text = never_a_formula(str(label))
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",\n\r]', text) else text
