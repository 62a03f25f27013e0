"""The suggestion to carry the theory over to site percolation."""

from bredge.claims.verdicts import Claim
from bredge.tables import Tables


def site(tables: Tables) -> list[Claim]:
    rows, tree = (
        tables["errors"].query("network == 'ER' and percolation == 'site' and quantity != 'g'"),
        tables["enumeration"].query("network == 'tree'"),
    )
    return [
        Claim(
            "The theory carries over to site percolation.",
            f"Messages differ from enumeration on a tree by {tree.messages.max():g}. On ER their RMS "
            "difference from sampling is at most "
            f"{rows.rms.max():.3f}, with noise up to {rows.noise.max():.3f}.",
            "Exact on the tree; below 1.25 times the noise.",
            tree.messages.max() < 1e-8 and rows.rms.max() < 1.25 * rows.noise.max(),
            "a is conditional on the node being kept, and b on both ends",
        )
    ]
