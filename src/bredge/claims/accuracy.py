"""Statements on the accuracy of the method and the work of the locator."""

import numpy as np
import pandas as pd

from bredge.claims.verdicts import FINDING, SUGGESTION, Claim, listed, our_reading, percent
from bredge.tables import Tables

TREE_LIKE = ["ER", "scale-free"]
LOOPY = ["small-world", "lattice"]
SMALL_ERROR = 0.02
LARGE_ERROR = 0.04
SHORTEST_RANGE = 100  # a lesser factor in N cannot tell powers of ln N apart


def accuracy(tables: Tables) -> list[Claim]:
    if set(tables["errors"].network) != {*TREE_LIKE, *LOOPY, "Gnutella"}:
        return []
    worst = worst_errors(tables)
    scaling = tables["scaling"]
    return [
        excellent_if_tree_like(worst.loc[[*TREE_LIKE, "Gnutella"]]),
        short_loops_break_it(worst.loc[LOOPY]),
        locator_elsewhere(tables["locator"]),
        work_grows_as_n_ln_n(scaling[scaling.network.isin(TREE_LIKE)], "updates"),
        not_the_diameter(scaling),
        a_queue_is_linear(scaling[scaling.network.isin(TREE_LIKE)]),
    ]


def _by_network(values: pd.Series, form: str) -> str:
    return listed(f"{value:{form}} ({name})" for name, value in values.items())


def worst_errors(tables: Tables) -> pd.DataFrame:
    """For the largest network of each kind: the worst error, its p, and the range that other seeds give."""
    rows = {}
    for name, errors in tables["errors"].groupby("network"):
        errors = errors[errors.nodes == errors.nodes.max()]
        worst = errors.loc[errors.error.idxmax()]
        again = tables["repeated"]
        again = again[(again.network == name) & (again.nodes == worst.nodes)].groupby("seed").error.max()
        others = {"low": again.min(), "high": again.max(), "at_p_c": errors.error[errors.at_threshold].max()}
        rows[name] = dict(worst[["nodes", "samples", "p", "error"]]) | others
    return pd.DataFrame.from_dict(rows, orient="index")


def _errors_in_words(worst: pd.DataFrame, form: str) -> str:
    sentences = (
        f"{x.Index}, {x.nodes:,} nodes and {x.samples:,} samples: {x.error:{form}} at p = {x.p:.2g}, where "
        f"other seeds give {x.low:{form}} to {x.high:{form}}; and {x.at_p_c:{form}} at the threshold."
        for x in worst.itertuples()
    )
    method = "We take the root-mean-square error in a or b, less the noise, at the worst p of a grid."
    return " ".join([method, *(sentence[0].upper() + sentence[1:] for sentence in sentences)])


def excellent_if_tree_like(worst: pd.DataFrame) -> Claim:
    return Claim(
        "Message passing is exact only on trees, but an excellent approximation on large, locally "
        "tree-like networks.",
        _errors_in_words(worst, ".4f"),
        our_reading(f"Each error must be below {SMALL_ERROR}, for every seed."),
        worst[["error", "high"]].max(axis=None) < SMALL_ERROR,
        where="Sec. II A",
    )


def short_loops_break_it(worst: pd.DataFrame) -> Claim:
    return Claim(
        "Short loops break message passing, even in a large network.",
        _errors_in_words(worst, ".3f"),
        f"Each of these errors must be above {LARGE_ERROR}, for every seed.",
        worst[["error", "low"]].min(axis=None) > LARGE_ERROR,
        where="Sec. II A",
        kind=FINDING,
    )


def locator_elsewhere(counts: pd.DataFrame) -> Claim:
    found = counts.groupby("network")[["false_positives", "false_negatives", "exact"]].sum()
    few = 0.01
    missed = found.false_negatives / found.exact
    return Claim(
        "The locator's accuracy on one example is encouraging, and could be studied more systematically.",
        f"Over all sizes and p there are {found.false_positives.sum()} false alarms. Of all "
        "articulation points and bredges, it misses "
        f"{listed(f'{percent(x)} ({name})' for name, x in missed.items())}.",
        our_reading(f"It must miss under {few:.0%} on the ER and scale-free networks."),
        missed[TREE_LIKE].max() < few,
        where="Secs. V C and VI",
        kind=SUGGESTION,
    )


def _power_of_log(scaling: pd.DataFrame, column: str) -> pd.Series | None:
    """α in work ∝ N (ln N)^α for each network."""
    if scaling.nodes.max() < SHORTEST_RANGE * scaling.nodes.min():
        return None

    def slope(rows: pd.DataFrame) -> float:
        return np.polyfit(np.log(np.log(rows.nodes)), np.log(rows[column] / rows.nodes), 1)[0]

    return pd.Series({name: slope(rows) for name, rows in scaling.groupby("network")})


def _fit(scaling: pd.DataFrame, power: pd.Series | None) -> str:
    sizes = f"From N = {scaling.nodes.min():,} to {scaling.nodes.max():,}"
    if power is None:
        return f"{sizes} is too short a range."
    return f"{sizes}, the number of updates grows as N (ln N)^α with α = {_by_network(power, 'z.2f')}."


def work_grows_as_n_ln_n(scaling: pd.DataFrame, column: str) -> Claim:
    power, low, high = _power_of_log(scaling, column), 0.5, 1.5
    return Claim(
        "On sparse small-world networks, the locator's work is estimated to scale as N ln N.",
        _fit(scaling, power),
        our_reading(f"With every message updated in each sweep, α must lie between {low} and {high}."),
        None if power is None else power.between(low, high).all(),
        where="Sec. V C",
    )


def not_the_diameter(scaling: pd.DataFrame) -> Claim:
    lattice = scaling[scaling.network == "lattice"]
    widening = (lattice.nodes.max() / lattice.nodes.min()) ** 0.5
    beyond_depth = scaling.sweeps - scaling.depth
    return Claim(
        "The paper, which speaks of small-world networks, puts the ln N down to the diameter. But starting "
        "from ones, the locator's sweeps count the depth of the deepest tree that hangs on the 2-core.",
        f"On all {len(scaling)} diluted networks, the mean number of sweeps exceeds that depth by "
        f"{beyond_depth.min():.1f} to {beyond_depth.max():.1f}. A lattice needs "
        f"{listed(lattice.sweeps, '.0f')} sweeps, while its side grows {widening:.0f}-fold.",
        "The excess must lie between 1 and 2: a last sweep finds that nothing changes, and a tree that is a "
        "component of its own may take longer. The lattice's sweeps must grow by less than the square root "
        "of its side, which stands in for its diameter.",
        beyond_depth.round(6).between(1, 2).all()
        and lattice.sweeps.iloc[-1] / lattice.sweeps.iloc[0] < np.sqrt(widening),
        where="Sec. V C",
        kind=FINDING,
    )


def a_queue_is_linear(scaling: pd.DataFrame) -> Claim:
    power, slack = _power_of_log(scaling, "queued_updates"), 0.2
    return Claim(
        "The locator's work grows only as N if a message is revisited just when its inputs have changed.",
        _fit(scaling, power),
        f"α must be within {slack} of 0.",
        None if power is None else power.abs().max() < slack,
        where="Sec. V C",
        kind=FINDING,
    )
