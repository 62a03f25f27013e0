"""A root by bisection, for which importing scipy.optimize would take longer than the search."""

from collections.abc import Callable


def root(f: Callable[[float], float], low: float, high: float) -> float:
    """Where f, positive just above `low` and not at `high`, changes sign; to the last digit."""
    while low < (middle := (low + high) / 2) < high:
        if f(middle) > 0:
            low = middle
        else:
            high = middle
    return high
