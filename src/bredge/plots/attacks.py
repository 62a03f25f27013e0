"""The damage that attacks do."""

from typing import Any

from matplotlib.figure import Figure

from bredge.plots.style import BLUE, GREEN, PURPLE, RED, line, panels, shared_legend, styled
from bredge.tables import Tables

_LONG_NAMES = {
    "degree": "highest degree",
    "2-core": "random in the 2-core",
    "2-core, staged": "the same, staged",
}


@styled
def attacks(tables: Tables, target: str) -> Figure:
    curves, symbol = tables["curves"][tables["curves"].target == target], "a" if target == "nodes" else "b"
    networks = curves.network.unique()
    figure, axes = panels(2, len(networks), f"Attacks on {target}", height=5.2)
    styles: dict[str, dict[str, Any]] = {
        "random": {"color": "0.55", "linestyle": ":"},
        "2-core": {"color": "black", "linestyle": "--", "linewidth": 0.8},
        "2-core, staged": {"color": "black", "linewidth": 0.8},
        "lowest": {"color": BLUE, "linestyle": "--"},
        "lowest, staged": {"color": BLUE},
        "highest": {"color": RED, "linestyle": (0, (2, 1))},
        "degree": {"color": PURPLE, "linestyle": "-."},
        "CoreHD": {"color": GREEN, "linestyle": (0, (7, 1.5, 1, 1.5, 1, 1.5))},
    }
    own = [x for x in curves.strategy.unique() if x not in styles and not x.startswith("lowest at p")]
    styles |= {name: line(4 + i) for i, name in enumerate(own)}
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
                    label=_LONG_NAMES.get(strategy, text),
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
