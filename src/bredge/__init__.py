"""Articulation points and bredges in percolation.

A replication of Bonneau, Tishby, Biham, Katzav and Kühn, Phys. Rev. E 103, 042302 (2021), whose
equation numbers the docstrings use. The paper's core is five files, and the first is the place to start:

- ``equations.py`` has Eqs. 1 to 22, plainly and in order.
- ``solvers/messages/sweep.py`` iterates Eq. 4, for the messages on a given network.
- ``solvers/messages/observables.py`` turns those into g, a and b, by Eqs. 3, 9 and 15.
- ``solvers/ensembles/members.py`` does both for an infinite random network, by Eqs. 5, 6, 11 and 16.
- ``solvers/ensembles/curves.py`` has the families of curves, Eqs. 12, 13 and 22.

A random call without a `seed` draws fresh numbers. Its result keeps the `seed` that would repeat it.

Each name is loaded when it is first used, so that nobody waits for a solver that they do not need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "2.1.0"

_HOMES = {
    "_checks": ["ConvergenceWarning", "InputWarning"],
    "readers.objects": ["as_network"],
    "graphs.degrees": ["DegreeLaw", "poisson", "power_law"],
    "graphs.generators": ["erdos_renyi", "small_world", "square_lattice"],
    "graphs.network": ["Network"],
    "solvers.configuration": ["configuration_model"],
    "solvers.rewiring": ["randomise"],
    "readers.laws": ["degree_law"],
    "readers.files": ["read_network"],
    "solvers.attacks.attack": ["attack"],
    "solvers.ensembles.curves": ["articulation_curve", "bredge_curve", "finite_cluster_curve"],
    "solvers.ensembles.large_degree": ["LargeDegree", "giant_fraction"],
    "solvers.ensembles.population": ["population_dynamics"],
    "solvers.exact.locator": ["locate"],
    "solvers.messages.solve": ["message_passing"],
    "solvers.messages.threshold": ["percolation_threshold"],
    "solvers.sampling.simulate": ["simulate"],
    "solvers.sizes.cut_sizes": ["cut_sizes"],
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names}
__all__ = sorted([*_HOME_OF, "equations"])

if TYPE_CHECKING:  # the same again, for editors and type checkers
    from bredge import equations
    from bredge._checks import ConvergenceWarning, InputWarning
    from bredge.graphs.degrees import DegreeLaw, poisson, power_law
    from bredge.graphs.generators import erdos_renyi, small_world, square_lattice
    from bredge.graphs.network import Network
    from bredge.readers.files import read_network
    from bredge.readers.laws import degree_law
    from bredge.readers.objects import as_network
    from bredge.solvers.attacks.attack import attack
    from bredge.solvers.configuration import configuration_model
    from bredge.solvers.ensembles.curves import articulation_curve, bredge_curve, finite_cluster_curve
    from bredge.solvers.ensembles.large_degree import LargeDegree, giant_fraction
    from bredge.solvers.ensembles.population import population_dynamics
    from bredge.solvers.exact.locator import locate
    from bredge.solvers.messages.solve import message_passing
    from bredge.solvers.messages.threshold import percolation_threshold
    from bredge.solvers.rewiring import randomise
    from bredge.solvers.sampling.simulate import simulate
    from bredge.solvers.sizes.cut_sizes import cut_sizes


def __getattr__(name: str) -> Any:
    if name == "equations":
        return import_module("bredge.equations")
    if name not in _HOME_OF:
        raise AttributeError(f"module 'bredge' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"bredge.{_HOME_OF[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
