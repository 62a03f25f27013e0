"""Statements about the Gnutella network."""

import numpy as np

from bredge.claims.ensembles import ridges
from bredge.claims.verdicts import Claim, listed
from bredge.graphs.degrees import poisson, power_law
from bredge.solvers.ensembles.moments import cavity_mean
from bredge.tables import Tables


def heat_maps(tables: Tables) -> list[Claim]:
    swaps, threshold = tables["swaps"].iloc[0], tables["threshold"].p_c[0]
    means = tables["means"].query("quantity == 'b'")
    p = [0.3, 0.5, 0.75]
    ours = np.interp(p, means.p, means["mean"])
    er, scale_free = ([1 - cavity_mean(law, q) ** 2 for q in p] for law in (poisson(2), power_law(3)))
    return [
        Claim(
            "Gnutella has p_c ≈ 0.1.", f"p_c = {threshold:.8f}.", "Rounds to 0.1.", round(threshold, 1) == 0.1
        ),
        ridges(tables),
        Claim(
            "Away from the threshold, b is lower than in the two synthetic networks.",
            f"Mean b at p = {listed(p)} is {listed(ours, '.2f')}, against {listed(er, '.2f')} (ER) and "
            f"{listed(scale_free, '.2f')} (scale-free).",
            "Lower at each p.",
            (ours < np.minimum(er, scale_free)).all(),
        ),
        Claim(
            "Edges can be ranked by b at any p, since their order is preserved.",
            f"{swaps.swapped:.1%} of {swaps.pairs:,.0f} random pairs of edges on cycles swap between p = "
            f"{swaps.p_low} and {swaps.p_high}. A ranking needs its p.",
            "None swap.",
            swaps.swapped == 0,
        ),
    ]


def randomised(tables: Tables) -> list[Claim]:
    claims, gaps = [], {}
    for s in "ba":
        means = tables["means"].pivot(index="p", columns="copy", values=s)
        gap = (means[0] - means.iloc[:, 1:].mean(axis=1)).abs()
        gaps[s] = gap.max() / means[0].max()
        claims.append(
            Claim(
                f"Mean {s} is very similar to that of a randomised network, over all p.",
                f"The largest gap is {gap.max():.4f}, at p = {gap.idxmax():g}, or {gaps[s]:.1%} of the "
                f"curve's height. The {means.shape[1] - 1} "
                f"randomisations scatter by at most {means.iloc[:, 1:].std(axis=1).max():.4f}.",
                "Within 10% of the height.",
                gaps[s] < 0.1,
            )
        )
    claims.append(
        Claim(
            "The means of a are less alike than those of b.",
            f"Gaps of {gaps['a']:.1%} and {gaps['b']:.1%}.",
            "The first is larger.",
            gaps["a"] > gaps["b"],
        )
    )
    for s, rows in tables["distances"].groupby("quantity"):
        real, among = rows[rows["copy"] == 0].kolmogorov, rows[rows["copy"] > 0].kolmogorov
        claims.append(
            Claim(
                f"Yet π({s}) differs markedly at p = 0.3.",
                f"Its CDF is {real.min():.3f} to {real.max():.3f} from the randomised ones, which are at "
                f"most {among.max():.3f} from each other.",
                "At least five times as far.",
                real.min() > 5 * among.max(),
            )
        )
    return claims


def locator(tables: Tables) -> list[Claim]:
    whole, size, missed = (
        tables["counts"].query("p == 1").set_index("quantity"),
        tables["size"].iloc[0],
        tables["missed"],
    )
    a, b = whole.loc["articulation"], whole.loc["bredge"]
    pieces = f"{listed(missed.piece_nodes, ',d').replace(', ', ' and ')} nodes"
    return [
        Claim(
            "Gnutella has 62,586 nodes and 147,892 edges.",
            f"{size.nodes:,} and {size.edges:,}.",
            "Equal.",
            tuple(size) == (62_586, 147_892),
        ),
        Claim(
            "Messages find all 28,759 bredges, and no false ones.",
            f"Exact {b.exact:,.0f}, by messages {b.messages:,.0f}, of which {b.false_positives:.0f} false.",
            "Equal.",
            (b.exact, b.messages, b.false_positives) == (28_759, 28_759, 0),
        ),
        Claim(
            "Messages find 12,253 articulation points, and miss one.",
            f"Exact {a.exact:,.0f}, by messages {a.messages:,.0f}, of which {a.false_positives:.0f} false.",
            "Equal.",
            (a.exact, a.messages, a.false_positives) == (12_254, 12_253, 0),
        ),
        Claim(
            "The method is exact only on trees, which accounts for the miss.",
            f"Removing node {listed(missed.node.unique(), 'd')} leaves pieces of {pieces}. It lies on a "
            "loop through each, and messages take every loop for the giant component.",
            "The node closes a loop on every side.",
            ((missed.piece_edges + missed.links_to_piece) > missed.piece_nodes).all(),
        ),
    ]
