"""The runs of a sweep on common axes."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.colours import ink, paper, ramp, shade, visible
from bredge.plots.legends import shared_legend
from bredge.plots.page import stroke
from bredge.plots.palette import dots, line
from bredge.plots.style import NAMES, P_LABEL, panels, styled
from bredge.plots.texts import plain, remark
from bredge.plots.titles import are_sampled
from bredge.readers.law_texts import full_name
from bredge.tables import Tables
from bredge.tables.measurements import qualifiers, stored_in

LONGEST_LABEL = 48  # characters
BESIDE = 0.2  # how far apart the markers of one value stand
WIDE_RANGE = 50  # the ratio of the last value to the first, from which its axis is logarithmic


@styled
def sweep(
    name: str, runs: Mapping[str, Tables], numbers: Iterable[float] | None = None, title: bool = True
) -> Figure:
    """A curve for each value's tables. A third panel has the means, for `numbers` or if they have errors."""
    first, measured = next(iter(runs.values())), list(map(stored_in, runs.values()))
    has_cuts = "summary" in first
    has_third = numbers is not None or any(_bars(x).notna().any() for x in measured)
    subject = _subject_of_cuts(name, first) if has_cuts else "Means over all nodes and edges"
    each, heading = ("degree law",) * 2 if name == "degrees" else (f"value of {name}", name)
    figure, axes = panels(1, 2 + has_third, f"{subject}, for each {each}" * title, height=2.8)
    labels, looks = list(_labels(name, runs)), [line(i) for i in range(len(runs))]
    if numbers is not None:  # which have an order, so colours do too
        looks = [
            x | {"color": visible(y)} for x, y in zip(looks, ramp("viridis", np.linspace(0, 0.8, len(runs))))
        ]
    elif has_third:
        labels = [f"{i}: {label}" for i, label in enumerate(labels, 1)]
    draw, needed = (_cumulative, ["density", "peaks"]) if has_cuts else (_mean_over_p, ["means"])
    for ax, symbol in zip(axes, "ab"):
        for label, look, tables in zip(labels, looks, runs.values()):
            if all("quantity" in tables.get(x, ()) for x in needed):
                draw(ax, tables, symbol, look | {"label": label})
        if not ax.lines:
            remark(ax, f"This needs the stored {' and '.join(needed)}.", 20)
    if has_third:
        bars = _means(axes[2], heading, measured, None if numbers is None else list(numbers))
        shared_legend(figure, axes[0], 6, side="left", share=0.58, title=plain(heading))
        shared_legend(figure, axes[2], 2, side="right", share=0.39, title=f"in (c){bars}")
    else:
        shared_legend(figure, axes[0], 4, title=plain(heading))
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
        text = full_name(value) if name == "degrees" else value
        text = Path(text).name if has_distinct_files else text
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


def _bars(rows: pd.DataFrame) -> pd.Series:
    """The spread of random copies, which includes their noise; or else the error."""
    return rows.spread.fillna(rows.error)


def _means(ax: Any, name: str, measured: list[pd.DataFrame], numbers: list[float] | None) -> str:
    """Each quantity has one or two curves: for two parts, or for two values of p. Returns what the bars are.

    Values that are no numbers stand at 1, 2, … and are not joined.
    """
    places = np.arange(1, len(measured) + 1) if numbers is None else np.array(numbers)
    rows = pd.concat(x.assign(place=place, which=qualifiers(x)) for place, x in zip(places, measured))
    for i, symbol in enumerate("ab"):
        curves = rows[rows.quantity == symbol].groupby("which", sort=False)
        for j, (which, curve) in enumerate(curves):
            colour = visible(shade(0.55)) if j else ink()
            marks = dots(i) | line(j) | {"color": colour, "markerfacecolor": colour if i else paper()}
            x = curve.place
            if numbers is None:
                rank = i * curves.ngroups + j  # among the markers of one value, from the left
                x, marks = x + BESIDE * (rank - curves.ngroups + 0.5), marks | {"linestyle": ""}
            label = rf"$\langle {symbol} \rangle${which}"
            ax.plot(x, curve.value, label=label, linewidth=stroke(0.7), **marks)
            if _bars(curve).notna().any():
                ax.errorbar(
                    x, curve.value, _bars(curve), fmt="none", color=colour, linewidth=stroke(0.7), zorder=3
                )
    top = 1.03 if numbers is not None else min(1.03, 1.3 * ax.dataLim.y1 + 0.01)
    ax.set(ylim=(-0.03 * top / 1.03, top), xlabel=plain(name), ylabel="mean probability")
    if numbers is None:
        ax.set(xlim=(0.5, len(places) + 0.5), xlabel=f"{plain(name)}, by its\nnumber in the legend")
        ax.locator_params("x", integer=True, min_n_ticks=1)
    elif 0 < WIDE_RANGE * places.min() <= places.max():
        ax.set(xscale="log", xlabel=f"{plain(name)} (logarithmic)")
    kinds = {
        "errors": (rows.error.notna() & rows.spread.isna()).any(),
        "spread of copies": rows.spread.notna().any(),
    }
    shown = " or ".join(kind for kind, is_shown in kinds.items() if is_shown)
    return shown and f"; bars: {shown}"
