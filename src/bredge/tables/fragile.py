"""The most fragile parts of a user's network: as tables for reading, in sentences, and as a scene to draw."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from bredge.graphs.arcs import Arcs, inverse
from bredge.graphs.network import Network
from bredge.tables import Tables
from bredge.tables.rounding import with_error

DRAWN_WHOLE = 250  # nodes, for a layout of ours
DRAWN_IN_PLACE = 30_000  # edges, at the input's own coordinates
NEIGHBOURHOOD = 30  # nodes around each fragile part of a larger network
NAMED = 3  # nodes of the intact network, and as many of the diluted one
HEADINGS = {"Rank": "New pieces"}  # for showing: beside "Place", the paper's word would read as a ranking


def worst(table: pd.DataFrame, p: float, count: int) -> pd.DataFrame:
    """The rows at one p that cut off most."""
    name, loss = ("articulation", "node_loss") if "node" in table else ("bredge", "edge_loss")
    rows = table[table.p == p].reset_index(drop=True)  # so that the index is the position in the network
    keys = [column for column in (loss, name, "degree") if column in rows]
    return rows[rows[name] > 0].sort_values(keys, ascending=False, kind="stable").head(count)


def most_fragile(table: pd.DataFrame, p: float, count: int = 10) -> pd.DataFrame:
    """The top rows of the nodes or edges of `analyse` at one p, formatted for reading."""
    ranked = worst(table, p, len(table))
    top = ranked.head(count)
    shown = {"Place": _places(ranked, len(top))}
    if "node" in top:
        shown["Node"] = _names(top)
        columns = {"a": "articulation", "Loss": "node_loss", "Rank": "rank"}
    else:
        shown["Edge"] = _names(top)
        columns = {"b": "bredge", "Loss": "edge_loss"}
    for heading, column in columns.items():
        if column not in top:
            continue
        if p == 1:
            shown[heading] = [f"{x:,.0f}" for x in top[column]]
        else:
            shown[heading] = list(map(with_error, top[column], top[f"{column}_error"]))
    return pd.DataFrame(shown)


def none_found(thing: str, p: float) -> str:
    """In place of an empty list. Only the intact network is known exactly."""
    return f"There is no {thing}." if p == 1 else f"No {thing} was seen in the samples."


def _places(ranked: pd.DataFrame, count: int) -> list[str]:
    """Each with the range of places that the samples cannot tell from it, as in "3 (2–8)"."""
    loss, error = _losses(ranked)
    places = []
    for row in range(count):
        level = np.flatnonzero(_level_with(row, loss, error)) + 1
        is_tied = loss == loss[row]
        place = int(is_tied.argmax()) + 1
        if len(level) > is_tied.sum():
            places.append(f"{place} ({level[0]}–{level[-1]:,})")
        else:
            places.append(f"{place} (tied)" if len(level) > 1 else f"{place}")
    return places


def _losses(ranked: pd.DataFrame) -> np.ndarray:
    """Two rows: the losses, and their standard errors, which are 0 if nothing was sampled."""
    loss = "node_loss" if "node" in ranked else "edge_loss"
    return ranked.reindex(columns=[loss, f"{loss}_error"]).fillna(0).to_numpy().T


def _level_with(row: int, loss: np.ndarray, error: np.ndarray) -> np.ndarray:
    """Whether each loss lies within two standard errors of this row's."""
    return np.abs(loss - loss[row]) <= 2 * np.hypot(error[row], error)


def _names(rows: pd.DataFrame) -> list[str]:
    if "node" in rows:
        return [str(x) for x in rows.node]
    link = "→" if rows.attrs.get("directed") else "—"
    return [f"{u} {link} {v}" for u, v in zip(rows.source, rows.target)]


def _counted(count: float, thing: str) -> str:
    return f"{count:,.0f} {thing}{'' if count == 1 else 's'}"


def _the_worst(table: pd.DataFrame, p: float) -> tuple[str, float, float, str]:
    """Its name, its loss with the error, and the others that are level with it, or within two errors."""
    rows = worst(table, p, len(table))
    if rows.empty:
        return "", 0, 0, ""
    loss, error = _losses(rows)
    level = _level_with(0, loss, error)
    first, *others = _names(rows[level].head(3))
    if (count := int(level.sum())) > 3:
        others[1] = f"{count - 2:,} more"
    kind = ("node" if "node" in rows else "edge") + ("s" if count == 3 else "")
    return first, float(loss[0]), float(error[0]), f"{kind} {' and '.join(others)}" if others else ""


