"""How much a removal cuts from the giant component."""

import textwrap
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.colours import shade, visible
from bredge.plots.legends import shared_legend
from bredge.plots.page import stroke
from bredge.plots.palette import BLUE, dots, line
from bredge.plots.style import NAMES, P_LABEL, panels, styled
from bredge.plots.texts import aside, plain, remark
from bredge.tables import Tables

_LOSSES = {
    "edge_loss": "nodes lost with an edge",
    "node_loss": "nodes lost with a node",
    "rank": "articulation rank",
}


def _cloud(ax: Any, x: pd.Series, y: pd.Series) -> None:
    ax.scatter(x, y, s=3, linewidths=0, alpha=0.6, color=visible(BLUE))


@styled
def break_off(tables: Tables) -> Figure:
    """Above, the means over p; below, single nodes and edges at one p."""
    figure, axes = panels(2, 3, height=5.0)
    points = tables["points"]
    for ax, quantity in zip(axes, _LOSSES):
        _means(ax, tables["means"], quantity)
    if "messages" in points:
        _against_removal(axes[3], points, "edge_loss")
        _against_removal(axes[4], points, "node_loss")
        _against_probability(axes[5], points, "edge_loss", "messages")
    else:
        for ax, quantity in zip(axes[3:], _LOSSES):
            _against_probability(ax, points, quantity, "removal")
    name = textwrap.fill(str(points.network.iloc[0]), 20)
    gap = " " if len(name) < 12 else "\n"  # so that it keeps clear of the panel's letter
    for ax in axes[3:]:
        aside(ax, f"{plain(name)},{gap}$p = {points.p.iloc[0]:g}$")
    shared_legend(figure, axes[0], 4)
    return figure


def _means(ax: Any, means: pd.DataFrame, quantity: str) -> None:
    for i, (name, rows) in enumerate(means.groupby("network", sort=False)):
        theory, direct = rows[rows.method == "messages"], rows[rows.method == "removal"]
        if len(theory):
            ax.plot(theory.p, theory[quantity], label=f"{plain(name)}, messages", **line(i))
        ax.plot(direct.p, direct[quantity], label=f"{plain(name)}, direct removal", linestyle="", **dots(i))
    ax.set(xlim=(0, 1), ylim=(0, None), xlabel=P_LABEL, ylabel=f"mean {_LOSSES[quantity]}")


def _against_removal(ax: Any, points: pd.DataFrame, quantity: str) -> None:
    rows = points[points.quantity == quantity]
    ax.axline((0, 0), slope=1, color=visible(shade(0.5)), linewidth=stroke(0.6), zorder=0)
    _cloud(ax, rows.messages, rows.removal)
    ax.set(xlabel=f"{_LOSSES[quantity]}, messages", ylabel="by direct removal")


def _against_probability(ax: Any, points: pd.DataFrame, quantity: str, method: str) -> None:
    rows, symbol = points[points.quantity == quantity], "b" if quantity == "edge_loss" else "a"
    how = "by messages" if method == "messages" else "by direct removal"
    _cloud(ax, rows.probability, rows[method])
    ax.set(xlabel=f"{NAMES[symbol]} ${symbol}$", ylabel=f"{_LOSSES[quantity]},\n{how}")
    if not rows[method].any():
        remark(
            ax, "Nothing is cut off at this $p$: there is no giant component, or no cut in it. Move $p$.", 28
        )
