"""Fig. 5: the families of curves."""

import numpy as np
import pandas as pd

from bredge.solvers.ensembles.curves import articulation_curve, bredge_curve, finite_cluster_curve
from bredge.tables.neighbourhoods import SIMPLEST

ON_LOOPS = (2, 2), (2, 3), (2, 4), (3, 2), (3, 3), (4, 2)  # Eq. 13: a node's degree, and its neighbours'
EDGES = (2, 2), (2, 3), (2, np.inf), (3, 3), (3, np.inf), (4, 4), (6, 6)  # Eq. 22: the two degrees


def curve_table(p: np.ndarray, curves: dict[tuple[float, ...], np.ndarray], keys: list[str]) -> pd.DataFrame:
    """One row for each curve and p. `keys` names the parts of a curve's key."""
    return pd.concat(pd.DataFrame(dict(zip(keys, key)) | {"p": p, "value": x}) for key, x in curves.items())


def curve_families(p: np.ndarray, k_max: int) -> pd.DataFrame:
    """Eq. 12 up to degree k_max, and the members of Eqs. 13 and 22 that the heat maps show best."""
    curves: dict[tuple[float, ...], np.ndarray] = {}
    curves |= {(12, k, np.nan): finite_cluster_curve(p, k) for k in range(2, k_max + 1)}
    curves |= {(13, k, j): articulation_curve(p, [j] * k) for k, j in ON_LOOPS}
    curves |= {(22, k, j): bredge_curve(p, k, j) for k, j in EDGES}
    return curve_table(p, curves, ["equation", "k", "k_other"])


def ridge_curves() -> pd.DataFrame:
    """The simplest members of Eqs. 13 and 22, to lay over a heat map."""
    p = np.linspace(0, 1, 201)
    return pd.concat(
        pd.DataFrame({"quantity": kind.quantity, "name": kind.name, "p": p, "value": kind.curve(p)})
        for kind in SIMPLEST
    )
