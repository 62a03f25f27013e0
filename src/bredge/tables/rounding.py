"""Numbers for reading, with no more digits than their errors allow."""

import math

DIGITS = 2  # of an error


def to_its_error(value: float, error: float) -> str:
    """Such as 212 for 212.31 with an error of 13.53. Without scatter it has two decimals."""
    if not 0 < error < math.inf:
        return f"{value:,.2f}"
    leading = int(f"{error:.{DIGITS - 1}e}".partition("e")[2])  # the place of its first digit, once rounded
    decimals = DIGITS - 1 - leading
    return f"{round(value, decimals):,.{max(decimals, 0)}f}"


def with_error(value: float, error: float) -> str:
    """A question mark stands for an error that the samples cannot tell."""
    if error == 0:
        return to_its_error(value, error)
    return f"{to_its_error(value, error)} ± {'?' if math.isnan(error) else to_its_error(error, error)}"
