"""The suggestion to carry the theory over to site percolation."""

from bredge.claims.accuracy import SMALL_ERROR
from bredge.claims.verdicts import SUGGESTION, Claim
from bredge.tables import Tables

CLEAR = 0.2  # a giant component of this size is clear of the threshold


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
            "It would be straightforward to formulate the theory for site percolation.",
            f"Messages differ from enumeration on a tree by {on_tree:g}. On an ER network, at the worst p "
            f"with g > {CLEAR}, they differ from sampling by {clear.ratio.max():.2f} times its noise. "
            f"Nearer the threshold, finite size shows: {worst.ratio:.2f} times at p = {worst.p:g}, an error "
            f"of {worst.error:.3f}, where large networks of bonds are held to {SMALL_ERROR}.",
            f"Exact on the tree, and below 1.25 times the noise at each p with g > {CLEAR}.",
            on_tree < 1e-8 and clear.ratio.max() < 1.25,
            "a is conditional on the node being kept, and b on both ends",
            where="Secs. II A and VI",
            kind=SUGGESTION,
        )
    ]
