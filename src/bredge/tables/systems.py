"""What a set of tables was computed on, so that nothing else is taken for the paper's systems."""

import numpy as np
import pandas as pd

from bredge.graphs.degrees import DegreeLaw
from bredge.graphs.network import Network
from bredge.readers.gnutella import FINGERPRINT, fingerprint
from bredge.tables import Tables


def of_network(net: Network) -> pd.DataFrame:
    row = {"nodes": net.n_nodes, "edges": net.n_edges, "directed": net.directed}
    return pd.DataFrame([row | {"is_gnutella": has_gnutellas_edges(net)}])


def has_gnutellas_edges(net: Network) -> bool:
    """With their directions or without."""
    return fingerprint(net) == FINGERPRINT


def of_ensemble(law: DegreeLaw, percolation: str = "bond") -> pd.DataFrame:
    """The first moments of the degrees, which tell one law from any other that is likely to be tried."""
    k = np.arange(len(law.pk), dtype=float)
    return pd.DataFrame([{"percolation": percolation} | {f"moment_{n}": law.pk @ k**n for n in range(1, 5)}])


def threshold_table(p_c: float) -> Tables:
    return {"threshold": pd.DataFrame({"p_c": [p_c]})}


def is_gnutella(tables: Tables, directed: bool = False) -> bool:
    system = tables.get("system")
    return system is not None and bool(system.is_gnutella[0] and system.directed[0] == directed)


def is_ensemble(system: pd.DataFrame | None, law: DegreeLaw) -> bool:
    """Whether a table of `of_ensemble` describes bond percolation with this law."""
    if system is None or "percolation" not in system or system.percolation[0] != "bond":
        return False
    return np.allclose(
        system.filter(like="moment"), of_ensemble(law).filter(like="moment"), rtol=1e-8, atol=0
    )
