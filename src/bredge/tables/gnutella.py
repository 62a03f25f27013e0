"""The names by which the notebooks of version 1.0 know these functions."""

from bredge.tables.locator import locator_counts, missed_points
from bredge.tables.randomised import against_randomised
from bredge.tables.ranking import rank_swaps

__all__ = ["against_randomised", "locator_counts", "missed_points", "rank_swaps"]
