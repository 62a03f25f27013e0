"""The sizes of the pieces that break off."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.colours import ink, ramp, visible
from bredge.plots.legends import shared_legend
from bredge.plots.page import stroke
from bredge.plots.palette import dots, line
from bredge.plots.style import panels, styled
from bredge.plots.texts import aside, plain, remark
from bredge.tables import Tables

_CUTS = {"bredge": "by a bredge", "articulation": "by a node"}
_SIZE = "nodes cut off, $s$"
FAINTEST = 1e-6


@styled
def sizes(tables: Tables, name: str) -> Figure:
    """The lower panels are of a real network, unless that was left out."""
    rows = 2 if "real" in tables else 1
    figure, axes = panels(rows, 2, height=2.95 * rows)
    _erdos_renyi(axes[0], tables["erdos_renyi"])
    _tails(axes[1], tables["tails"])
    if "real" not in tables:
        return figure
    real = tables["real"]
    for ax, (column, label) in zip(axes[2:], _CUTS.items()):
        exact, copy, own = (real[real.method == x] for x in ("ensemble", "randomised", "real"))
        ax.set(xscale="log", yscale="log", xlim=(0.85, 1.15 * real["size"].max()), ylim=(FAINTEST, 1.5))
        ax.set(xlabel=_SIZE, ylabel=f"$P(s)$, cut off {label}")
        _draw(ax, exact, column, color=ink(), linewidth=stroke(0.9), label="ensemble of its degrees, exact")
        _draw(ax, copy, column, linestyle="", label="a randomised copy, sampled", **dots(1))
        _draw(ax, own, column, linestyle="", label="the network, sampled", **dots(0))
        if exact[column].isna().all():
            _no_pieces(ax, real.p.iloc[0], tables["threshold"].p_c[0] if "threshold" in tables else 0)
        aside(ax, f"{plain(name)}, $p = {real.p.iloc[0]:g}$")
    shared_legend(figure, axes[2:])
    return figure


def _draw(ax: Any, rows: pd.DataFrame, column: str, **style: Any) -> None:
    if (seen := rows[column] > 0).any():
        ax.plot(rows["size"], rows[column].where(seen), **style)


def _no_pieces(ax: Any, p: float, threshold: float) -> None:
    if p > threshold:
        remark(ax, "Nothing hangs on the ensemble's giant component by one edge. Lower $p$.")
    else:
        advice = f"Raise $p$ above $p_c = {threshold:.3g}$." if threshold < 1 else "Raise the degrees."
        remark(ax, f"The ensemble has no giant component to cut pieces from. {advice}")


def _erdos_renyi(ax: Any, table: pd.DataFrame) -> None:
    exact, sampled = table[table.method == "ensemble"], table[table.method == "sampled"]
    has_exact = exact.bredge.notna().any()
    for i, (column, label) in enumerate(_CUTS.items()):
        _draw(ax, exact, column, label=label, **line(i))
        _draw(ax, sampled, column, linestyle="", label=None if has_exact else label, **dots(i))
    ax.set(
        yscale="log", xlim=(0, table["size"].max() + 1), ylim=(FAINTEST, 1.5), xlabel=_SIZE, ylabel="$P(s)$"
    )
    aside(ax, f"ER, $c = {table.c.iloc[0]:g}$, $p = {table.p.iloc[0]:g}$")
    if not has_exact:
        _no_pieces(ax, table.p.iloc[0], 1 / table.c.iloc[0])
    if ax.lines:
        ax.legend(title="lines: exact; markers: sampled" if has_exact else "sampled, from the largest piece")


def _tails(ax: Any, table: pd.DataFrame) -> None:
    if table.empty:
        ax.set_axis_off()
        remark(
            ax, "No $p$ lies 1% or more above the threshold $1/c$, so there is no approach to it. Raise $c$."
        )
        return
    groups = table.groupby("excess", sort=False)
    for colour, (excess, rows) in zip(ramp("viridis", np.linspace(0.85, 0, len(groups))), groups):
        _draw(ax, rows, "bredge", color=visible(colour), label=f"{1 + excess:g}")
    s = np.array([10, table["size"].max()])
    ax.loglog(s, 1.5 * s**-1.5, color=ink(), linestyle=":", label=r"$\propto s^{-3/2}$")
    ax.set(ylim=(FAINTEST, 1.5), xlabel=_SIZE, ylabel="$P(s)$, cut off by a bredge")
    aside(ax, "ER, towards the threshold")
    ax.legend(title="$p / p_c$", loc="lower left", labelspacing=0.1)
