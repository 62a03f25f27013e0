"""The replication report: one page of all the verdicts that the notebooks computed."""

from collections import Counter
from pathlib import Path
from typing import Any

import pandas as pd

from bredge.claims.verdicts import VERDICTS
from bredge.workflow.store import read_tables

_INTRODUCTION = """\
# Replication report

Each row sets a checkable statement of Bonneau, Tishby, Biham, Katzav and Kühn, Phys. Rev. E 103, 042302
(2021), in our words, beside what we measure. `bredge reproduce` writes this page: the values come from the
run, and each verdict from applying the row's criterion to them. Where the paper speaks qualitatively, the
criterion is our reading. We worked from the paper's text and captions, without its figure images.

"Not reproduced" refers to the statement as printed. The row says what holds in its place.
"""


def markdown_table(claims: pd.DataFrame) -> str:
    lines = ["| The paper says | We measure | Criterion | Verdict |", "|---|---|---|---|"]
    for row in claims.itertuples():
        verdict = f"**{row.verdict}**" + (f": {row.assumption}" if isinstance(row.assumption, str) else "")
        cells = (str(x).replace("|", "\\|") for x in (row.statement, row.measured, row.criterion, verdict))
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def page(claims: dict[str, pd.DataFrame], manifest: dict[str, Any]) -> str:
    counts = Counter(verdict for table in claims.values() for verdict in table.verdict)
    summary = [
        "| Verdict | Statements |",
        "|---|---:|",
        *(f"| {v} | {counts[v]} |" for v in VERDICTS if counts[v]),
    ]
    sections = [_INTRODUCTION, "\n".join(summary) + "\n"]
    for name in sorted(claims, key=lambda name: (name.startswith("beyond_"), name)):
        entry = manifest[name]
        remarks = [f"From [{name}](../notebooks/executed/{name}.ipynb)."]
        if entry["changed"]:
            remarks.append(f"Run with other than the default `{'`, `'.join(entry['changed'])}`.")
        if not entry["recomputed"]:
            remarks.append(f"**{entry['note']}**")
        sections.append(f"## {entry['title']}\n\n{' '.join(remarks)}\n\n{markdown_table(claims[name])}\n")
    return "\n".join(sections)


def write(path: Path, folders: dict[str, Path], manifest: dict[str, Any]) -> None:
    """The report on the experiments whose tables are in these folders."""
    claims = {
        name: read_tables(folder, ["claims"])["claims"]
        for name, folder in folders.items()
        if (folder / "claims.csv").exists()
    }
    path.parent.mkdir(exist_ok=True)
    path.write_text(page(claims, manifest), encoding="utf-8", newline="\n")
