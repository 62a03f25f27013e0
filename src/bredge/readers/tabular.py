"""A network from a table, in whichever layout it has."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np
import pandas as pd

from bredge.graphs.draft import Doubt, Draft
from bredge.readers import layout, sizes
from bredge.readers.audit import AS_NEIGHBOURS, TWO_LONG_ROWS, audit
from bredge.readers.body import Body, read_body
from bredge.readers.ends import Columns, Pair, find_ends, given_ends, has_end_names, is_weight
from bredge.readers.header import Heading, on_first_row, read_heading, refuse_group_titles
from bredge.readers.labels import as_numbers, index_ends, index_sides, is_whole
from bredge.readers.matrices import Matrix, from_dense
from bredge.readers.neighbours import read_neighbours
from bredge.readers.options import Options
from bredge.readers.separator import separated
from bredge.readers.table import WHITESPACE, Row, Text, is_number

HEAD = 1000  # rows from which the layout and the header are judged
LONG_ROW = 1000  # fields
KONECT_MULTIPLE = {"positive", "multiweighted", "multisigned", "multiposweighted"}  # its kinds of multigraph


def read_table(data: bytes, notes: list[str], suffix: str, options: Options) -> Draft:
    sep = options.sep
    if sep is None and (options.format or suffix) == "sif":  # whose rule is: tabs if there are any
        sep = "tab" if b"\t" in data else "space"
    text = separated(data, sep)
    head = list(islice(text.rows(), HEAD))
    found = layout.decide(text, head, suffix, options, notes)
    if isinstance(found, Matrix):
        return from_dense(found, options, notes, from_text=True)
    if found == "edgelist":
        return _edge_list(text, head, options, notes)
    return read_neighbours(text, found == "sif", options, notes)


def edges_of_frame(
    frame: pd.DataFrame,
    names: Sequence[str],
    ends: Pair,
    notes: list[str],
    bipartite: bool | None,
    from_text: bool,
) -> Draft:
    """The rows as edges, with what the other named columns say of their weights and directions."""
    u, v = (frame.iloc[:, j].to_numpy() for j in ends)
    if bipartite:
        labels, edges = index_sides(u, v, notes, from_text)
    else:
        labels, edges = index_ends(u, v, notes, from_text)
    shown = [repr(names[j]) if j < len(names) and names[j] else str(j) for j in ends]
    read_as = f"a list of edges in the columns {' and '.join(shown)}"
    draft = Draft(labels, edges, notes=notes, read_as=read_as, two_mode=bool(bipartite))
    first = int(_begins_with_row_numbers(frame, names))  # which would make any two rows differ
    draft.details = frame.iloc[:, [j for j in range(first, frame.shape[1]) if j not in ends]]
    others = [(name, frame.iloc[:, j]) for j, name in enumerate(names[: frame.shape[1]]) if j not in ends]
    for name, column in others:
        if is_weight(name) and not draft.weights:
            draft.weights = int((column != "").sum())
            if zeros := (pd.to_numeric(column, errors="coerce") == 0).sum():
                notes.append(f"{zeros:,} rows have weight 0 and were read as edges; remove any that are none")
        if name.casefold() == "type":  # Gephi's column
            kinds = column.astype(str).str.casefold()
            draft.one_way = (kinds == "directed").to_numpy() if kinds.str.endswith("directed").any() else None
    return draft


def _begins_with_row_numbers(frame: pd.DataFrame, names: Sequence[str]) -> bool:
    """As pandas writes its index, and then reads it back."""
    is_unnamed = bool(names) and names[0] in ("", "Unnamed: 0")
    return is_unnamed and all(str(x).isdecimal() for x in frame.iloc[:HEAD, 0])


def _edge_list(text: Text, head: list[Row], options: Options, notes: list[str]) -> Draft:
    konect = layout.KONECT.match(text.data)
    if options.columns is None:
        _refuse_long_rows(text, head)
    if konect and options.bipartite is None:
        options = options._replace(bipartite=konect[1] == b"bip")
    heading = read_heading(text, head, options.header, options.columns, notes)
    refuse_group_titles(text, heading)
    preamble = "\n".join(line for row in heading.body[:1] for _, line in text.comments(before=row.line))
    may_hide_a_header = options.header is None and not heading.names
    size = None
    if may_hide_a_header:
        heading, size = sizes.without_sizes(text, heading, options.comments, bool(konect), notes)
    body = read_body(text, heading, options.comments, notes)
    if options.header and (size := sizes.as_a_header(heading.names, len(body.frame))):
        heading = heading._replace(is_plain=False)  # so that it need not be as wide as the rows

    table, names = Columns(body.frame), heading.names
    ends = _ends(table, heading, body, options, bool(konect), notes)
    if any(x.dtype.kind in "fu" and not is_whole(x) for x in (body.frame[j].to_numpy() for j in ends)):
        body = read_body(text, heading, options.comments, [], numbers=False)  # 1.10 is another label than 1.1
    _check_ends(heading, body, ends, notes)
    draft = edges_of_frame(body.frame, names, ends, notes, options.bipartite, from_text=True)
    if len(names) <= 2 < table.width and ends == (0, 1) and "unweighted" not in preamble:
        has_weights = any(is_number(str(x)) for x in body.frame[2].head(HEAD))
        draft.weights = int(np.sum(body.width > 2)) if has_weights else 0
    if not konect:
        audit(table, names, ends, draft, options)
        draft.notes += on_first_row(int(body.line[0]), body.frame, draft) if may_hide_a_header else []
    if size := sizes.in_comments(preamble, bool(konect)) or size:
        size.complete(draft)
    _apply_preamble(preamble, bool(konect), body, draft)
    return draft


def _ends(
    table: Columns, heading: Heading, body: Body, options: Options, is_konect: bool, notes: list[str]
) -> Pair:
    if options.columns is not None:
        ends = given_ends(heading.names, options.columns)
    else:
        advice = f". {AS_NEIGHBOURS}" if table.width > 2 else ""
        body.refuse(body.width < 2, f"an edge needs two nodes{advice}")
        if not is_konect:
            _check_widths(heading, body, notes)
        ends = (0, 1) if is_konect else find_ends(table, heading.names, notes)
    if max(ends) >= table.width:
        body.text.refuse(
            body.line[0], f"an edge needs two nodes. The columns are: {table.show(heading.names)}"
        )
    return ends


def _apply_preamble(preamble: str, is_konect: bool, body: Body, draft: Draft) -> None:
    """What the comments at the top say of the edges, in the manner of KONECT or SNAP."""
    if re.search(r"(?im)^%\s*asym|^#\s*directed", preamble):
        draft.one_way = True
    elif re.search(r"(?im)^%\s*sym\b|^#\s*undirected", preamble):
        draft.one_way, draft.mirrored = False, not is_konect
    kinds = set(preamble.partition("\n")[0].split()) if is_konect else set()
    has_third_column = body.frame.shape[1] > 2
    draft.is_multigraph = bool(kinds & KONECT_MULTIPLE)
    if "dynamic" in kinds and has_third_column:
        _apply_removals(draft, body)
    elif "positive" in kinds and has_third_column:  # which says for how many edges the row stands
        counts = pd.to_numeric(body.frame[2], errors="coerce").fillna(1).to_numpy(float)
        draft.multiplicity = counts.astype(np.int64) if is_whole(counts) and (counts >= 1).all() else None


def _refuse_long_rows(text: Text, head: list[Row]) -> None:
    """Before a table is made of them, which would take minutes."""
    if len(head) == 1 and head[0].written > LONG_ROW:
        text.refuse(
            head[0].line,
            f"the only row has {head[0].written:,} fields. Put each edge on a line of its own; or, if it "
            "is a node and its neighbours, set the format option to adjlist",
        )
    if len(head) == 2 and min(row.written for row in head) > LONG_ROW and not has_end_names(head[0].fields):
        raise ValueError(TWO_LONG_ROWS)


def _check_widths(heading: Heading, body: Body, notes: list[str]) -> None:
    """Rows may differ in their last fields, unless those look like part of a label, or like neighbours."""
    advice = f"Quote a label that holds a separator. {AS_NEIGHBOURS}; or set the columns option"
    if heading.is_plain:
        body.refuse(body.width > len(heading.names), f"more fields than the header has. {advice}")
    if heading.names or body.frame.shape[1] < 3:
        return
    ends, third = body.frame.iloc[:, :2], body.frame[2]
    has_words = third.dtype == object and as_numbers(third[third != ""].unique()) is None
    if body.text.sep == WHITESPACE and has_words:
        has_word = ~ends.astype(str).map(is_number).all(axis=1) & ~third.map(lambda x: not x or is_number(x))
        body.refuse(has_word.to_numpy(), f"which words are the two nodes? {advice}")
    if body.written.min() < body.written.max() and (has_words or ends[0].is_unique):
        names_a_node = body.frame.iloc[:, 2:].isin(set(ends.to_numpy().ravel())).any(axis=1).to_numpy()
        for line in body.line[names_a_node & (body.written > body.written.min())][:1]:
            notes.append(Doubt(f"line {line} was read up to its second field, though more follow. {advice}"))


def _check_ends(heading: Heading, body: Body, ends: Pair, notes: list[str]) -> None:
    u, v = (body.frame[j] for j in ends)
    if all(map(pd.api.types.is_numeric_dtype, (u, v))):
        return
    lacks_an_end = (u.to_numpy(object) == "") | (v.to_numpy(object) == "")
    advice = "fill in or delete such rows; in pandas, dropna(subset=[…]) on the two columns removes them"
    body.refuse(lacks_an_end, f"an edge needs two nodes, so {advice}")
    if max(ends) < len(heading.names) and not is_number(heading.names[ends[0]]):
        first, second = (heading.names[j] for j in ends)
        body.refuse((u.to_numpy(object) == first) & (v.to_numpy(object) == second), "the header is repeated")
    wordy = [not (is_number(str(x)) and is_number(str(y))) for x, y in zip(u.head(HEAD), v.head(HEAD))]
    if len(u) > 3 and sum(wordy) <= max(1, 0.1 * len(wordy)):
        words = [x for x in pd.unique(np.append(u, v)) if not is_number(str(x))]
        lines = body.line[u.isin(words) | v.isin(words)]
        if 0 < len(lines) <= max(1, 0.1 * len(u)):
            notes.append(f"line {lines[0]} has a word among numbered nodes; it was read as a label")


def _apply_removals(draft: Draft, body: Body) -> None:
    """In a dynamic network of KONECT, +1 adds an edge and −1 removes it. The last event decides."""
    events = pd.DataFrame(draft.edges if draft.one_way else np.sort(draft.edges, axis=1))
    if body.frame.shape[1] > 3:
        time = pd.to_numeric(body.frame[3], errors="coerce").to_numpy()
        events = events.iloc[np.argsort(time, kind="stable")]
    last = np.sort(events.drop_duplicates(keep="last").index)
    remains = pd.to_numeric(body.frame[2], errors="coerce").to_numpy()[last] != -1
    draft.edges, draft.weights, draft.details = draft.edges[last[remains]], 0, None
    draft.notes.append(f"this is the network's last state, after {np.sum(~remains):,} edges were removed")
