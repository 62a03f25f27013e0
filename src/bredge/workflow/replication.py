"""The replication report: one page of all the verdicts that the notebooks computed, sorted by kind."""

import re
from pathlib import Path
from typing import Any

import pandas as pd

from bredge.claims import verdicts
from bredge.claims.verdicts import CHECK, ERRATUM, FINDING, KINDS, NOT_REPRODUCED, RESULT, SUGGESTION, WORDS
from bredge.workflow.parameters import OURS
from bredge.workflow.store import read_table

_OPENING = """\
# Replication report

We set the statements of Bonneau, Tishby, Biham, Katzav and Kühn, Phys. Rev. E 103, 042302 (2021), beside
what we measure. We read the preprint, arXiv:2101.09977, without its figure images; the journal's text
may have mended its slips.
"""
_METHOD = """\
`bredge reproduce` writes this page from its run, as the appendix to the project's article, which has the
method, the figures and the references. Statements are paraphrased, with their hedges. Each edge is kept with
probability p. Then a is a node's chance of being an articulation point, b a kept edge's chance of being a
bredge, and g a node's chance of being in the giant component; π is their distribution. ER is Erdős–Rényi.
"""
_OUR_CRITERIA = """\
The criteria that come with bredge are ours, and we set them after we had seen the data. That matters most in
the rows marked †, where one puts a number on qualitative words of the paper; judge those by the measurement.
“Partly” means that our measures, networks or values of p disagree.
"""
# For each kind: its heading, the heading of its statements, and what to know about it.
_SECTIONS = {
    RESULT: (
        "Results of the paper",
        "The paper says",
        "Each is counted once, however many notebooks test it.",
    ),
    ERRATUM: (
        "Errata",
        "In the preprint",
        "Misprints and statements that are too general. None changes a result.",
    ),
    SUGGESTION: (
        "The paper's suggestions",
        "The paper suggests",
        "The paper offers these as possibilities and open problems, and does not claim them. We tried them.",
    ),
    FINDING: ("Findings of our own", "We find", "*Where* is the place in the paper that a finding bears on."),
    CHECK: (
        "Known results",
        "It is known",
        "These are no findings of ours: they test our code. One is due to authors of the paper, and so is "
        "not independent of them. The tests also compare sampling with the exact b of a lattice of 60 edges, "
        "from the Graphillion package.",
    ),
}
_WORST_FIRST = [
    *(no for _, no in WORDS.values()),
    verdicts.NOT_TESTED,
    verdicts.PARTLY,
    verdicts.ASSUMING,
    *(x for x, _ in WORDS.values()),
]
_PAPER_ORDER = ["I", "II", "III", "IV", "V", "VI"]


def text(tables: dict[str, list[Path]], manifest: dict[str, Any]) -> str:
    """The report on the experiments that have stored these tables."""
    claims = {}
    for name, files in tables.items():
        if of_each_run := [read_table(x) for x in files if x.stem == "claims"]:
            claims[name] = pd.concat(of_each_run, ignore_index=True)
    return page(claims, manifest)


def page(claims: dict[str, pd.DataFrame], manifest: dict[str, Any]) -> str:
    names = sorted(claims, key=lambda name: (name.startswith("beyond_"), name))
    current = [claims[name].assign(notebook=name) for name in names if "kind" in claims[name]]
    rows = (
        pd.concat(current).astype(object).fillna("")
        if current
        else pd.DataFrame(columns=[*verdicts.COLUMNS, "notebook"])
    )
    by_kind = {kind: _merged(rows[rows.kind == kind]) for kind in KINDS if (rows.kind == kind).any()}
    parts = [_OPENING, _at_a_glance(by_kind), _METHOD]
    is_ours = rows.notebook.isin(OURS) | rows.criterion.astype(str).str.startswith(verdicts.OUR_READING)
    parts += [_OUR_CRITERIA] if is_ours.any() else []
    for kind, table in by_kind.items():
        heading, column, remark = _SECTIONS[kind]
        parts.append(f"## {heading}\n\n{remark}\n\n{markdown_table(table, column)}\n")
    if earlier := [name for name in names if "kind" not in claims[name]]:
        parts.append(
            "## Stored by version 1.0\n\nThese rows are not sorted by kind, and are not counted above.\n"
        )
        parts += [
            f"### {manifest[x]['title']}\n\nFrom {_link(x)}.\n\n{markdown_table(claims[x])}\n"
            for x in earlier
        ]
    if remarks := [f"- {_link(x)}: {said}" for x in names if (said := _remark(manifest[x], claims[x]))]:
        parts.append("## About this run\n\n" + "\n".join(remarks) + "\n")
    return "\n".join(parts)


