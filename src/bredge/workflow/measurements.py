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
    names = [x for x in ("threshold", "peaks", "summary", "means") if (folder / f"{x}.csv").is_file()]
    tables = store.read_tables(folder, names)

    def has(name: str, *columns: str) -> bool:
        return name in tables and {"quantity", *columns} <= set(tables[name])

    if has("peaks", "part", "position", "weight") and has("summary", "part", "p", "mean"):
        values = _of_cuts(tables)
    elif has("peaks", "p", "position", "weight") and has("means", "p", "mean"):
        values = _of_heat_maps(tables)
    else:
        return {}
    return _threshold(tables) | {name: f"{value:.3f}" for name, value in values.items()}


def _threshold(tables: Tables) -> dict[str, str]:
    if "threshold" not in tables:
        return {}
    p_c = tables["threshold"].p_c[0]
    return {"threshold": f"{p_c:.3g}" if p_c <= 1 else "none found"}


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
