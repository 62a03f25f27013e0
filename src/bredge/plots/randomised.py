"""Fig. 10: a network beside its randomised versions."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.cuts import draw_pair
from bredge.plots.legends import shared_legend
from bredge.plots.palette import line
from bredge.plots.style import NAMES, P_LABEL, panels, styled
from bredge.plots.texts import aside
from bredge.plots.titles import with_method
from bredge.tables import Tables


@styled
def randomised(tables: Tables, name: str) -> Figure:
    """Means over p, of a network and all its randomised copies; and distributions at one p, of the first."""
    title = with_method(f"{name} and randomised copies with the same degrees", tables)
    figure, axes = panels(2, 2, title, height=6.6)
    grid = axes[0].get_gridspec()
    grid.set_height_ratios(np.repeat((1, 1.4), grid.nrows // 2))  # for the strips of δ-peaks
    for ax, symbol in zip(axes, "ab"):
        _means(ax, tables["means"], symbol)
    for ax in axes[2:]:
        aside(ax, f"original and first copy, $p = {tables['summary'].p[0]:g}$")
    draw_pair(axes[2:], tables)
    shared_legend(figure, axes[0])
    return figure


def _means(ax: Any, means: pd.DataFrame, symbol: str) -> None:
    curves = means.pivot_table(index="p", columns="copy", values=symbol)
    original, copies = curves[0], curves.drop(columns=0)
    mean, spread = copies.mean(axis=1), copies.std(axis=1)
    ax.plot(original, label="original", **line(0))
    ax.plot(mean, label=f"randomised; in (a) and (b), mean of {copies.shape[1]} copies", **line(1))
    band = {"color": line(1)["color"], "alpha": 0.3, "linewidth": 0}
    ax.fill_between(mean.index, mean - spread, mean + spread, label="± their standard deviation", **band)
    ax.set(xlim=(0, 1), ylim=(-0.03 * ax.get_ylim()[1], None), xlabel=P_LABEL)
    ax.set_ylabel(rf"mean {NAMES[symbol]} $\langle {symbol} \rangle$")
