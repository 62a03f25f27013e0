"""How a notebook's parameters differ from those of the reference data, and what follows from that."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from bredge.workflow import store
from bredge.workflow.folders import HOME
from bredge.workflow.parameters import DRAWN, OURS, quick_values

# More of one of these gives a better picture of the same system.
EFFORT = "seeds", "samples", "population", "bins", "n_p", "copies", "effort"
DRAWN_FROM_THE_SEED = "start_here", "fig01_02_example"  # whose text describes one random network
_MARKED = "marked *With the defaults*"


class Change(NamedTuple):
    parameter: str
    value: Any
    reference: Any


def reference_parameters(notebook: str) -> dict[str, Any]:
    """What the reference data were made with. The notebook's file cannot tell, since users edit it."""
    return dict(store.read_manifest(HOME).get(notebook, {}).get("parameters", {}))


def changes(notebook: str, values: dict[str, Any]) -> list[Change]:
    """The parameters among these values that differ from the reference."""
    return [
        Change(name, _as_typed(values[name], reference), reference)
        for name, reference in reference_parameters(notebook).items()
        if name in values and not are_equal(values[name], reference)
    ]


def are_equal(one: Any, other: Any) -> bool:
    return np.array_equal([one], [other])  # in lists, since numpy 2.1 cannot compare a text with a number


def _as_typed(value: Any, reference: Any) -> Any:
    """`c = 3` in a cell is what `-p c 3` makes 3.0."""
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    return float(value) if type(value) is int and type(reference) is float else value


def in_words(found: list[Change], show: Callable[[Any], str] = repr, mark: str = "") -> str:
    """Such as "c is 3.0 and not 2.0". `mark` goes around each name."""
    return "; ".join(
        f"{mark}{x.parameter}{mark} is {show(x.value)} and not {show(x.reference)}" for x in found
    )


def _kind(notebook: str, change: Change) -> str:
    """What a change does to one of our notebooks."""
    if change.parameter in ("seed", "method"):
        return change.parameter
    if change.parameter == DRAWN:
        return "drawing"
    if change.parameter in EFFORT:
        return "less" if change.value < change.reference else "more"
    return "quick" if is_quick(notebook, change) else "system"


def is_quick(notebook: str, change: Change) -> bool:
    """Whether it is one that `--quick` makes."""
    return (change.parameter, change.value) in quick_values(notebook).items()


def voids_verdicts(notebook: str, found: list[Change]) -> bool:
    """Our verdicts are about one system and one method. What a user's experiment finds is up to the user."""
    return notebook in OURS and any(_kind(notebook, x) in ("system", "method") for x in found)


def consequences(notebook: str, found: list[Change]) -> list[str]:
    """Sentences on what the changes mean for the text, the figures and the verdicts."""
    if notebook not in OURS:
        return []
    names: dict[str, list[str]] = {}
    for change in found:
        names.setdefault(_kind(notebook, change), []).append(f"`{change.parameter}`")
    if "system" in names:
        return [f"Text {_MARKED} is about another system, and this one gets none of our verdicts."]
    if "method" in names:
        return [f"Text {_MARKED} is about the default method, and this run gets none of our verdicts."]

    sentences = []
    if "seed" in names and notebook in DRAWN_FROM_THE_SEED:
        sentences.append(f"The seed picks the network, so text {_MARKED} may be about another one.")
    elif "seed" in names:
        sentences.append("The seed draws other random numbers, so the figures differ in their details.")
    elif "quick" not in names:
        sentences.append("These values do not change the system.")
    if "quick" in names:
        sentences.append(f"A quick run scales down {', '.join(names['quick'])}, so its verdicts are rough.")
    if "less" in names:
        sentences.append(f"With less effort in {', '.join(names['less'])}, the results are rougher.")
    if "more" in names:
        sentences.append(f"With more effort in {', '.join(names['more'])}, the results are finer.")
    return sentences
