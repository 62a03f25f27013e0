"""Message passing against sampling on one network: can it be trusted there?"""

import warnings
from collections.abc import Iterator
from enum import Enum
from itertools import groupby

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
QUANTITIES = {"giant": "g"} | SYMBOLS
COSTLY = 20_000  # edges


class Answer(Enum):
    """Can message passing be trusted on a network?"""

    YES = "Yes"
    UNDECIDED = "Undecided"
    ROUGHLY = "Only roughly"
    NO = "No"


_AT_ONE_P = {  # the worst first
    Answer.NO: "fails",
    Answer.ROUGHLY: "holds only roughly",
    Answer.UNDECIDED: "holds, as far as we can tell",
    Answer.YES: "holds",
}
ON_THE_TABLE = (
    "An error is the root-mean-square difference from sampling over the nodes or the edges, less the noise "
    f"of the samples. Message passing holds where that in a and b is below {SMALL}, and fails from "
    f"{LARGE} on. A difference that the noise could have made is not held against it. "
    "For a range of p, the table gives the largest error."
)


def check(net: Network, samples: int, seed: int) -> pd.DataFrame:
    """The table of `compare`. Where samples are costly, a first look spares the p that are clear."""
    return second_look(first_look(net, samples, seed), samples, seed)


def first_look(
    net: Network, samples: int, seed: int, also_at: ArrayLike = (), progress: bool = False
) -> Simulation:
    """Samples over all p. In an undirected network, further values of p come almost free."""
    grid = DIRECTED_GRID if net.directed else np.union1d(GRID, also_at)
    is_costly = net.directed or net.n_edges > COSTLY
    step = progress and "sampling over all p, to check message passing"
    return simulate(net, grid, min(samples, FIRST_LOOK) if is_costly else samples, seed, progress=step)


def second_look(sampled: Simulation, samples: int, seed: int, progress: bool = False) -> pd.DataFrame:
    """The errors by the first look; but by all the samples at those p that leave the answer in doubt."""
    first = against_messages(sampled)
    if sampled.samples == samples or answer(first) is Answer.NO:
        return first
    rows = first[first.quantity != "g"]
    to_settle = SMALL if is_trusted(first) else LARGE  # the next limit that would change the answer
    worst = rows[rows.error >= to_settle].groupby("p").error.max().nlargest(SECOND_LOOK)
    in_doubt = np.union1d(worst.index, rows.p[rows.noise > LARGE])
    if not len(in_doubt):
        return first
    step = progress and "taking more samples where that left doubt"
    second = against_messages(simulate(sampled.network, in_doubt, samples, seed, progress=step))
    return with_better_rows(first, second)


def with_better_rows(errors: pd.DataFrame, better: pd.DataFrame) -> pd.DataFrame:
    """Those of more samples take the place of others at the same p."""
    both = pd.concat([errors[~errors.p.isin(better.p)], better])
    return both.sort_values(["quantity", "p"], ignore_index=True)


def against_messages(sampled: Simulation) -> pd.DataFrame:
    """The table of `compare`, with the standard error of each sampled mean."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # on parallel and two-way edges
        errors = compare(message_passing(sampled.network, sampled.p), sampled)
    return errors.assign(sampled_error=sampled.means()[[f"{x}_error" for x in QUANTITIES]].melt().value)


def compare(theory: Result, sampled: Simulation) -> pd.DataFrame:
    """Means, and root-mean-square differences over the nodes or edges, for each p.

    `rms` is what is seen, `noise` what sampling alone would give, and `error` what is left for
    message passing: √(rms² − noise²), or 0 if that is negative.
    """
    tables = []
    for name, symbol in QUANTITIES.items():
        x, y = getattr(theory, name), getattr(sampled, name)
        square, noise = _mean_over_items((x - y) ** 2), sampled._noise[name] ** 2
        columns = {
            "messages": x.mean(axis=1),
            "sampled": _mean_over_items(y),
            "rms": square**0.5,
            "noise": noise**0.5,
        }
        keys = {"quantity": symbol, "p": theory.p, "samples": sampled.samples}
        left = np.where(square <= noise * (1 + 1e-12), 0, square - noise)  # a root would magnify rounding
        tables.append(pd.DataFrame(keys | columns | {"error": left**0.5}))
    return pd.concat(tables, ignore_index=True)


def _mean_over_items(values: np.ndarray) -> np.ndarray:
    """Without those that sampling never saw; NaN if it saw none."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.nanmean(values, axis=1)


def answer(errors: pd.DataFrame) -> Answer:
    """On a and b, from the table of `compare`."""
    rows = errors[errors.quantity != "g"]
    found = set(answers(rows))
    for bad in Answer.NO, Answer.ROUGHLY:
        if bad in found:
            return bad
    return Answer.UNDECIDED if rows.noise.max() > LARGE else Answer.YES


