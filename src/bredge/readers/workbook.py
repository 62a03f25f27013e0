"""An Excel workbook's sheet of edges, as CSV for the reader of tables."""

import csv
import io
import warnings
import zipfile

_LIKELY = "edges", "edge list", "edgelist", "links"


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\3\4") and b"xl/workbook.xml" in data


def sheet_as_csv(data: bytes, sheet: str | None) -> tuple[bytes, str]:
    """The cells of the named sheet, or of the one that plainly holds the edges; and its name."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not use
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for page in book.worksheets:
                page.reset_dimensions()  # which some programs get wrong
            sheets = {page.title: list(page.values) for page in book.worksheets}
    except (KeyError, OSError, SyntaxError, zipfile.BadZipFile) as error:
        raise ValueError(f"this is not a whole xlsx workbook ({error})") from None
    filled = [name for name, rows in sheets.items() if any(x is not None for row in rows for x in row)]
    chosen = [name for name in filled if name == sheet] if sheet else filled
    if not sheet and len(filled) > 1:
        chosen = [name for name in filled if name.casefold() in _LIKELY]
    if len(chosen) != 1:
        raise ValueError(
            f"the workbook has the sheets {filled}; name the one with the edges in the sheet option"
        )
    rows = sheets[chosen[0]]
    # A table need not start in the first column.
    margin = min(j for row in rows for j, x in enumerate(row) if x is not None)
    width = max(map(len, rows))
    text = io.StringIO()
    cells = ([*row, *[None] * (width - len(row))][margin:] for row in rows)
    csv.writer(text, lineterminator="\n").writerows(cells)
    return text.getvalue().encode(), chosen[0]
