"""Statements about the Gnutella network. Each is judged if the notebook stored the table that it needs."""

import numpy as np
import pandas as pd

from bredge.claims.families import NO_CROSSINGS
from bredge.claims.heat_maps import ON_A_RIDGE, stand_out
from bredge.claims.verdicts import FINDING, Claim, listed
from bredge.graphs.network import Network
from bredge.tables import Tables, systems
from bredge.tables.real_network import MAX_SWEEPS, random_start

SIZE = 62_586, 147_892


def heat_maps(tables: Tables) -> list[Claim]:
    if not systems.is_gnutella(tables):
        return []
    claims = [threshold(tables["threshold"].p_c[0]), edges_keep_their_order(tables)]
    if "ridges" in tables:
        claims += [
            same_ridges(tables["ridges"]),
            lower_than_synthetic("b", tables["on_loops"]),
            lower_than_synthetic("a", tables["on_loops"]),
            random_starts_work(tables["random_start"]),
            lone_ring(),
        ]
    if "order" in tables:
        claims.append(ranking_moves_little(tables["order"]))
    return claims


def threshold(p_c: float) -> Claim:
    return Claim(
        "Gnutella's transition lies at p_c ≃ 0.1.",
        f"From the non-backtracking matrix, p_c = {p_c:.8f}.",
        "Rounds to 0.1.",
        round(p_c, 1) == 0.1,
        where="Sec. V B, Fig. 9",
    )


def same_ridges(ridges: pd.DataFrame) -> Claim:
    measured, holds = stand_out(ridges, *ridges.curve.unique())
    return Claim(
        "Gnutella has structures with the same dependence on p as the synthetic networks, in varying "
        "clarity.",
        f"The band on {measured}.",
        ON_A_RIDGE,
        holds,
        where="Sec. V B, Fig. 9",
    )


def lower_than_synthetic(symbol: str, on_loops: pd.DataFrame) -> Claim:
    means = on_loops.pivot(index="p", columns="network", values=symbol)
    statement = {
        "b": "Except near its transition, Gnutella's π(b) is concentrated at significantly lower b than in "
        "the two synthetic networks.",
        "a": "The same appears to be true of π(a) for the nodes of the 2-core that have a = 0 at p = 1.",
    }
    return Claim(
        statement[symbol],
        f"On loops, mean {symbol} at p = {listed(means.index)} is {listed(means['real'], '.2f')}, against "
        f"{listed(means['ER'], '.2f')} (ER) and {listed(means['scale-free'], '.2f')} (scale-free).",
        "At each p, below three quarters of both.",
        (means["real"] < 0.75 * np.minimum(means["ER"], means["scale-free"])).all(),
        where="Sec. V B, Fig. 9",
    )


def random_starts_work(table: pd.DataFrame) -> Claim:
    return Claim(
        "Eq. 4 can be solved by iterating from random messages.",
        f"On Gnutella at p = {listed(table.p)}, b is within 1e-6 of the solution after "
        f"{listed(table.sweeps)} sweeps.",
        f"Within {MAX_SWEEPS} sweeps at each p.",
        table.sweeps.notna().all(),
        where="Sec. II A",
    )


def lone_ring() -> Claim:
    ring = Network.from_edges([(i, (i + 1) % 7) for i in range(7)])
    below_one, at_one = random_start(ring, (0.75, 1.0), 0).sweeps
    return Claim(
        "On a lone ring at exactly p = 1, random messages circle for ever. That is why we start from ones.",
        f"At p = 0.75 they settle in {below_one:g} sweeps; at p = 1 they "
        f"{'do not' if np.isnan(at_one) else 'do too'}.",
        "They settle below p = 1 only.",
        below_one > 0 and np.isnan(at_one),
        where="Sec. II A",
        kind=FINDING,
    )


def edges_keep_their_order(tables: Tables) -> Claim:
    swaps = tables["swaps"].iloc[0]
    measured = (
        f"On Gnutella, {swaps.swapped:.1%} of {swaps.pairs:,.0f} random pairs of edges on cycles swap "
        f"between p = {swaps.p_low} and {swaps.p_high}."
    )
    if "crossing" in tables:
        for edge, rows in tables["crossing"].dropna().groupby("edge", sort=False):
            measured += f" Edge {edge} has b = {listed(rows.b, '.2f')} there, "
            measured += f"and {listed(rows.sampled, '.2f')} by sampling."
    return Claim(NO_CROSSINGS, measured, "No counterexample.", swaps.swapped == 0, where="Sec. VI")


def ranking_moves_little(order: pd.DataFrame) -> Claim:
    rows = order[order.p.isin([0.15, 0.3, 0.5])]
    return Claim(
        "Although the curves cross, a ranking of edges by b moves little, so it serves much as the paper "
        "intends.",
        f"On Gnutella, Spearman's correlation with the order at p = {rows.against.iloc[0]} is "
        f"{listed(rows.spearman, '.3f')} at p = {listed(rows.p)}.",
        "Above 0.9.",
        rows.spearman.min() > 0.9,
        where="Sec. VI",
        kind=FINDING,
    )


