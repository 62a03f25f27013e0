"""The mean sizes of the pieces that break off."""

from bredge.claims.verdicts import FINDING, Claim, listed
from bredge.tables import Tables


def break_off(tables: Tables) -> list[Claim]:
    agreement = tables["agreement"]
    return [
        Claim(
            "Messages also give the mean size of what each single node or edge cuts off.",
            f"For edge loss, node loss and rank, they differ from direct removal by {listed(agreement.rms)} "
            f"RMS, where sampling noise is {listed(agreement.noise)} and the values spread by "
            f"{listed(agreement.spread)}.",
            "Each below 1.25 times its noise.",
            (agreement.rms < 1.25 * agreement.noise).all(),
            where="Sec. VI",
            kind=FINDING,
        )
    ]
