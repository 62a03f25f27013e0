"""Articulation points and bredges in percolation.

A replication of Bonneau, Tishby, Biham, Katzav and Kühn, Phys. Rev. E 103, 042302 (2021), whose
equation numbers the docstrings use. The names exported here are the public interface.
"""

from bredge._checks import ConvergenceWarning, InputWarning
from bredge.graphs.convert import as_network
from bredge.graphs.degrees import DegreeLaw, degree_law, poisson, power_law
from bredge.graphs.generators import configuration_model, erdos_renyi, randomise, small_world, square_lattice
from bredge.graphs.network import Network
from bredge.readers.files import read_network
from bredge.solvers.attacks.attack import attack
from bredge.solvers.ensembles.curves import articulation_curve, bredge_curve, finite_cluster_curve
from bredge.solvers.ensembles.large_degree import LargeDegree, giant_fraction
from bredge.solvers.ensembles.population import population_dynamics
from bredge.solvers.exact.locator import locate
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.messages.threshold import percolation_threshold
from bredge.solvers.sampling.simulate import simulate

__version__ = "1.0.0"

__all__ = [
    "ConvergenceWarning",
    "DegreeLaw",
    "InputWarning",
    "LargeDegree",
    "Network",
    "articulation_curve",
    "as_network",
    "attack",
    "bredge_curve",
    "configuration_model",
    "degree_law",
    "erdos_renyi",
    "finite_cluster_curve",
    "giant_fraction",
    "locate",
    "message_passing",
    "percolation_threshold",
    "poisson",
    "population_dynamics",
    "power_law",
    "randomise",
    "read_network",
    "simulate",
    "small_world",
    "square_lattice",
]
