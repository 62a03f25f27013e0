"""Fig. 5: families of curves, each with its name written on it."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.style import NAMES, P_LABEL, line, panels, styled


def label_curves(ax: Any, curves: dict[str, tuple[pd.DataFrame, dict[str, Any]]]) -> None:
    """Draw curves, and write each name on its curve where that is clearest of other curves and names."""
    taken: list[tuple[float, float]] = []
    values = np.array([rows.value for rows, _ in curves.values()])
    for index, (name, (rows, style)) in enumerate(curves.items()):
        p, y = rows.p.to_numpy(), values[index]
        ax.plot(p, y, **style)
        apart = np.abs(values - y)
        room = np.min(apart[apart.max(axis=1) > 1e-6], axis=0, initial=0.2) / np.hypot(1, np.gradient(y, p))
        room[(p < 0.08) | (p > 0.93) | (y < 0.04)] = -2
        for x_taken, y_taken in taken:
            room[(np.abs(p - x_taken) < 0.17) & (np.abs(y - y_taken) < 0.07)] = -1
        taken.append((p[room.argmax()], y[room.argmax()]))
        if name.strip():
            box = {"facecolor": "white", "edgecolor": "none", "pad": 0.8}
            ax.text(
                *taken[-1],
                name,
                color=style["color"],
                ha="center",
                va="center",
                fontsize=8,
                bbox=box,
                zorder=5,
            )


@styled
def families(table: pd.DataFrame, rooted: pd.DataFrame | None = None) -> Figure:
    """The paper's two panels, and a third for the `rooted` members of Eq. 13 if they are given."""
    figure, axes = panels(1, 2 if rooted is None else 3, height=3.1)
    finite = table[table.equation == 12]
    # Blank names of different lengths keep the curves of Eq. 12 unlabelled.
    unnamed = {" " * k: (rows, {"color": "black", "linewidth": 0.8}) for k, rows in finite.groupby("k")}
    shown = [
        ("a", unnamed | _named(table[table.equation == 13], ["k", "k_other"]), "Eq. 12; $(k, k')$: Eq. 13"),
        ("b", _named(table[table.equation == 22], ["k", "k_other"]), "$(k, k')$: Eq. 22"),
    ]
    if rooted is not None:
        shown.append(("a", _named(rooted, ["trees", "k_other"]), "$(k_t, k')$: Eq. 13, roots"))
    for ax, (symbol, curves, title) in zip(axes, shown):
        label_curves(ax, curves)
        ax.set(xlim=(0, 1), ylim=(0, 1.01), xlabel=P_LABEL, ylabel=f"{NAMES[symbol]} ${symbol}$")
        ax.set_title(title, loc="right", fontsize=9)
    return figure


def _named(table: pd.DataFrame, keys: list[str]) -> dict[str, tuple[pd.DataFrame, dict[str, Any]]]:
    return {
        f"({first:g}, {second:g})".replace("inf", "∞"): (rows, line(i))
        for i, ((first, second), rows) in enumerate(table.groupby(keys))
    }
