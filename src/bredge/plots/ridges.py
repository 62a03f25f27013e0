"""Draw thin, steep ridges as lines and not as rows of dots.

A ridge may move by several bins from one column of a heat map to the next. Blending the two densities
would fade it out in one place and in at the other. Blending their quantiles carries it across, so we
do that, and average each pixel over the values of p that it covers. No weight is gained or lost.
"""

import numpy as np

PIXELS = 2  # for each column
STEPS = 3  # for each pixel


def between_columns(density: np.ndarray) -> np.ndarray:
    """From a density of shape (values of p, bins) to one with PIXELS times as many rows."""
    # Summed from the top, where the ridges are faint and rounding in the heavy ones would swamp them.
    above = np.cumsum(np.pad(density[:, ::-1] + 1e-12, ((0, 0), (1, 0))), axis=1)
    edges = np.arange(above.shape[1], dtype=float)
    total = above[:, -1]
    fine = np.repeat(density[:, ::-1], PIXELS * STEPS, axis=0)
    half = PIXELS * STEPS // 2
    for left in range(len(density) - 1):
        right = left + 1
        if not (density[left].any() and density[right].any()):  # the threshold lies between them
            continue
        shares = above[left] / total[left], above[right] / total[right]
        levels = np.sort(np.concatenate(shares))
        start, end = (np.interp(levels, share, edges) for share in shares)
        for step in range(2 * half):
            t = (step + 0.5) / (2 * half)
            weight = (1 - t) * total[left] + t * total[right]
            moved = np.interp(edges, (1 - t) * start + t * end, levels)
            fine[2 * half * left + half + step] = weight * np.diff(moved)
    pixels = fine.reshape(-1, STEPS, density.shape[1]).mean(axis=1)
    return np.maximum(pixels, 0)[:, ::-1]
