"""Attacks on nodes and edges, side by side."""

from itertools import product

import numpy as np
import pandas as pd

from bredge._threads import in_threads
from bredge.graphs.network import Network
from bredge.solvers.attacks.attack import attack
from bredge.tables import Tables
from bredge.tables.combine import named, stacked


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
