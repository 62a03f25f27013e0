"""The sizes of the pieces that break off."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

from bredge.plots.style import dots, line, panels, styled
from bredge.tables import Tables

_CUTS = {"bredge": "by a bredge", "articulation": "by a node"}
_SIZE = "nodes cut off, $s$"
FAINTEST = 1e-6


@styled
def sizes(tables: Tables, name: str) -> Figure:
    figure, axes = panels(2, 2, height=5.6)
    _erdos_renyi(axes[0], tables["erdos_renyi"])
    _tails(axes[1], tables["tails"])
    real = tables["real"]
    for ax, (column, label) in zip(axes[2:], _CUTS.items()):
        exact, copy, own = (real[real.method == x] for x in ("ensemble", "randomised", "real"))
        ax.loglog(exact["size"], exact[column], color="black", linewidth=0.9, label="ensemble of its degrees")
        ax.loglog(copy["size"], _seen(copy[column]), linestyle="", label="a randomised copy", **dots(1))
        ax.loglog(own["size"], _seen(own[column]), linestyle="", label="the network", **dots(0))
        ax.set(ylim=(FAINTEST, 1.5), xlabel=_SIZE, ylabel=f"$P(s)$, cut off {label}")
        ax.set_title(f"{name}, p = {real.p.iloc[0]:g}", loc="right", fontsize=9, parse_math=False)
    axes[2].legend(loc="upper right")
    return figure


def _seen(chances: pd.Series) -> pd.Series:
    return chances.where(chances > 0)


def _erdos_renyi(ax: Any, table: pd.DataFrame) -> None:
    exact, sampled = table[table.method == "ensemble"], table[table.method == "sampled"]
    for i, (column, label) in enumerate(_CUTS.items()):
        ax.semilogy(exact["size"], exact[column], label=label, **line(i))
        ax.semilogy(sampled["size"], _seen(sampled[column]), linestyle="", **dots(i))
    ax.set(xlim=(0, None), ylim=(FAINTEST, 1.5), xlabel=_SIZE, ylabel="$P(s)$")
    ax.set_title(f"ER, $c = {table.c.iloc[0]:g}$, $p = {table.p.iloc[0]:g}$", loc="right", fontsize=9)
    ax.legend(title="lines: exact; markers: sampled", loc="upper right")


def _tails(ax: Any, table: pd.DataFrame) -> None:
    groups = table.groupby("excess", sort=False)
    for colour, (excess, rows) in zip(colormaps["viridis"](np.linspace(0.85, 0, len(groups))), groups):
        ax.loglog(rows["size"], _seen(rows.bredge), color=colour, label=f"{1 + excess:g}")
    s = np.array([10, table["size"].max()])
    ax.loglog(s, 1.5 * s**-1.5, color="black", linestyle=":", label=r"$\propto s^{-3/2}$")
    ax.set(ylim=(FAINTEST, 1.5), xlabel=_SIZE, ylabel="$P(s)$, cut off by a bredge")
    ax.set_title("ER, towards the threshold", loc="right", fontsize=9)
    ax.legend(title="$p / p_c$", loc="lower left")
