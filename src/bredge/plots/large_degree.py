"""Fig. 8: how population dynamics approaches the limit. The figure itself is `cuts.two_cuts`."""

import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.legends import shared_legend
from bredge.plots.palette import dots, line
from bredge.plots.style import panels, styled
from bredge.plots.texts import remark


@styled
def approach(table: pd.DataFrame, title: str) -> Figure:
    figure, axes = panels(1, 2, title, height=2.7)
    measures = {"wasserstein": "area\nbetween the CDFs", "kolmogorov": "largest gap\nbetween the CDFs"}
    for ax, (column, name) in zip(axes, measures.items()):
        exact = []
        for i, (symbol, rows) in enumerate(table.groupby("quantity")):
            distance = rows[column].where(rows[column] > 1e-12)  # anything less is rounding
            if distance.notna().any():
                ax.loglog(rows.c, distance, label=rf"$\pi({symbol})$", **(line(i) | dots(i)))
            else:
                exact.append(rf"$\pi({symbol})$")
        if exact:
            remark(ax, f"For {' and '.join(exact)} the two agree exactly, as they do for $pc < 1$.")
        ax.set(xlabel="mean degree $c$", ylabel=name)
        ax.set_xticks(table.c.unique(), [f"{c:g}" for c in table.c.unique()])
        ax.set_xticks([], minor=True)
    shared_legend(figure, axes[0])
    return figure
