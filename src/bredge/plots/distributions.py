"""Figures of π(a) and π(b), under one name for the notebooks."""

from bredge.plots.cuts import approach, degree_cuts, randomised, two_cuts
from bredge.plots.heat_maps import colour_code, heat_maps

__all__ = ["approach", "colour_code", "degree_cuts", "heat_maps", "randomised", "two_cuts"]
