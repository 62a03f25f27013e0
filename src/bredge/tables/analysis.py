"""Message passing against sampling on one network, and the tables of `bredge analyze`."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bredge._checks import probabilities
from bredge.graphs.network import Network
from bredge.solvers.exact.components import component_labels
from bredge.solvers.exact.locator import locate
from bredge.solvers.exact.trees import two_core
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result, Simulation, require_room
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import SYMBOLS, Tables

GRID = np.arange(1, 21) / 20


def compare(theory: Result, sampled: Simulation) -> pd.DataFrame:
    """Means, and root-mean-square differences over the nodes or edges, for each p.

    `rms` is what is seen, `noise` what sampling alone would give, and `error` what is left for
    message passing: √(rms² − noise²), or 0 if that is negative.
    """
    tables = []
    for name, symbol in ({"giant": "g"} | SYMBOLS).items():
        x, y, error = getattr(theory, name), getattr(sampled, name), getattr(sampled, f"{name}_error")
        square, noise = np.nanmean((x - y) ** 2, axis=1), np.nanmean(error**2, axis=1)
        columns = {
            "messages": x.mean(axis=1),
            "sampled": np.nanmean(y, axis=1),
            "rms": square**0.5,
            "noise": noise**0.5,
        }
        keys = {"quantity": symbol, "p": theory.p, "samples": sampled.samples}
        tables.append(pd.DataFrame(keys | columns | {"error": np.maximum(square - noise, 0) ** 0.5}))
    return pd.concat(tables, ignore_index=True)


def trust(errors: pd.DataFrame) -> str:
    """A plain statement from the table of `compare`. A difference counts if it is twice the noise."""
    rows = errors[errors.quantity != "g"]
    real, samples = rows[rows.rms > 2 * rows.noise + 1e-6], rows.samples.iloc[0]
    if real.empty or real.error.max() < 0.01:
        if rows.noise.max() > 0.05:
            return (
                f"Undecided: the noise of {samples:,} samples, up to {rows.noise.max():.2f}, could hide "
                "a large error. Take more samples."
            )
        return (
            f"Yes. At every p tried, message passing is within {rows.rms.max():.3f} of {samples:,} samples, "
            "as a root mean square "
            "over the nodes or the edges, while sampling noise alone accounts for up to "
            f"{rows.noise.max():.3f}."
        )
    worst = real.loc[real.error.idxmax()]
    answer, advice = ("No.", "Use the sampled values.")
    if worst.error < 0.05:
        answer, advice = (
            "Only roughly.",
            "It shows the trends; for single nodes and edges use the sampled values.",
        )
    return (
        f"{answer} At p = {worst.p:g}, message passing differs from {samples:,} samples by {worst.rms:.3f} "
        f"in {worst.quantity}, as a "
        f"root mean square over the {'nodes' if worst.quantity == 'a' else 'edges'}, where sampling noise "
        "accounts for "
        f"{worst.noise:.3f}. The method assumes a large network without short loops. {advice}"
    )


def require_analysable(net: Network, p: np.ndarray) -> None:
    if not net.n_edges:
        raise ValueError("the network has no edges")
    require_room(net, np.append(GRID, p), 40)
    require_room(net, p, 300)


def analyse(
    net: Network, p: ArrayLike, samples: int, seed: int, threshold: float, progress: bool = False
) -> Tables:
    """Facts, errors over all p, and for the given p every node and edge by sampling and by messages."""
    p = np.unique(probabilities(p))
    require_analysable(net, p)
    grid = np.union1d(GRID, p)
    errors = compare(message_passing(net, grid), simulate(net, grid, samples, seed, progress=progress))
    theory = message_passing(net, p, break_off=True)
    sampled = simulate(net, p, samples, seed, break_off=True, progress=progress)
    tables = {"errors": errors}
    for kind in "nodes", "edges":
        extra = getattr(theory, kind)().drop(
            columns=["node", "degree", "source", "target", "p"], errors="ignore"
        )
        tables[kind] = getattr(sampled, kind)().join(extra.add_suffix("_messages"))
    found = locate(net)
    counts = {
        "Nodes": net.n_nodes,
        "Edges": net.n_edges,
        "Components": component_labels(net).max() + 1,
        "Nodes in the 2-core": two_core(net).sum(),
        "Articulation points": found.articulation.sum(),
        "Bredges": found.bredge.sum(),
    }
    facts = [(name, f"{count:,}") for name, count in counts.items()]
    facts.append(
        (
            "Percolation threshold (message passing)",
            f"{threshold:.4g}" if threshold <= 1 else "none: a forest",
        )
    )
    return tables | {"facts": pd.DataFrame(facts, columns=["The intact network", ""])}


def most_fragile(table: pd.DataFrame, p: float, count: int = 10) -> pd.DataFrame:
    """The top rows of the nodes or edges of `analyse` at one p, formatted for reading."""
    name, loss = ("articulation", "node_loss") if "node" in table else ("bredge", "edge_loss")
    top = table[table.p == p].sort_values([loss, name], ascending=False, kind="stable").head(count)

    def shown(column: str, digits: int) -> list[str]:
        return [
            f"{x:.{digits}f} ± {error:.{digits}f}" for x, error in zip(top[column], top[f"{column}_error"])
        ]

    if "node" in table:
        return pd.DataFrame(
            {
                "Node": top.node.tolist(),
                "a": shown(name, 2),
                "Loss": shown(loss, 2),
                "Rank": top["rank"].map("{:.2f}".format).tolist(),
            }
        )
    return pd.DataFrame(
        {
            "Edge": [f"{u} — {v}" for u, v in zip(top.source, top.target)],
            "b": shown(name, 2),
            "Loss": shown(loss, 2),
        }
    )
