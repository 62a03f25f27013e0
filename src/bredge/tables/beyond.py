"""Tables for the questions that the paper leaves open."""

from collections.abc import Callable
from itertools import product

import numpy as np
import pandas as pd
from scipy import sparse

from bredge._threads import in_threads
from bredge.graphs.network import Network
from bredge.solvers.attacks.attack import attack
from bredge.solvers.exact.indicators import indicator_messages
from bredge.solvers.exact.locator import locate
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import SYMBOLS, Tables
from bredge.tables.analysis import compare
from bredge.tables.gnutella import locator_counts

LOSSES = "edge_loss", "node_loss", "rank"


def named(tables: Tables, **keys: object) -> Tables:
    """Put constant columns in front of each table."""
    return {name: table.assign(**keys)[[*keys, *table]] for name, table in tables.items()}


def stacked(*groups: Tables) -> Tables:
    """Join tables of the same name, a "gnutella_" in front aside."""
    joined: dict[str, list[pd.DataFrame]] = {}
    for name, table in (item for group in groups for item in group.items()):
        joined.setdefault(name.removeprefix("gnutella_"), []).append(table)
    return {name: pd.concat(tables, ignore_index=True) for name, tables in joined.items()}


def for_gnutella(study: Callable[[Network], Tables]) -> Callable[[Network], Tables]:
    """Keep a study's Gnutella rows in tables of their own, which can stand in when the file is missing."""
    return lambda net: {
        f"gnutella_{name}": table for name, table in named(study(net), network="Gnutella").items()
    }


def clustering(net: Network) -> float:
    """The share of paths of length two that close into a triangle."""
    lower = sparse.csr_array((np.ones(net.n_edges), tuple(np.sort(net.edges, axis=1).T)), (net.n_nodes,) * 2)
    return float(6 * (lower @ lower).multiply(lower).sum() / max(np.sum(net.degrees * (net.degrees - 1)), 1))


def accuracy(net: Network, grid: np.ndarray, samples: int, seed: int) -> Tables:
    """The errors of the probabilities and of the locator over p."""
    errors = compare(message_passing(net, grid), simulate(net, grid, samples, seed))
    errors = errors[errors.quantity != "g"].assign(clustering=clustering(net))
    return named({"errors": errors, "locator": locator_counts(net, list(grid), seed)}, nodes=net.n_nodes)


def scaling(net: Network, p: float, repeats: int, seed: int) -> Tables:
    """At one p: the locator's errors and work over some realisations, and the sweeps that Eq. 4 needs."""

    def realisation(index: int) -> dict[str, float]:
        part = net.subgraph(np.random.default_rng([seed, index]).random(net.n_edges) < p)
        counts = locator_counts(part, [1.0], seed)[["exact", "false_positives", "false_negatives"]].sum()
        _, sweeps, updates = indicator_messages(part)
        arcs = 2 * part.n_edges  # a last sweep finds that nothing changes
        return dict(counts) | {
            "messages": arcs,
            "sweeps": sweeps + 1,
            "updates": arcs * (sweeps + 1),
            "queued_updates": updates,
        }

    mean = pd.DataFrame(in_threads(realisation, range(repeats))).mean()
    row = (
        {"nodes": net.n_nodes, "p": p, "repeats": repeats}
        | dict(mean)
        | {"probability_sweeps": message_passing(net, p).sweeps}
    )
    return {"scaling": pd.DataFrame([row])}


def mean_break_off(net: Network, grid: np.ndarray, checked: np.ndarray, samples: int, seed: int) -> Tables:
    """Means over the network: by messages on the grid, and by direct removal at the `checked` values of p."""
    results = {
        "messages": message_passing(net, grid, break_off=True),
        "removal": simulate(net, checked, samples, seed, break_off=True),
    }
    means = (
        pd.DataFrame({"method": m, "p": r.p} | {q: getattr(r, q).mean(axis=1) for q in LOSSES})
        for m, r in results.items()
    )
    return {"means": pd.concat(means)}


