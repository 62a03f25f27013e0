"""Matrix Market. Nodes count from 1, a matrix that is not square is bipartite, and a zero is no edge."""

import io

import numpy as np
import pandas as pd

from bredge._checks import require_size
from bredge.graphs.draft import Draft
from bredge.readers.body import read_body
from bredge.readers.entries import on_every_pair, stored_edges, without_infinities
from bredge.readers.header import Heading
from bredge.readers.labels import two_sides
from bredge.readers.matrices import from_sparse
from bredge.readers.options import Options
from bredge.readers.sizes import on_rows
from bredge.readers.table import WHITESPACE, Text


def read_matrix_market(data: bytes, notes: list[str]) -> Draft:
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
        from scipy import sparse
        from scipy.io import mmread

        dense = mmread(io.BytesIO(b"%%" + data.lstrip(b"% \n")))
        draft = from_sparse(sparse.coo_array(without_infinities(dense)), Options(), first=1)
        draft.read_as, draft.two_mode = "Matrix Market", n != columns
        draft.notes += notes
        return draft

    edges, values = np.empty((0, 2), np.int64), np.empty((0, 0))
    if entry := next(rows, None):
        body = read_body(text, Heading([], [entry]), True, [])
        numbers = body.frame.apply(pd.to_numeric, errors="coerce").reindex(columns=range(4)).to_numpy(float)
        parts = 2 if "complex" in banner else 1
        ends, values = numbers[:, :2], numbers[:, 2 : min(body.frame.shape[1], 2 + parts)]
        inside = ((ends >= 1) & (ends <= [n, columns]) & (ends % 1 == 0)).all(axis=1)
        has_word = (body.width > 2) & np.isnan(numbers[:, 2])
        if has_word.any():
            is_nan = body.frame[2].astype(str).str.fullmatch(r"(?i)[-+]?nan").to_numpy()
            has_word &= ~is_nan
            notes.append(f"{is_nan.sum():,} stored entries are NaN, and were read as edges")
        body.refuse(
            ~inside | has_word, f"expected a row up to {n}, a column up to {columns} and maybe a value"
        )
        edges = ends.astype(np.int64) - 1
    notes += on_rows(f"line {first.line}", sizes[2], len(edges))
    weighted = "pattern" not in banner and values.size > 0
    if weighted and (zero := (values == 0).all(axis=1)).any():
        edges, values = edges[~zero], values[~zero]
        notes.append(f"{zero.sum():,} stored zeros are not edges")
    labels = np.arange(1, n + 1)
    one_way: bool | None = "general" in banner
    if n != columns:
        labels, edges, one_way = two_sides(labels, np.arange(1, columns + 1)), edges + np.array([0, n]), None
    if weighted:
        first_side = n if n != columns else 0
        is_edge = stored_edges(edges, values[:, 0], len(labels), first_side, notes)
        edges, values = edges[is_edge], values[is_edge]
        notes += on_every_pair(edges, values[:, 0], len(labels), first_side)
    weights, details = (len(edges), pd.DataFrame(values)) if weighted else (0, None)
    return Draft(
        labels, edges, one_way, weights, notes, "Matrix Market", two_mode=n != columns, details=details
    )
