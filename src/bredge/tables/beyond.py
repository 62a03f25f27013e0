"""The names by which the notebooks of version 1.0 know these functions."""

from bredge.tables.accuracy import accuracy, clustering, scaling
from bredge.tables.attacks import attacks
from bredge.tables.break_off import LOSSES, mean_break_off, single_break_off
from bredge.tables.combine import for_gnutella, named, stacked
from bredge.tables.site import bond_and_site, site_enumeration

__all__ = [
    "LOSSES",
    "accuracy",
    "attacks",
    "bond_and_site",
    "clustering",
    "for_gnutella",
    "mean_break_off",
    "named",
    "scaling",
    "single_break_off",
    "site_enumeration",
    "stacked",
]
