"""The runs of a sweep on common axes."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

from bredge.plots.style import (
    NAMES,
    P_LABEL,
    are_sampled,
    dots,
    line,
    panels,
    plain,
    remark,
    shared_legend,
    styled,
)
from bredge.tables import Tables
from bredge.tables.measurements import qualifiers, stored_in

LONGEST_LABEL = 36  # characters
WIDE_RANGE = 50  # the ratio of the last value to the first, from which its axis is logarithmic


@styled
def sweep(name: str, runs: Mapping[str, Tables], numbers: Iterable[float] | None = None) -> Figure:
    """A curve for each value's tables; and, if the values are `numbers`, the means against them."""
    first = next(iter(runs.values()))
    has_cuts = "summary" in first
    subject = _subject_of_cuts(name, first) if has_cuts else "Means over all nodes and edges"
    figure, axes = panels(1, 2 if numbers is None else 3, f"{subject}, for each value of {name}", height=2.8)
    shades = colormaps["viridis"](np.linspace(0, 0.8, len(runs)))  # numbers have an order, so colours do too
    draw, needed = (_cumulative, ["density", "peaks"]) if has_cuts else (_mean_over_p, ["means"])
    for ax, symbol in zip(axes, "ab"):
        for i, (label, tables) in enumerate(zip(_labels(name, runs), runs.values())):
            if all("quantity" in tables.get(x, ()) for x in needed):
                draw(
                    ax,
                    tables,
                    symbol,
                    line(i) | {"label": label} | ({} if numbers is None else {"color": shades[i]}),
                )
        if not ax.lines:
            remark(ax, f"This needs the stored {' and '.join(needed)}.", 20)
    if numbers is None:
        shared_legend(figure, axes[0], 4, title=plain(name))
    else:
        _against_the_parameter(axes[2], name, dict(zip(numbers, map(stored_in, runs.values()))))
        shared_legend(figure, axes[0], 6, side="left", share=0.62, title=plain(name))
        shared_legend(figure, axes[2], 2, side="right", share=0.35, title="in (c)")
    legends = max((x.get_window_extent().height for x in figure.legends), default=0)
    figure.set_figheight(figure.get_figheight() + legends / figure.dpi)
    return figure


def _subject_of_cuts(name: str, tables: Tables) -> str:
    part, p = tables["summary"].part[0], tables["summary"].p[0]
    which, where = "" if part == "all" else f" ({part})", "" if name == "p" else f" at p = {p:g}"
    return f"Cumulative distributions{which}{where}"


def _labels(name: str, runs: Mapping[str, Tables]) -> Iterator[str]:
    """A file goes without its folder, if that is not what tells it from the others."""
    has_distinct_files = len({Path(value).name for value in runs}) == len(runs)
    for value, tables in runs.items():
        text = Path(value).name if has_distinct_files else value
        text = text if len(text) <= LONGEST_LABEL else f"…{text[-LONGEST_LABEL:]}"
        label = plain(text) or ("Gnutella" if name == "network" else "the default")
        highest_p = tables["summary"].p[0] if "summary" in tables else 1
        if are_sampled(tables):
            label += " (sampled)"
        elif "threshold" in tables and highest_p <= tables["threshold"].p_c[0]:
            label += r" ($p \leq p_c$)"
        yield label


def cumulative(tables: Tables, symbol: str) -> tuple[np.ndarray, np.ndarray]:
    """Of the first part of a cut. Each δ-peak has two points, below and above its step."""
    rows = f"quantity == '{symbol}' and part == {tables['summary'].part[0]!r}"
    density, peaks = tables["density"].query(rows).density, tables["peaks"].query(rows)
    edges = np.linspace(0, 1, len(density) + 1)
    x = np.concatenate([peaks.position, peaks.position, edges]).astype(float)
    steps = np.concatenate([np.zeros(len(peaks)), peaks.weight, np.zeros(len(edges))]).astype(float)
    order = np.argsort(x, kind="stable")
    continuous = np.interp(x[order], edges, np.append(0, np.cumsum(density)) / len(density))
    return x[order], continuous + np.cumsum(steps[order])


def _cumulative(ax: Any, tables: Tables, symbol: str, look: dict[str, Any]) -> None:
    ax.plot(*cumulative(tables, symbol), **look)
    share = f"share of {'nodes' if symbol == 'a' else 'edges'} up to ${symbol}$"
    ax.set(xlim=(-0.03, 1.03), ylim=(-0.03, 1.03), xlabel=f"{NAMES[symbol]} ${symbol}$", ylabel=share)


def _mean_over_p(ax: Any, tables: Tables, symbol: str, look: dict[str, Any]) -> None:
    rows = tables["means"][tables["means"].quantity == symbol]
    ax.plot(rows.p, rows["mean"], **look)
    ax.set(xlim=(0, 1), xlabel=P_LABEL, ylabel=rf"mean $\langle {symbol} \rangle$")


def _against_the_parameter(ax: Any, name: str, measured: dict[float, pd.DataFrame]) -> None:
    """Each quantity has one or two curves: for two parts, or for two values of p."""
    rows = pd.concat(x.assign(number=number, which=qualifiers(x)) for number, x in measured.items())
    for i, symbol in enumerate("ab"):
        for j, (which, curve) in enumerate(rows[rows.quantity == symbol].groupby("which", sort=False)):
            shade = "0.55" if j else "black"
            marks = dots(i) | line(j) | {"color": shade, "markerfacecolor": shade if i else "white"}
            ax.plot(
                curve.number, curve.value, label=rf"$\langle {symbol} \rangle${which}", linewidth=0.7, **marks
            )
    if 0 < WIDE_RANGE * min(measured) <= max(measured):
        ax.set_xscale("log")
    ax.set(ylim=(-0.03, 1.03), xlabel=plain(name), ylabel="mean probability")
