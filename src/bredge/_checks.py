"""Checks on arguments, limits on size, and the warnings that the package raises."""

import re
from numbers import Integral, Real
from typing import Any

import numpy as np
import psutil
from numpy.typing import ArrayLike

MAX_SIZE = 10**9  # nodes or edges; both directions of an edge must have a 32-bit index
MOST_SAMPLES = 2**31 - 1  # realisations of a network, which are counted in 32 bits
MOST_DRAWS = 10**11  # from a population; hours of work for each p
EXACT_IN_A_FLOAT = 2**53  # whole numbers from here on may be rounded
Seed = Any  # None, a whole number, or whatever else numpy.random.default_rng takes


class ConvergenceWarning(UserWarning):
    """A solver stopped short of its stated accuracy."""


class InputWarning(UserWarning):
    """Part of the input was dropped, or was taken as written though it is unusual."""


def probabilities(p: ArrayLike, name: str = "p") -> np.ndarray:
    """Return p as a new float array of 0 or 1 dimensions, with every value in [0, 1]."""
    refuse_graph(name, p)
    try:
        if np.asarray(p).dtype.kind in "USc" or p is None:
            raise TypeError
        values = np.array(p, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number or a sequence of numbers, not {p!r}") from None
    if values.ndim > 1:
        raise ValueError(f"{name} must be a number or a flat sequence, not an array of shape {values.shape}")
    bad = ~((values >= 0) & (values <= 1))
    if bad.any():
        raise ValueError(f"{name} must lie in [0, 1], but got {values[bad][0]}")
    return values


def probability(name: str, value: object) -> float:
    """Return value as a float, if it is one number in [0, 1]."""
    if np.ndim(value):  # type: ignore[arg-type]
        raise ValueError(f"{name} must be a single number, not {value!r}")
    return float(probabilities(value, name))  # type: ignore[arg-type]


def integer(name: str, value: object, least: int = 0, most: float = np.inf) -> int:
    """Return value as an int, if it is a whole number within the bounds."""
    whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not whole:
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    number = int(value)  # type: ignore[call-overload]
    if number < least:
        raise ValueError(f"{name} must be at least {least}, but got {number}")
    if number > most:
        raise ValueError(f"{name} must be at most {most:,}, but got {number:,}")
    return number


def whole_seed(seed: Seed) -> int:
    """The number from which a call draws, so that its result can keep it.

    None gives a fresh one, which is small enough to survive in a table's column of floats.
    """
    if seed is None:
        return int(np.random.default_rng().integers(EXACT_IN_A_FLOAT))
    if isinstance(seed, float) and seed >= EXACT_IN_A_FLOAT:
        raise ValueError(
            f"seed is the float {seed}, which may have been rounded, as pandas does to a row that holds any "
            'float. Take the seed from its own column, as in table["seed"][row], and keep that of dtype Int64'
        )
    if isinstance(seed, Real):
        return integer("seed", seed)
    try:
        return int(np.random.default_rng(seed).integers(2**63))
    except (TypeError, ValueError):
        raise ValueError(f"seed must be one that numpy.random.default_rng takes, not {seed!r}") from None


def real(name: str, value: object, least: float = -np.inf) -> float:
    """Return value as a float, if it is finite and not below the bound."""
    if not isinstance(value, Real) or not np.isfinite(float(value)):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    if value < least:
        raise ValueError(f"{name} must be at least {least}, but got {value}")
    return float(value)


def choice(name: str, value: object, options: tuple[str, ...]) -> None:
    if value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")


def is_site(percolation: str) -> bool:
    choice("percolation", percolation, ("bond", "site"))
    return percolation == "site"


def is_foreign_graph(obj: object) -> bool:
    """One of networkx or igraph. It would pass for a list of numbers, if its nodes have numbers as labels."""
    return bool(libraries_of(obj) & {"networkx", "igraph"}) and hasattr(obj, "is_directed")


def libraries_of(obj: object) -> set[str]:
    """Those that its classes come from. We need not import them to tell."""
    return {cls.__module__.partition(".")[0] for cls in type(obj).__mro__}


def is_degree_view(obj: object) -> bool:
    """Such as `G.degree` of networkx, which would pass for a list of pairs."""
    return "networkx" in libraries_of(obj) and type(obj).__name__.endswith("DegreeView")


def refuse_graph(name: str, value: object) -> None:
    """Where numbers or pairs are wanted, a graph would give the labels of its nodes."""
    if is_foreign_graph(value) or is_degree_view(value):
        raise TypeError(f"{name} cannot be a {type(value).__name__}; see as_network and degree_law")


def legible(name: str) -> str:
    """A file's name, with � for each byte that is not valid in the locale. No page could hold those."""
    return re.sub("[\ud800-\udfff]", "\ufffd", name)


def require_memory(n_bytes: float, what: str, advice: str = "") -> None:
    """Refuse a request that exceeds the machine's memory, before anything is allocated."""
    total = psutil.virtual_memory().total
    if n_bytes > total:
        message = f"{what} needs about {n_bytes / 1e9:,.0f} GB of memory, and there are {total / 1e9:.0f} GB"
        raise MemoryError(f"{message}; {advice}" if advice else message)


def require_size(n_nodes: int, n_edges: int) -> None:
    """Refuse a network that is too large to index or to hold."""
    for count, what in (n_nodes, "nodes"), (n_edges, "edges"):
        if count > MAX_SIZE:
            raise ValueError(f"{count:,} {what} are more than the limit of {MAX_SIZE:,}")
    require_memory(64 * (n_nodes + n_edges), f"a network of {n_nodes:,} nodes and {n_edges:,} edges")
