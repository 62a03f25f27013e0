"""Why a distribution has nothing to draw, in the words of the physics."""

from bredge.plots.titles import are_sampled
from bredge.tables import Tables


def why_no_continuum(tables: Tables, p: float) -> str:
    """Why δ-peaks are all there is at this p, and what to change."""
    threshold = tables["threshold"].p_c[0] if "threshold" in tables and not are_sampled(tables) else 0
    if p in (0, 1):
        return f"At $p = {p:g}$ nothing is left to chance, so there are only δ-peaks. Move $p$ inside (0, 1)."
    if threshold >= 1:
        return "No $p < 1$ gives a giant component, so there are only δ-peaks. It takes higher degrees."
    if p <= threshold:
        return f"Up to $p_c = {threshold:.3g}$ there is no giant component, and so only δ-peaks. Raise $p$."
    return "A few values hold all the weight, so there are only δ-peaks, as in a regular network or a tree."
