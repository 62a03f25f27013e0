"""Statements about locating Gnutella's articulation points and bredges by messages."""

import pandas as pd

from bredge.claims.verdicts import FINDING, Claim
from bredge.tables import Tables, systems

BREDGES, POINTS_FOUND = 28_759, 12_253  # as the paper reports


def locator(tables: Tables) -> list[Claim]:
    if not systems.is_gnutella(tables):
        return []
    whole = tables["counts"].query("p == 1").set_index("quantity")
    return [
        all_bredges(whole.loc["bredge"]),
        all_points_but_one(whole.loc["articulation"]),
        the_miss(tables["missed"]),
    ]


def _counted(row: pd.Series) -> str:
    return (
        f"The exact search finds {row.exact:,.0f}. Messages find {row.messages:,.0f}, with "
        f"{row.false_positives:.0f} false alarms."
    )


def all_bredges(row: pd.Series) -> Claim:
    return Claim(
        f"Messages find all {BREDGES:,} bredges of Gnutella, and no false ones.",
        _counted(row),
        "The counts must be the same.",
        (row.exact, row.messages, row.false_positives) == (BREDGES, BREDGES, 0),
        where="Sec. V C",
    )


def all_points_but_one(row: pd.Series) -> Claim:
    return Claim(
        f"Messages find {POINTS_FOUND:,} articulation points, and miss one.",
        _counted(row),
        "The counts must be the same.",
        (row.exact, row.messages, row.false_positives) == (POINTS_FOUND + 1, POINTS_FOUND, 0),
        where="Sec. V C",
    )


def the_miss(missed: pd.DataFrame) -> Claim:
    return Claim(
        "The one articulation point that messages miss in Gnutella has a loop on either side, and messages "
        "take every loop for the giant component.",
        f"Removing node {', '.join(map(str, missed.node.unique()))} leaves pieces of "
        f"{' and '.join(f'{n:,}' for n in missed.piece_nodes)} nodes.",
        "The node must close a loop with each piece.",
        len(missed) > 0 and (missed.piece_edges + missed.links_to_piece > missed.piece_nodes).all(),
        where="Sec. V C",
        kind=FINDING,
    )
