"""Values that were known before."""

import numpy as np
import pandas as pd

from bredge.claims.verdicts import CHECK, Claim, at_most
from bredge.tables import Tables


def checks(tables: Tables) -> list[Claim]:
    known = on_the_torus(tables["torus"], "sampled")
    if not tables["torus"].is_torus.all():
        known = [x._replace(measured="This run has another network.", holds=None) for x in known]
    return [*known, *on_erdos_renyi(tables["intact"], tables["maximum"].c[0])]


def on_the_torus(table: pd.DataFrame, method: str) -> list[Claim]:
    b = table.set_index("p")[method]
    at_half, at_any = 0.005, 0.01
    off = np.abs(b.to_numpy() + b.to_numpy()[::-1] - 1).max()
    off_at_half = abs(b[0.5] - 0.5)
    return [
        Claim(
            "On a large square torus at p = ½, half of the kept edges are bridges.",
            f"Sampling gives mean b = {b[0.5]:.3f}. Message passing, which fails on a lattice, gives "
            f"{table.set_index('p').messages[0.5]:.2f}.",
            f"Sampling must be within {at_half} of ½.",
            off_at_half < at_half,
            where="Xu, Wang, Zhou, Garoni and Deng (2014)",
            kind=CHECK,
        ),
        Claim(
            "On that torus, b(p) + b(1 − p) = 1 at every p.",
            f"By sampling, the sum is within {off:.4f} of 1 at {len(b)} values of p.",
            f"The sum must be within {at_any} of 1.",
            off < at_any,
            where="Duality of the square lattice",
            kind=CHECK,
        ),
    ]


def on_erdos_renyi(table: pd.DataFrame, maximum: float) -> list[Claim]:
    known_maximum = 1.41868
    for_solver, for_count, for_maximum = 1e-8, 0.01, 1e-5
    solver = (table.ensemble - table.closed_form).abs().max()
    counted = (table.counted - table.closed_form).abs().max()
    return [
        Claim(
            "An intact ER network has mean a = 1 − exp(−c(1 − g)) − c(1 − g) exp(−c), which is largest at "
            f"c = {known_maximum}.",
            f"For c from {table.c.min():g} to {table.c.max():g}, our ensemble differs from it by "
            f"{at_most(solver, 1e-9)}, and an exact count on one network by up to {counted:.4f}. The "
            f"ensemble's maximum is at c = {maximum:.5f}.",
            f"The ensemble must be within {for_solver:g}, the count within {for_count}, and the maximum "
            f"within {for_maximum:g}.",
            solver < for_solver and counted < for_count and abs(maximum - known_maximum) < for_maximum,
            where="Tishby, Biham, Kühn and Katzav (2018), who are four of the paper's authors",
            kind=CHECK,
        )
    ]
