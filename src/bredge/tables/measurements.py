"""A few plain numbers of a run: what a sweep tabulates, and what a changed notebook closes with.

They travel as rows of quantity, part, p and value, and get their labels last. The quantities are the means
`a`, `b` and `g`, the weights `a_peak` and `b_peak` of the δ-peaks at a = 0 and b = 1, and the threshold
`p_c`. A row also has its method and samples, and may have an error, or the spread of random copies.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from bredge.graphs.degrees import DegreeLaw
from bredge.solvers.ensembles.distribution import Ensemble
from bredge.solvers.ensembles.moments import cavity_mean, exact_means
from bredge.solvers.results import Result, Simulation
from bredge.tables import SYMBOLS, Tables
from bredge.tables.histograms import Binned, bin_result

AT = 0.3, 0.75  # the values of p at which heat maps are measured
MAIN_PEAKS = {"a": 0, "b": 1}
WHOLE = "all"  # the part that is the whole distribution
COLUMNS = ["quantity", "part", "p", "value"]
DETAILS = ["error", "spread", "method", "samples"]
Row = dict[str, Any]


def _row(quantity: str, part: str, p: float, value: float) -> Row:
    return {"quantity": quantity, "part": part, "p": p, "value": value}


def table(rows: Iterable[Row]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=COLUMNS + DETAILS).astype({"error": float, "spread": float})


def by_symbol(rows: Iterable[Row]) -> list[Row]:
    """Those of a before those of b, and otherwise as they came."""
    return sorted(rows, key=lambda row: row["quantity"][0])


def _peak(symbol: str, part: str, p: float, peaks: pd.DataFrame) -> Row:
    is_main = peaks.position.round(10) == MAIN_PEAKS[symbol]
    return _row(f"{symbol}_peak", part, p, peaks.weight[is_main].sum())


def of_distributions(parts: dict[tuple[str, str], Binned]) -> Iterator[Row]:
    """Of distributions at one p, each under a quantity (a or b) and the name of a part."""
    for (symbol, part), x in parts.items():
        yield _row(symbol, part, x.p[0], x.mean[0])
        yield _peak(symbol, part, x.p[0], x.peaks)


def of_population(ensemble: Ensemble, part: str = WHOLE) -> Iterator[Row]:
    """At one p. The means have closed forms, so their errors are simply the distances from those."""
    parts = {(symbol, part): Binned.of(getattr(ensemble, name)) for name, symbol in SYMBOLS.items()}
    exact = ensemble.means().rename(columns=SYMBOLS).iloc[0]
    for row in of_distributions(parts):
        error = abs(row["value"] - exact.get(row["quantity"], np.nan))
        yield row | {"error": error, "method": "population dynamics", "samples": ensemble.samples}


def of_result(result: Result, part: str = WHOLE) -> Iterator[Row]:
    """Of a network at one p."""
    means = result.means().iloc[0]
    errors = {symbol: means.get(f"{name}_error") for name, symbol in (SYMBOLS | {"giant": "g"}).items()}
    rows = of_distributions({(symbol, part): x for symbol, x in bin_result(result, bins=2)})
    how: Row = {"method": "message passing"}
    if isinstance(result, Simulation):
        how = {"method": "sampling", "samples": result.samples}
    for row in *rows, _row("g", part, means.p, means.giant):
        yield row | {"error": errors.get(row["quantity"])} | how


def of_copies(results: list[Result], part: str) -> Iterator[Row]:
    """The means over independent copies of a network, with their errors and the spread of one copy."""
    for alike in zip(*(of_result(result, part) for result in results)):
        values = table(alike).value
        yield alike[0] | {"value": values.mean(), "error": values.sem(), "spread": values.std()}


def of_law(law: DegreeLaw, p: float) -> Iterator[Row]:
    """Exactly, for 0 < p < 1."""
    means = {SYMBOLS.get(name): x for name, x in exact_means(law, p).items()}
    # Above the threshold, b < 1 wherever both ends lead to the giant component of the intact network.
    both_ends_lead_on = cavity_mean(law, 1) ** 2 if cavity_mean(law, p) > 0 else 0
    values = {"a": means["a"], "a_peak": law.pk[:2].sum(), "b": means["b"], "b_peak": 1 - both_ends_lead_on}
    for quantity, value in values.items():
        yield _row(quantity, WHOLE, p, value) | {"method": "generating functions"}


def stored_in(tables: Tables) -> pd.DataFrame:
    """The measurements of a run, with its threshold. There are none unless it stored heat maps or cuts."""

    def has(name: str, *columns: str) -> bool:
        return name in tables and {"quantity", *columns} <= set(tables[name])

    # Stored results may lack the measurements, and a user's copy may store only some of its tables.
    if has("measurements", *COLUMNS):
        rows = tables["measurements"].reindex(columns=COLUMNS + DETAILS)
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
    return table([threshold, *rows.to_dict("records")])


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


def headings(rows: pd.DataFrame) -> list[str]:
    """For the rows of one run."""

    def heading(quantity: str, qualifier: str) -> str:
        symbol = quantity.removesuffix("_peak")
        if symbol == quantity:
            return "threshold" if symbol == "p_c" else f"mean {symbol}{qualifier}"
        comma = "," if rows.p.nunique() > 1 else ""
        return f"weight of the δ-peak at {symbol} = {MAIN_PEAKS[symbol]}{comma}{qualifier}"

    return list(map(heading, rows.quantity, qualifiers(rows)))


def labelled(rows: pd.DataFrame) -> dict[str, float]:
    """The values of one run under their headings, those of g last. A p that all share has its own."""
    rows, values = rows.sort_values("quantity", key=lambda x: x == "g", kind="stable"), {}
    for heading, p, value in zip(headings(rows), rows.p, rows.value):
        if rows.p.nunique() == 1 and not np.isnan(p):
            values["p"] = p
        values[heading] = value
    return values


def details(rows: pd.DataFrame) -> dict[str, Any]:
    """Under their headings: the errors and spreads that one run has, its method, and its samples."""
    found: dict[str, Any] = {}
    for kind in "error", "spread":
        found |= {f"{heading} {kind}": x for heading, x in zip(headings(rows), rows[kind]) if pd.notna(x)}
    if rows.method.notna().any():
        found |= {"method": " and ".join(rows.method.dropna().unique()), "samples": rows.samples.max()}
    return found
