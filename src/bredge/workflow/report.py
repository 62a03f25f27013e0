"""The files that describe a user's network. Labels are text in all of them."""

import base64
from html import escape
from pathlib import Path
from string import Template

import pandas as pd
from matplotlib.figure import Figure

import bredge
from bredge._checks import legible
from bredge.graphs.draft import Doubt
from bredge.graphs.network import Network
from bredge.plots.saving import picture, save_png_and_pdf
from bredge.solvers.directed.messages import two_way_edges
from bredge.tables import Tables
from bredge.tables.analysis import accuracy_over_p, means_over_p
from bredge.tables.fragile import (
    HEADINGS,
    in_words,
    largest_component,
    means_in_words,
    most_fragile,
    none_found,
)
from bredge.tables.spreadsheets import write_csv
from bredge.tables.trust import ON_THE_TABLE, trust, where_it_holds
from bredge.workflow.notebook import writing_report

FIGURES = "network", "accuracy", "heat_maps"
UNBROKEN = "\u202f±\u202f"  # with spaces at which no line breaks, so that a value stays with its error
_DIRECTED = (
    "Directions are kept, so components are the strong ones, in which every node can reach every other."
)
_RANK = "<em>New pieces</em> is the number of components gained; nodes.csv calls it <code>rank</code>."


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
    """Write a report.html that needs no other file, and beside it its tables and figures.

    In the folder of a `Run`, they go into a folder of that Run's name if another has written them there.
    """
    diluted = [p for p in tables["nodes"].p.unique()[::-1] if p < 1]
    notes = [f"read as {net.read_as}"] if net.read_as else []
    doubts = [x for x in net.notes if isinstance(x, Doubt)]
    if any(net.dropped):
        notes.append(f"dropped from the input: {net.dropped}")
    notes += [x for x in net.notes if x not in doubts]
    if net.n_parallel:
        notes.append(
            f"{net.n_parallel:,} parallel edges were kept; message passing takes them for loops, and errs "
            "near them"
        )
    if net.directed and (count := two_way_edges(net)):
        notes.append(
            f"{count:,} edges ({100 * count / net.n_edges:.3g}%) are two-way; message passing takes them for "
            "loops, and errs near them"
        )
    page = Template(Path(__file__).with_name("report.html").read_text(encoding="utf-8")).substitute(
        name=escape(legible(name)),
        doubts="".join(f"<p class=doubt><b>Check the input:</b> {escape(x)}.</p>" for x in doubts),
        in_words=escape(in_words(net, tables)),
        notes="".join(f"<li>{escape(x[0].upper() + x[1:])}.</li>" for x in notes),
        drawing=_drawing(drawing),
        caption=escape(f"{caption} {drawing.get_label() if drawing else ''}"),
        directed=_DIRECTED if net.directed else "",
        facts=_table(tables["facts"]),
        rank="" if net.directed else _RANK,
        intact=_pair(tables["intact_nodes"], tables["intact_edges"], 1),
        diluted="".join(_diluted(net, tables, p) for p in diluted),
        trust=escape(trust(tables["errors"], asked=tables["means"].p)),
        where_it_holds=_table(where_it_holds(tables["errors"], tables["means"].p)),
        on_the_table=escape(ON_THE_TABLE),
        curves=_picture(curves),
        source="sampling, because of the statement above" if maps_are_sampled else "message passing",
        heat_maps=_picture(heat_maps),
        version=bredge.__version__,
    )
    with writing_report(folder, "report.html") as place:
        for kind in "nodes", "edges":
            write_csv(tables[kind], place / f"{kind}.csv")
        write_csv(accuracy_over_p(tables["errors"]), place / "accuracy.csv")
        write_csv(means_over_p(tables["errors"]), place / "means.csv")
        for stem, figure in zip(FIGURES, (drawing, curves, heat_maps)):
            if figure is not None:
                save_png_and_pdf(figure, place / stem)
        (place / "report.html").write_text(page.replace(" ± ", UNBROKEN), encoding="utf-8")


def _drawing(figure: Figure | None) -> str:
    if figure is None:
        return ""
    return f'<img alt="The network, coloured by a and b" src="{_picture(figure)}">'


def _diluted(net: Network, tables: Tables, p: float) -> str:
    heading = f"<h3>p = {p:g}</h3><p>{means_in_words(tables, p)} {largest_component(net, tables, p)}</p>"
    return heading + _pair(tables["nodes"], tables["edges"], p)


def _pair(nodes: pd.DataFrame, edges: pd.DataFrame, p: float) -> str:
    lists = {"articulation point": most_fragile(nodes, p), "bredge": most_fragile(edges, p)}
    shown = (_table(x) if len(x) else f"<p>{none_found(thing, p)}</p>" for thing, x in lists.items())
    return f"<div class=pair>{''.join(shown)}</div>"


def _table(table: pd.DataFrame) -> str:
    head = "".join(f"<th>{escape(HEADINGS.get(column, column))}</th>" for column in table)
    rows = ("".join(f"<td>{escape(str(x))}</td>" for x in row) for row in table.itertuples(index=False))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<div class=table><table><tr>{head}</tr>{body}</table></div>"


def _picture(figure: Figure) -> str:
    return "data:image/png;base64," + base64.b64encode(picture(figure)).decode()