def markdown_table(claims: pd.DataFrame, column: str = "Statement") -> str:
    """The verdict comes first, so that a narrow screen shows it. Version 1.0 stored no `where`."""
    lines = [f"| Verdict | {column} | We measure | Criterion | Where |", "|---|---|---|---|---|"]
    rows = claims.astype(object).fillna("").to_dict("records")
    for row, criterion in zip(rows, _said_once([str(row["criterion"]) for row in rows])):
        verdict = f"**{row['verdict']}**"
        if row["assumption"]:
            verdict += f": {row['assumption']}"
        where = "; ".join(filter(None, [row.get("where"), row.get("notebook")]))
        cells = verdict, row["statement"], row["measured"], criterion, where
        lines.append("| " + " | ".join(str(x).replace("|", "\\|") for x in cells) + " |")
    if claims.criterion.astype(str).str.startswith(verdicts.OUR_READING).any():
        lines.append(
            f"\n{verdicts.OUR_READING} Our reading of qualitative words, set after we had seen the data."
        )
    return "\n".join(lines)


def _said_once(criteria: list[str]) -> list[str]:
    """A long criterion that stands a few rows above is referred to, and not repeated."""
    long, few = 200, 5  # characters, and rows
    shown: list[str] = []
    for criterion in criteria:
        above = shown[::-1][:few]
        if len(criterion) > long and criterion in above:
            rows_up = above.index(criterion) + 1
            mark = f"{verdicts.OUR_READING} " if criterion.startswith(verdicts.OUR_READING) else ""
            criterion = f"{mark}The same as {'in the row' if rows_up == 1 else f'{rows_up} rows'} above."
        shown.append(criterion)
    return shown


def _merged(rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each statement, with its worst verdict, in the order of the paper."""
    merged = rows.groupby(["where", "statement"], sort=False, as_index=False).agg(
        measured=("measured", " ".join),
        criterion=("criterion", "first"),
        verdict=("verdict", lambda found: min(found, key=_WORST_FIRST.index)),
        assumption=("assumption", "max"),
        notebook=("notebook", lambda names: ", ".join(map(_link, names))),
    )
    return merged.sort_values("where", key=lambda places: places.map(_section), kind="stable")


def _section(where: str) -> tuple[int, str]:
    found = re.match(r"Secs?\. (VI|V|IV|I{1,3})\b ?([A-C]?)", where)
    return (_PAPER_ORDER.index(found[1]), found[2]) if found else (len(_PAPER_ORDER), "")


def _at_a_glance(by_kind: dict[str, pd.DataFrame]) -> str:
    lines = ["| Kind | Rows | Outcome |", "|---|---:|---|"]
    for kind, table in by_kind.items():
        heading, counts = _SECTIONS[kind][0], table.verdict.value_counts()
        anchor = heading.lower().replace("'", "").replace(" ", "-")
        outcome = "; ".join(f"{word}: {counts[word]}" for word in reversed(_WORST_FIRST) if word in counts)
        lines.append(f"| [{heading}](#{anchor}) | {len(table)} | {outcome} |")
    if RESULT in by_kind:
        failed = by_kind[RESULT][by_kind[RESULT].verdict == NOT_REPRODUCED]
        lines += [f"\n**Not reproduced** ({row.where}): {row.statement}" for row in failed.itertuples()]
    return "\n".join(lines) + "\n"


def _link(name: str) -> str:
    return f"[{name.removeprefix('beyond_').replace('_', ' ')}](../notebooks/executed/{name}.ipynb)"


def _remark(entry: dict[str, Any], claims: pd.DataFrame) -> str:
    remarks = []
    if entry["changed"]:
        remarks.append(f"Run with other than the default `{'`, `'.join(entry['changed'])}`.")
    if "kind" in claims and claims.kind.isna().all():
        remarks.append("Its system was changed, so its statements are not tested.")
    if "note" in entry:
        remarks.append(f"**{entry['note']}**")
    return " ".join(remarks)
