"""Why Gnutella differs from its randomised version, which the paper sees and does not explain."""

import numpy as np
import pandas as pd

from bredge.claims.verdicts import FINDING, Claim, listed, weighed
from bredge.tables import Tables, systems
from bredge.tables.correlations import CONTROL, LADDER, SIDE_STEPS

GAPS = {
    "mean_a": "mean a",
    "mean_b": "mean b",
    "cdf_a": "the cumulative π(a)",
    "cdf_b": "the cumulative π(b)",
}
WHERE = "Sec. V B, Fig. 10"
MOST = 0.5  # of a gap


def correlations(tables: Tables) -> list[Claim]:
    if not systems.is_gnutella(tables):
        return []
    gaps = tables["gaps"]
    return [joint_degrees(gaps), leaves_in_clumps(gaps), leaves_carry_no_message(gaps), ruled_out(gaps)]


def _by_rung(gaps: pd.DataFrame) -> pd.DataFrame:
    return gaps.groupby("rung")[[*GAPS, "carriers"]].mean()


def _changes(before: pd.Series, after: pd.Series) -> str:
    return listed(f"from {before[x]:.3f} to {after[x]:.3f} in {words}" for x, words in GAPS.items())


def joint_degrees(gaps: pd.DataFrame) -> Claim:
    plain, joint = (_by_rung(gaps).loc[rung] for rung in LADDER[:2])
    spread = gaps.groupby("rung")[[*GAPS]].agg(np.ptp).loc[list(LADDER[:2])].max(axis=None)
    return Claim(
        "Most of the difference between Gnutella and its randomised version comes from its joint degrees, "
        "which say how many edges join each pair of degrees.",
        f"Keeping them changes the largest gap to the real network {_changes(plain, joint)}. Copies differ "
        f"by up to {spread:.3f}. The distributions are those at p = {gaps.p.iloc[0]:g}.",
        f"All four gaps must fall by more than {MOST:.0%}.",
        weighed(joint[x] < (1 - MOST) * plain[x] for x in GAPS),
        where=WHERE,
        kind=FINDING,
    )


def leaves_in_clumps(gaps: pd.DataFrame) -> Claim:
    joint, leaves = (_by_rung(gaps).loc[rung] for rung in LADDER[1:3])
    return Claim(
        "Gnutella's leaves come in clumps. That explains most of the remaining gap in mean a, but little of "
        "that in mean b or in the distributions.",
        f"A copy with the same joint degrees has {joint.carriers - 1:.0%} more nodes that carry a leaf. Also "
        f"keeping the leaves in place changes the gap {_changes(joint, leaves)}.",
        f"The gap in mean a must fall by more than {MOST:.0%}, and none of the others.",
        [x for x in GAPS if leaves[x] < (1 - MOST) * joint[x]] == ["mean_a"],
        where=WHERE,
        kind=FINDING,
    )


def leaves_carry_no_message(gaps: pd.DataFrame) -> Claim:
    leaves, classes, control = (_by_rung(gaps).loc[rung] for rung in (*LADDER[2:], CONTROL))
    most_is_gone = [classes[x] < (1 - MOST) * leaves[x] for x in ("cdf_a", "cdf_b")]
    some_is_left = [control[x] < classes[x] < leaves[x] for x in GAPS]
    return Claim(
        "Leaves carry no message, so nodes of equal degree differ if one has more leaves. That explains part "
        "of Gnutella's remaining gaps: at the one p at which we compare them, most of those in the "
        "distributions.",
        f"We compare the distributions at p = {gaps.p.iloc[0]:g}. Swapping only within classes of equal "
        "degree and number of leaves changes the gap "
        f"{_changes(leaves, classes)}. The same step on a random copy leaves gaps of "
        f"{listed(control[[*GAPS]], '.3f')}.",
        f"The gaps in the distributions must fall by more than {MOST:.0%}. All four must fall, and stay "
        "above those of the random copy.",
        weighed(most_is_gone + some_is_left),
        where=WHERE,
        kind=FINDING,
    )


def ruled_out(gaps: pd.DataFrame) -> Claim:
    little = 0.2
    found = _by_rung(gaps)[[*GAPS]]
    closed = 1 - found.loc[list(SIDE_STEPS)] / found.loc[LADDER[1]]
    at_random, triangles = closed.max(axis=1)
    return Claim(
        "Neither Gnutella's triangles nor the mere keeping of some edges explain what the joint degrees "
        "leave.",
        f"Keeping every triangle closes at most {triangles:.0%} of any of the four gaps. Keeping as many "
        f"random edges as there are leaves closes at most {at_random:.0%}.",
        f"Each must close less than {little:.0%}.",
        max(at_random, triangles) < little,
        where=WHERE,
        kind=FINDING,
    )
