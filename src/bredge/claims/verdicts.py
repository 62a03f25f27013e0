"""A statement, what was measured, and the verdict that follows."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import pandas as pd

KINDS = RESULT, ERRATUM, SUGGESTION, FINDING, CHECK = "result", "erratum", "suggestion", "finding", "check"
REPRODUCED, ASSUMING, PARTLY = "reproduced", "reproduced given an assumption", "partly"
NOT_REPRODUCED, NOT_TESTED = "not reproduced", "not tested"
# For each kind, the verdict if the criterion is met, and if it is not. Only results are "reproduced".
WORDS = {
    RESULT: (REPRODUCED, NOT_REPRODUCED),
    ERRATUM: ("a slip", "no slip"),
    SUGGESTION: ("borne out", "not borne out"),
    FINDING: ("holds", "does not hold"),
    CHECK: ("agrees", "disagrees"),
}
OUR_READING = "†"
WITHIN_NOISE = 1.25  # a difference of up to so many times the sampling noise is agreement
COLUMNS = ["statement", "measured", "criterion", "verdict", "assumption", "where", "kind"]


class Claim(NamedTuple):
    """`holds` is the `criterion` applied to what was `measured`, PARTLY if our measures or networks
    disagree, or None if they could not decide.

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
        if self.holds is PARTLY:
            return PARTLY
        if self.holds and self.assumption and self.kind == RESULT:
            return ASSUMING
        return WORDS[self.kind][0 if self.holds else 1]


def judge(claims: Iterable[Claim], as_in_paper: bool = True) -> pd.DataFrame:
    """The table of verdicts. Another system than the paper's has no claims, and puts nothing to the test."""
    rows = [(*x[:3], x.verdict, x.assumption, x.where, x.kind) for x in claims] if as_in_paper else []
    untested = "The statements here concern another system.", "–", "–", NOT_TESTED, "", "", ""
    return pd.DataFrame(rows or [untested], columns=COLUMNS)


def weighed(outcomes: Iterable[object]) -> object:
    """True if every comparison came out for the statement, False if none did, and otherwise PARTLY."""
    met = [bool(x) for x in outcomes]
    return all(met) or (PARTLY if any(met) else False)


def our_reading(criterion: str) -> str:
    """Mark a criterion that puts a number on qualitative words of the paper."""
    return f"{OUR_READING} {criterion}"


def listed(values: Iterable[Any], form: str = ".2g") -> str:
    """As in a sentence: "1, 2 and 3"."""
    *others, last = [x if isinstance(x, str) else format(x, form) for x in values]
    return f"{', '.join(others)} and {last}" if others else last


def percent(share: float) -> str:
    """To two significant digits, or as 0% if it is exactly zero."""
    digits = max(1 - math.floor(math.log10(100 * abs(share))), 0) if share else 0
    return f"{share:.{digits}%}"


def at_most(difference: float, rounding: float) -> str:
    """A difference; or, where its digits would depend on the processor, a bound on it."""
    return f"less than {rounding:.0e}".replace("e-0", "e-") if difference < rounding else f"{difference:.2g}"
