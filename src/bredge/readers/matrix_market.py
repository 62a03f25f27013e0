"""Matrix Market. Nodes count from 1, a matrix that is not square is bipartite, and a zero is no edge."""

import io
import re
from typing import Any

import numpy as np
import pandas as pd

from bredge._checks import require_size
from bredge.graphs.draft import Draft
from bredge.readers.entries import on_every_pair, stored_edges, without_infinities
from bredge.readers.labels import two_sides
from bredge.readers.matrices import from_sparse
from bredge.readers.options import Options
from bredge.readers.sizes import on_rows
from bredge.readers.table import WHITESPACE, Row, Text

# scipy would read the row "1 2.5" as 1 2, and the value "0,5" as 0.
_FLAWED_ROW = re.compile(rb"\n(?![ \t]*+(?:\d++[ \t]++\d++(?:[ \t][^,\n]*+)?)?(?:\n|\Z))")


def read_matrix_market(data: bytes, notes: list[str]) -> Draft:
    from scipy import sparse

    banner = data.lstrip()[:200].partition(b"\n")[0].decode(errors="replace").lower().split()
    text = Text(data, WHITESPACE)
    rows = (row for row in text.rows() if not row.is_marked)
    first = next(rows, None)
    sizes = [int(x) if x.isdecimal() else -1 for x in first.fields] if first else []
    if first is None or len(sizes) != (2 if "array" in banner else 3) or min(sizes) < 0:
        text.refuse(first.line if first else 1, "expected the numbers of rows, columns and entries")
    n, columns = sizes[:2]
    require_size(max(n, columns), sizes[2] if len(sizes) == 3 else n * columns)

    if "array" in banner:
        dense = without_infinities(_mmread(b"%%" + data.lstrip(b"% \n")))
        draft = from_sparse(sparse.coo_array(dense), Options(), first=1)
    else:
        field = _field(banner, next(rows, None))
        matrix = _mmread(_as_listed(text, first.line, field, (n, columns)))
        notes += on_rows(f"line {first.line}", sizes[2], matrix.nnz)
        draft = _of_entries(matrix, "general" in banner, field != "pattern", notes)
    draft.read_as, draft.two_mode = "Matrix Market", n != columns
    draft.notes += notes
    return draft


def _mmread(data: bytes) -> Any:
    from scipy.io import mmread

    try:
        return mmread(io.BytesIO(data))
    except (ValueError, OverflowError) as error:
        raise ValueError(str(error).lower().rstrip(".")) from None


def _field(banner: list[str], entry: Row | None) -> str:
    """Many files say `real` and list pairs, or say `integer` and have decimals."""
    if "pattern" in banner or entry is None or len(entry.fields) < 3:
        return "pattern"
    return "complex" if "complex" in banner else "real"


def _as_listed(text: Text, size_line: int, field: str, shape: tuple[int, int]) -> bytes:
    """The file under a header that is true of its rows, and that makes scipy mirror none of them."""
    body = re.sub(rb"\n[ \t]*[%#].*", b"\n", b"\n" + text.data.split(b"\n", size_line)[-1])
    if flawed := _FLAWED_ROW.search(body):
        line = size_line + body.count(b"\n", 0, flawed.end())
        text.refuse(line, "expected the numbers of a row and a column, and maybe a value")
    rows = len(re.findall(rb"\n[ \t]*\d", body))
    banner = f"%%MatrixMarket matrix coordinate {field} general\n"
    padding = "%\n" * (size_line - 2)  # so that errors name the file's own lines
    return f"{banner}{padding}{shape[0]} {shape[1]} {rows}".encode() + body


def _of_entries(matrix: Any, is_general: bool, has_values: bool, notes: list[str]) -> Draft:
    """In the order of the file, and with its repeats."""
    n, columns = matrix.shape
    labels, first_side = np.arange(1, n + 1), n if n != columns else 0
    if first_side:
        labels = two_sides(labels, np.arange(1, columns + 1))
    edges = np.column_stack([matrix.row, matrix.col + first_side]).astype(np.int64)
    one_way = None if first_side else is_general
    if not has_values:
        return Draft(labels, edges, one_way)
    if unknown := np.isnan(matrix.data).sum():
        notes.append(f"{unknown:,} stored entries are NaN, and were read as edges")
    if zeros := np.sum(matrix.data == 0):
        notes.append(f"{zeros:,} stored zeros are not edges")
    edges, values = edges[matrix.data != 0], matrix.data[matrix.data != 0]
    is_edge = stored_edges(edges, values, len(labels), first_side, notes)
    edges, values = edges[is_edge], values[is_edge]
    notes += on_every_pair(edges, values.real, len(labels), first_side)
    return Draft(labels, edges, one_way, len(edges), details=pd.DataFrame(values))
