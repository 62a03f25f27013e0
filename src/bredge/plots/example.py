"""Figs. 1 and 2: a small network, and the curves of its nodes and edges."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bredge.graphs.network import Network
from bredge.plots.colours import ink, is_dark, paper, visible
from bredge.plots.drawing import BESIDE, label_direction
from bredge.plots.layout import layout
from bredge.plots.legends import key, legend_below
from bredge.plots.page import mark, scaled, stroke
from bredge.plots.palette import BLUE, COLOURS, GREEN, RED, dots, line
from bredge.plots.style import NAMES, P_LABEL, panels, styled
from bredge.tables import Tables
from bredge.tables.example import EDGE_KINDS

ROOT_BREDGE, OTHER_BREDGE, ON_A_CYCLE = EDGE_KINDS
MARKED = 4  # markers on each curve
_RADIUS = 4.0  # in points, for each unit of rank


@styled
def network(tables: Tables, title: str) -> Figure:
    figure, (ax,) = panels(1, 1, title, height=4.3, width=5.6)
    nodes, edges = tables["nodes"], tables["edges"]
    net = Network.from_edges(zip(edges.source, edges.target), nodes.node)
    places = layout(net)
    looks: dict[str, Any] = {
        ROOT_BREDGE: {"color": visible(RED), "linestyle": (0, (6, 2))},
        OTHER_BREDGE: {"color": visible(GREEN), "linestyle": (0, (1.8, 1.5))},
        ON_A_CYCLE: {"color": ink(), "linestyle": "-"},
    }
    for ends, kind in zip(net.edges, edges.kind):
        ax.plot(*places[ends].T, linewidth=stroke(1.1), **looks[kind])
    ring: dict[str, Any] = {
        "marker": "o",
        "color": visible(BLUE),
        "markeredgewidth": scaled(1),
        "linestyle": "",
    }
    ring["markerfacecolor"] = paper() if is_dark(paper()) else "#dcecf6"
    dot: dict[str, Any] = {"marker": "o", "color": ink(), "markersize": mark(3.5), "linestyle": ""}
    for node, rank in enumerate(nodes["rank"]):
        ax.plot(*places[node], **(ring | {"markersize": scaled(2 * _RADIUS * rank)} if rank else dot))
        angle = label_direction(net, places, node)
        reach = scaled(7 + max(_RADIUS * rank, 1))
        offset = reach * np.cos(angle), reach * np.sin(angle)
        ax.annotate(str(net.labels[node]), places[node], offset, fontsize=scaled(8.5), **BESIDE)
    ax.set_aspect("equal")
    ax.margins(0.06)
    ax.set_axis_off()
    kinds = [Line2D([], [], label=kind, **style) for kind, style in looks.items() if kind in set(edges.kind)]
    kinds += [
        Line2D([], [], label="articulation point (radius ∝ rank)", markersize=scaled(2 * _RADIUS), **ring),
        Line2D([], [], label="other node", **dot),
    ]
    key(figure, kinds, 3, handlelength=3)
    return figure


@styled
def node_and_edge_curves(table: pd.DataFrame, title: str) -> Figure:
    figure, axes = panels(1, 2, title, height=4.1)
    for ax, symbol, index in zip(axes, "ab", ("i", "{ij}")):
        curves = table[table.quantity == symbol].groupby(["kind", "name"], sort=False)
        for i, ((kind, name), rows) in enumerate(curves):
            look = line(i) | dots(i) | ({"color": ink()} if i >= len(COLOURS) else {})
            # Curves may coincide, so each has its markers at other values of p.
            places = (np.arange(MARKED) + (i + 0.5) / curves.ngroups) / MARKED
            marked = np.unique((places * len(rows)).astype(int)).tolist()
            ax.plot(rows.p, rows.value, label=f"${symbol}_{{{name}}}$, {kind}", markevery=marked, **look)
        ax.set(xlim=(0, 1), ylim=(-0.02, 1.05), xlabel=P_LABEL, ylabel=f"{NAMES[symbol]} ${symbol}_{index}$")
        legend_below(ax)
    return figure
