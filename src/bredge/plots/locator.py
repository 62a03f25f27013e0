"""What the locator finds and misses, over p."""

import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.legends import shared_legend
from bredge.plots.palette import dots, line
from bredge.plots.style import P_LABEL, panels, styled
from bredge.plots.texts import aside


@styled
def locator(table: pd.DataFrame, title: str) -> Figure:
    """Counts by the exact search and by messages, and the differences between them."""
    figure, axes = panels(1, 2, title)
    names = {"articulation": "articulation points", "bredge": "bredges"}
    for i, (quantity, name) in enumerate(names.items()):
        rows = table[table.quantity == quantity]
        axes[0].plot(rows.p, rows.exact, label=f"{name}, exact", **line(i))
        every_third = slice(None, None, -3)
        axes[0].plot(
            rows.p,
            rows.messages,
            label=f"{name}, by messages",
            linestyle="",
            markevery=every_third,
            **dots(i),
        )
        axes[1].plot(rows.p, rows.false_negatives, **(line(i) | dots(i)))
    axes[0].set(xlim=(0, 1.02), ylim=(0, None), xlabel=P_LABEL, ylabel="number found")
    axes[1].set(
        xlim=(0, 1.02),
        ylim=(-0.03 * axes[1].get_ylim()[1], None),
        xlabel=P_LABEL,
        ylabel="number missed by messages",
    )
    aside(axes[1], f"false positives: {table.false_positives.sum()}")
    axes[1].yaxis.get_major_locator().set_params(integer=True)
    shared_legend(figure, axes[0], 2)
    return figure
