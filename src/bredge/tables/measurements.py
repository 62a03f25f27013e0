"""A few plain numbers of a run: what a sweep tabulates, and what a changed notebook closes with.

They travel as rows of quantity, part, p and value, and get their labels last. The quantities are the means
`a` and `b`, the weights `a_peak` and `b_peak` of the δ-peaks at a = 0 and b = 1, and the threshold `p_c`.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from bredge.graphs.degrees import DegreeLaw
from bredge.solvers.ensembles.moments import cavity_mean
from bredge.solvers.results import Result
from bredge.tables import Tables
from bredge.tables.histograms import Binned, bin_result

AT = 0.3, 0.75  # the values of p at which heat maps are measured
MAIN_PEAKS = {"a": 0, "b": 1}
WHOLE = "all"  # the part that is the whole distribution
COLUMNS = ["quantity", "part", "p", "value"]
Row = dict[str, Any]


def _row(quantity: str, part: str, p: float, value: float) -> Row:
    return {"quantity": quantity, "part": part, "p": p, "value": value}


def table(rows: Iterable[Row]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=COLUMNS)


def _peak(symbol: str, part: str, p: float, peaks: pd.DataFrame) -> Row:
    is_main = peaks.position.round(10) == MAIN_PEAKS[symbol]
    return _row(f"{symbol}_peak", part, p, peaks.weight[is_main].sum())


def of_distributions(parts: dict[tuple[str, str], Binned]) -> Iterator[Row]:
    """Of distributions at one p, each under a quantity (a or b) and the name of a part."""
    for (symbol, part), x in parts.items():
        yield _row(symbol, part, x.p[0], x.mean[0])
        yield _peak(symbol, part, x.p[0], x.peaks)


def of_result(result: Result, part: str = WHOLE) -> Iterator[Row]:
    """Of a network at one p."""
    return of_distributions({(symbol, part): x for symbol, x in bin_result(result, bins=2)})


def of_law(law: DegreeLaw, p: float) -> Iterator[Row]:
    """Exactly, for 0 < p < 1. Eqs. 9 and 15 are linear in each message, so the mean message m suffices."""
    m, pk, k = cavity_mean(law, p), law.pk[2:], np.arange(2, len(law.pk))
    a = 1 - k * p * (1 - p) ** (k - 1) * (1 - m) - (1 - p + p * m) ** k
    # Above the threshold, b < 1 wherever both ends lead to the giant component of the intact network.
    both_ends_lead_on = cavity_mean(law, 1) ** 2 if m > 0 else 0
    yield _row("a", WHOLE, p, float(pk @ a))
    yield _row("a_peak", WHOLE, p, law.pk[:2].sum())
    yield _row("b", WHOLE, p, 1 - m**2)
    yield _row("b_peak", WHOLE, p, 1 - both_ends_lead_on)


def stored_in(tables: Tables) -> pd.DataFrame:
    """The measurements of a run, with its threshold. There are none unless it stored heat maps or cuts."""

    def has(name: str, *columns: str) -> bool:
        return name in tables and {"quantity", *columns} <= set(tables[name])

    # An earlier version stored no measurements, and a user's copy may store only some of its tables.
    if has("measurements", *COLUMNS):
        rows = tables["measurements"]
    elif has("summary", "part", "p", "mean"):
        peaks = tables["peaks"] if has("peaks", "part", "position", "weight") else None
        rows = table(_of_stored_cuts(tables["summary"], peaks))
    elif has("means", "p", "mean"):
        peaks = tables["peaks"] if has("peaks", "p", "position", "weight") else None
        rows = table(_of_stored_heat_maps(tables["means"], peaks))
    else:
        return table([])
    if "p_c" not in tables.get("threshold", ()):
        return rows
    p_c = tables["threshold"].p_c[0]
    threshold = _row("p_c", WHOLE, np.nan, p_c if p_c <= 1 else np.nan)
    return pd.DataFrame([threshold, *rows.to_dict("records")])


def _of_stored_cuts(summary: pd.DataFrame, peaks: pd.DataFrame | None) -> Iterator[Row]:
    summary = summary[summary.quantity.isin(MAIN_PEAKS)]
    if (summary.part == WHOLE).any():  # the others are its terms
        summary = summary[summary.part == WHOLE]
    for symbol, part, p, mean in summary[["quantity", "part", "p", "mean"]].to_numpy():
        yield _row(symbol, part, p, mean)
        if peaks is not None:
            yield _peak(symbol, part, p, peaks[(peaks.quantity == symbol) & (peaks.part == part)])


def _of_stored_heat_maps(means: pd.DataFrame, peaks: pd.DataFrame | None) -> Iterator[Row]:
    """At the nearest p of the grid, and under that p, since a δ-peak's weight may jump between two."""
    means = means[means.quantity.isin(MAIN_PEAKS)]
    nearest = {min(means.p, key=lambda p: abs(p - wanted), default=wanted) for wanted in AT}
    rows = means[means.p.isin(nearest)].sort_values(["p", "quantity"])
    for symbol, p, mean in rows[["quantity", "p", "mean"]].to_numpy():
        yield _row(symbol, WHOLE, p, mean)
        if peaks is not None:
            yield _peak(symbol, WHOLE, p, peaks[(peaks.quantity == symbol) & (peaks.p == p)])


def qualifiers(rows: pd.DataFrame) -> list[str]:
    """What tells each row of one run from others of its quantity: " (original)", or " at p = 0.3"."""
    if rows.p.nunique() > 1:
        return [f" at p = {p:g}" for p in rows.p]
    return ["" if part == WHOLE else f" ({part})" for part in rows.part]


def labelled(rows: pd.DataFrame) -> dict[str, float]:
    """The values of one run under their headings. A p that all of them share has a heading of its own."""
    values = {}
    for row, qualifier in zip(rows.to_dict("records"), qualifiers(rows)):
        symbol = row["quantity"].removesuffix("_peak")
        if symbol == "p_c":
            values["threshold"] = row["value"]
            continue
        if rows.p.nunique() == 1:
            values["p"] = row["p"]
        if symbol == row["quantity"]:
            heading = f"mean {symbol}{qualifier}"
        else:
            comma = "," if rows.p.nunique() > 1 else ""
            heading = f"weight of the δ-peak at {symbol} = {MAIN_PEAKS[symbol]}{comma}{qualifier}"
        values[heading] = row["value"]
    return values
