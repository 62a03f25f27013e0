"""The files that describe a user's network. Labels are text in all of them."""

import base64
from html import escape
from pathlib import Path
from string import Template

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import bredge
from bredge.graphs.network import Network
from bredge.plots.style import picture
from bredge.tables import Tables
from bredge.tables.analysis import trust
from bredge.tables.fragile import in_words, most_fragile

_DIRECTED = (
    "Directions are kept, so components are the strong ones, in which every node can reach every other."
)
_BY_LOSS = (
    "They are ordered by <em>loss</em>, the number of other nodes that the removal cuts from the largest "
    "component. <em>Rank</em> is the number of components gained."
)
_BY_PROBABILITY = (
    "They are ordered by <i>a</i> or <i>b</i>, and equals by degree or by their place in the file."
)


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """A label that a spreadsheet would run as a formula gets an apostrophe in front."""
    table = table.copy()
    ascii_only = True
    for column in table:
        if column not in ("node", "source", "target"):
            table[column] = _formatted(table[column])
        elif not pd.api.types.is_numeric_dtype(table[column]):
            table[column] = table[column].astype(str).str.replace(r"^(?=\s*[=+\-@]|[\t\r])", "'", regex=True)
            ascii_only &= all(map(str.isascii, table[column].unique()))
    # Without a byte-order mark Excel garbles accents.
    table.to_csv(
        path,
        index=False,
        float_format="%.8g",
        lineterminator="\n",
        encoding="ascii" if ascii_only else "utf-8-sig",
    )


def _formatted(column: pd.Series) -> pd.Series:
    """Sampled values repeat, so each is formatted once. NaN, whose code is −1, becomes the empty text."""
    codes, values = pd.factorize(column)
    texts = np.array([*(f"{x:.8g}" for x in values.tolist()), ""], object)
    return pd.Series(texts[codes], column.index, object)


def write_report(
    folder: Path,
    name: str,
    net: Network,
    tables: Tables,
    heat_maps: Figure,
    curves: Figure,
    *,
    drawing: Figure | None = None,
    caption: str = "",
    maps_are_sampled: bool = False,
) -> None:
    """Write nodes.csv, edges.csv and a report.html that needs no other file."""
    for kind in "nodes", "edges":
        write_csv(tables[kind], folder / f"{kind}.csv")
    diluted = [p for p in tables["nodes"].p.unique()[::-1] if p < 1]
    notes = [f"read as {net.read_as}"] if net.read_as else []
    notes += [f"dropped from the input: {net.dropped}", *net.notes]
    if net.n_parallel:
        notes.append(
            f"{net.n_parallel:,} parallel edges were kept; message passing takes them for loops, and errs "
            "near them"
        )
    shown = (
        "" if drawing is None else f'<img alt="The network, coloured by a and b" src="{_picture(drawing)}">'
    )
    page = Template(Path(__file__).with_name("report.html").read_text(encoding="utf-8")).substitute(
        name=escape(name),
        in_words=escape(in_words(net, tables)),
        notes="".join(f"<li>{escape(x[0].upper() + x[1:])}.</li>" for x in notes),
        drawing=shown,
        caption=escape(caption),
        directed=_DIRECTED if net.directed else "",
        facts=_table(tables["facts"]),
        order=_BY_PROBABILITY if net.directed else _BY_LOSS,
        intact=_pair(tables["intact_nodes"], tables["intact_edges"], 1),
        diluted="".join(f"<h3>p = {p:g}</h3>{_pair(tables['nodes'], tables['edges'], p)}" for p in diluted),
        trust=escape(trust(tables["errors"])),
        curves=_picture(curves),
        source="sampling, because of the statement above" if maps_are_sampled else "message passing",
        heat_maps=_picture(heat_maps),
        version=bredge.__version__,
    )
    (folder / "report.html").write_text(page, encoding="utf-8")


def _pair(nodes: pd.DataFrame, edges: pd.DataFrame, p: float) -> str:
    lists = {"articulation point": most_fragile(nodes, p), "bredge": most_fragile(edges, p)}
    shown = (_table(x) if len(x) else f"<p>There is no {thing}.</p>" for thing, x in lists.items())
    return f"<div class=pair>{''.join(shown)}</div>"


def _table(table: pd.DataFrame) -> str:
    head = "".join(f"<th>{escape(column)}</th>" for column in table)
    rows = ("".join(f"<td>{escape(str(x))}</td>" for x in row) for row in table.itertuples(index=False))
    return f"<table><tr>{head}</tr>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def _picture(figure: Figure) -> str:
    return "data:image/png;base64," + base64.b64encode(picture(figure)).decode()
