"""Fig. 9: statements about Gnutella. Each is judged if the notebook stored the table that it needs."""

import numpy as np
import pandas as pd

from bredge.claims.ranking import edges_keep_their_order, ranking_moves_little
from bredge.claims.ridges import same_ridges
from bredge.claims.verdicts import FINDING, Claim, listed, our_reading
from bredge.graphs.network import Network
from bredge.tables import Tables, systems
from bredge.tables.real_network import MAX_SWEEPS, SETTLED, random_start


def real_network(tables: Tables) -> list[Claim]:
    if not systems.is_gnutella(tables) or "swaps" not in tables:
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
    if "order" in tables and "order_scale_free" in tables:
        claims.append(
            ranking_moves_little({"Gnutella": tables["order"], "Scale-free": tables["order_scale_free"]})
        )
    return claims


def threshold(p_c: float) -> Claim:
    stated = 0.1
    return Claim(
        f"Gnutella's transition lies at p_c ≃ {stated}.",
        f"From the non-backtracking matrix, p_c = {p_c:.4f}.",
        f"It must round to {stated}.",
        round(p_c, 1) == stated,
        where="Sec. V B, Fig. 9",
    )


def lower_than_synthetic(symbol: str, on_loops: pd.DataFrame) -> Claim:
    means = on_loops.pivot(index="p", columns="network", values=symbol)
    limit = 0.75
    statement = {
        "b": "Except near its transition, Gnutella's π(b) is concentrated at significantly lower b than in "
        "the two synthetic networks.",
        "a": "Gnutella's π(a) appears to lie lower as well, for the nodes of the 2-core that have a = 0 "
        "at p = 1.",
    }
    return Claim(
        statement[symbol],
        f"On the loops of the intact network, mean {symbol} at p = {listed(means.index)} is "
        f"{listed(means['real'], '.2f')}, against {listed(means['ER'], '.2f')} (ER) and "
        f"{listed(means['scale-free'], '.2f')} (scale-free).",
        our_reading(f"At each p, Gnutella's must be below {limit:.0%} of both."),
        (means["real"] < limit * np.minimum(means["ER"], means["scale-free"])).all(),
        where="Sec. V B, Fig. 9",
    )


def random_starts_work(table: pd.DataFrame) -> Claim:
    return Claim(
        "Eq. 4 can be solved by iterating from random messages.",
        f"On Gnutella at p = {listed(table.p)}, b is within {SETTLED:g} of the solution after "
        f"{listed(table.sweeps)} sweeps.",
        f"It must get there within {MAX_SWEEPS} sweeps at each p.",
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
        "They must settle below p = 1, and not at it.",
        below_one > 0 and np.isnan(at_one),
        where="Sec. II A",
        kind=FINDING,
    )
