"""Attacks on nodes and edges, side by side, each with its control."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from bredge._threads import in_threads
from bredge.graphs.network import Network
from bredge.solvers.attacks.attack import attack
from bredge.solvers.attacks.remains import surviving_edges
from bredge.solvers.attacks.staged import loop_share, loops
from bredge.tables import Tables
from bredge.tables.combine import named, stacked

# Columns for the share removed until no component has more than this share of the nodes.
CUT_OFFS = {"halved": 0.5, "in_pieces": 0.05, "dismantled": 0.01}
EARLY = 5  # per cent removed
OF_LOOPS = "decycled", "loops_left"
MEASURES = {
    "decycled": "share removed until\nno loop is left",
    "loops_left": "share of the loops left after\nthe optimal number of removals",
    "area": "area under the curve\nof the largest component",
}
# The paper does not say at which p to rank, so each of these plans is a reading of it.
READINGS = {"lowest": "at p = 1 − effort", "lowest at p": "at the fixed p"}
FEW = 3  # stages, which may have another winner than many
IN_FEW = f", {FEW} stages"
DEGREE_ONCE = "degree, once"  # the plain rival of high a, since a grows with the degree
LOW_P = 0.3  # at which high a is ranked too, since the winner depends on p
AT_LOW_P = f"highest at {LOW_P}"


def plans(p: float, stages: int) -> dict[str, dict[str, Any]]:
    """The arguments of `attack` for each contestant. "2-core" is the control: it knows nothing of a or b."""
    return {
        "random": {"strategy": "random"},
        "2-core": {"strategy": "core"},
        "2-core, staged": {"strategy": "core", "stages": stages},
        "lowest": {"strategy": "low", "p": "effort"},
        "lowest, staged": {"strategy": "low", "p": "effort", "stages": stages},
        "lowest at p": {"strategy": "low", "p": p},
        "lowest at p, staged": {"strategy": "low", "p": p, "stages": stages},
        "highest": {"strategy": "high", "p": p},
        "degree": {"strategy": "degree"},
        "CoreHD": {"strategy": "corehd"},
    }


def attacks(net: Network, p: float, stages: int, seed: int, own: dict[str, Any] | None = None) -> Tables:
    """Damage against the fraction removed, and where the loops and the large components end.

    `own` adds contestants by name, each a function that scores nodes.
    """
    contest = list(product(("nodes", "edges"), plans(p, stages).items()))
    contest += [
        ("nodes", (name, {"strategy": score, "stages": stages})) for name, score in (own or {}).items()
    ]
    contest += [
        ("edges", (name + IN_FEW, plans(p, stages)[name] | {"stages": FEW})) for name in ("2-core", *READINGS)
    ]
    contest.append(("nodes", (DEGREE_ONCE, {"strategy": lambda intact: intact.degrees})))
    contest.append(("nodes", (AT_LOW_P, {"strategy": "high", "p": LOW_P})))
    optimum = loop_share(net)
    # For nodes the optimum is not known, and CoreHD stands in for it.
    enough = {"edges": loops(net), "nodes": np.count_nonzero(attack(net, "corehd", seed=seed).core)}

    def carry_out(task: tuple[str, tuple[str, dict[str, Any]]]) -> Tables:
        target, (name, arguments) = task
        done = attack(net, target=target, seed=seed, **arguments)
        largest, core = done.largest / net.n_nodes, done.core / net.n_nodes
        at = np.arange(101) * len(done.order) // 100
        curves = {"removed": at / len(done.order), "largest": largest[at].round(5), "core": core[at].round(5)}
        rest = net.subgraph(surviving_edges(net, done.order[: enough[target]], target == "nodes"))
        summary = {
            "decycled": np.mean(core[:-1] > 0),
            "area": largest[:-1].mean(),
            "largest_at_5_per_cent": largest[at[EARLY]],
            "core_at_5_per_cent": core[at[EARLY]],
            "optimum": optimum if target == "edges" else np.nan,
            "p": p,
            "loops_left": loops(rest) / max(loops(net), 1),
        }
        for column, share in CUT_OFFS.items():
            summary[column] = np.mean(largest[:-1] > max(share, 1 / net.n_nodes))
        tables = {"summary": pd.DataFrame([summary | {"stages": arguments.get("stages", 1)}])}
        if not name.endswith(IN_FEW) and name != AT_LOW_P:
            tables["curves"] = pd.DataFrame(curves)
        return named(tables, target=target, strategy=name, seed=seed)

    return stacked(*in_threads(carry_out, contest))


def over_seeds(studies: list[Tables]) -> Tables:
    """The summaries of them all, and the curves of the first."""
    return stacked(*studies) | {"curves": studies[0]["curves"]}
