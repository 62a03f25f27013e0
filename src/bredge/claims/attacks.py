"""The suggestions for attacks. They are about breaking loops, so the verdicts rest on those measures."""

import pandas as pd

from bredge.claims.verdicts import FINDING, SUGGESTION, Claim, listed, our_reading, weighed
from bredge.tables import Tables
from bredge.tables.attacks import (
    AT_LOW_P,
    CUT_OFFS,
    DEGREE_ONCE,
    EARLY,
    FEW,
    IN_FEW,
    LOW_P,
    MEASURES,
    OF_LOOPS,
    READINGS,
)

NETWORKS = ["ER", "scale-free", "Gnutella"]
ALL_AHEAD = (
    "It must be ahead on both measures of loops and on each network, or “partly” on some. To count as ahead, "
    "even its worst seed has to do better than the other's best. The better of the two readings counts."
)


class Contest:
    """The summaries of the attacks on nodes, or on edges. In each measure, lower is stronger."""

    def __init__(self, summary: pd.DataFrame, target: str) -> None:
        self.rows = summary[summary.target == target]
        self.target = target

    @property
    def stages(self) -> str:
        """Of the plans called "staged"."""
        staged = self.rows[self.rows.strategy == "lowest, staged"]
        return f"{staged.stages.iloc[0]:g} stages"

    def over_seeds(self, plan: str, column: str) -> pd.DataFrame:
        rows = self.rows[self.rows.strategy == plan]
        return rows.groupby("network", sort=False)[column].agg(["mean", "min", "max"])

    def ahead(self, plan: str, other: str, *columns: str) -> list[bool]:
        """For each measure and network. By default the measures are those of loops."""
        wins = []
        for column in columns or OF_LOOPS:
            wins += (self.over_seeds(plan, column)["max"] < self.over_seeds(other, column)["min"]).tolist()
        return wins

    def beside(self, plan: str, other: str, column: str, form: str = ".2f") -> str:
        pairs = zip(NETWORKS, *(self.over_seeds(x, column)["mean"] for x in (plan, other)))
        return listed(f"{own:{form}} against {rival:{form}} ({name})" for name, own, rival in pairs)

    def tally(self, plan: str, other: str, *columns: str) -> str:
        ahead, behind = self.ahead(plan, other, *columns), self.ahead(other, plan, *columns)
        return f"ahead in {sum(ahead)} and behind in {sum(behind)} of {len(ahead)} comparisons"

    def both_readings(self, pairs: list[tuple[str, str]]) -> tuple[str, list[bool]]:
        """For a plan and its rival under each of the READINGS: the tallies, and the wins of the better."""
        sentences = [
            f"Ranked {words}, it is {self.tally(*pair)} on loops, and {self.tally(*pair, 'area')} on "
            "dismantling."
            for words, pair in zip(READINGS.values(), pairs)
        ]
        return " ".join(sentences), max((self.ahead(*pair) for pair in pairs), key=sum)


def attacks(tables: Tables) -> list[Claim]:
    summary = tables["summary"]
    if list(summary.network.unique()) != NETWORKS:
        return []
    edges, nodes = Contest(summary, "edges"), Contest(summary, "nodes")
    return [
        lowest_first(edges, "Targeting edges of low b would make decycling more efficient."),
        high_b_chips_off(edges),
        lowest_first(
            nodes,
            "A deep attack should begin with the 2-core nodes of lowest a(p), where 1 − p measures its "
            "effort.",
        ),
        high_a_beats_the_control(nodes),
        stages_help(edges, "b"),
        stages_help(nodes, "a"),
        staged_against_control(edges),
        few_stages_favour_low_b(edges),
    ]


def lowest_first(contest: Contest, statement: str) -> Claim:
    measured, wins = contest.both_readings([(plan, "2-core") for plan in READINGS])
    return Claim(
        statement,
        measured,
        our_reading(f"We compare it with a control, which removes at random within the 2-core. {ALL_AHEAD}"),
        weighed(wins),
        where="Sec. VI",
        kind=SUGGESTION,
    )