def single_break_off(net: Network, p: float, samples: int, seed: int, shown: int = 1000) -> Tables:
    """Messages beside direct removal at one p: some nodes and edges, and the agreement over all of them."""
    theory, sampled = message_passing(net, p, break_off=True), simulate(net, p, samples, seed, break_off=True)
    points, agreement = [], []
    for name in LOSSES:
        x, y, error = getattr(theory, name), getattr(sampled, name), getattr(sampled, f"{name}_error")
        probability = theory.bredge if name == "edge_loss" else theory.articulation
        table = pd.DataFrame(
            {"quantity": name, "p": p, "probability": probability, "messages": x, "removal": y}
        )
        points.append(table.iloc[:: max(len(table) // shown, 1)])
        agreement.append((name, p, np.mean((x - y) ** 2) ** 0.5, np.mean(error**2) ** 0.5, y.std()))
    return {
        "points": pd.concat(points),
        "agreement": pd.DataFrame(agreement, columns=["quantity", "p", "rms", "noise", "spread"]),
    }


def attacks(net: Network, p: float, stages: int, seed: int) -> Tables:
    """Damage against the fraction removed, and where the loops and the components above 1% end."""
    plans = {"random": ("random", 1), "degree": ("degree", 1), "CoreHD": ("corehd", 1)}
    plans |= {
        f"{end}est{', staged' * staged}": (end, stages if staged else 1)
        for end in ("low", "high")
        for staged in (False, True)
    }

    def carry_out(task: tuple[str, str]) -> Tables:
        target, plan = task
        done = attack(net, plans[plan][0], target, p=p, stages=plans[plan][1], seed=seed)
        total, largest, core = len(done.order), done.largest / net.n_nodes, done.core / net.n_nodes
        at = np.arange(101) * total // 100
        curves = pd.DataFrame(
            {"removed": at / total, "largest": largest[at].round(5), "core": core[at].round(5)}
        )
        summary = {
            "decycled": np.mean(core[:-1] > 0),
            "dismantled": np.mean(largest[:-1] > 0.01),
            "largest_at_5_per_cent": largest[at[5]],
        }
        return named(
            {"curves": curves, "summary": pd.DataFrame([summary | {"p": p}])}, target=target, strategy=plan
        )

    return stacked(*in_threads(carry_out, product(("nodes", "edges"), plans)))


def bond_and_site(net: Network, grid: np.ndarray, samples: int, seed: int) -> Tables:
    return stacked(
        *(
            named(
                {
                    "errors": compare(
                        message_passing(net, grid, percolation=kind),
                        simulate(net, grid, samples, seed, percolation=kind),
                    )
                },
                percolation=kind,
            )
            for kind in ("bond", "site")
        )
    )


def site_enumeration(net: Network, p: float, samples: int, seed: int) -> Tables:
    """The largest differences from the sum over all 2ⁿ sets of kept nodes."""
    present = np.array(list(product([False, True], repeat=net.n_nodes)))
    weight, kept = (
        np.where(present, p, 1 - p).prod(axis=1),
        present[:, net.edges[:, 0]] & present[:, net.edges[:, 1]],
    )
    found = [locate(net, mask) for mask in kept]
    theory, sampled = (
        message_passing(net, p, percolation="site"),
        simulate(net, p, samples, seed, percolation="site"),
    )
    rows = []
    for (name, symbol), there in zip(SYMBOLS.items(), (p, p * p)):
        exact = np.sum(weight[:, None] * [getattr(x, name) for x in found], axis=0) / there
        gaps = (np.abs(getattr(result, name) - exact).max().round(12) for result in (theory, sampled))
        rows.append((symbol, p, *gaps, getattr(sampled, f"{name}_error").max()))
    return {
        "enumeration": pd.DataFrame(rows, columns=["quantity", "p", "messages", "sampling", "standard_error"])
    }
