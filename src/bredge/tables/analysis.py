"""The tables of `bredge analyze`."""

import warnings

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bredge._checks import InputWarning, probabilities
from bredge.graphs.components import component_labels, two_core
from bredge.graphs.draft import Doubt
from bredge.graphs.network import Network
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Simulation, require_room
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import Tables, systems
from bredge.tables.heat_maps import result_heat_maps
from bredge.tables.histograms import midpoints
from bredge.tables.methods import Method
from bredge.tables.trust import (
    GRID,
    NEAR_ONE,
    QUANTITIES,
    against_messages,
    answers,
    first_look,
    second_look,
    too_early,
    with_better_rows,
)

_KEYS = ["node", "id", "degree", "source", "target", "source_id", "target_id", "p"]


def as_read(net: Network) -> str:
    """How the network was read, what was dropped or assumed, and what is in doubt: a line for each."""
    lines = [f"Read as {net.read_as}" if net.read_as else str(net)]
    if any(net.dropped):
        lines.append(f"Dropped: {net.dropped}")
    lines += [f"{'WARNING' if isinstance(note, Doubt) else 'Note'}: {note}" for note in net.notes]
    return "\n".join(lines)


def require_analysable(net: Network, p: np.ndarray) -> None:
    if not net.n_edges:
        raise ValueError("the network has no edges")
    require_room(net, np.append(GRID, p), 40)
    require_room(net, p, 300)


def analyse(
    net: Network, p: ArrayLike, samples: int, seed: int, threshold: float, progress: bool = False
) -> Tables:
    """Facts; errors over all p; means, nodes and edges at the given p; and nodes and edges when intact."""
    p = np.unique(probabilities(p))
    require_analysable(net, p)
    tables = _over_all_p(net, p, samples, seed, progress)
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # the report has its own words
        theory = message_passing(net, p, break_off=not net.directed)
    step = progress and "sampling what each node and edge would cut off"
    sampled = simulate(net, p, samples, seed, break_off=True, progress=step)
    intact = simulate(net, 1.0, 1, seed, break_off=True)
    for kind in "nodes", "edges":
        by_messages = getattr(theory, kind)().drop(columns=_KEYS, errors="ignore")
        tables[kind] = getattr(sampled, kind)().join(by_messages.add_suffix("_messages"))
        tables[f"intact_{kind}"] = getattr(intact, kind)()
    tables["errors"] = with_better_rows(tables["errors"], against_messages(sampled))
    tables["means"] = sampled.means().assign(samples=sampled.samples)
    for table in tables.values():
        table.attrs["directed"] = net.directed
    return (
        tables | {"facts": _facts(intact, tables["errors"], threshold)} | systems.threshold_table(threshold)
    )


def _over_all_p(net: Network, p: np.ndarray, samples: int, seed: int, progress: bool) -> Tables:
    """The `errors`; and from the same samples, if they are costly, heat maps named "maps_…"."""
    sampled = first_look(net, samples, seed, p, progress)
    maps = _heat_maps(sampled) if net.directed else {}
    tables = {f"maps_{name}": table for name, table in maps.items()}
    return tables | {"errors": second_look(sampled, samples, seed, progress)}


def _facts(intact: Simulation, errors: pd.DataFrame, threshold: float) -> pd.DataFrame:
    net = intact.network
    counts = {"Nodes": net.n_nodes, "Edges": net.n_edges}
    if net.directed:
        counts["Nodes in the largest strong component"] = intact.giant.sum()
        counts["Strong articulation points"] = intact.articulation.sum()
        counts["Strong bridges"] = intact.bredge.sum()
    else:
        counts["Components"] = component_labels(net).max() + 1
        counts["Nodes in the 2-core"] = two_core(net).sum()
        counts["Articulation points"] = intact.articulation.sum()
        counts["Bredges"] = intact.bredge.sum()
    facts = [(name, f"{count:,.0f}") for name, count in counts.items()]
    if too_early(errors).empty:  # or it would mislead
        facts.append(("The threshold, by message passing", _threshold(net, threshold)))
    facts.append(("The p at which the largest component has halved (sampled)", _halved_at(errors)))
    return pd.DataFrame(facts, columns=["The intact network", ""])


def _threshold(net: Network, p_c: float) -> str:
    if p_c <= 1:
        return f"{p_c:.4g}"
    return "none, as it has no loops" if net.directed else "none, as it is a forest"


def accuracy_over_p(errors: pd.DataFrame) -> pd.DataFrame:
    """The rows of accuracy.csv."""
    table = errors[["p", "quantity", "samples", "rms", "noise", "error"]]
    return table.assign(trusted=[x.value.lower() for x in answers(errors)])


def means_over_p(errors: pd.DataFrame) -> pd.DataFrame:
    """The rows of means.csv, whose columns are named as those of nodes.csv."""
    rows = {name: errors[errors.quantity == symbol].set_index("p") for name, symbol in QUANTITIES.items()}
    suffixes = {"sampled": "", "sampled_error": "_error", "messages": "_messages"}
    means = {name + suffix: rows[name][column] for name in rows for column, suffix in suffixes.items()}
    return pd.DataFrame({"samples": rows["giant"].samples} | means).sort_index().reset_index()


def _halved_at(errors: pd.DataFrame) -> str:
    """Interpolated between the values of p that were sampled, the last of which is 1."""
    size = errors[errors.quantity == "g"].set_index("p").sampled
    half = size[1.0] / 2
    smaller = size[size <= half]
    if smaller.empty:
        return f"not down to {size.index[0]:g}"
    around = size.loc[smaller.index[-1] :].iloc[:2]
    return f"about {np.interp(half, around, around.index):.2f}"


def sampled_heat_maps(
    net: Network, samples: int, seed: int, *, progress: bool = False, analysed: Tables | None = None
) -> Tables:
    """Coarser than by messages, and without a threshold.

    In a directed network each p costs a search, so it takes fewer of both; or none, if it was `analysed`.
    """
    if not net.directed:
        step = progress and "sampling for the heat maps"
        return _heat_maps(simulate(net, midpoints(80), samples, seed, progress=step))
    if analysed is None:
        return _heat_maps(first_look(net, samples, seed, progress=progress))
    return {name.removeprefix("maps_"): x for name, x in analysed.items() if name.startswith("maps_")}


def _heat_maps(sampled: Simulation) -> Tables:
    method = Method(sampled.samples)
    tables = result_heat_maps(sampled, method.bins(100))
    evenly_spaced = {name: table[~table.p.isin(NEAR_ONE)] for name, table in tables.items() if "p" in table}
    return tables | evenly_spaced | method.table()
