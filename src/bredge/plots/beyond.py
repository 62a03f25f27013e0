"""The names by which the notebooks of version 1.0 know these functions."""

from bredge.plots.accuracy import accuracy
from bredge.plots.attacks import attacks
from bredge.plots.break_off import break_off
from bredge.plots.comparison import against_sampling
from bredge.plots.site import site

__all__ = ["accuracy", "against_sampling", "attacks", "break_off", "site"]
