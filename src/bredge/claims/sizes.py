"""The open problem of the distribution of the sizes that break off."""

import numpy as np
import pandas as pd

from bredge.claims.verdicts import CHECK, FINDING, SUGGESTION, Claim, at_most, listed
from bredge.solvers.ensembles.large_degree import giant_fraction
from bredge.tables import Tables, systems
from bredge.tables.sizes import borel

CUTS = ["bredge", "articulation"]


def sizes(tables: Tables) -> list[Claim]:
    er = tables["erdos_renyi"]
    if not systems.is_gnutella(tables) or er.bredge.isna().any():
        return []
    return [by_generating_functions(er), borels_law(er), tail(tables["tails"]), gnutella(tables["real"])]


def _distance(table: pd.DataFrame, method: str) -> np.ndarray:
    """The total variation distance from the ensemble, for bredges and for articulation points."""
    own, exact = (table[table.method == x][CUTS].to_numpy() for x in (method, "ensemble"))
    return np.abs(own - exact).sum(axis=0) / 2


def by_generating_functions(table: pd.DataFrame) -> Claim:
    distance, limit = _distance(table, "sampled"), 0.02
    return Claim(
        "One might look at the distribution of the sizes of the clusters that the removals create, by "
        "adapting the methods of Karrer et al.",
        "Generating functions give it for any ensemble, as they do for finite components (Newman, 2007). On "
        "an ER network, direct removal of bredges and of articulation points differs from it by "
        f"{listed(distance, '.3f')} in total variation.",
        f"Each distance must be below {limit}.",
        distance.max() < limit,
        where="Sec. VI",
        kind=SUGGESTION,
    )


def borels_law(table: pd.DataFrame) -> Claim:
    exact = table[table.method == "ensemble"]
    limit = 1e-6
    rho = exact.c.iloc[0] * exact.p.iloc[0]
    off = np.abs(exact.bredge / borel(rho * (1 - giant_fraction(rho)), exact["size"].to_numpy()) - 1).max()
    return Claim(
        "In an ER network, the size of what a bredge cuts off follows Borel's law with μ = c p (1 − g).",
        f"Up to s = {exact['size'].max()}, our series differs from it by a fraction of {at_most(off, 1e-7)}.",
        f"That fraction must be below {limit:g}.",
        off < limit,
        where="The dual branching process",
        kind=CHECK,
    )


def tail(table: pd.DataFrame) -> Claim:
    first, last = 30, 300
    exponent, slack = 1.5, 0.05
    far = table[table["size"].between(first, last)].groupby("excess", sort=False)
    slopes = pd.Series({x: np.polyfit(np.log(rows["size"]), np.log(rows.bredge), 1)[0] for x, rows in far})
    return Claim(
        "Towards the threshold, the sizes of the pieces gain a tail ∝ s^(−3/2).",
        f"From s = {first} to {last}, the logarithmic slope is {listed(slopes, '.2f')} at p/p_c = "
        f"{listed(1 + slopes.index, 'g')}.",
        f"The slope nearest the threshold must be within {slack} of −{exponent}.",
        abs(slopes.iloc[-1] + exponent) < slack,
        where="Borel's law at μ = 1; see Newman (2007)",
        kind=CHECK,
    )


def gnutella(table: pd.DataFrame) -> Claim:
    real, copy = _distance(table, "real"), _distance(table, "randomised")
    factor = 5
    single = table[table["size"] == 1].set_index("method").articulation
    return Claim(
        "Gnutella's articulation points cut off larger pieces than those of its ensemble, as the bredges of "
        "some real networks do (Wu, Tian and Liu, 2018).",
        f"At p = {table.p.iloc[0]:g}, {single['real']:.0%} of them cut off a single node, against "
        f"{single['ensemble']:.0%} in the ensemble. The total variation distance from it is {real[1]:.3f}, "
        f"and {copy[1]:.3f} for a randomised copy.",
        f"Fewer must cut off a single node, and the distance must be {factor} times the copy's.",
        single["real"] < single["ensemble"] and real[1] > factor * copy[1],
        where="Sec. VI",
        kind=FINDING,
    )
