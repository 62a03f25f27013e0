"""The ladder from a network's degrees to the network itself."""

import numpy as np
from matplotlib.figure import Figure

from bredge.plots.colours import ink, paper, shade, visible
from bredge.plots.legends import shared_legend
from bredge.plots.page import mark, stroke
from bredge.plots.palette import dots, line
from bredge.plots.style import P_LABEL, panels, styled
from bredge.plots.titles import with_method
from bredge.tables import Tables
from bredge.tables.correlations import CONTROL, LADDER, SIDE_STEPS


@styled
def ladder(tables: Tables, name: str) -> Figure:
    """Above, each rung's means less the real ones; below, the largest gaps. Bars span the copies."""
    title = with_method(f"From the degrees of {name} to the network itself", tables)
    figure, axes = panels(2, 2, title, height=6.1)
    means, gaps = tables["means"], tables["gaps"]
    real = means[means.rung == "real"].set_index("p")
    for ax, symbol in zip(axes, "ab"):
        ax.axhline(0, color=ink(), linewidth=stroke(0.6))
        for i, rung in enumerate(LADDER):
            by_p = means[means.rung == rung].groupby("p")[symbol]
            copies = by_p.agg(["min", "mean", "max"]).sub(real[symbol], axis=0)
            ax.plot(copies.index, copies["mean"], label=rung, **line(i, beside_ink=True))
            ax.fill_between(
                copies.index, copies["min"], copies["max"], color=line(i)["color"], alpha=0.25, linewidth=0
            )
        ax.set(xlim=(0, 1), xlabel=P_LABEL, ylabel=rf"$\langle {symbol} \rangle$, less the real one")

    rungs = [*LADDER, *SIDE_STEPS, CONTROL]
    places = np.array([0, 1, 2, 3, 4.5, 5.5, 6.5])
    measures = {
        "mean": "largest gap in the mean, over $p$",
        "cdf": f"largest gap in the CDF at $p = {gaps.p[0]:g}$",
    }
    for ax, (measure, label) in zip(axes[2:], measures.items()):
        for i, symbol in enumerate("ab"):
            found = gaps.groupby("rung")[f"{measure}_{symbol}"].agg(["min", "mean", "max"]).reindex(rungs)
            spread = np.abs(found[["min", "max"]].sub(found["mean"], axis=0).T)
            style = dots(i) | {
                "color": ink(),
                "markerfacecolor": (paper(), ink())[i],
                "markersize": mark(4.5),
            }
            style |= {"clip_on": False}
            side_by_side = places + 0.2 * (i - 0.5)
            ax.errorbar(
                found["mean"], side_by_side, xerr=spread, linestyle="", label=f"gap in ${symbol}$", **style
            )
        ax.axhline(3.75, color=visible(shade(0.6)), linewidth=stroke(0.6), linestyle=":")
        ax.set(xlim=(0, None), ylim=(7.1, -0.6), xlabel=label)
        is_named = ax.get_subplotspec().is_first_col()
        ax.set_yticks(places, [x.replace(", ", ",\n") if is_named else "" for x in rungs])
    shared_legend(
        figure, axes, title=f"Bands and bars span the {gaps['copy'].nunique()} copies of each rung."
    )
    return figure