def randomised(tables: Tables) -> list[Claim]:
    if not systems.is_gnutella(tables) or tables["summary"].p[0] != 0.3:
        return []
    means, control = tables["means"], tables["control"]
    return [
        mean_b_is_close(means),
        mean_a_is_less_close(means, control),
        distributions_differ(tables["distances"]),
    ]


def _real_and_randomised(means: pd.DataFrame, symbol: str) -> tuple[pd.Series, pd.DataFrame]:
    curves = means.pivot(index="p", columns="copy", values=symbol)
    return curves[0], curves.iloc[:, 1:]


def _largest_gap(means: pd.DataFrame, symbol: str) -> tuple[float, str]:
    """As a share of the curve's height, and in words."""
    real, copies = _real_and_randomised(means, symbol)
    gap = (real - copies.mean(axis=1)).abs()
    share = gap.max() / real.max()
    return share, (
        f"The largest gap is {gap.max():.3f}, at p = {gap.idxmax():.2g}, or {share:.0%} of the curve's "
        f"height. The {copies.shape[1]} copies scatter by at most {copies.std(axis=1).max():.4f}."
    )


def mean_b_is_close(means: pd.DataFrame) -> Claim:
    share, measured = _largest_gap(means, "b")
    return Claim(
        "Mean b of Gnutella is very close to that of its randomised version, at all p.",
        measured,
        "Within 10% of the height.",
        share < 0.1,
        where="Sec. V B, Fig. 10b",
    )


def mean_a_is_less_close(means: pd.DataFrame, control: pd.DataFrame) -> Claim:
    share, measured = _largest_gap(means, "a")
    real, copies = _real_and_randomised(means, "a")
    at_control = np.interp(control.p, real.index, real)
    to_copies = np.abs(at_control - np.interp(control.p, real.index, copies.mean(axis=1))).mean()
    to_control = np.abs(at_control - control.a).mean()
    return Claim(
        "So is mean a, to a lesser degree. (The caption calls both very similar.)",
        f"{measured} Averaged over p the gap is {to_copies:.3f}; to an ER network of the same size it is "
        f"{to_control:.3f}.",
        "Less close than b, but at most half as far as that ER network.",
        share > _largest_gap(means, "b")[0] and to_copies < to_control / 2,
        where="Sec. V B, Fig. 10a",
    )


def distributions_differ(distances: pd.DataFrame) -> Claim:
    real = distances[distances["copy"] == 0].groupby("quantity").kolmogorov.min()
    among = distances[distances["copy"] > 0].groupby("quantity").kolmogorov.max()
    return Claim(
        "Yet the full distributions π(a) and π(b) differ markedly.",
        f"At p = 0.3 their CDFs are {listed(real, '.3f')} or more from those of the copies, which are at "
        f"most {listed(among, '.3f')} from each other.",
        "At least five times as far.",
        (real > 5 * among).all(),
        where="Sec. V B, Fig. 10c and d",
    )


def locator(tables: Tables) -> list[Claim]:
    has_the_size = tuple(tables["size"].iloc[0]) == SIZE
    if not has_the_size or ("system" in tables and not systems.is_gnutella(tables)):
        return []
    whole = tables["counts"].query("p == 1").set_index("quantity")
    return [
        all_bredges(whole.loc["bredge"]),
        all_points_but_one(whole.loc["articulation"]),
        the_miss(tables["missed"]),
    ]


def _counted(row: pd.Series) -> str:
    return (
        f"Exact {row.exact:,.0f}; by messages {row.messages:,.0f}, of which {row.false_positives:.0f} false."
    )


def all_bredges(row: pd.Series) -> Claim:
    return Claim(
        "Messages find all 28,759 bredges of Gnutella, and no false ones.",
        _counted(row),
        "Equal.",
        (row.exact, row.messages, row.false_positives) == (28_759, 28_759, 0),
        where="Sec. V C",
    )


def all_points_but_one(row: pd.Series) -> Claim:
    return Claim(
        "They find 12,253 articulation points, and miss one.",
        _counted(row),
        "Equal.",
        (row.exact, row.messages, row.false_positives) == (12_254, 12_253, 0),
        where="Sec. V C",
    )


def the_miss(missed: pd.DataFrame) -> Claim:
    return Claim(
        "The missed node has a loop on either side, and messages take every loop for the giant component.",
        f"Removing node {', '.join(map(str, missed.node.unique()))} leaves pieces of "
        f"{' and '.join(f'{n:,}' for n in missed.piece_nodes)} nodes.",
        "It closes a loop with each piece.",
        len(missed) > 0 and (missed.piece_edges + missed.links_to_piece > missed.piece_nodes).all(),
        where="Sec. V C",
        kind=FINDING,
    )
