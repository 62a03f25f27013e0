"""The open problem of directed networks."""

import pandas as pd

from bredge.claims.verdicts import FINDING, SUGGESTION, WITHIN_NOISE, Claim, listed
from bredge.tables import Tables, systems


def directed(tables: Tables) -> list[Claim]:
    if not systems.is_gnutella(tables, directed=True):
        return []
    return [
        on_gnutella(tables["counts"], tables["errors"]),
        closed_forms(tables["random"]),
        two_way(tables["two_way"]),
    ]


def on_gnutella(counts: pd.DataFrame, errors: pd.DataFrame) -> Claim:
    nearly_all = 0.99
    a, b = counts.itertuples()
    rows = errors[errors.quantity != "g"]
    ratio = (rows.rms / rows.noise).max()
    return Claim(
        "The analysis could be generalised to directed networks.",
        f"With its directions, Gnutella has {a.exact:,} strong articulation points and {b.exact:,} strong "
        f"bridges. Messages find {a.messages:,} and {b.messages:,}, with {counts.false_positives.sum()} "
        f"false alarms. At p = {listed(rows.p.unique())}, a and b differ from sampling by at most "
        f"{ratio:.2f} times its noise.",
        f"Messages must find over {nearly_all:.0%}, and differ by less than {WITHIN_NOISE} times the noise "
        "at each p.",
        (counts.false_negatives < (1 - nearly_all) * counts.exact).all() and ratio < WITHIN_NOISE,
        where="Sec. VI",
        kind=SUGGESTION,
    )


def closed_forms(table: pd.DataFrame) -> Claim:
    limit = 0.03
    gaps = [(table[method] - table.closed_form).abs().max() for method in ("messages", "sampled")]
    return Claim(
        "In a directed ER network, mean a and b have closed forms. That for mean g is known (Dorogovtsev, "
        "Mendes and Samukhin, 2001).",
        f"Over p, messages and sampling on one network are within {listed(gaps, '.3f')} of the three.",
        f"Both must be within {limit}.",
        max(gaps) < limit,
        where="Sec. VI",
        kind=FINDING,
    )


def two_way(table: pd.DataFrame) -> Claim:
    errors = table[table.quantity == "b"].groupby("share").error
    limit = 0.02
    some = errors.min().iloc[1:]
    return Claim(
        "Two-way edges are loops of length two. They spoil the directed messages even if they are only a "
        "tenth of all edges.",
        f"With {listed(errors.mean().index, '.0%')} of the edges two-way, the root-mean-square error in b is "
        f"{listed(errors.mean(), '.3f')}; seeds differ by up to {(errors.max() - errors.min()).max():.3f}.",
        f"For every seed, the error must be below {limit} without such edges, and above it with them.",
        errors.max().iloc[0] < limit < some.min(),
        where="Sec. VI",
        kind=FINDING,
    )
