"""Statements on the accuracy of the method and the work of the locator."""

import numpy as np

from bredge.claims.verdicts import Claim, listed
from bredge.tables import Tables


def accuracy(tables: Tables) -> list[Claim]:
    worst = tables["errors"].groupby(["network", "nodes"]).error.max()
    random, looped = (
        worst.loc[["ER", "scale-free"]].groupby("network").last(),
        worst.loc[["small-world", "lattice"]].groupby("network").last(),
    )
    found = tables["locator"].groupby("network")[["false_positives", "false_negatives", "exact"]].sum()
    missed = found.false_negatives / found.exact
    claims = [
        Claim(
            "Message passing is an excellent approximation on large, locally tree-like networks.",
            f"At the largest size sampled, its worst RMS error beyond the noise is {listed(random, '.3f')} "
            f"({', '.join(random.index)}) and "
            f"{worst['Gnutella'].max():.3f} (Gnutella); with short loops it is {listed(looped, '.2f')} "
            f"({', '.join(looped.index)}).",
            "Below 0.02 for the first three.",
            max(random.max(), worst["Gnutella"].max()) < 0.02,
        ),
        Claim(
            "The locator's accuracy on Gnutella is encouraging for other networks.",
            f"Over all sizes and p: {found.false_positives.sum()} false positives; missed: "
            + ", ".join(f"{share:.2%} ({name})" for name, share in missed.items())
            + ".",
            "Under 1% missed on ER and scale-free.",
            missed[["ER", "scale-free"]].max() < 0.01,
            "the network has few short loops",
        ),
    ]
    for name in "ER", "scale-free":
        rows = tables["scaling"][tables["scaling"].network == name]
        ratio = rows.updates / (rows.nodes * np.log(rows.nodes))
        claims.append(
            Claim(
                f"The locator's work grows as N ln N (here on {name} networks).",
                f"For N = {listed(rows.nodes, ',d')}, synchronous updates over N ln N are "
                f"{listed(ratio, '.2f')}. Revisiting only messages whose "
                f"inputs changed takes {listed(rows.queued_updates / rows.nodes, '.2f')} times N.",
                "The first ratio varies less than updates over N do.",
                ratio.max() / ratio.min()
                < (rows.updates / rows.nodes).max() / (rows.updates / rows.nodes).min(),
            )
        )
    return claims
