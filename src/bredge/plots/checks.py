"""Our solvers beside values that are known from elsewhere."""

import numpy as np
from matplotlib.figure import Figure

from bredge.plots.colours import ink
from bredge.plots.page import stroke
from bredge.plots.palette import dots, line
from bredge.plots.style import P_LABEL, panels, styled
from bredge.plots.texts import aside
from bredge.tables import Tables


@styled
def checks(tables: Tables) -> Figure:
    figure, (left, right) = panels(1, 2)
    torus, intact = tables["torus"], tables["intact"]
    left.plot(
        1 - torus.p, 1 - torus.sampled, label="$1 - b(1 - p)$, sampling", color=ink(), linewidth=stroke(0.9)
    )
    left.plot(torus.p, torus.sampled, label="$b(p)$, sampling", linestyle="", **dots(0))
    left.plot(torus.p, torus.messages, label="$b(p)$, message passing", **line(1))
    left.set(xlim=(0, 1), xlabel=P_LABEL, ylabel=r"mean bredge probability $\langle b \rangle$")
    aside(left, "square torus" if np.all(torus.get("is_torus", True)) else "another network")
    left.legend(handlelength=1.4)
    curve = tables.get("closed_form", intact)
    right.plot(curve.c, curve.closed_form, label="closed form", color=ink(), linewidth=stroke(0.9))
    right.plot(intact.c, intact.counted, label="counted on one network", linestyle="", **dots(0))
    right.set(xlim=(0, None), ylim=(0, None), xlabel="mean degree $c$", ylabel="share of articulation points")
    aside(right, "intact ER network")
    right.legend()
    return figure
