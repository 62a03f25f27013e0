"""Fig. 10: statements about Gnutella and its randomised version."""

import numpy as np
import pandas as pd

from bredge.claims.verdicts import Claim, listed, our_reading
from bredge.tables import Tables, systems


def randomised(tables: Tables) -> list[Claim]:
    if not systems.is_gnutella(tables) or tables["summary"].p[0] != 0.3:
        return []
    means, control = tables["means"], tables["control"]
    return [
        mean_b_is_close(means),
        mean_a_is_less_close(means, control),
        distributions_differ(tables["distances"]),
    ]


def _real_and_randomised(means: pd.DataFrame, symbol: str) -> tuple[pd.Series, pd.DataFrame]:
    curves = means.pivot(index="p", columns="copy", values=symbol)
    return curves[0], curves.iloc[:, 1:]


def _largest_gap(means: pd.DataFrame, symbol: str) -> tuple[float, str]:
    """As a share of the curve's height, and in words."""
    real, copies = _real_and_randomised(means, symbol)
    gap = (real - copies.mean(axis=1)).abs()
    share = gap.max() / real.max()
    return share, (
        f"The largest gap is {gap.max():.3f}, at p = {gap.idxmax():.2g}, or {share:.0%} of the curve's "
        f"height. The {copies.shape[1]} copies scatter by at most {copies.std(axis=1).max():.4f}."
    )


def mean_b_is_close(means: pd.DataFrame) -> Claim:
    limit = 0.1
    share, measured = _largest_gap(means, "b")
    return Claim(
        "Mean b of Gnutella is very close to that of its randomised version, at all p.",
        measured,
        our_reading(f"The gap must be within {limit:.0%} of the height."),
        share < limit,
        where="Sec. V B, Fig. 10b",
    )


def mean_a_is_less_close(means: pd.DataFrame, control: pd.DataFrame) -> Claim:
    limit = 0.5
    share, measured = _largest_gap(means, "a")
    real, copies = _real_and_randomised(means, "a")
    at_control = np.interp(control.p, real.index, real)
    to_copies = np.abs(at_control - np.interp(control.p, real.index, copies.mean(axis=1))).mean()
    to_control = np.abs(at_control - control.a).mean()
    return Claim(
        "Mean a is close as well, to a lesser degree. (The caption calls both very similar.)",
        f"{measured} Averaged over p the gap is {to_copies:.3f}; to an ER network of the same size it is "
        f"{to_control:.3f}.",
        our_reading(
            f"It must be less close than b, but on average at most {limit:.0%} as far as that network."
        ),
        share > _largest_gap(means, "b")[0] and to_copies < limit * to_control,
        where="Sec. V B, Fig. 10a",
    )


def distributions_differ(distances: pd.DataFrame) -> Claim:
    factor = 5
    real = distances[distances["copy"] == 0].groupby("quantity").kolmogorov.min()
    among = distances[distances["copy"] > 0].groupby("quantity").kolmogorov.max()
    return Claim(
        "Yet the full distributions π(a) and π(b) differ markedly.",
        "At p = 0.3, the largest gaps between the cumulative distributions of Gnutella and of a copy are at "
        f"least {listed(real, '.3f')}. Between two copies they are at most {listed(among, '.3f')}.",
        our_reading(f"The gaps to Gnutella must be at least {factor} times as large."),
        (real > factor * among).all(),
        where="Sec. V B, Fig. 10c and d",
    )
