"""Statements about ranking edges by b."""

import pandas as pd

from bredge.claims.families import NO_CROSSINGS
from bredge.claims.verdicts import FINDING, Claim, listed, weighed
from bredge.tables import Tables
from bredge.tables.ranking import MARGIN

ALIKE = 0.9


def edges_keep_their_order(tables: Tables) -> Claim:
    swaps = tables["swaps"].iloc[0]
    measured = (
        f"On Gnutella, {swaps.swapped:.1%} of {swaps.pairs:,.0f} random pairs of edges on cycles swap their "
        f"order between p = {swaps.p_low} and {swaps.p_high}. Of the pairs that swap, "
        f"{swaps.apart_at_low:.0%} differ by more than {MARGIN} at p = {swaps.p_low}, and "
        f"{swaps.apart_at_high:.0%} do at p = {swaps.p_high}, where {swaps.small_at_high:.0%} of these edges "
        f"have b < {MARGIN}. Of all pairs, {swaps.swapped_clearly:.1%} swap by more than {MARGIN} at both p."
    )
    if "crossing" in tables:
        for edge, rows in tables["crossing"].dropna().groupby("edge", sort=False):
            measured += f" At those p, edge {edge} has b = {listed(rows.b, '.2f')} by messages, "
            measured += f"and {listed(rows.sampled, '.2f')} by sampling."
    return Claim(NO_CROSSINGS, measured, "No two curves may cross.", swaps.swapped == 0, where="Sec. VI")


def ranking_moves_little(orders: dict[str, pd.DataFrame]) -> Claim:
    """Below the threshold all edges tie, and there is no order to compare."""
    ranked = {name: order.dropna() for name, order in orders.items()}
    sentences = [
        f"{name}: we take {len(x)} values of p from {x.p.min():g} to {x.p.max():g}. Among them, Spearman's "
        f"correlation with the order at p = {x.against.iloc[0]:g} is lowest at "
        f"{x.p[x.spearman.idxmin()]:g}, where it is "
        f"{x.spearman.min():.2f}. It is above {ALIKE} from p = {x.p[x.spearman > ALIKE].min():g} on."
        for name, x in ranked.items()
    ]
    return Claim(
        "Although the curves cross, a ranking of edges by b changes little with p.",
        " ".join(sentences),
        f"The correlation must be above {ALIKE} at every one of those p, or “partly” at some.",
        weighed(pd.concat(ranked.values()).spearman > ALIKE),
        where="Sec. VI",
        kind=FINDING,
    )
