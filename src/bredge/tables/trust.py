"""Message passing against sampling on one network: can it be trusted there?"""

import warnings
from enum import Enum

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bredge._checks import InputWarning
from bredge.graphs.network import Network
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result, Simulation
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import SYMBOLS
from bredge.tables.histograms import midpoints

NEAR_ONE = 0.99, 1  # on a clustered network the error is often largest just below 1
GRID = np.append(np.arange(1, 20) / 20, NEAR_ONE)
DIRECTED_GRID = np.append(midpoints(20), NEAR_ONE)  # whose samples are costly, and so serve the heat maps too
SMALL, LARGE = 0.01, 0.05  # errors: below the first the answer is yes, and from the second on it is no
FIRST_LOOK = 200  # samples
SECOND_LOOK = 3  # values of p, the worst, that may then get all the samples
COSTLY = 20_000  # edges


class Answer(Enum):
    """Can message passing be trusted on a network?"""

    YES = "Yes"
    UNDECIDED = "Undecided"
    ROUGHLY = "Only roughly"
    NO = "No"


def check(net: Network, samples: int, seed: int) -> pd.DataFrame:
    """The table of `compare`. Where samples are costly, a first look spares the p that are clear."""
    return second_look(first_look(net, samples, seed), samples, seed)


def first_look(
    net: Network, samples: int, seed: int, also_at: ArrayLike = (), progress: bool = False
) -> Simulation:
    """Samples over all p. In an undirected network, further values of p come almost free."""
    grid = DIRECTED_GRID if net.directed else np.union1d(GRID, also_at)
    is_costly = net.directed or net.n_edges > COSTLY
    return simulate(net, grid, min(samples, FIRST_LOOK) if is_costly else samples, seed, progress=progress)


def second_look(sampled: Simulation, samples: int, seed: int, progress: bool = False) -> pd.DataFrame:
    """The errors by the first look; but by all the samples at those p that leave the answer in doubt."""
    first = _against_messages(sampled)
    if sampled.samples == samples or answer(first) is Answer.NO:
        return first
    rows = first[first.quantity != "g"]
    to_settle = SMALL if is_trusted(first) else LARGE  # the next limit that would change the answer
    worst = rows[rows.error >= to_settle].groupby("p").error.max().nlargest(SECOND_LOOK)
    in_doubt = np.union1d(worst.index, rows.p[rows.noise > LARGE])
    if not len(in_doubt):
        return first
    second = _against_messages(simulate(sampled.network, in_doubt, samples, seed, progress=progress))
    both = pd.concat([first[~first.p.isin(in_doubt)], second])
    return both.sort_values(["quantity", "p"], ignore_index=True)


def _against_messages(sampled: Simulation) -> pd.DataFrame:
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # on parallel and two-way edges
        return compare(message_passing(sampled.network, sampled.p), sampled)


def compare(theory: Result, sampled: Simulation) -> pd.DataFrame:
    """Means, and root-mean-square differences over the nodes or edges, for each p.

    `rms` is what is seen, `noise` what sampling alone would give, and `error` what is left for
    message passing: √(rms² − noise²), or 0 if that is negative.
    """
    tables = []
    for name, symbol in ({"giant": "g"} | SYMBOLS).items():
        x, y, error = getattr(theory, name), getattr(sampled, name), getattr(sampled, f"{name}_error")
        square, noise = _mean_over_items((x - y) ** 2), _mean_over_items(error**2)
        columns = {
            "messages": x.mean(axis=1),
            "sampled": _mean_over_items(y),
            "rms": square**0.5,
            "noise": noise**0.5,
        }
        keys = {"quantity": symbol, "p": theory.p, "samples": sampled.samples}
        tables.append(pd.DataFrame(keys | columns | {"error": np.maximum(square - noise, 0) ** 0.5}))
    return pd.concat(tables, ignore_index=True)


def _mean_over_items(values: np.ndarray) -> np.ndarray:
    """Without those that sampling never saw; NaN if it saw none."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.nanmean(values, axis=1)


def answer(errors: pd.DataFrame) -> Answer:
    """From the table of `compare`."""
    clear = _clear_differences(errors)
    if (clear.error >= LARGE).any():
        return Answer.NO
    if (clear.error >= SMALL).any():
        return Answer.ROUGHLY
    return Answer.UNDECIDED if errors[errors.quantity != "g"].noise.max() > LARGE else Answer.YES


def _clear_differences(errors: pd.DataFrame) -> pd.DataFrame:
    """A difference in a or b counts if it is twice the noise."""
    return errors[(errors.quantity != "g") & (errors.rms > 2 * errors.noise + 1e-6)]


def is_trusted(errors: pd.DataFrame) -> bool:
    """False if message passing was found to be off."""
    return answer(errors) in (Answer.YES, Answer.UNDECIDED)


def trust(errors: pd.DataFrame, advice: str = "") -> str:
    """The answer and its grounds, in plain words. If it is bad, we advise the sampled values, or `advice`."""
    found, rows = answer(errors), errors[errors.quantity != "g"]
    samples = " to ".join(f"{count:,}" for count in sorted(rows.samples.unique()))
    if found is Answer.UNDECIDED:
        return (
            f"{found.value}: the noise of {samples} samples, up to {rows.noise.max():.2f}, could hide "
            "a large error. Take more samples."
        )
    if found is Answer.YES:
        return (
            f"{found.value}. At every p tried, message passing is within {rows.rms.max():.3f} of {samples} "
            "samples, as a root mean square over the nodes or the edges, while sampling noise alone accounts "
            f"for up to {rows.noise.max():.3f}."
        )
    worst = errors.loc[_clear_differences(errors).error.idxmax()]
    usual = "Use the sampled values."
    if found is Answer.ROUGHLY:
        usual = "It shows the trends; for single nodes and edges use the sampled values."
    return (
        f"{found.value}. At p = {worst.p:g}, message passing differs from {worst.samples:,} samples by "
        f"{worst.rms:.3f} in {worst.quantity}, as a root mean square over the "
        f"{'nodes' if worst.quantity == 'a' else 'edges'}, where sampling noise accounts for "
        f"{worst.noise:.3f}. The method assumes a large network without short loops. {advice or usual}"
    )
