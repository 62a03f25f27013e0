"""A statement, what was measured, and the verdict that follows."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

KINDS = RESULT, ERRATUM, SUGGESTION, FINDING, CHECK = "result", "erratum", "suggestion", "finding", "check"
VERDICTS = REPRODUCED, ASSUMING, NOT_REPRODUCED, NOT_TESTED = (
    "reproduced",
    "reproduced given an assumption",
    "not reproduced",
    "not tested",
)
# For each kind, the verdict if the criterion is met, and if it is not. Only results are "reproduced".
WORDS = {
    RESULT: (REPRODUCED, NOT_REPRODUCED),
    ERRATUM: ("a slip", "no slip"),
    SUGGESTION: ("borne out", "not borne out"),
    FINDING: ("holds", "does not hold"),
    CHECK: ("agrees", "disagrees"),
}
COLUMNS = ["statement", "measured", "criterion", "verdict", "assumption", "where", "kind"]


class Claim(NamedTuple):
    """`holds` is the `criterion` applied to what was `measured`, or None if that could not decide.

    An `assumption` fills a gap in the paper, and `where` says where the statement stands in it.
    Claims with the same statement and place are one row of the report.
    """

    statement: str
    measured: str
    criterion: str
    holds: object
    assumption: str = ""
    where: str = ""
    kind: str = RESULT

    @property
    def verdict(self) -> str:
        if self.holds is None:
            return NOT_TESTED
        if self.holds and self.assumption and self.kind == RESULT:
            return ASSUMING
        return WORDS[self.kind][0 if self.holds else 1]


def judge(claims: Iterable[Claim], as_in_paper: bool = True) -> pd.DataFrame:
    """The table of verdicts. Another system than the paper's has no claims, and puts nothing to the test."""
    rows = [(*x[:3], x.verdict, x.assumption, x.where, x.kind) for x in claims] if as_in_paper else []
    untested = "The paper's statements concern another system.", "See above.", "–", NOT_TESTED, "", "", ""
    return pd.DataFrame(rows or [untested], columns=COLUMNS)


def listed(values: Iterable[float], form: str = ".3g") -> str:
    return ", ".join(format(value, form) for value in values)
