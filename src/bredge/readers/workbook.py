"""An Excel workbook's sheet of edges, as CSV for the reader of tables."""

import csv
import io
import warnings
import zipfile
from typing import Any

from bredge.graphs.draft import Doubt
from bredge.readers.left_out import NODE_LIST

_LIKELY = "edges", "edge list", "edgelist", "links"
FAR = 1000  # empty rows or columns, beyond which a few cells are strays


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\3\4") and b"xl/workbook.xml" in data


def sheet_as_csv(data: bytes, sheet: str | None, notes: list[str]) -> tuple[bytes, str, dict[str, bytes]]:
    """The cells of the named sheet or the one that plainly holds edges, its name, and any lists of nodes."""
    sheets = _written_cells(data, formulas=False)
    filled = [name for name, cells in sheets.items() if any(x.value is not None for x in cells)]
    chosen = [name for name in filled if name == sheet] if sheet else filled
    if not sheet and len(filled) > 1:
        chosen = [name for name in filled if name.casefold() in _LIKELY]
    if len(chosen) != 1:
        raise ValueError(f"the workbook has the sheets {filled}; name that of the edges in the sheet option")
    name = chosen[0]
    if empty := {x.coordinate for x in sheets[name] if x.value is None and x.data_type == "n"}:
        formulas = (x.coordinate for x in _written_cells(data, formulas=True)[name] if x.data_type == "f")
        if lost := [place for place in formulas if place in empty]:
            cause = f"formulas without a stored value were read as empty, from {lost[0]} on"
            notes.append(Doubt(f"{cause}; open the workbook in a spreadsheet and save it, to compute them"))
    others = [x for x in filled if x != name and NODE_LIST.match(x)]
    node_lists = {f"the sheet {x!r}": _as_csv(sheets[x], []) for x in others}
    return _as_csv(sheets[name], notes), name, node_lists


def _as_csv(written: list[Any], notes: list[str]) -> bytes:
    cells = [x for x in written if x.value is not None]
    rows, columns = _span({x.row for x in cells}), _span({x.column for x in cells})
    table: list[list[Any]] = [[None] * len(columns) for _ in range(rows.stop - 1)]
    if strays := [x.coordinate for x in cells if x.row not in rows or x.column not in columns]:
        notes.append(f"what stands far from the table was not read: {', '.join(strays[:3])}")
    for cell in (x for x in cells if x.row in rows and x.column in columns):
        table[cell.row - 1][cell.column - columns.start] = cell.value
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(table)
    return text.getvalue().encode()


def _written_cells(data: bytes, formulas: bool) -> dict[str, list[Any]]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not use
            pages = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=not formulas
            ).worksheets
            for page in pages:
                page.reset_dimensions()  # which some programs get wrong
            return {page.title: [x for row in page.rows for x in row if hasattr(x, "row")] for page in pages}
    except (KeyError, OSError, SyntaxError, zipfile.BadZipFile) as error:
        raise ValueError(f"this is not a whole xlsx workbook ({error})") from None


def _span(used: set[int]) -> range:
    """From the first row or column to the last, but for a few that lie far beyond the rest."""
    order = sorted(used)
    before_gap = [a for a, b in zip(order[-10:], order[-10:][1:]) if b - a > FAR]
    return range(order[0], min(before_gap, default=order[-1]) + 1)
