"""Timing and data shared by the benchmarks. Every result is a ratio measured within one run."""

import time
from collections.abc import Callable
from statistics import median


def compare(title: str, baseline: Callable[[], float], ours: Callable[[], float], target: str) -> None:
    """Alternate two measurements of seconds, so that both meet the same load, and print the medians."""
    rounds = [(baseline(), median(ours() for _ in range(3))) for _ in range(3)]
    slow, fast = (median(times) for times in zip(*rounds))
    ratios = sorted(a / b for a, b in rounds)
    print(f"{title}\n  baseline {slow:.3g} s, bredge {fast:.3g} s")
    print(f"  ratio {ratios[1]:.3g} (rounds: {ratios[0]:.3g} to {ratios[2]:.3g}); target {target}")


def seconds(function: Callable[..., object], *args: object, **kwargs: object) -> float:
    start = time.perf_counter()
    function(*args, **kwargs)
    return time.perf_counter() - start
