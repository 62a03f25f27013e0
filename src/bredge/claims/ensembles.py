"""Statements about the configuration-model ensembles, under one name for the notebooks."""

from bredge.claims.cuts import erdos_renyi_cut, origins, predicted_maxima, scale_free_cut
from bredge.claims.heat_maps import erdos_renyi_map, scale_free_map
from bredge.claims.large_degree import is_poisson, large_degree

__all__ = [
    "erdos_renyi_cut",
    "erdos_renyi_map",
    "is_poisson",
    "large_degree",
    "origins",
    "predicted_maxima",
    "scale_free_cut",
    "scale_free_map",
]
