"""Message passing against sampling, on one network."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.legends import shared_legend
from bredge.plots.palette import dots, line
from bredge.plots.style import P_LABEL, panels, styled


def draw_means(ax: Any, errors: pd.DataFrame) -> None:
    """Lines by messages and markers by sampling, from a table of `tables.trust.compare`."""
    for i, symbol in enumerate("abg"):
        rows = errors[errors.quantity == symbol]
        ax.plot(rows.p, rows.messages, label=rf"$\langle {symbol} \rangle$, message passing", **line(i))
        ax.plot(rows.p, rows.sampled, label=rf"$\langle {symbol} \rangle$, sampling", linestyle="", **dots(i))
    ax.set(xlim=(0, 1.02), ylim=(-0.02, 1.02), xlabel=P_LABEL, ylabel="mean probability")


def draw_differences(ax: Any, rows: pd.DataFrame, index: int, label: str, noise: str | None) -> None:
    ax.plot(rows.p, rows.rms, label=label, **(line(index) | dots(index)))
    ax.fill_between(rows.p, rows.noise, color=line(index)["color"], alpha=0.18, linewidth=0, label=noise)
    ax.set(xlim=(0, 1.02), xlabel=P_LABEL)


@styled
def against_sampling(errors: pd.DataFrame, title: str) -> Figure:
    figure, axes = panels(1, 2, title, height=3.3)
    draw_means(axes[0], errors)
    for i, symbol in enumerate("ab"):
        draw_differences(
            axes[1], errors[errors.quantity == symbol], i, f"in ${symbol}$", f"sampling noise in ${symbol}$"
        )
    axes[1].set(ylim=(0, 1.35 * errors[errors.quantity != "g"].rms.max() or 1), ylabel="RMS difference")
    axes[1].legend(ncols=2, loc="upper center")
    shared_legend(figure, axes[0], 3)
    return figure
