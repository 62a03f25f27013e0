"""The files that describe a user's network. Labels are text in all of them."""

import base64
import io
from html import escape
from pathlib import Path
from string import Template

import pandas as pd
from matplotlib.figure import Figure

import bredge
from bredge.graphs.network import Network
from bredge.plots.style import save
from bredge.tables import Tables
from bredge.tables.analysis import most_fragile, trust


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """A label that a spreadsheet would run as a formula gets an apostrophe in front."""
    table, ascii_only = table.copy(), True
    for column in {"node", "source", "target"} & set(table):
        if not pd.api.types.is_numeric_dtype(table[column]):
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


def write_report(
    folder: Path, name: str, net: Network, tables: Tables, heat_maps: Figure, curves: Figure
) -> None:
    """Write nodes.csv, edges.csv and a report.html that needs no other file."""
    for kind in "nodes", "edges":
        write_csv(tables[kind], folder / f"{kind}.csv")
    fragile = "".join(
        f"<h3>p = {p:g}</h3><div class=pair>"
        + "".join(_table(most_fragile(tables[kind], p)) for kind in ("nodes", "edges"))
        + "</div>"
        for p in tables["nodes"].p.unique()
    )
    notes = [f"Dropped from the input: {net.dropped}.", *(f"{x[0].upper()}{x[1:]}." for x in net.notes)]
    page = Template(Path(__file__).with_name("report.html").read_text(encoding="utf-8")).substitute(
        name=escape(name),
        facts=_table(tables["facts"]),
        notes=escape(" ".join(notes)),
        trust=escape(trust(tables["errors"])),
        curves=_picture(curves),
        fragile=fragile,
        heat_maps=_picture(heat_maps),
        version=bredge.__version__,
    )
    (folder / "report.html").write_text(page, encoding="utf-8")


def _table(table: pd.DataFrame) -> str:
    head = "".join(f"<th>{escape(column)}</th>" for column in table)
    rows = ("".join(f"<td>{escape(str(x))}</td>" for x in row) for row in table.itertuples(index=False))
    return f"<table><tr>{head}</tr>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def _picture(figure: Figure) -> str:
    save(figure, picture := io.BytesIO(), "png", dpi=220)
    return "data:image/png;base64," + base64.b64encode(picture.getvalue()).decode()
