"""Statements about the ridges of the heat maps: who lies on each curve, and whether they stand out."""

from typing import Any

import pandas as pd

from bredge.claims.verdicts import FINDING, PARTLY, Claim, listed, our_reading, percent
from bredge.tables import features
from bredge.tables.neighbourhoods import LEAST_HUB

CONTRAST = 3
MOST = 0.5
FEWEST = 20  # a handful of nodes make no ridge
NEAREST = features.NEAR_ONE[-1]
WHERE = "Sec. V A, Figs. 3 to 5"
CLOSE_TO_ONE = features.NEAR_ONE[-2:]  # where the verdict is taken; at the other p we only report
ON_A_RIDGE = our_reading(
    "We test the simplest curves, which the measurement names, and not the whole family. "
    f"We pick nodes and edges by their degrees within the 2-core, where a hub has {LEAST_HUB} or more, "
    "and only hubs lie further out, as the curves assume. "
    f"At p = {NEAREST}, over {MOST:.0%} of them must lie on their curve, "
    f"or at most {features.CURVE} (1 − p)² above it. "
    f"The ridge is a band of width {features.CREST} (1 − p) that starts at the curve. Its contrast "
    "is its density over that on its denser side: just below the curve, or in the valley before the next "
    f"ridge. At p = {listed(CLOSE_TO_ONE)} the contrast must exceed {CONTRAST}. "
    f"A ridge takes at least {FEWEST} nodes or edges."
)


def _who(row: Any) -> str:
    if row.quantity == "b":
        return f"edges between {row.name}"
    return f"nodes whose neighbours are {row.name}"


def stand_out(ridges: pd.DataFrame) -> tuple[str, object]:
    """Whether these neighbourhoods lie on their curves near p = 1, and those are ridges.

    It is PARTLY if the density only steps up at the curves. Those with too few members are not judged.
    """
    sentences, steps, peaks = [], [], []
    for _, rows in ridges[ridges.p.isin(features.NEAR_ONE)].groupby(["quantity", "name"], sort=False):
        last: Any = list(rows.itertuples())[-1]
        if last.sheltered < FEWEST:
            sentences.append(f"There are too few {_who(last)} to make a ridge: {last.members}.")
            continue
        share_on_curve = last.sheltered_on / last.sheltered
        contrast = rows.crest / rows[["before", "valley"]].max(axis=1).clip(lower=1)
        is_judged = rows.p.isin(CLOSE_TO_ONE)
        steps.append(share_on_curve > MOST and (rows.crest > CONTRAST * rows.before)[is_judged].all())
        peaks.append((contrast > CONTRAST)[is_judged].all())
        sentences.append(
            f"Of {last.sheltered:,} {_who(last)}, {share_on_curve:.0%} lie on their curve at p = {last.p}. "
            f"As p rises, the contrast is {_course(contrast, rows.p)}."
        )
    if not steps or not all(steps):
        return " ".join(sentences), False
    return " ".join(sentences), all(peaks) or PARTLY


def _course(contrast: pd.Series, p: pd.Series) -> str:
    """Beside a very sharp ridge there is next to nothing, so its contrast has no reliable digits."""
    sharp, two_digits = 100, 10
    stays_sharp = contrast[::-1].cummin()[::-1] > sharp
    course = [
        f"{x:.{int(x < two_digits)}f} at {at}" for x, at in zip(contrast[~stays_sharp], p[~stays_sharp])
    ]
    if stays_sharp.any():
        course.append(f"over {sharp} from {p[stays_sharp].min()} on")
    return ", ".join(course)


def shared_ridges(name: str, ridges: pd.DataFrame) -> list[Claim]:
    on_b, in_b = stand_out(ridges[ridges.quantity == "b"])
    on_a, in_a = stand_out(ridges[(ridges.quantity == "a") & ~_carry_a_tree(ridges)])
    return [
        Claim(
            "Close to p = 1, the curves of Eq. 22 are maxima of π(b).",
            f"{name}: {on_b}",
            ON_A_RIDGE,
            in_b,
            where=WHERE,
        ),
        Claim(
            "Close to p = 1, the curves of Eq. 13 without trees are peaks of π(a).",
            f"{name}: {on_a}",
            ON_A_RIDGE,
            in_a,
            where=WHERE,
        ),
        ridges_blur(name, ridges),
        who_makes_the_ridges(name, ridges),
    ]


def _carry_a_tree(ridges: pd.DataFrame) -> pd.Series:
    return ridges["name"].isin([kind.name for kind in features.RIDGES if kind.trees])


def ridges_blur(name: str, ridges: pd.DataFrame) -> Claim:
    factor = 10
    course = ridges[(ridges.quantity == "b") & (ridges["name"] == "degree 2 and a hub")]
    low, high = course.p.iloc[[0, -1]]
    at_low, at_high = (course.members_on / course.members.clip(lower=1)).iloc[[0, -1]]
    return Claim(
        "These ridges blur and disappear as the threshold is approached from above.",
        f"{name}: of all edges between degree 2 and a hub, {percent(at_high)} lie on their curve at p = "
        f"{high}, and {percent(at_low)} at {low}.",
        our_reading(f"The share must fall by a factor of {factor}."),
        at_high > factor * at_low,
        where=WHERE,
    )


def who_makes_the_ridges(name: str, ridges: pd.DataFrame) -> Claim:
    """The three edges of a chain between two hubs have the same b, and only the middle one is named."""
    nearly_all = 0.9
    rows = ridges[(ridges.p == NEAREST) & ~_carry_a_tree(ridges)]
    share = rows.members_on / rows.on.clip(lower=1)
    beside_a_hub = rows["name"].str.contains("hub")
    return Claim(
        "With degrees counted within the 2-core, the ridges for degree 2 and a hub are made almost wholly by "
        "those nodes and edges. The ridges for two nodes of degree 2 are shared with the rest of the chain, "
        "which has the same curve.",
        f"{name}: at p = {NEAREST}, the named neighbourhood makes {listed(share[beside_a_hub], '.0%')} of "
        f"the first in a and b, and {listed(share[~beside_a_hub], '.0%')} of the second.",
        f"It must make over {nearly_all:.0%} of the first, and under {MOST:.0%} of the second.",
        (share[beside_a_hub] > nearly_all).all() and (share[~beside_a_hub] < MOST).all(),
        where=WHERE,
        kind=FINDING,
    )


def roots_make_ridges(ridges: pd.DataFrame) -> Claim:
    measured, holds = stand_out(ridges[_carry_a_tree(ridges)])
    return Claim(
        "In the ER network, the curves of Eq. 13 with trees, which rise to a = 1, are clearly visible.",
        measured,
        ON_A_RIDGE,
        holds,
        where="Sec. V A, Fig. 3",
    )


def same_ridges(ridges: pd.DataFrame) -> Claim:
    measured, holds = stand_out(ridges)
    return Claim(
        "Gnutella has structures with the same dependence on p as the synthetic networks, in varying "
        "clarity.",
        measured,
        ON_A_RIDGE,
        holds,
        where="Sec. V B, Fig. 9",
    )
