"""Values that neither we nor the paper's authors made."""

import numpy as np
import pandas as pd

from bredge.claims.verdicts import CHECK, Claim
from bredge.tables import Tables


def checks(tables: Tables) -> list[Claim]:
    return [
        *on_the_torus(tables["torus"], "sampled"),
        *on_erdos_renyi(tables["intact"], tables["maximum"].c[0]),
    ]


def on_the_torus(table: pd.DataFrame, method: str) -> list[Claim]:
    b = table.set_index("p")[method]
    off = np.abs(b.to_numpy() + b.to_numpy()[::-1] - 1).max()
    return [
        Claim(
            "On a large square torus at p = ½, half of the kept edges are bridges.",
            f"Sampling gives mean b = {b[0.5]:.4f}. Message passing, which fails on a lattice, gives "
            f"{table.set_index('p').messages[0.5]:.2f}.",
            "Within 0.005.",
            abs(b[0.5] - 0.5) < 0.005,
            where="Xu, Wang, Zhou, Garoni and Deng, arXiv:1309.7244",
            kind=CHECK,
        ),
        Claim(
            "There, b(p) + b(1 − p) = 1 at every p.",
            f"By sampling, the sum is within {off:.4f} of 1 at {len(b)} values of p.",
            "Within 0.01.",
            off < 0.01,
            where="Duality of the square lattice",
            kind=CHECK,
        ),
    ]


def on_erdos_renyi(table: pd.DataFrame, maximum: float) -> list[Claim]:
    solver, counted = ((table[name] - table.closed_form).abs().max() for name in ("ensemble", "counted"))
    return [
        Claim(
            "An intact ER network has mean a = 1 − exp(−c(1 − g)) − c(1 − g) exp(−c), which is largest at "
            "c = 1.41868.",
            f"For c from {table.c.min():g} to {table.c.max():g}, our ensemble is within {solver:.9f} of it, "
            f"and an exact count on one network within {counted:.4f}. The ensemble's maximum is at c = "
            f"{maximum:.5f}.",
            "Within 1e-8, 0.01 and 1e-5.",
            solver < 1e-8 and counted < 0.01 and abs(maximum - 1.41868) < 1e-5,
            where="Generating functions; the subject of Tishby et al., arXiv:1806.04591",
            kind=CHECK,
        )
    ]
