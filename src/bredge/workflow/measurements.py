"""A few plain numbers of a changed run, beside those of the default system, from their stored tables."""

from pathlib import Path

import numpy as np
import pandas as pd

from bredge.tables import Tables
from bredge.workflow import store
from bredge.workflow.folders import HOME

AT = 0.3, 0.75  # the values of p at which heat maps are read
MAIN_PEAKS = {"a": 0, "b": 1}


def beside_the_default(folder: Path, notebook: str) -> str:
    """As Markdown. It is empty unless the folder holds heat maps or cuts."""
    own = measure(folder)
    if not own or notebook == "beyond_directed":  # whose heat maps are of one of its two systems
        return ""
    default = measure(HOME / "data" / notebook)
    columns = {"This run": own} | ({"Default system": default} if default else {})
    lines = [f"| Measurement | {' | '.join(columns)} |", "|---|" + "---:|" * len(columns)]
    lines += [f"| {name} | {' | '.join(x.get(name, '–') for x in columns.values())} |" for name in own]
    return "**Some measurements,** in place of our verdicts:\n\n" + "\n".join(lines)


def measure(folder: Path) -> dict[str, str]:
    """The `numbers`, rounded for reading."""

    def rounded(name: str, value: float) -> str:
        if name != "threshold":
            return f"{value:.3f}"
        return "none found" if np.isnan(value) else f"{value:.3g}"

    return {name: rounded(name, value) for name, value in numbers(folder).items()}


def numbers(folder: Path) -> dict[str, float]:
    """The threshold is NaN if none was found."""
    found = tables(folder)
    if not found:
        return {}
    values = _of_cuts(found) if "summary" in found else _of_heat_maps(found)
    if "threshold" not in found:
        return values
    p_c = found["threshold"].p_c[0]
    return {"threshold": p_c if p_c <= 1 else np.nan} | values


def tables(folder: Path) -> Tables:
    """Those of a cut, with their `summary`; or those of heat maps, less the large one; or none."""

    def read(*names: str) -> Tables:
        return store.read_tables(folder, [x for x in names if (folder / f"{x}.csv").is_file()])

    def has(name: str, *columns: str) -> bool:
        return name in found and {"quantity", *columns} <= set(found[name])

    found = read("peaks", "summary", "means")
    if has("peaks", "part", "position", "weight") and has("summary", "part", "p", "mean"):
        return found | read("density", "threshold", "method")
    if has("peaks", "p", "position", "weight") and has("means", "p", "mean"):
        return {name: found[name] for name in ("peaks", "means")} | read("threshold", "method")
    return {}


def _main_peak(peaks: pd.DataFrame, symbol: str) -> pd.DataFrame:
    return peaks[(peaks.quantity == symbol) & (peaks.position == MAIN_PEAKS[symbol])]


def _of_cuts(tables: Tables) -> dict[str, float]:
    """Of each whole distribution, and not of its parts by degree."""
    summary, peaks = tables["summary"], tables["peaks"]
    values = {"p": summary.p[0]}
    for row in summary[~summary.part.str.match("k ")].to_dict("records"):
        symbol, part = row["quantity"], row["part"]
        which = "" if part == "all" else f" ({part})"
        weight = _main_peak(peaks[peaks.part == part], symbol).weight.sum()
        values[f"mean {symbol}{which}"] = row["mean"]
        values[f"weight of the δ-peak at {symbol} = {MAIN_PEAKS[symbol]}{which}"] = weight
    return values


def _of_heat_maps(tables: Tables) -> dict[str, float]:
    """Interpolated, since the two runs may have different grids."""
    values = {}
    for p in AT:
        for symbol, position in MAIN_PEAKS.items():
            means = tables["means"][tables["means"].quantity == symbol]
            weights = _main_peak(tables["peaks"], symbol).groupby("p").weight.sum()
            on_the_grid = weights.reindex(means.p, fill_value=0).to_numpy(float)
            values[f"mean {symbol} at p = {p}"] = np.interp(p, means.p, means["mean"])
            peak = f"weight of the δ-peak at {symbol} = {position}"
            values[f"{peak}, at p = {p}"] = np.interp(p, means.p, on_the_grid)
    return values
