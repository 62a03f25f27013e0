"""Networks for tests."""

from itertools import combinations, pairwise

import numpy as np
from hypothesis import strategies as st
from scipy.spatial import KDTree

from bredge import Network


def of(pairs, n=None):
    return Network.from_edges(pairs, None if n is None else range(n))


def clique(k, first=0):
    return list(combinations(range(first, first + k), 2))


def path(nodes):
    return list(pairwise(nodes))


def long_path(n, closed=False):
    order = np.random.default_rng(0).permutation(n)
    return of(np.column_stack([order, np.roll(order, 1)])[0 if closed else 1 :])


def geometric(n, seed, c=6):
    points = np.random.default_rng(seed).random((n, 2))
    return of(KDTree(points).query_pairs((c / np.pi / n) ** 0.5, output_type="ndarray"), n)


BOW_TIE = of([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])


@st.composite
def networks(draw, most=14):
    """Small graphs with some edges drawn out into chains, so that all parts of a skeleton occur."""
    n = draw(st.integers(2, most))
    density, rng = draw(st.floats(0.3, 2.2)), np.random.default_rng(draw(st.integers(0, 2**32)))
    pairs, edges = rng.permutation(clique(n))[: int(density * n)].tolist(), []
    for u, v in pairs:
        inner = int(rng.integers(1, 4)) * (rng.random() < 0.25)
        edges, n = edges + path([u, *range(n, n + inner), v]), n + inner
    return of(rng.permutation(n)[np.array(edges, int).reshape(-1, 2)], n)
