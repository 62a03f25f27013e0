"""From a notebook's parameters to the system that it studies, with a name for its titles."""

import os
from pathlib import Path
from typing import Any

from IPython.display import Markdown, display

import bredge
from bredge import _variables
from bredge._checks import choice, integer, legible
from bredge._progress import say
from bredge.graphs.degrees import DegreeLaw
from bredge.graphs.network import Network
from bredge.readers import law_texts
from bredge.readers.laws import degree_law
from bredge.tables import systems
from bredge.tables.methods import MESSAGES, Method
from bredge.tables.trust import check, is_trusted, trust
from bredge.workflow.parameters import METHODS
from bredge.workflow.store import OPENING

CHECK_SAMPLES = 1000  # at least, so that every notebook gets the same answer
# For the notebooks that have no choice of method: what they do, whatever the check says.
_REGARDLESS = {
    "messages": "**Messages are the subject of this notebook,** so it uses them",
    "sampling": "This notebook samples the network",
    "both": "This notebook sets messages beside sampling",
}
_WITHOUT_SAMPLES = "For values of a and b that hold on this network, run `bredge analyze` on it."


def _say_if_set(ignored: list[str], reason: str) -> None:
    """Warn of those among these parameters that the command line has set."""
    for name in os.environ.get(_variables.SET, "").split():
        if name in ignored:
            say(f"warning: {name} has no effect on {os.environ[_variables.NAME]}, since {reason}")


def choose_law(degrees: Any, default: DegreeLaw, name: str) -> tuple[DegreeLaw, str]:
    """The law that `degrees` describes and its name, or the default if it is empty.

    It may be anything that `degree_law` takes, or the path of a network file, whose degrees are taken.
    """
    try:
        law, name = _described(degrees, default, name)
    except ValueError as error:
        raise ValueError(f"degrees: {error}") from None
    if law is not default:
        _say_if_set(["c", "exponent", "k_min", "k_max"], "degrees is set, which takes its place")
    if not law.mean:
        raise ValueError("degrees must allow a degree above 0, or the network has no edges")
    return law, name


def _described(degrees: Any, default: DegreeLaw, name: str) -> tuple[DegreeLaw, str]:
    if isinstance(degrees, str) and not degrees.strip():
        return default, name
    if isinstance(degrees, str) and not law_texts.is_meant_as_a_law(degrees):
        return _of_file(degrees.strip()), f"Configuration model with the degrees of {network_name(degrees)}"
    law = degree_law(degrees)
    if law.name:
        return law, f"Configuration model: {law.name}"
    return law, f"Configuration model with mean degree {law.mean:.3g}"


def _of_file(path: str) -> DegreeLaw:
    try:
        return degree_law(bredge.read_network(path))
    except OSError as error:
        forms = f"the path of a network file, {law_texts.FORMS}"
        raise ValueError(f"expected {forms}; {path[:60]!r} is none of these ({error.strerror})") from None
    except ValueError as error:
        way = "For an option, put degrees = bredge.read_network(path, …) below the notebook's imports"
        raise ValueError(f"{error}. {way}") from None


def network_name(network: str) -> str:
    return legible(Path(network).name) or "Gnutella"


def choose_method(
    net: Network, method: str = "auto", samples: int = CHECK_SAMPLES, seed: int = 0, always: str = ""
) -> Method:
    """Check message passing as `bredge analyze` does, and say how it did; "auto" samples if it failed.

    On Gnutella it is known to hold, so the check is spared. A notebook that `always` uses "messages",
    "sampling" or "both" says so at its top, with the check's answer.
    """
    choice("method", method, METHODS)
    sampling = Method(integer("samples", samples, least=1), seed)
    sentences, holds = [], True
    if not systems.has_gnutellas_edges(net):
        errors = check(net, max(samples, CHECK_SAMPLES), seed)
        holds = is_trusted(errors)
        grounds = trust(errors, _WITHOUT_SAMPLES if always == "messages" else "")
        sentences.append(f"**Can message passing be trusted on your network?** {grounds}")
    is_sampled = method == "sampling" or (method == "auto" and not holds)
    chosen = sampling if is_sampled else MESSAGES
    if sentences or method != "auto":
        if always:
            sentences.insert(0, f"{_REGARDLESS[always]}, whatever the check says.")
        else:
            sentences.append(f"The results for this network are by {chosen.name}.")
        display(Markdown("> " + " ".join(sentences)), metadata={OPENING: True} if always else {})
    return chosen
