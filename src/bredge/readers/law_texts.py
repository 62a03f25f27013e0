"""Degree laws as users type them: "poisson 3", "power law 2.5" or "0, 0.2, 0.5, 0.3"."""

import re
import zlib
from collections.abc import Callable
from typing import NamedTuple

from bredge._checks import integer
from bredge.graphs.degrees import MAX_DEGREE, DegreeLaw, geometric, poisson, power_law

FORMS = (
    '"poisson c", "regular k", "geometric c" or "exponential c", "power law exponent [k_min [k_max]]", '
    'or a list of p_k from k = 0, such as "0, 0.3, 0, 0.7" or "my name: 0, 0.3, 0, 0.7"'
)
LONGEST = 36  # characters of a list that can still serve as its own name


def _regular(k: float) -> DegreeLaw:
    k = integer("k", k, most=MAX_DEGREE)
    return DegreeLaw([0] * k + [1], f"regular (k = {k})")  # type: ignore[arg-type]


class _Family(NamedTuple):
    make: Callable[..., DegreeLaw]
    most: int  # numbers that it takes


_FAMILIES = {
    "poisson": _Family(poisson, 1),
    "regular": _Family(_regular, 1),
    "geometric": _Family(geometric, 1),
    "exponential": _Family(geometric, 1),
    "powerlaw": _Family(power_law, 3),
}
_FAMILY = re.compile(r"(?i)(poisson|regular|geometric|exponential|power[ _-]?law)[\s:=]*(.*)")


class Listed(NamedTuple):
    name: str  # empty unless the user gave one
    weights: list[float]


def as_a_list(text: str) -> Listed | None:
    name, _, rest = text.rpartition(":")
    items = rest.strip().strip("[]()").split(",")
    try:
        return Listed(name.strip(), list(map(float, items))) if len(items) > 1 else None
    except ValueError:
        return None


def is_meant_as_a_law(text: str) -> bool:
    """And not as the name of a file. It may still be wrong."""
    found = _FAMILY.fullmatch(text.strip())
    return as_a_list(text) is not None or (found is not None and not found[2].strip("0123456789.,+-e "))


def of_a_family(text: str) -> DegreeLaw:
    found = _FAMILY.fullmatch(text.strip())
    if not found:
        raise ValueError(f"a degree law is {FORMS}; {text[:60]!r} is none of these")
    family = _FAMILIES[re.sub(r"[ _-]", "", found[1]).lower()]
    try:
        numbers = [float(word) for word in found[2].replace(", ", " ").split()]
    except ValueError:
        numbers = []
    if not 1 <= len(numbers) <= family.most:
        raise ValueError(f"a degree law is {FORMS}; {text[:60]!r} is none of these")
    return family.make(*numbers)


def short_name(text: str) -> str:
    """For a folder or a row of a table. A long list without a name goes by a checksum of its numbers."""
    listed = as_a_list(text)
    if listed and listed.name:
        return listed.name
    if listed and len(text) > LONGEST:
        return f"list {zlib.crc32(repr(listed.weights).encode()):08x}"
    return text


def full_name(text: str) -> str:
    """For a legend. What is no law, such as the name of a file, stays as it is."""
    try:
        return short_name(text) if as_a_list(text) else of_a_family(text).name
    except ValueError:
        return text
