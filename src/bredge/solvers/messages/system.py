"""What the tricks need to know of a set of equations: Eq. 4 in `cavity`, or its directed form in `reach`."""

from typing import NamedTuple, Protocol

import numpy as np


class Sweeps(Protocol):
    """Sweeps one system at given p, and keeps the last `change` at each node."""

    change: np.ndarray

    def __call__(self, g: np.ndarray, nodes: np.ndarray) -> None:
        """Renew the messages that these nodes send."""

    def quickly(self, g: np.ndarray, nodes: np.ndarray) -> None:
        """The same, but some rows of g may be stale until a plain sweep is made."""


class System(Protocol):
    """Nodes in connected regions. Their messages are the first rows of g, and any others are held fixed."""

    @property
    def regions(self) -> np.ndarray:
        """Where each region starts among the nodes, and where the last one ends."""

    @property
    def first_rows(self) -> np.ndarray:
        """The same among the rows of g."""

    def sweeps(self, powers: np.ndarray) -> Sweeps: ...

    def links(self) -> tuple[np.ndarray, np.ndarray]:
        """The pairs of nodes of which one hears the other."""

    def cut_out(self, nodes: np.ndarray, regions: np.ndarray) -> "Cutout":
        """These nodes in this order, as a system of their own with these regions."""

    def newton(self, powers: np.ndarray, g: np.ndarray) -> tuple[bool, int]:
        """Solve at one p, in place. Returns whether it converged, and the steps made."""


class Cutout(NamedTuple):
    """Some nodes as a system of their own, and the rows of the whole g that make up its own."""

    system: System
    rows: np.ndarray


def as_one_region(system: System, nodes: np.ndarray) -> Cutout:
    return system.cut_out(nodes, np.array([0, len(nodes)], np.int32))


def region_of_nodes(system: System) -> np.ndarray:
    return np.repeat(np.arange(len(system.regions) - 1), np.diff(system.regions))