def high_b_chips_off(edges: Contest) -> Claim:
    largest, core, slack = "largest_at_5_per_cent", "core_at_5_per_cent", 0.01
    spared = edges.over_seeds("highest", core)["mean"] > edges.over_seeds("random", core)["mean"] - slack
    return Claim(
        "Targeting edges of high b would chip off fragments early, and leave a well-connected 2-core.",
        f"With {EARLY}% of the edges gone, and against random removal, the share of the nodes in the largest "
        f"component is {edges.beside('highest', 'random', largest)}. That in the 2-core is "
        f"{edges.beside('highest', 'random', core)}.",
        our_reading(
            f"On each network the component must be smaller, and the 2-core not smaller by over {slack}."
        ),
        weighed(spared.to_numpy() & edges.ahead("highest", "random", largest)),
        where="Sec. VI",
        kind=SUGGESTION,
    )


def high_a_beats_the_control(nodes: Contest) -> Claim:
    rivals = {"the control": "2-core", "the highest degree ranked once": DEGREE_ONCE, "CoreHD": "CoreHD"}
    sentences = [
        f"Against {name}, it is {nodes.tally('highest', plan)} on loops, and its area is "
        f"{nodes.beside('highest', plan, 'area', '.3f')}."
        for name, plan in rivals.items()
    ]
    sentences.append(
        f"Ranked at p = {LOW_P}, its area is {nodes.beside(AT_LOW_P, DEGREE_ONCE, 'area', '.3f')} beside the "
        f"degree ranked once, and on loops it is {nodes.tally(AT_LOW_P, DEGREE_ONCE)}."
    )
    return Claim(
        "Removing the nodes of highest a, ranked once, does more harm than removing at random in the 2-core.",
        " ".join(sentences),
        "On each network it must be ahead of that control in both measures of loops, and in the area under "
        "the curve of the largest component.",
        weighed(nodes.ahead("highest", "2-core", *MEASURES)),
        where="Sec. VI",
        kind=FINDING,
    )


def stages_help(contest: Contest, symbol: str) -> Claim:
    measured, wins = contest.both_readings([(f"{plan}, staged", plan) for plan in READINGS])
    return Claim(
        f"A more sophisticated attack on {contest.target} could recompute {symbol} in stages.",
        f"We take {contest.stages}. {measured}",
        our_reading(f"We compare it with the same ranking made once. {ALL_AHEAD}"),
        weighed(wins),
        where="Sec. VI",
        kind=SUGGESTION,
    )


def staged_against_control(edges: Contest) -> Claim:
    plans, control = [f"{plan}, staged" for plan in READINGS], "2-core, staged"
    measured, _ = edges.both_readings([(plan, control) for plan in plans])
    best = min(plans, key=lambda plan: edges.over_seeds(plan, "area")["mean"].sum())
    leads = [sum(edges.ahead(best, control, column)) for column in CUT_OFFS]
    trails = [sum(edges.ahead(control, best, column)) for column in CUT_OFFS]
    return Claim(
        "In many stages, random removal within the 2-core breaks the loops sooner than low b does, and keeps "
        "the largest component smaller on average over the attack.",
        f"We set b against that control, both in {edges.stages}. {measured} Its better area is "
        f"{edges.beside(best, control, 'area')}. One may instead count the removals until the largest "
        f"component has {listed(CUT_OFFS.values(), '.0%')} of the nodes. The control is then ahead on "
        f"{listed(trails, 'd')} of the networks, and b on {listed(leads, 'd')}.",
        "On each network, the control must be ahead of both readings in both measures of loops, and in the "
        "area under the curve of the largest component.",
        weighed(won for plan in plans for won in edges.ahead(control, plan, *OF_LOOPS, "area")),
        where="Sec. VI",
        kind=FINDING,
    )


def few_stages_favour_low_b(edges: Contest) -> Claim:
    plans, control = [plan + IN_FEW for plan in READINGS], "2-core" + IN_FEW
    measured, _ = edges.both_readings([(plan, control) for plan in plans])
    best = max(plans, key=lambda plan: sum(edges.ahead(plan, control, "loops_left")))
    return Claim(
        "In few stages, low b leaves fewer loops than that control after the optimal number of removals.",
        f"In {FEW} stages, its better reading leaves {edges.beside(best, control, 'loops_left')} of the "
        f"loops. We also set all the measures against the control. {measured}",
        "On each network, even its worst seed must leave fewer than the control's best.",
        weighed(edges.ahead(best, control, "loops_left")),
        where="Sec. VI",
        kind=FINDING,
    )
