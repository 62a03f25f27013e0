"""The suggestion to carry the theory over to site percolation."""

from bredge.claims.verdicts import SUGGESTION, WITHIN_NOISE, Claim, at_most
from bredge.tables import Tables

CLEAR = 0.2  # a giant component of this size is clear of the threshold
EXACT = 1e-8


def site(tables: Tables) -> list[Claim]:
    errors = tables["errors"].query("network == 'ER' and percolation == 'site' and p < 1")
    rows = errors[errors.quantity != "g"].assign(ratio=lambda x: x.rms / x.noise)
    clear = rows[rows.p.isin(errors[(errors.quantity == "g") & (errors.messages > CLEAR)].p)]
    if clear.empty:
        return []
    worst = rows.loc[rows.ratio.idxmax()]
    on_tree = tables["enumeration"].query("network == 'tree'").messages.max()
    return [
        Claim(
            "The method should also work when nodes fail in place of edges.",
            f"Messages differ from enumeration on a tree by {at_most(on_tree, 1e-10)}. On an ER network, at "
            f"the worst p with mean g > {CLEAR}, they differ from sampling by {clear.ratio.max():.2f} times "
            f"its noise. Nearer the threshold, finite size shows: {worst.ratio:.2f} times at p = "
            f"{worst.p:g}, an error of {worst.error:.3f}.",
            f"They must be within {EXACT:g} on the tree, and within {WITHIN_NOISE} times the noise wherever "
            f"the giant component holds over {CLEAR:.0%} of the nodes.",
            on_tree < EXACT and clear.ratio.max() < WITHIN_NOISE,
            "a is conditional on the node being kept, and b on both ends",
            where="Secs. II A and VI",
            kind=SUGGESTION,
        )
    ]
