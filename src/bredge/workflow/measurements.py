"""A few plain numbers of a changed run, beside those of the default system, from their stored tables."""

from pathlib import Path

import numpy as np

from bredge.tables import Tables
from bredge.tables.measurements import labelled, stored_in
from bredge.workflow import changes, store
from bredge.workflow.folders import HOME


def beside_the_default(stored: Tables, notebook: str) -> str:
    """As Markdown. It is empty unless the run has stored heat maps or cuts."""
    own = measure(stored)
    if not own or notebook == "beyond_directed":  # whose heat maps are of one of its two systems
        return ""
    default = measure(tables(HOME / "data" / notebook))
    columns = {"This run": own} | (
        {f"Default system: {_default_system(notebook)}": default} if default else {}
    )
    lines = [f"| Measurement | {' | '.join(columns)} |", "|---|" + "---:|" * len(columns)]
    lines += [f"| {name} | {' | '.join(x.get(name, '–') for x in columns.values())} |" for name in own]
    opening = "**Some measurements,** in place of our verdicts."
    if default and own.get("p") != default.get("p"):
        opening += " The two columns are for different values of p."
    return "\n".join([opening, "", *lines])


def _default_system(notebook: str) -> str:
    values = changes.reference_parameters(notebook)
    named = [
        f"{name} = {values[name]:g}" for name in ("c", "exponent", "k_min", "k_max", "p") if name in values
    ]
    return ", ".join(["Gnutella"] * ("network" in values) + named)


def measure(stored: Tables) -> dict[str, str]:
    """By heading, and rounded for reading."""

    def rounded(name: str, value: float) -> str:
        if name != "threshold":
            return f"{value:.3f}"
        return "none found" if np.isnan(value) else f"{value:.3g}"

    return {name: rounded(name, value) for name, value in labelled(stored_in(stored)).items()}


def tables(folder: Path) -> Tables:
    """Those that measurements and the figure of a sweep can use. The density of heat maps is too large."""
    names = ["measurements", "summary", "means", "peaks", "threshold", "method"]
    names += ["density"] if (folder / "summary.csv").is_file() else []
    return {x: store.read_table(folder / f"{x}.csv") for x in names if (folder / f"{x}.csv").is_file()}
