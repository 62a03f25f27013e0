"""Fig. 10: a network beside its randomised versions."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from bredge._checks import choice
from bredge.plots.cuts import draw_pair
from bredge.plots.legends import key
from bredge.plots.palette import line
from bredge.plots.style import NAMES, P_LABEL, panels, styled
from bredge.plots.texts import aside
from bredge.plots.titles import with_method
from bredge.tables import Tables

SYMBOL_OF = dict(zip("abcd", "abab"))  # by panel
THINNEST = 0.01  # of a panel's height: a band that reaches less far hides behind its curve


@styled
def randomised(tables: Tables, name: str, only: str | None = None) -> Figure:
    """Fig. 10: a network beside the mean of its randomised copies.

    Parameters
    ----------
    tables : dict of pandas.DataFrame
        Those of Fig. 10, from `read_tables`.
    name : str
        Of the network, for the title. If it is empty, there is none.
    only : {"a", "b", "c", "d"}, optional
        Draw this panel alone: mean a or mean b over p, or the distribution of a or of b.

    Returns
    -------
    matplotlib.figure.Figure
    """
    title = with_method(name and f"{name} and randomised copies with the same degrees", tables)
    if only is None:
        figure, axes = panels(2, 2, title, height=6.6)
        grid = axes[0].get_gridspec()
        grid.set_height_ratios(np.repeat((1, 1.4), grid.nrows // 2))  # for the strips of δ-peaks
    else:
        choice("only", only, tuple(SYMBOL_OF))
        figure, axes = panels(1, 1, title, height=3.2 if only in "ab" else 3.9, width=4.5)
    panel = dict(zip(only or SYMBOL_OF, axes))
    bands = [_means(ax, tables["means"], SYMBOL_OF[x]) for x, ax in panel.items() if x in "ab"]
    if cuts := {SYMBOL_OF[x]: ax for x, ax in panel.items() if x in "cd"}:
        bands += _distributions(cuts, tables)

    handles: list[Any] = [
        Line2D([], [], label="original", **line(0)),
        Line2D([], [], label=_name_of_the_copies(tables), **line(1)),
    ]
    if any(bands):
        handles.append(Patch(label="± their standard deviation", **_band_style()))
    key(figure, handles, len(handles))
    return figure


def _name_of_the_copies(tables: Tables) -> str:
    mean = f"mean of {tables['means']['copy'].max()} copies"
    has_one_distribution = "spread" not in tables["density"]  # as stored results may
    return f"randomised: {mean}" + ", but the distributions of the first" * has_one_distribution


def _means(ax: Any, means: pd.DataFrame, symbol: str) -> bool:
    """Returns whether the band can be seen."""
    curves = means.pivot_table(index="p", columns="copy", values=symbol)
    original, copies = curves[0], curves.drop(columns=0)
    mean, spread = copies.mean(axis=1), copies.std(axis=1)
    ax.plot(original, **line(0))
    ax.plot(mean, **line(1))
    ax.fill_between(mean.index, mean - spread, mean + spread, **_band_style())
    ax.set(xlim=(0, 1), ylim=(-0.03 * ax.get_ylim()[1], None), xlabel=P_LABEL)
    ax.set_ylabel(rf"mean {NAMES[symbol]} $\langle {symbol} \rangle$")
    return _can_be_seen(ax, mean, spread)


def _distributions(axes: dict[str, Any], tables: Tables) -> list[bool]:
    """Returns whether each band can be seen."""
    density, peaks = (tables[x][tables[x].quantity.isin(axes)] for x in ("density", "peaks"))
    for ax in axes.values():
        aside(ax, f"$p = {tables['summary'].p[0]:g}$")
    draw_pair(list(axes.values()), tables | {"density": density, "peaks": peaks})
    are_seen = []
    for symbol, ax in axes.items() if "spread" in density else ():
        rows = density[(density.quantity == symbol) & (density.part == "randomised")]
        steps = "mid" if any(x.get_drawstyle() == "steps-mid" for x in ax.lines) else None
        low, high = (rows.density - rows.spread).clip(lower=0), rows.density + rows.spread
        ax.fill_between(rows.x, low, high, step=steps, **_band_style())
        are_seen.append(_can_be_seen(ax, rows.density, rows.spread))
    return are_seen


def _band_style() -> dict[str, Any]:
    return {"color": line(1)["color"], "alpha": 0.3, "linewidth": 0}


def _can_be_seen(ax: Any, mean: pd.Series, spread: pd.Series) -> bool:
    height = ax.yaxis.get_transform().transform  # which may be logarithmic
    reach = height((mean + spread).to_numpy()) - height(mean.to_numpy())
    return bool(np.nanmax(reach) > THINNEST * np.ptp(height(np.array(ax.get_ylim()))))