def answers(errors: pd.DataFrame) -> pd.Series:
    """For each row alone. An error counts if the difference is twice the noise."""
    is_clear = errors.rms > 2 * errors.noise + 1e-6
    found = pd.Series(Answer.UNDECIDED, errors.index)
    found[(errors.error < SMALL) & (errors.noise <= LARGE)] = Answer.YES
    found[is_clear & (errors.error >= SMALL)] = Answer.ROUGHLY
    found[is_clear & (errors.error >= LARGE)] = Answer.NO
    return found


def is_trusted(errors: pd.DataFrame) -> bool:
    """False if message passing was found to be off."""
    return answer(errors) in (Answer.YES, Answer.UNDECIDED)


def trust(errors: pd.DataFrame, advice: str = "", asked: ArrayLike = ()) -> str:
    """The answer in plain words. If it is bad, we advise the sampled values, or `advice`.

    `asked` are the user's own values of p, which `where_it_holds` lists one by one.
    """
    found, rows = answer(errors), errors[errors.quantity != "g"]
    if found is Answer.UNDECIDED:
        samples = " to ".join(f"{count:,}" for count in sorted(rows.samples.unique()))
        return (
            f"{found.value}: the noise of {samples} samples, up to {rows.noise.max():.2f}, could hide "
            "a large error. Take more samples."
        )
    typical = "its a or b is off, for a typical node or edge, by"
    if found is Answer.YES:
        yours = ", yours included" if np.size(asked) else ""
        return (
            f"{found.value}. At no p that we tried{yours} do the samples show that message passing fails, or "
            f"even that {typical} {SMALL} or more."
        )
    where = " and ".join(_stretch(x) for verdict, x in _stretches(errors) if verdict is found)
    opening = (
        f"No, not at every p: message passing fails {where}, which means that {typical} {LARGE} or more."
    )
    if found is Answer.ROUGHLY:
        opening = f"{found.value}: {where}, {typical} between {SMALL} and {LARGE}, though never by more."
    cause = "The method assumes a large network without short loops."
    return " ".join(
        [opening, *_on_the_threshold(errors), cause, advice or "Where it is off, use the sampled values."]
    )


def where_it_holds(errors: pd.DataFrame, asked: ArrayLike = ()) -> pd.DataFrame:
    """For reading: a row for each range of p with one verdict, and then for each p that was `asked` for."""
    parts = [
        (_stretch(x).removeprefix("at p = ").removeprefix("from p = "), x) for _, x in _stretches(errors)
    ]
    parts += [(f"{p:g} (yours)", errors[errors.p == p]) for p in np.unique(asked)]
    rows, verdicts = [], _verdicts(errors)
    for label, part in parts:
        largest = part.groupby("quantity").error.max().map("{:.3f}".format).replace("nan", "–")
        sizes = {f"Error in {symbol}": largest[symbol] for symbol in "abg"}
        rows.append({"p": label, "Message passing": _AT_ONE_P[verdicts.at[part.p.iloc[0]]]} | sizes)
    return pd.DataFrame(rows)


def _verdicts(errors: pd.DataFrame) -> pd.Series:
    """For each p, the worse of those on a and b."""
    rows, worst_first = errors[errors.quantity != "g"], list(_AT_ONE_P)
    return answers(rows).map(worst_first.index).groupby(rows.p).min().map(worst_first.__getitem__)


def _stretches(errors: pd.DataFrame) -> Iterator[tuple[Answer, pd.DataFrame]]:
    """The rows of neighbouring values of p that have the same verdict."""
    verdicts = _verdicts(errors)
    for verdict, alike in groupby(verdicts.index, verdicts.at.__getitem__):
        yield verdict, errors[errors.p.isin(list(alike))]


def _stretch(rows: pd.DataFrame) -> str:
    low, high = rows.p.min(), rows.p.max()
    return f"at p = {low:g}" if low == high else f"from p = {low:g} to {high:g}"


def _on_the_threshold(errors: pd.DataFrame) -> list[str]:
    early = too_early(errors)
    if early.empty:
        return []
    worst = early.loc[(early.messages - early.sampled).idxmax()]
    return [
        f"Its threshold is too low: at p = {worst.p:g} it puts {worst.messages:.0%} of the nodes into the "
        f"giant component, while the largest component holds {worst.sampled:.0%} of them."
    ]


def too_early(errors: pd.DataFrame) -> pd.DataFrame:
    """The rows at which messages find a sizeable giant component, and sampling not half of it."""
    giant = errors[errors.quantity == "g"]
    return giant[(giant.messages >= LARGE) & (giant.messages > 2 * giant.sampled)]
