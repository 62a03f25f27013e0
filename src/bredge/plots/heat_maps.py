"""Heat maps of π(a) and π(b) over p."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bredge.plots.style import BLUE, NAMES, P_LABEL, panels, styled
from bredge.tables import Tables

_HEAT = LinearSegmentedColormap.from_list("heat", ["white", *colormaps["magma_r"](np.linspace(0, 1, 12))])


def colour_code(density: Any) -> Any:
    """The paper's mapping of a density into [0, 1]."""
    return np.sqrt(density) / (0.4 + np.sqrt(density))


def _width(weight: Any) -> Any:
    return 2.6 * np.cbrt(weight)


@styled
def heat_maps(tables: Tables, title: str) -> Figure:
    """Colour shows the continuous density. δ-peaks are lines whose width gives their weight."""
    figure, axes = panels(1, 2, title, height=3.7)
    threshold = tables["threshold"].p_c[0]
    for ax, (symbol, rows) in zip(axes, tables["density"].groupby("quantity")):
        shade = colour_code(rows.iloc[:, 2:].to_numpy(float).T)
        image = ax.imshow(
            shade,
            origin="lower",
            extent=(0, 1, 0, 1),
            vmin=0,
            vmax=1,
            cmap=_HEAT,
            aspect="auto",
            interpolation="none",
        )
        for _, curve in tables["peaks"][tables["peaks"].quantity == symbol].groupby("k"):
            points = curve[["p", "position"]].to_numpy()
            joined = np.diff(curve.p) < 1.5 / len(rows)
            segments, widths = (
                np.stack([points[:-1], points[1:]], axis=1)[joined],
                _width(curve.weight.to_numpy()[1:][joined]),
            )
            ax.add_collection(
                LineCollection(
                    list(segments), linewidths=widths, color=BLUE, capstyle="round", clip_on=False, zorder=3
                )
            )
        ax.set(xlim=(0, 1), ylim=(-0.012, 1.012), xlabel=P_LABEL, ylabel=f"{NAMES[str(symbol)]} ${symbol}$")
        if threshold < 1:
            ax.axvline(threshold, color="0.45", linewidth=0.6, linestyle=":")
            ax.set_title(f"$p_c = {threshold:.3g}$", loc="right", fontsize=9)
    ticks = np.array([0, 0.01, 0.1, 0.3, 1, 3, 10, 100])
    bar = figure.colorbar(
        image,
        ax=axes,
        pad=0.015,
        aspect=28,
        label=r"density $\pi$, coloured by $\sqrt{\pi}\,/\,(0.4+\sqrt{\pi})$",
    )
    bar.set_ticks(colour_code(ticks), labels=[f"{tick:g}" for tick in ticks])
    key = [Line2D([], [], linestyle="", label="δ-peaks of weight")]
    key += [Line2D([], [], color=BLUE, linewidth=_width(w), label=f"{w:g}") for w in (1, 0.1, 0.01, 0.001)]
    figure.legend(handles=key, loc="outside lower center", ncols=5)
    return figure