def in_words(net: Network, tables: Tables) -> str:
    """A few plain sentences on what is fragile."""
    nodes, edges = tables["intact_nodes"], tables["intact_edges"]
    parts = "strong components" if net.directed else "pieces"
    sentences = [
        f"As it stands, {nodes.articulation.sum():,.0f} of the {_counted(net.n_nodes, 'node')} and "
        f"{edges.bredge.sum():,.0f} of the {_counted(net.n_edges, 'edge')} would each, if lost, break the "
        f"network into more {parts}."
    ]
    if not nodes.articulation.any() and not edges.bredge.any():
        sentences = [f"As it stands, no single lost node or edge would break the network into more {parts}."]
    for table, kind, lost in (nodes, "node to lose", "other"), (edges, "edge", "node"):
        name, loss, _, ties = _the_worst(table, 1)
        if loss:
            tied = f"; it is tied with {ties}" if ties else ""
            sentences.append(f"The worst {kind} is {name}, which would cut off {_counted(loss, lost)}{tied}.")
    p, intact = shown_p(tables), nodes.giant.mean()
    if p < 1:
        nodes, edges = (table[table.p == p] for table in (tables["nodes"], tables["edges"]))
        sentences.append(
            f"If {1 - p:.0%} of the edges failed at random, the largest {'strong ' if net.directed else ''}"
            f"component would keep about {nodes.giant.mean():.0%} of the nodes, against {intact:.0%} now; "
            f"{_share(nodes.articulation.mean())} of the nodes and {_share(edges.bredge.mean())} of "
            "the remaining edges would then be critical."
        )
        name, loss, error, ties = _the_worst(nodes, p)
        if loss:
            tied = f", though the samples cannot tell it from {ties}" if ties else ""
            lost = f"{with_error(loss, error)} others on average"
            sentences.append(f"The node to watch then is {name}, which would cut off {lost}{tied}.")
    return " ".join(sentences)


def _share(share: float) -> str:
    """Sampling cannot show that it is 0%."""
    return f"{share:.0%}" if share >= 0.01 else "under 1%"


def largest_component(net: Network, tables: Tables, p: float) -> str:
    """What the losses at this p are losses from."""
    giant = tables["nodes"].giant[tables["nodes"].p == p]
    kind, size = "strong component" if net.directed else "component", _counted(round(giant.sum()), "node")
    return f"Losses are from the largest {kind}, which then holds {size} ({_share(giant.mean())}) on average."


def means_in_words(tables: Tables, p: float) -> str:
    """Mean a and b at this p, and the samples behind them and the rankings."""
    (row,) = tables["means"][tables["means"].p == p].to_dict("records")
    a, b = (with_error(row[name], row[f"{name}_error"]) for name in ("articulation", "bredge"))
    of_edges = f", and mean b is {b}" if np.isfinite(row["bredge"]) else ""
    return (
        f"Mean a is {a}{of_edges}. These and the rankings below rest on {_counted(row['samples'], 'sample')}."
    )


def shown_p(tables: Tables) -> float:
    """The highest p below 1 that was asked for, if there is one."""
    p = tables["nodes"].p.unique()
    return float(max(p[p < 1], default=1))


class Scene(NamedTuple):
    """The arguments of `plots.drawing.coloured`, and what the picture shows."""

    net: Network
    views: dict[str, tuple[np.ndarray, np.ndarray]]
    places: np.ndarray | None
    named: dict[int, object]
    caption: str
    left_out: np.ndarray | None = None  # for each node, how many of its edges are not drawn


def scene(net: Network, tables: Tables) -> Scene:
    """The whole network if it can be drawn, and otherwise the surroundings of its most fragile parts."""
    p = shown_p(tables)
    fragile = [*worst(tables["intact_nodes"], 1, NAMED).index, *worst(tables["nodes"], p, NAMED).index]
    fragile += net.edges[worst(tables["intact_edges"], 1, 1).index].ravel().tolist()
    in_place = net.positions is not None and net.n_edges <= DRAWN_IN_PLACE
    if in_place or net.n_nodes <= DRAWN_WHOLE:
        nodes = np.arange(net.n_nodes)
        caption = "The network, at the coordinates in its file." if in_place else "The network."
    else:
        nodes = _surroundings(net, fragile or [0])
        caption = f"The surroundings of the most fragile parts: {len(nodes):,} of the {net.n_nodes:,} nodes."
    place = inverse(nodes, net.n_nodes)
    inside = (place[net.edges] >= 0).all(axis=1)

    def view(prefix: str, q: float) -> tuple[np.ndarray, np.ndarray]:
        a, b = tables[f"{prefix}nodes"], tables[f"{prefix}edges"]
        return a.articulation[a.p == q].to_numpy()[nodes], b.bredge[b.p == q].to_numpy()[inside]

    views = {"intact": view("intact_", 1)}
    if p < 1:
        views[f"each edge kept with probability {p:g}"] = view("", p)
    part = Network(net.labels[nodes], place[net.edges[inside]], directed=net.directed)
    named = {int(place[i]): net.labels[i] for i in fragile}
    left_out = net.degrees[nodes] - part.degrees
    if left_out.any():
        caption += " A node with short spokes has further edges."
    if left_out[list(named)].any():
        caption += " Their number stands after its name."
    if named:
        caption += (
            " The named nodes cut off the most on average, and one that seldom cuts off many can be pale."
        )
    return Scene(part, views, net.positions if in_place else None, named, caption, left_out)


def _surroundings(net: Network, centres: Iterable[int]) -> np.ndarray:
    """The nearest nodes to each centre. Those of low degree go first, since it is they that get cut off."""
    start, out, tail = Arcs.of(net.n_nodes, net.edges)
    chosen: set[int] = set()
    for centre in centres:
        near = [centre]
        for i in near:  # which grows meanwhile
            neighbours = np.unique(tail[out[start[i] : start[i + 1]] ^ 1])
            neighbours = neighbours[np.argsort(net.degrees[neighbours], kind="stable")]
            near += [j for j in neighbours[: 2 * NEIGHBOURHOOD].tolist() if j not in near]
            if len(near) >= NEIGHBOURHOOD:
                break
        chosen |= set(near[:NEIGHBOURHOOD])
    return np.array(sorted(chosen))
