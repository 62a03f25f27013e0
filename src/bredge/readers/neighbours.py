"""Tables in which each row is a node and its neighbours: adjacency lists, and SIF."""

import numpy as np

from bredge.graphs.draft import Doubt, Draft
from bredge.readers.header import SAY_IF_A_HEADER
from bredge.readers.labels import index_ends, index_sides
from bredge.readers.options import Options, on_meaningless
from bredge.readers.separator import UNUSUAL
from bredge.readers.table import Row, Text, is_number


def read_neighbours(text: Text, is_sif: bool, options: Options, notes: list[str]) -> Draft:
    """In SIF, a kind of interaction stands between the node and its neighbours, and # begins no comment."""
    notes += on_meaningless(options, "lists of neighbours")
    comments = not is_sif if options.comments is None else options.comments
    rows = [row for row in text.rows() if not (comments and row.is_marked)]
    if rows and _has_header(text, rows, options.header, notes):
        rows = rows[1:]
    pairs, alone = [], []
    for row in rows:
        node, *others = row.fields
        if not is_sif:
            node = node.removesuffix(":")
        elif len(others) == 1:
            text.refuse(row.line, "a row of SIF is a node alone; or a node, an interaction and more nodes")
        else:
            others = others[1:]
        pairs += [(node, other) for other in others if other]
        if not any(others):
            alone.append(node)
    if not pairs:
        inside = next((sep for sep in UNUSUAL if any(sep in node for node in alone)), None)
        advice = f", unless {inside!r} can separate its nodes; if so, set the sep option" if inside else ""
        raise ValueError(f"the file holds no edges{advice}")

    read_as = "SIF" if is_sif else "an adjacency list"
    u, v = np.array(pairs + [(node, node) for node in alone], object).T
    if options.bipartite:
        labels, edges = index_sides(u, v[: len(pairs)], notes, from_text=True)
    else:
        labels, edges = index_ends(u, v, notes, from_text=True)
    edges, two_mode = edges[: len(pairs)], bool(options.bipartite)
    return Draft(labels, edges, notes=notes, read_as=read_as, mirrored=not is_sif, two_mode=two_mode)


def _has_header(text: Text, rows: list[Row], header: bool | None, notes: list[str]) -> bool:
    """Whether the first row names the columns. Words that stand in no other row leave that in doubt."""
    first, *below = rows
    if header is False or not below:
        return False
    recurs = any(set(first.fields) & set(row.fields) for row in below)
    if header and recurs and text.comments(before=first.line):  # in which case the comment is the header
        return False
    is_words = not recurs and not any(is_number(x.removesuffix(":")) for x in first.fields)
    if header is None and is_words and len(first.fields) > 1:
        notes.append(Doubt(f"line {first.line} was read as nodes; {SAY_IF_A_HEADER}"))
    return bool(header)
