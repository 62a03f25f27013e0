"""Cuts through the heat maps at one p, and comparisons of two distributions."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.transforms import AffineDeltaTransform, ScaledTranslation, Transform, offset_copy

from bredge.plots.colours import FOR_TEXT, ink, shade, visible
from bredge.plots.legends import shared_legend
from bredge.plots.page import active_sheet, mark, panel_width, scaled, stroke
from bredge.plots.palette import line
from bredge.plots.reasons import why_no_continuum
from bredge.plots.style import NAMES, panels, styled
from bredge.plots.texts import aside, faint, remark
from bredge.tables import Tables
from bredge.tables.histograms import FAINTEST

NARROW = 0.4  # a distribution that spans less than this gets an axis of its own
LABEL = 0.13  # the least share of the axis that the figures of a weight get
OVERLAP = 0.02  # of the axis: the markers of two δ-peaks that are nearer than this overlap
RESOLVED = 20  # bins; fewer do not show a shape
WORTH_A_STRIP = 1e-3  # lighter δ-peaks alone would leave a strip as good as empty


def _cuts(axes: Any, tables: Tables, styles: Mapping[str, dict[str, Any]], with_peaks: list[str]) -> None:
    """The densities of a and b. δ-peaks have no height, so a strip above gives their weights."""
    peaks = tables["peaks"][tables["peaks"].part.isin(with_peaks)]
    for ax, (symbol, density) in zip(axes, tables["density"].groupby("quantity", sort=False)):
        own_peaks = peaks[peaks.quantity == symbol]
        ax.set(xlabel=f"{NAMES[str(symbol)]} ${symbol}$", ylabel=rf"density $\pi({symbol})$")
        _density(ax, tables, density, styles, own_peaks[own_peaks.weight >= WORTH_A_STRIP].position)
        if (peaks.weight >= WORTH_A_STRIP).any():
            heights = 0.8 + 0.25 * len(with_peaks), 2.8
            above, below = ax.get_subplotspec().subgridspec(2, 1, height_ratios=heights, hspace=0)
            ax.set_subplotspec(below)
            strip = ax.figure.add_subplot(above, sharex=ax)
            strip.set_title(ax.get_title("left"), loc="left", fontweight="bold")
            ax.set_title("", loc="left")
            if note := ax.get_title("right"):
                aside(strip, note)
                aside(ax, "")
            _peak_strip(strip, own_peaks, {x: styles[x] for x in with_peaks})
            ax.figure.align_ylabels([strip, ax])


def _density(
    ax: Any, tables: Tables, density: pd.DataFrame, styles: Mapping[str, dict[str, Any]], peaks: pd.Series
) -> None:
    """Only the parts that have weight are drawn, and the axis closes in on a narrow distribution."""
    highest = density.groupby("x").density.max()
    p, bin_width = tables["summary"].p[0], 1 / len(highest)
    if not highest.any():
        ax.set(xlim=(-0.03, 1.03), yticks=[])
        remark(ax, why_no_continuum(tables, p))
        return
    share = highest.cumsum() / highest.sum()
    low, high = (share > 1e-4).idxmax(), (share > 1 - 1e-4).idxmax()
    if high - low < NARROW / 2:  # a thin tail would squeeze the rest
        high = (share > 0.995).idxmax()
    filled = round((high - low) / bin_width) + 1
    low, high = np.min([low, *peaks]) - 3 * bin_width, np.max([high, *peaks]) + 3 * bin_width
    low, high = (max(low, 0), min(high, 1)) if high - low < NARROW else (0, 1)
    for part, style in styles.items():
        rows = density[density.part == part]
        if rows.density.mean() >= FAINTEST:
            label = part.replace("k ", "$k$ ").replace("-c ", "-$c$ ")
            steps = "steps-mid" if high - low < 40 * bin_width else "default"
            ax.plot(rows.x, rows.density, label=label, drawstyle=steps, **style)
    top, usual = 1.08 * highest.max(), highest.loc[low:high].quantile(0.98)
    if top > 5 * max(usual, 1):  # a narrow spike would flatten everything else
        linear_up_to = 1 if usual > 1 else 0.01
        ax.set_yscale("symlog", linthresh=linear_up_to)
        ax.set_ylabel(f"{ax.get_ylabel()},\nlogarithmic above {linear_up_to:g}")
        top *= 3
    ax.set(xlim=(low - 0.03 * (high - low), high + 0.03 * (high - low)), ylim=(0, top))
    ax.set_yticks([y for y in ax.get_yticks() if 0 <= y < 0.95 * top])  # clear of the strip
    if filled < min(RESOLVED, len(highest) / 2):
        remark(ax, _unresolved(tables, filled, is_near_zero=low < 0.5))


def _unresolved(tables: Tables, filled: int, is_near_zero: bool) -> str:
    if filled > 2:
        return f"Only {filled} bins hold the density. Raise the number of bins to see its shape."
    towards = f" towards $p_c = {tables['threshold'].p_c[0]:.3g}$" if "threshold" in tables else ""
    advice = f"Lower $p${towards}" if is_near_zero or tables["summary"].p[0] > 0.9 else "Raise $p$"
    return f"The density is too narrow for these bins to resolve. {advice}."


def _peak_strip(ax: Any, peaks: pd.DataFrame, styles: Mapping[str, dict[str, Any]]) -> None:
    is_tight = active_sheet() and len(styles) > 1
    ax.set(yscale="log", yticks=[1e-4, 1] if is_tight else [1e-4, 1e-2, 1], ylabel="δ weight")
    ax.tick_params(labelbottom=False)
    ax.set_ylim(0.6 * FAINTEST, 3 * 40 ** len(styles))
    ax.minorticks_off()
    left, right = ax.get_xlim()
    lightest = FAINTEST if peaks.empty else WORTH_A_STRIP  # for which the axis makes room
    peaks = peaks[peaks.position.between(left, right)]
    if peaks.empty:
        ax.text(0.5, 0.4, f"none above {lightest:g}", ha="center", color=faint(0.4), transform=ax.transAxes)
    for order, (part, rows) in enumerate(peaks.groupby("part", sort=False)):
        colour, dashes = styles[str(part)]["color"], styles[str(part)]["linestyle"]
        ax.vlines(rows.position, 1e-9, rows.weight, color=colour, linewidth=stroke(0.9), linestyle=dashes)
        fill = "none" if order else "full"
        size = {"markersize": mark(4.5), "markeredgewidth": mark(1)}
        ax.plot(rows.position, rows.weight, "^", color=colour, fillstyle=fill, **size)
    _label_peaks(ax, peaks, styles)


def _label_peaks(ax: Any, peaks: pd.DataFrame, styles: Mapping[str, dict[str, Any]]) -> None:
    """Along the top, weights in figures with one row for each part. A line leads to a peak that is aside."""
    left, right = ax.get_xlim()
    peaks = _with_overlapping_joined(peaks, OVERLAP * (right - left))
    weights = peaks.pivot_table(index="position", columns="part", values="weight", fill_value=0)
    room = max(LABEL, 1.1 * _share_of_the_axis(ax, "0.00010", 7))
    wanted = {x: np.clip((x - left) / (right - left), room / 2, 1 - room / 2) for x in weights.index}
    places: dict[float, float] = {}
    for position in weights.max(axis=1).sort_values(ascending=False).index:
        if all(abs(wanted[position] - x) > room for x in places.values()):
            places[position] = wanted[position]
    if weights.shape[1] > 1:  # the peak in which the parts differ most is the one that a reader looks for
        differs_most = (weights.max(axis=1) - weights.min(axis=1)).idxmax()
        places = _spread(places | {differs_most: wanted[differs_most]}, room)
    for position, x in places.items():
        beside_its_peak = _shifted(ax, x - (position - left) / (right - left))
        for row in peaks[peaks.position == position].itertuples():
            drop = -2.5 - scaled(8) * list(styles).index(row.part)
            ax.annotate(
                f"{row.weight:#.2g}",
                (position, row.weight),
                (position, 1),
                textcoords=offset_copy(beside_its_peak, ax.figure, y=drop, units="points"),
                fontsize=scaled(7),
                color=visible(styles[row.part]["color"], FOR_TEXT),
                ha="center",
                va="top",
            )
        if abs(x - wanted[position]) > room / 4:
            tip = position, weights.loc[position].max()
            pointer = {
                "arrowstyle": "-",
                "linewidth": stroke(0.4),
                "color": visible(shade(0.4)),
                "shrinkB": 3,
            }
            ax.annotate("", tip, (position, 0.62), textcoords=beside_its_peak, arrowprops=pointer)


def _shifted(ax: Any, share: float) -> Transform:
    """x in the data and y along the axis, moved right by a share of the panel, so that it follows a zoom."""
    across = AffineDeltaTransform(ax.transAxes)
    across.set_children(ax.transAxes)  # which older versions of matplotlib leave out
    return ax.get_xaxis_transform() + ScaledTranslation(share, 0, across)


def _with_overlapping_joined(peaks: pd.DataFrame, reach: float) -> pd.DataFrame:
    """Sampling puts the same δ-peak of two parts at slightly different places. They share one label."""
    if peaks.part.nunique() != 2:
        return peaks
    one, other = (rows.position for _, rows in peaks.groupby("part", sort=False))
    gaps = np.abs(one.to_numpy()[:, None] - other.to_numpy())
    peaks = peaks.copy()
    for j, i in enumerate(gaps.argmin(axis=0)):
        if gaps[i].argmin() == j and gaps[i, j] < reach:  # each is the other's nearest
            peaks.loc[other.index[j], "position"] = one.iloc[i]
    return peaks


def _share_of_the_axis(ax: Any, text: str, size: float) -> float:
    trial = ax.text(0, 0, text, fontsize=scaled(size))
    width = trial.get_window_extent().width
    trial.remove()
    return float(width / panel_width(ax))


def _spread(places: dict[float, float], room: float) -> dict[float, float]:
    """Move labels to the right until each has room, and back if that takes them off the axis."""
    positions = sorted(places)
    before = room * np.arange(len(positions))
    shifted = np.maximum.accumulate([places[x] for x in positions] - before)
    return dict(zip(positions, np.minimum(shifted, 1 - room / 2 - before[-1]) + before))


def _degree_styles(tables: Tables) -> dict[str, dict[str, Any]]:
    """Leaves come last, so that the other degrees look alike in every figure."""
    groups = sorted((x for x in tables["summary"].part.unique() if x != "all"), key=lambda x: x == "k = 1")
    styles = {"all": {"color": ink(), "linestyle": "-", "linewidth": stroke(1.0)}}
    return styles | {
        part: line(i, beside_ink=True) | {"linewidth": stroke(0.95)} for i, part in enumerate(groups)
    }


@styled
def giant_cut(tables: Tables, title: str) -> Figure:
    """π(g) and its parts by degree, from the tables of `giant_by_degree`."""
    tables = {name.removeprefix("giant_"): x for name, x in tables.items() if name.startswith("giant_")}
    figure, axes = panels(1, 1, title, height=3.7, width=4.9)
    _cuts(axes, tables, _degree_styles(tables), ["all"])
    shared_legend(figure, axes, 4)
    return figure


@styled
def degree_cuts(tables: Tables, title: str, marks: Mapping[str, list[float]]) -> Figure:
    """The whole distributions in ink, and their parts by degree. `marks` are predicted maxima.

    A mark is left out if there is no density beside it.
    """
    figure, axes = panels(1, 2, title, height=3.9)
    _cuts(axes, tables, _degree_styles(tables), ["all"])
    for ax, symbol in zip(axes, "ab"):
        ax.set_ylim(top=1.08 * ax.get_ylim()[1])
        whole = tables["density"].query("quantity == @symbol and part == 'all'")
        reached = [x for x in marks.get(symbol, []) if np.interp(x + 0.005, whole.x, whole.density) > 0.01]
        for order, x in enumerate(sorted(reached)):
            label = None if order else "Eqs. 13, 22"
            ax.axvline(
                x, color=visible(shade(0.55)), linewidth=stroke(0.6), linestyle=":", zorder=0, label=label
            )
            text = f" {x:.4g} "
            needed = _share_of_the_axis(ax, text, 7.5)
            side = "right" if x > (min(0.9, 1 - needed) if order else max(0.11, needed)) else "left"
            height = 0.88 if side == ("right" if order else "left") else 0.94  # below its neighbour's
            place = {
                "ha": side,
                "xycoords": ax.get_xaxis_transform(),
                "annotation_clip": True,
                "clip_on": True,
            }
            ax.annotate(text, (x, height), fontsize=scaled(7.5), color=faint(0.3), **place)
    shared_legend(figure, axes)
    return figure


def draw_pair(axes: Any, tables: Tables) -> None:
    parts = list(tables["summary"].part.unique())
    styles = dict(zip(parts, (line(0), line(1))))
    _cuts(axes, tables, styles, parts)
    for part in tables["peaks"].part.unique():  # a part may consist of δ-peaks alone
        axes[0].plot([], [], label=part.replace("-c ", "-$c$ "), **styles[part])


@styled
def two_cuts(tables: Tables, title: str) -> Figure:
    """Two versions of each distribution, the first blue and the second red and dashed."""
    figure, axes = panels(1, 2, title, height=3.7)
    draw_pair(axes, tables)
    shared_legend(figure, axes)
    return figure
