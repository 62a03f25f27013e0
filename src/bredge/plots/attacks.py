"""The damage that attacks do."""

from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.colours import ink, shade, visible
from bredge.plots.legends import shared_legend
from bredge.plots.page import StyledFigure, mark, stroke
from bredge.plots.palette import BLUE, GREEN, PURPLE, RED, SKY, dots, line
from bredge.plots.style import panels, styled
from bredge.plots.texts import aside, plain, remark
from bredge.plots.titles import entitle
from bredge.tables import Tables
from bredge.tables.attacks import DEGREE_ONCE, FEW, IN_FEW, MEASURES, plans


def _strategies() -> tuple[dict[str, Any], dict[str, Any]]:
    """The label and the look of those that rank once, and of those that rank anew."""
    control = (
        "at random in the 2-core (control)",
        {"color": ink(), "linestyle": "--", "linewidth": stroke(0.9)},
    )
    lowest = "lowest ${}$ at $p$ = 1 − effort", {"color": visible(BLUE), "linestyle": "-"}
    lowest_at_p = "lowest ${}$ at the fixed $p$", {"color": visible(SKY), "linestyle": (0, (7, 2))}
    once = {
        "lowest": lowest,
        "lowest at p": lowest_at_p,
        "2-core": control,
        "random": ("at random", {"color": visible(shade(0.55)), "linestyle": ":"}),
        "highest": ("highest ${}$", {"color": visible(RED), "linestyle": "-."}),
        DEGREE_ONCE: ("highest degree", {"color": visible(PURPLE), "linestyle": (0, (3, 1))}),
    }
    anew = {
        "lowest, staged": lowest,
        "lowest at p, staged": lowest_at_p,
        "2-core, staged": control,
        "degree": ("highest degree", {"color": visible(PURPLE), "linestyle": "-."}),
        "CoreHD": ("CoreHD", {"color": visible(GREEN), "linestyle": ":"}),
    }
    return once, anew


@styled
def attacks(tables: Tables, target: str) -> Figure:
    """Above, the orders that are fixed at the start; below, those that are recomputed, the user's too."""
    curves = tables["curves"][tables["curves"].target == target]
    symbol = "a" if target == "nodes" else "b"
    own = [x for x in curves.strategy.unique() if x not in (*plans(0, 1), DEGREE_ONCE)]
    once, anew = _strategies()
    groups = {
        f"Attacks on {target}, ranked once, with ${symbol}$ by message passing": once,
        "Ranked anew as the attack goes on": anew | {x: (plain(x), line(4 + i)) for i, x in enumerate(own)},
    }
    figure, letters = StyledFigure(7.1, 8.8), iter(ascii_lowercase)
    for half, (title, strategies) in zip(figure.subfigures(2, squeeze=False).flat, groups.items()):
        entitle(half, title, has_math=True)
        axes = half.subplots(2, curves.network.nunique(), sharex=True, sharey=True, squeeze=False)
        for column, (name, rows) in zip(axes.T, curves.groupby("network", sort=False)):
            _network(column, rows, strategies, symbol)
            aside(column[0], plain(name))
            column[1].set_xlabel(f"fraction of {target} removed")
        for ax in axes.flat:
            ax.set_title(f"({next(letters)})", loc="left", fontweight="bold")
        axes[0, 0].set_ylabel("largest component / $N$")
        axes[1, 0].set_ylabel("2-core / $N$")
        shared_legend(half, axes[0, 0], 3)
    return figure


@styled
def scores(tables: Tables) -> Figure:
    """Low b beside the control, in each measure. Markers are means, and bars span the seeds."""
    summary = tables["summary"][tables["summary"].target == "edges"]
    networks = summary.network.unique()
    staged = summary[summary.strategy.str.endswith(", staged")]
    many = _in_stages(staged.stages.max()) if "stages" in summary else "in stages"
    stagings = {"": "once", IN_FEW: f"{FEW} stages", ", staged": many}
    stagings = {x: how for x, how in stagings.items() if (summary.strategy == f"lowest{x}").any()}
    figure, axes = panels(1, 3, height=4.3)
    entitle(figure, "Attacks on edges, with $b$ by message passing. Further left is stronger.", has_math=True)
    once, _ = _strategies()
    places = {x: np.arange(len(networks)) + i * (len(networks) + 0.5) for i, x in enumerate(stagings)}
    for ax, (measure, words) in zip(axes, MEASURES.items()):
        for i, plan in enumerate(("2-core", "lowest", "lowest at p")):
            label, style = once[plan]
            marker = dots(i) | {"color": style["color"], "markersize": mark(4.5), "linestyle": ""}
            for staging, rows in places.items():
                by_network = summary[summary.strategy == plan + staging].groupby("network", sort=False)
                low, mean, high = by_network[measure].agg(["min", "mean", "max"]).to_numpy().T
                bars = np.abs([mean - low, high - mean])
                ax.errorbar(mean, rows + 0.2 * (i - 1), xerr=bars, label=label.format("b"), **marker)
        every_row = np.concatenate(list(places.values()))
        for row in every_row[::2]:
            ax.axhspan(row - 0.5, row + 0.5, color=shade(0.95), zorder=0)
        ax.set(xlabel=words, ylim=(every_row[-1] + 0.5, -0.5), yticks=[])
    names = [f"{plain(name)}, {how}" for how in stagings.values() for name in networks]
    for ax in (x for x in axes if x.get_subplotspec().is_first_col()):
        ax.set_yticks(every_row, names)
    shared_legend(figure, axes[0])
    return figure


def _in_stages(count: float) -> str:
    return "1 stage" if count == 1 else f"{count:g} stages"


def _network(axes: Any, curves: pd.DataFrame, strategies: dict[str, Any], symbol: str) -> None:
    for ax, measure in zip(axes, ("largest", "core")):
        for strategy, (label, style) in strategies.items():
            rows = curves[curves.strategy == strategy]
            if len(rows):
                ax.plot(rows.removed, rows[measure], label=label.replace("${}$", f"${symbol}$"), **style)
        ax.set(xlim=(0, 1), ylim=(0, 1.02))
    if not curves.core.any():
        remark(axes[1], "It has no loops, and so no 2-core.", 20)
