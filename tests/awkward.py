"""Seeded families of awkward networks, degree laws and values of p, for the tests and the benchmarks."""

from itertools import combinations, pairwise, permutations

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

import bredge


def _pairs(pairs):
    return np.array(list(pairs), int).reshape(-1, 2)


def _ladder(rungs):
    rails = [(i, i + 2) for i in range(2 * rungs - 2)]
    return _pairs([*rails, *((2 * i, 2 * i + 1) for i in range(rungs))])


# Each makes about m edges, between nodes that are numbered from 0.
SHAPES = {
    "clique": lambda m, rng: _pairs(combinations(range(int((2 * m) ** 0.5) + 1), 2)),
    "ladder": lambda m, rng: _ladder(m // 3 + 1),
    "star": lambda m, rng: _pairs((0, i + 1) for i in range(m)),
    "two hubs": lambda m, rng: _pairs((i % 2, i // 2 + 2) for i in range(m)),
    "path": lambda m, rng: _pairs(pairwise(range(m + 1))),
    "cycle": lambda m, rng: _pairs(pairwise([*range(m + 1), 0])),
    "tree": lambda m, rng: _pairs((rng.integers(i + 1), i + 1) for i in range(m)),
    "random": lambda m, rng: bredge.erdos_renyi(m // 2 + 5, 4, int(rng.integers(2**31))).edges,
}


def network(seed, size=30, shapes=None, directed=False, parallel=False):
    """Some shapes of about `size` edges, each glued on at a node, by an edge, by a chain, or not at all.

    The plan depends on the seed alone, so another size gives the same network on another scale.
    """
    plan, rng = np.random.default_rng(seed), np.random.default_rng([seed, size])
    edges, n = np.empty((0, 2), int), 0
    for shape in shapes or plan.choice(list(SHAPES), plan.integers(1, 5)):
        piece = SHAPES[shape](max(int(size * plan.uniform(0.2, 1.8)), 2), rng)
        if directed:
            piece = _with_directions(piece, plan.choice(["as it is", "at random", "two-way"]), rng)
        piece, earlier, n = piece + n, n, n + piece.max() + 1
        for glue in plan.choice(["node", "edge", "chain", "none"], 2) if earlier else []:
            old, new = rng.integers(earlier), rng.integers(earlier, n)
            if glue == "node":
                piece = np.where(piece == new, old, piece)  # which leaves `new` isolated
            elif glue != "none":
                inner = range(n, n := n + (glue == "chain") * int(size * plan.uniform(0.1, 1)))
                piece = np.concatenate([piece, _pairs(pairwise([old, *inner, new][:: plan.choice([1, -1])]))])
        edges = np.concatenate([edges, piece])
    edges = edges[edges[:, 0] != edges[:, 1]]
    edges = edges[np.unique(edges if directed else np.sort(edges), axis=0, return_index=True)[1]]
    if parallel:
        edges = np.concatenate([edges, edges[rng.random(len(edges)) < 0.2]])
    return bredge.Network(np.arange(n), rng.permutation(n)[rng.permutation(edges)], directed=directed)


def _with_directions(edges, how, rng):
    if how == "two-way":
        return np.concatenate([edges, edges[:, ::-1]])
    return rng.permuted(edges, axis=1) if how == "at random" else edges


def acyclic(depth, width):
    """Layers of this width, each joined to the next three, so that the number of paths explodes."""
    i = np.arange(depth * width)
    steps = [np.column_stack([i, (i // width + k) * width + (i + k) % width]) for k in (1, 2, 3)]
    edges = np.concatenate(steps)
    return edges[edges[:, 1] < depth * width]


# Directed parts for `in_a_row`. The triangle of two-way edges has its threshold at p = 1/2.
PARTS = {
    "giant": _pairs(permutations(range(6), 2)),
    "triangle": _pairs(permutations(range(3), 2)),
    "cycle": SHAPES["cycle"](4, None),
    "deep": acyclic(3000, 1),
    "wide": acyclic(600, 20),
    "path": SHAPES["path"](3000, None),
    "short path": SHAPES["path"](150, None),
}


def in_a_row(names, closed=False):
    """The parts with an edge from each one's last node to the next one's first; and each node's part."""
    sizes = [PARTS[name].max() + 1 for name in names]
    first, n = np.cumsum([0, *sizes[:-1]]), sum(sizes)
    links = np.column_stack([(first - 1) % n, first])[0 if closed else 1 :]
    edges = np.concatenate([*(PARTS[name] + shift for name, shift in zip(names, first)), links])
    return bredge.Network(np.arange(n), edges, directed=True), np.repeat(names, sizes)


def street_map(n, one_way, seed=0, degree=2.8):
    """A planar network whose crossings have about this many streets, a share of which are one-way."""
    rng = np.random.default_rng([seed, n])
    places = rng.random((n, 2))
    corners = Delaunay(places).simplices
    streets = np.unique(np.sort(np.concatenate([corners[:, x] for x in ([0, 1], [1, 2], [2, 0])])), axis=0)
    lengths = np.linalg.norm(places[streets[:, 0]] - places[streets[:, 1]], axis=1)
    costs = lengths * rng.uniform(0.3, 1, len(streets))
    tree = minimum_spanning_tree(coo_array((costs, tuple(streets.T)), (n, n))).tocsr()
    costs[np.ravel(tree[tuple(streets.T)]) > 0] = 0  # so that it holds together, but for the directions
    shortest = np.argsort(costs, kind="stable")[: int(degree * n / 2)]
    return _with_reverses(n, rng.permuted(streets[shortest], axis=1), 1 - one_way, rng)


def web(n, reciprocal=0.3, seed=0):
    """Sites of a few pages that link mostly to each other, and otherwise to popular pages."""
    rng = np.random.default_rng([seed, n])
    page = rng.integers(n, size=2 * n)
    nearby = np.clip(page + rng.integers(-4, 5, 2 * n), 0, n - 1)
    popular = rng.permutation(n)[(n * rng.random(2 * n) ** 3).astype(int)]
    links = np.column_stack([page, np.where(rng.random(2 * n) < 0.8, nearby, popular)])
    return _with_reverses(n, links[links[:, 0] != links[:, 1]], reciprocal, rng)


def _with_reverses(n, edges, share, rng):
    edges = np.concatenate([edges, edges[rng.random(len(edges)) < share, ::-1]])
    return bredge.Network(np.arange(n), np.unique(edges, axis=0), directed=True)


def law(seed):
    """Dense, sparse, regular, heavy-tailed, all but a chain, or a few degrees of very unequal weights."""
    rng = np.random.default_rng(seed)
    makers = [
        lambda: bredge.poisson(rng.uniform(30, 200)),
        lambda: bredge.poisson(rng.choice([1e-3, 0.5, 1, 1 + 1e-6, 1.1, 3])),
        lambda: bredge.degree_law({seed // 6 % 6: 1}),
        lambda: bredge.power_law(rng.uniform(1.5, 4), int(rng.integers(1, 4)), 300),
        lambda: bredge.degree_law({1: 10 ** rng.uniform(-4, -1), 2: 1, 3: 10 ** rng.uniform(-2, -1)}),
        lambda: bredge.degree_law({int(k): 10 ** rng.uniform(-9, 0) for k in rng.integers(0, 40, 3)}),
    ]
    return makers[seed % len(makers)]()


def probabilities(threshold):
    """At and next to 0, 1 and the threshold; and some in between."""
    near = threshold * (1 + np.array([-1e-3, -1e-9, 0, 1e-9, 1e-3])) if threshold <= 1 else []
    return np.unique(np.clip([0, 1e-300, 1e-9, 0.35, 0.5, 0.9, 0.9999, 1 - 1e-16, 1, *near], 0, 1))
