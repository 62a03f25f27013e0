"""The files that describe a user's network. Labels are text in all of them."""

import base64
import io
from html import escape
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

import bredge
from bredge.graphs.network import Network
from bredge.plots.style import save
from bredge.tables import Tables
from bredge.tables.analysis import most_fragile, trust

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1b1b; background: white; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h1, td { overflow-wrap: anywhere } h1 { margin-bottom: 0 } h2 { margin-top: 2.2rem }
img { width: 100% } footer, .note { color: #555; font-size: .9rem } footer { margin-top: 3rem }
.verdict { border-left: 5px solid #0072b2; background: #eef5fa; padding: .8rem 1rem }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); gap: 1rem 2rem; align-items: start }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .7rem; border-bottom: 1px solid #ddd; text-align: right } th { border-color: #333 }
tr > :first-child { text-align: left; padding-left: 0 } td + td { white-space: nowrap }
"""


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
    page = f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(name)}: articulation points and bredges</title><style>{_STYLE}</style></head><body>
<h1>{escape(name)}</h1>
<p>Each edge survives with probability p. A node is an <em>articulation point</em>, with probability a, if removing it
would then split its component. A surviving edge is a <em>bredge</em>, with probability b, if removing it would.</p>
{_table(tables["facts"])}<p class=note>{escape(" ".join(notes))}</p>
<h2>Can message passing be trusted here?</h2><p class=verdict>{escape(trust(tables["errors"]))}</p>
{_image(curves, "Mean probabilities over p by message passing and by sampling, and the difference between the two")}
<h2>The most fragile nodes and edges</h2>
<p>From sampling, which holds on any network. They are ordered by <em>loss</em>, the expected number of other nodes that
the removal cuts from the largest component. <em>Rank</em> is the expected number of components gained.</p>{fragile}
<h2>How the probabilities are spread</h2>
<p>By message passing, and so subject to the statement above. Blue lines are values that many nodes or edges share exactly.</p>
{_image(heat_maps, "Heat maps of the distributions of a and b over p")}
<footer>Every node and edge is in nodes.csv and edges.csv. Made by bredge {bredge.__version__}, after Bonneau, Tishby, Biham,
Katzav and Kühn, Phys. Rev. E 103, 042302 (2021).</footer></body></html>
"""
    (folder / "report.html").write_text(page, encoding="utf-8")


def _table(table: pd.DataFrame) -> str:
    head = "".join(f"<th>{escape(column)}</th>" for column in table)
    rows = ("".join(f"<td>{escape(str(x))}</td>" for x in row) for row in table.itertuples(index=False))
    return f"<table><tr>{head}</tr>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def _image(figure: Figure, description: str) -> str:
    save(figure, picture := io.BytesIO(), "png", dpi=220)
    return f'<img alt="{description}" src="data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}">'
