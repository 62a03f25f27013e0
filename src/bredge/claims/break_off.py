"""The suggestion to study the sizes of the pieces."""

from bredge.claims.verdicts import Claim, listed
from bredge.tables import Tables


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
