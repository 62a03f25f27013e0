"""Figures of π(a) and π(b), under one name for the notebooks."""

from bredge.plots.cuts import approach, degree_cuts, giant_cut, randomised, two_cuts
from bredge.plots.heat_maps import colour_code, heat_maps, with_curves

__all__ = [
    "approach",
    "colour_code",
    "degree_cuts",
    "giant_cut",
    "heat_maps",
    "randomised",
    "two_cuts",
    "with_curves",
]
