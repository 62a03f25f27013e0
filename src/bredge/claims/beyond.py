"""The names by which the notebooks of version 1.0 know these functions."""

from bredge.claims.accuracy import accuracy
from bredge.claims.attacks import attacks
from bredge.claims.break_off import break_off
from bredge.claims.site import site

__all__ = ["accuracy", "attacks", "break_off", "site"]
