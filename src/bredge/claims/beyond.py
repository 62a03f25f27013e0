"""Estimates and conjectures from the paper's last sections."""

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


def break_off(tables: Tables) -> list[Claim]:
    agreement = tables["agreement"]
    return [
        Claim(
            "The sizes of the pieces that break off could be found by the methods of Karrer et al.",
            "For edge loss, node loss and rank, messages differ from direct removal by "
            f"{listed(agreement.rms)} RMS, where sampling noise is "
            f"{listed(agreement.noise)} and the values spread by {listed(agreement.spread)}.",
            "Below 1.25 times the noise.",
            (agreement.rms < 1.25 * agreement.noise).all(),
        )
    ]


def attacks(tables: Tables) -> list[Claim]:
    summary = tables["summary"].set_index(["target", "strategy"]).sort_index(kind="stable")
    networks = ", ".join(summary.network.unique())

    def versus(statement: str, target: str, column: str, ours: str, *others: str) -> Claim:
        values = {plan: summary.loc[(target, plan), column].to_numpy() for plan in (ours, *others)}
        what = (
            f"Fraction of {target} removed when no loop is left"
            if column == "decycled"
            else f"Largest component with 5% of {target} gone"
        )
        measured = "; ".join(f"{plan}: {listed(x, '.3f')}" for plan, x in values.items())
        return Claim(
            statement,
            f"{what} ({networks}). {measured}.",
            f"Below {others[0]} on each network.",
            (values[ours] < values[others[0]]).all(),
        )

    return [
        versus(
            "Removing the edges of lowest b speeds up decycling.",
            "edges",
            "decycled",
            "lowest",
            "random",
            "CoreHD",
        ),
        versus(
            "Recomputing b in stages improves on that.",
            "edges",
            "decycled",
            "lowest, staged",
            "lowest",
            "CoreHD",
        ),
        versus(
            "Removing the edges of highest b chips off fragments early.",
            "edges",
            "largest_at_5_per_cent",
            "highest",
            "random",
        ),
        versus(
            "A deep attack should begin with the 2-core nodes of lowest a.",
            "nodes",
            "decycled",
            "lowest",
            "highest",
            "random",
            "CoreHD",
        ),
        versus(
            "Recomputing a in stages could give an efficient decycling heuristic.",
            "nodes",
            "decycled",
            "lowest, staged",
            "degree",
            "highest, staged",
            "CoreHD",
        ),
    ]


def site(tables: Tables) -> list[Claim]:
    rows, tree = (
        tables["errors"].query("network == 'ER' and percolation == 'site' and quantity != 'g'"),
        tables["enumeration"].query("network == 'tree'"),
    )
    return [
        Claim(
            "The theory carries over to site percolation.",
            f"Messages differ from enumeration on a tree by {tree.messages.max():g}. On ER their RMS "
            "difference from sampling is at most "
            f"{rows.rms.max():.3f}, with noise up to {rows.noise.max():.3f}.",
            "Exact on the tree; below 1.25 times the noise.",
            tree.messages.max() < 1e-8 and rows.rms.max() < 1.25 * rows.noise.max(),
            "a is conditional on the node being kept, and b on both ends",
        )
    ]
