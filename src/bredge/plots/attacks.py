"""The damage that attacks do."""

from typing import Any

from matplotlib.figure import Figure

from bredge.plots.style import (
    BLUE,
    GREEN,
    PURPLE,
    RED,
    panels,
    shared_legend,
    styled,
)
from bredge.tables import Tables


@styled
def attacks(tables: Tables, target: str) -> Figure:
    curves, symbol = tables["curves"][tables["curves"].target == target], "a" if target == "nodes" else "b"
    networks, p = curves.network.unique(), tables["summary"].p.iloc[0]
    figure, axes = panels(2, len(networks), f"Attacks on {target}, ranked at p = {p:g}", height=5.2)
    styles: dict[str, dict[str, Any]] = {
        "random": {"color": "0.55", "linestyle": ":"},
        "degree": {"color": PURPLE, "linestyle": "-."},
        "CoreHD": {"color": GREEN, "linestyle": (0, (7, 1.5, 1, 1.5, 1, 1.5))},
        "lowest": {"color": BLUE, "linestyle": "--"},
        "lowest, staged": {"color": BLUE},
        "highest": {"color": RED, "linestyle": (0, (2, 1))},
        "highest, staged": {"color": RED, "linewidth": 1.7},
    }
    for column, name in enumerate(networks):
        for ax, (measure, label) in zip(
            axes[column :: len(networks)], {"largest": "largest component", "core": "2-core"}.items()
        ):
            for strategy, style in styles.items():
                rows = curves[(curves.network == name) & (curves.strategy == strategy)]
                text = strategy.replace("lowest", f"lowest ${symbol}$").replace(
                    "highest", f"highest ${symbol}$"
                )
                ax.plot(
                    rows.removed,
                    rows[measure],
                    label=text.replace("degree", "highest degree"),
                    **({"linewidth": 1.1} | style),
                )
            ax.set(
                xlim=(0, 1),
                ylim=(0, 1.02),
                xlabel=f"fraction of {target} removed",
                ylabel="" if column else f"{label} / $N$",
            )
            ax.set_title(name, loc="right", fontsize=9)
    shared_legend(figure, axes[0], 4)
    return figure
