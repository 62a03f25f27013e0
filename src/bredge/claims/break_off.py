"""The mean sizes of the pieces that break off."""

from bredge.claims.verdicts import CHECK, WITHIN_NOISE, Claim, listed
from bredge.tables import Tables


def break_off(tables: Tables) -> list[Claim]:
    agreement = tables.get("agreement")
    if agreement is None or set(agreement.network) != {"ER"}:
        return []
    return [
        Claim(
            "Messages give the mean size of what a single node or edge cuts off. For an intact network, "
            "that of a bredge is known as its bridgeness.",
            "For the loss with an edge, the loss with a node and the articulation rank, messages differ from "
            f"direct removal by {listed(agreement.rms)}, as root mean squares. Sampling noise alone would "
            f"give {listed(agreement.noise)}.",
            f"Each difference must be below {WITHIN_NOISE} times its noise.",
            (agreement.rms < WITHIN_NOISE * agreement.noise).all(),
            where="Wu, Tian and Liu (2018); Karrer, Newman and Zdeborová (2014)",
            kind=CHECK,
        )
    ]
