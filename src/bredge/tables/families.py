"""Fig. 5: the families of curves."""

import numpy as np
import pandas as pd

from bredge.tables.neighbourhoods import SIMPLEST


def curve_table(p: np.ndarray, curves: dict[tuple[float, ...], np.ndarray], keys: list[str]) -> pd.DataFrame:
    """One row for each curve and p. `keys` names the parts of a curve's key."""
    return pd.concat(pd.DataFrame(dict(zip(keys, key)) | {"p": p, "value": x}) for key, x in curves.items())


def ridge_curves() -> pd.DataFrame:
    """The simplest members of Eqs. 13 and 22, to lay over a heat map."""
    p = np.linspace(0, 1, 201)
    return pd.concat(
        pd.DataFrame({"quantity": kind.quantity, "name": kind.name, "p": p, "value": kind.curve(p)})
        for kind in SIMPLEST
    )
