"""A statement of the paper, what was measured, and the verdict that follows."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

VERDICTS = REPRODUCED, ASSUMING, NOT_REPRODUCED, NOT_TESTED = (
    "reproduced",
    "reproduced given an assumption",
    "not reproduced",
    "not tested",
)


class Claim(NamedTuple):
    """`holds` is the `criterion` applied to what was `measured`; an `assumption` fills a gap in the paper."""

    statement: str
    measured: str
    criterion: str
    holds: object
    assumption: str = ""


def judge(claims: Iterable[Claim], as_in_paper: bool = True) -> pd.DataFrame:
    """The table of verdicts. Other parameters than the paper's do not put it to the test."""
    if not as_in_paper:
        rows = [("Its statements concern other parameters.", "See above.", "–", NOT_TESTED, "")]
    else:
        rows = [
            (
                *claim[:3],
                (ASSUMING if claim.assumption else REPRODUCED) if claim.holds else NOT_REPRODUCED,
                claim.assumption,
            )
            for claim in claims
        ]
    return pd.DataFrame(rows, columns=["statement", "measured", "criterion", "verdict", "assumption"])


def listed(values: Iterable[float], form: str = ".3g") -> str:
    return ", ".join(format(value, form) for value in values)
