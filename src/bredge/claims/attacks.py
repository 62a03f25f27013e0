"""The suggestions for attacks."""

from bredge.claims.verdicts import Claim, listed
from bredge.tables import Tables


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
