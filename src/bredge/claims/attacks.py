"""The suggestions for attacks, each against its control."""

import pandas as pd

from bredge.claims.verdicts import FINDING, SUGGESTION, Claim, listed
from bredge.tables import Tables

AHEAD = "On each network, its worst seed is ahead of the control's best."


class Contest:
    """The summaries of the attacks on nodes, or on edges."""

    def __init__(self, summary: pd.DataFrame, target: str) -> None:
        self.rows = summary[summary.target == target]
        self.target = target
        self.networks = ", ".join(summary.network.unique())

    def over_seeds(self, plan: str, column: str) -> pd.DataFrame:
        rows = self.rows[self.rows.strategy == plan]
        return rows.groupby("network", sort=False)[column].agg(["mean", "min", "max"])

    def beats(self, plan: str, other: str, column: str = "decycled") -> bool:
        return bool((self.over_seeds(plan, column)["max"] < self.over_seeds(other, column)["min"]).all())

    def figures(self, *plans: str, column: str = "decycled") -> str:
        found = {plan: self.over_seeds(plan, column) for plan in plans}
        spread = max((x["max"] - x["min"]).max() for x in found.values())
        means = "; ".join(f"“{plan}” {listed(x['mean'], '.3f')}" for plan, x in found.items())
        return f"{means}. Seeds differ by up to {spread:.3f}."

    def decycling(self, *plans: str) -> str:
        return (
            f"Share of {self.target} removed when no loop is left ({self.networks}): {self.figures(*plans)}"
        )


def attacks(tables: Tables) -> list[Claim]:
    summary = tables["summary"]
    if list(summary.network.unique()) != ["ER", "scale-free", "Gnutella"]:
        return []
    edges, nodes = Contest(summary, "edges"), Contest(summary, "nodes")
    optimum = listed(edges.over_seeds("CoreHD", "optimum")["mean"], ".3f")
    left = "largest_at_5_per_cent"

    def suggestion(statement: str, measured: str, criterion: str, holds: bool) -> Claim:
        return Claim(statement, measured, criterion, holds, where="Sec. VI", kind=SUGGESTION)

    return [
        suggestion(
            "The authors believe that targeting edges of low b would make decycling more efficient.",
            edges.decycling("lowest", "2-core", "random"),
            f"The control removes at random within the 2-core. {AHEAD}",
            edges.beats("lowest", "2-core"),
        ),
        suggestion(
            "Targeting edges of high b would chip off fragments early, and leave a well-connected 2-core.",
            f"Largest component with 5% of the edges gone: {edges.figures('highest', 'random', column=left)} "
            f"The 2-core then: {edges.figures('highest', 'random', column='core_at_5_per_cent')}",
            "On each network, a smaller component than after random removal, and a 2-core within 0.01 of "
            "it or larger.",
            edges.beats("highest", "random", left)
            and (
                edges.over_seeds("highest", "core_at_5_per_cent")["mean"]
                > edges.over_seeds("random", "core_at_5_per_cent")["mean"] - 0.01
            ).all(),
        ),
        suggestion(
            "A deep attack should begin with the 2-core nodes of lowest a(p), where 1 − p measures its "
            "effort.",
            nodes.decycling("lowest", "2-core", "highest", "CoreHD"),
            f"The control removes at random within the 2-core. {AHEAD}",
            nodes.beats("lowest", "2-core"),
        ),
        suggestion(
            "A more sophisticated attack could recompute a and b in stages.",
            f"{edges.decycling('lowest, staged', 'lowest at p, staged', '2-core, staged')} "
            f"{nodes.decycling('lowest, staged', '2-core, staged')}",
            f"The control recomputes only the 2-core, in the same stages. {AHEAD}",
            edges.beats("lowest, staged", "2-core, staged")
            or nodes.beats("lowest, staged", "2-core, staged"),
        ),
        Claim(
            "Stages do help, but the gain comes from finding the 2-core anew. For edges, that alone nears "
            "the optimum.",
            f"{edges.decycling('2-core', '2-core, staged', 'CoreHD')} No attack can do with less than "
            f"{optimum}.",
            "Staged b is ahead of unstaged b, and the staged control is ahead of staged b.",
            edges.beats("lowest, staged", "lowest") and edges.beats("2-core, staged", "lowest, staged"),
            where="Sec. VI",
            kind=FINDING,
        ),
    ]
