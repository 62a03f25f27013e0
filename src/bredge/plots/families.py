"""Fig. 5: the families of curves."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.colours import ink, is_dark
from bredge.plots.legends import legend_below
from bredge.plots.page import stroke
from bredge.plots.palette import line
from bredge.plots.style import NAMES, P_LABEL, panels, styled
from bredge.plots.texts import aside


@styled
def families(table: pd.DataFrame, rooted: pd.DataFrame | None = None) -> Figure:
    """The paper's two panels, and a third for the `rooted` members of Eq. 13 if they are given."""
    figure, axes = panels(1, 2 if rooted is None else 3, height=3.8)
    finite = table[table.equation == 12]
    for _, rows in finite.groupby("k"):
        axes[0].plot(rows.p, rows.value, color=ink(), linewidth=stroke(0.7))
    aside(axes[0], f"{'black' if is_dark(ink()) else 'white'}: Eq. 12, $k$ = 2 to {finite.k.max():g}")
    _family(axes[0], "a", table[table.equation == 13], "k", "Eq. 13: (degree, neighbours' degree)")
    _family(axes[1], "b", table[table.equation == 22], "k", "Eq. 22: the degrees of the ends")
    if rooted is not None:
        _family(axes[2], "a", rooted, "trees", "Eq. 13: (trees, neighbours' degree)")
    return figure


def _family(ax: Any, symbol: str, table: pd.DataFrame, first: str, title: str) -> None:
    for i, (key, rows) in enumerate(table.groupby([first, "k_other"])):
        ax.plot(
            rows.p,
            rows.value,
            label="({:g}, {:g})".format(*key).replace("inf", "∞"),
            **line(i, beside_ink=True),
        )
    ax.set(xlim=(0, 1), ylim=(0, 1.01), xlabel=P_LABEL, ylabel=f"{NAMES[symbol]} ${symbol}$")
    legend_below(ax, title)
