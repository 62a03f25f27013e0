"""Why Gnutella differs from its randomised version, which the paper sees and does not explain."""

import pandas as pd

from bredge.claims.verdicts import FINDING, Claim, listed
from bredge.tables import Tables, systems
from bredge.tables.correlations import LADDER, SIDE_STEPS

MEANS = ["mean_a", "mean_b"]
WHERE = "Sec. V B, Fig. 10"


def correlations(tables: Tables) -> list[Claim]:
    if not systems.is_gnutella(tables):
        return []
    gaps = tables["gaps"]
    return [joint_degrees(gaps), the_rest(gaps), ruled_out(gaps)]


def _by_rung(gaps: pd.DataFrame) -> tuple[pd.DataFrame, float]:
    """The mean gaps, and the most by which the copies of one rung differ."""
    copies = gaps.groupby("rung")
    return copies[[*MEANS, "carriers"]].mean(), (copies[MEANS].max() - copies[MEANS].min()).max(axis=None)


def joint_degrees(gaps: pd.DataFrame) -> Claim:
    found, spread = _by_rung(gaps)
    plain, joint = found.loc[LADDER[0], MEANS], found.loc[LADDER[1], MEANS]
    return Claim(
        "Most of the difference between Gnutella and its randomised version comes from its joint degrees.",
        f"Keeping them lowers the largest gaps in mean a and b from {listed(plain, '.3f')} to "
        f"{listed(joint, '.3f')}. Copies differ by up to {spread:.4f}.",
        "Both fall by more than half.",
        (joint < plain / 2).all(),
        where=WHERE,
        kind=FINDING,
    )


def the_rest(gaps: pd.DataFrame) -> Claim:
    found, _ = _by_rung(gaps)
    joint, leaves, around = (found.loc[rung] for rung in LADDER[1:])
    return Claim(
        "Most of the rest is that nodes of one degree differ in their neighbours: leaves, above all, come "
        "in clumps.",
        f"With the same joint degrees, {joint.carriers - 1:.0%} more nodes carry a leaf. Keeping the leaves "
        f"in place lowers the gaps to {listed(leaves[MEANS], '.3f')}; also keeping the quartile of each "
        f"node's neighbours' degrees, to {listed(around[MEANS], '.3f')}. What remains in b lies just above "
        "the threshold.",
        "Both gaps fall by more than half again.",
        (around[MEANS] < joint[MEANS] / 2).all(),
        where=WHERE,
        kind=FINDING,
    )


def ruled_out(gaps: pd.DataFrame) -> Claim:
    found, _ = _by_rung(gaps)
    at_random, triangles = (found.loc[rung, MEANS] for rung in SIDE_STEPS)
    joint = found.loc[LADDER[1], MEANS]
    return Claim(
        "Neither Gnutella's triangles account for it, nor the mere keeping of some edges.",
        f"With every triangle in place the gaps are {listed(triangles, '.3f')}; with as many random edges "
        f"in place as there are leaves, {listed(at_random, '.3f')}.",
        "Each closes less than a fifth of what the joint degrees leave.",
        (triangles > 0.8 * joint).all() and (at_random > 0.8 * joint).all(),
        where=WHERE,
        kind=FINDING,
    )
