"""Fig. 10: a network beside its randomised version."""

import numpy as np
from matplotlib.figure import Figure

from bredge.plots.cuts import draw_pair
from bredge.plots.page import active_sheet
from bredge.plots.style import NAMES, P_LABEL, line, panels, shared_legend, styled, with_method
from bredge.tables import Tables


@styled
def randomised(tables: Tables, name: str) -> Figure:
    """Means over p, and distributions at one p, of a network and its first randomised copy."""
    figure, axes = panels(
        2, 2, with_method(f"{name} and a randomised version with the same degrees", tables), height=6.6
    )
    grid = axes[0].get_gridspec()
    grid.set_height_ratios(np.repeat((1, 1.4), grid.nrows // 2))  # for the strips of δ-peaks
    for ax, symbol in zip(axes, "ab"):
        for copy in 0, 1:
            rows = tables["means"][tables["means"]["copy"] == copy]
            ax.plot(rows.p, rows[symbol], **line(copy))
        ax.set(xlim=(0, 1), ylim=(0, None), xlabel=P_LABEL)
        ax.set_ylabel(rf"mean {NAMES[symbol]} $\langle {symbol} \rangle$")
    draw_pair(axes[2:], tables)
    for ax in axes[2:]:
        ax.text(
            0.97,
            0.82 if active_sheet() else 0.9,
            f"$p = {tables['summary'].p[0]:g}$",
            ha="right",
            transform=ax.transAxes,
        )
    shared_legend(figure, axes[2:])
    return figure
