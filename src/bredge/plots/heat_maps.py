"""Heat maps of π(a) and π(b) over p."""

from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.colors import Colormap, LinearSegmentedColormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bredge.plots.colours import paper, ramp, shade, visible
from bredge.plots.legends import key, legend_below
from bredge.plots.page import active_sheet, mark, stroke
from bredge.plots.palette import BLUE, dots
from bredge.plots.reasons import why_no_continuum
from bredge.plots.style import NAMES, P_LABEL, panels, styled
from bredge.plots.texts import aside, remark
from bredge.plots.titles import with_method
from bredge.tables import Tables
from bredge.tables.histograms import FAINTEST


def _heat() -> Colormap:
    return LinearSegmentedColormap.from_list("heat", [paper(), *ramp("magma_r", np.linspace(0, 1, 12))])


def _paper_to_ink() -> Colormap:
    """In the steps of matplotlib's Greys."""
    return ListedColormap([shade(level) for level in colormaps["Greys"](np.arange(256))[:, 0]])


def colour_code(density: Any) -> Any:
    """The paper's mapping of a density into [0, 1]."""
    return np.sqrt(density) / (0.4 + np.sqrt(density))


def _width(weight: Any) -> Any:
    return stroke(2.6) * np.cbrt(weight)


def _shade(ax: Any, rows: pd.DataFrame, colours: Any, darkest: float = 1) -> Any:
    """One cell for each stored value. Blending the columns would paint density where none was computed."""
    levels = colour_code(rows.iloc[:, 2:].to_numpy(float)).T
    return ax.imshow(
        levels,
        cmap=colours,
        vmin=0,
        vmax=darkest,
        origin="lower",
        extent=(0, 1, 0, 1),
        aspect="auto",
        interpolation="none",
    )


def _colour_bar(figure: Figure, axes: Any, image: Any) -> None:
    ticks = np.array([0, 0.01, 0.1, 0.3, 1, 3, 10, 100])
    label = r"density $\pi$, coloured by $\sqrt{\pi}\,/\,(0.4+\sqrt{\pi})$"
    bar = figure.colorbar(
        image, ax=axes, pad=0.015, aspect=28, label=label, boundaries=np.linspace(0, 1, 201)
    )
    bar.set_ticks(colour_code(ticks), labels=[f"{tick:g}" for tick in ticks])


@styled
def with_curves(tables: Tables, curves: pd.DataFrame, title: str) -> Figure:
    """The continuous density in grey, towards p = 1. Open markers lie on the curves of Eqs. 13 and 22.

    A curve is left out if hardly any node or edge has its neighbourhood.
    """
    figure, axes = panels(1, 2, with_method(title, tables), height=4.3)
    keys = {"a": "Eq. 13, for a node whose neighbours are", "b": "Eq. 22, for an edge between"}
    absent = _absent_neighbourhoods(tables)
    for ax, (symbol, rows) in zip(axes, tables["density"].groupby("quantity")):
        image = _shade(ax, rows, _paper_to_ink(), darkest=1.15)
        density = rows.iloc[:, 2:].to_numpy(float)
        for i, (name, curve) in enumerate(curves[curves.quantity == symbol].groupby("name", sort=False)):
            if density.any() and (symbol, name) not in absent:
                p = np.arange(0.97 - 0.012 * i, max(0.5, rows.p[density.any(axis=1)].min()), -0.06)
                style = dots(i) | {"markerfacecolor": "none", "markersize": mark(6), "linestyle": ""}
                ax.plot(p, np.interp(p, curve.p, curve.value), label=name, **style)
        if not ax.lines:
            things = "nodes" if symbol == "a" else "edges"
            no_curve = f"Hardly any {things} here have the surroundings for which we draw these curves."
            remark(ax, no_curve if density.any() else why_no_continuum(tables, rows.p.max()))
        ax.set(xlim=(0.5, 1), ylim=(0, 1), xlabel=P_LABEL, ylabel=f"{NAMES[str(symbol)]} ${symbol}$")
        legend_below(ax, f"{keys[str(symbol)]}\n(degrees count edges within the 2-core)")
    if tables["density"].iloc[:, 2:].any(axis=None):
        _colour_bar(figure, axes, image)
    return figure


def _absent_neighbourhoods(tables: Tables) -> set[tuple[str, str]]:
    if "neighbourhoods" not in tables:
        return set()
    rare = tables["neighbourhoods"][tables["neighbourhoods"].share < FAINTEST]
    return set(zip(rare.quantity, rare["name"]))


@styled
def heat_maps(tables: Tables, title: str) -> Figure:
    """π(a) and π(b) over p. Colour shows the density, and δ-peaks are lines whose width gives their weight.

    Parameters
    ----------
    tables : dict of pandas.DataFrame
        Those of Fig. 3, 4 or 9, from `read_tables`.
    title : str
        The method is added to it. If it is empty, there is none.

    Returns
    -------
    matplotlib.figure.Figure
    """
    figure, axes = panels(1, 2, with_method(title, tables), height=3.7)
    threshold, peaks = tables["threshold"].p_c[0], tables["peaks"]
    for ax, (symbol, rows) in zip(axes, tables["density"].groupby("quantity")):
        image = _shade(ax, rows, _heat())
        _peak_lines(ax, peaks[peaks.quantity == symbol], 1 / len(rows))
        ax.set(xlim=(0, 1), ylim=(-0.012, 1.012), xlabel=P_LABEL, ylabel=f"{NAMES[str(symbol)]} ${symbol}$")
        if threshold < 1:
            ax.axvline(threshold, color=visible(shade(0.45)), linewidth=stroke(0.6), linestyle=":")
            aside(ax, f"$p_c = {threshold:.3g}$")
    if tables["density"].iloc[:, 2:].any(axis=None):
        _colour_bar(figure, axes, image)
    else:
        remark(axes[1], why_no_continuum(tables, tables["density"].p.max()))
    _key_to_the_peaks(figure)
    return figure


def _key_to_the_peaks(figure: Figure) -> None:
    """In one line; but under a style sheet that line may have to wrap, so its words become a title."""
    lines = [
        Line2D([], [], color=visible(BLUE), linewidth=_width(w), label=f"{w:g}")
        for w in (1, 0.1, 0.01, 0.001)
    ]
    words = "δ-peaks of weight"
    if active_sheet():
        key(figure, lines, 4, handlelength=1.4, title=words)
    else:
        key(figure, [Line2D([], [], linestyle="", label=words), *lines], 5, handlelength=1.4)


def _peak_lines(ax: Any, peaks: pd.DataFrame, spacing: float) -> None:
    """A line for each degree, in pieces that each have one weight. The tables hold all that can be seen."""
    segments, widths = [], []
    for _, curve in peaks.groupby("k"):
        points = curve[["p", "position"]].to_numpy()
        is_joined = np.diff(curve.p) < 1.5 * spacing
        weights = np.where(is_joined, curve.weight.to_numpy()[1:], 0)  # of the step up to each further point
        first = 0
        for weight, steps in groupby(weights):
            last = first + len(list(steps))
            if weight:
                segments.append(points[first : last + 1])
                widths.append(_width(weight))
            first = last
    lines = LineCollection(segments, linewidths=widths, color=visible(BLUE), capstyle="round", zorder=3)
    ax.add_collection(lines)
