"""Where to draw the nodes of a small network.

Stress majorisation moves the nodes until their distances on the page are near those in the network.
It starts from a fixed guess and only ever contracts errors, so every processor finds the same picture.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from bredge.graphs.network import Network

ROUNDS = 150
TRIALS = 8  # first guesses for a small component, where every crossing shows
SMALL = 40  # nodes
GAP = 1.3  # between components, in lengths of an edge


def layout(net: Network) -> np.ndarray:
    """Positions, of shape (n, 2): the largest component with edges of about unit length, the others below."""
    ends = tuple(net.edges.T.astype(np.int32))  # scipy 1.14 takes no wider indices here
    links = sparse.coo_array((np.ones(net.n_edges), ends), (net.n_nodes,) * 2)
    steps = shortest_path(links.tocsr(), directed=False, unweighted=True)
    _, component, sizes = np.unique(
        np.isfinite(steps).argmax(axis=1), return_inverse=True, return_counts=True
    )
    places = np.zeros((net.n_nodes, 2))
    x = y = depth = 0.0
    width = net.n_nodes**0.5
    for which in np.argsort(-sizes, kind="stable"):
        nodes = np.flatnonzero(component == which)
        points = _relaxed(steps[np.ix_(nodes, nodes)])
        size = np.ptp(points, axis=0)
        if x and x + size[0] > width:  # start a new row
            x, y, depth = 0.0, y - depth - GAP, 0.0
        places[nodes] = points - [points[:, 0].min() - x, points[:, 1].max() - y]
        x += size[0] + GAP
        width = max(width, size[0])
        depth = max(depth, size[1])
    return places.round(3)


def _relaxed(steps: np.ndarray) -> np.ndarray:
    """One connected component, lying flat."""
    if len(steps) <= 2:
        return np.column_stack([np.arange(len(steps)), np.zeros(len(steps))]).astype(float)
    weight = np.divide(1, steps**2, out=np.zeros_like(steps), where=steps > 0)
    solve = np.linalg.inv(np.diag(weight.sum(axis=1)) - weight + 1 / len(steps))

    def descend(z: np.ndarray) -> np.ndarray:
        for _ in range(ROUNDS):
            pull = weight * steps / (np.abs(z[:, None] - z) + 1e-9)
            z = solve @ (pull.sum(axis=1) * z - pull @ z)
        return z

    def stress(z: np.ndarray) -> float:
        return round(np.sum(weight * (np.abs(z[:, None] - z) - steps) ** 2), 3)

    trials = TRIALS if len(steps) <= SMALL else 1
    z = min((descend(_first_guess(steps, trial)) for trial in range(trials)), key=stress)
    z -= z.mean()
    z *= np.exp(-0.5j * np.angle(np.sum(z * z) + 1e-3))  # turn the longest axis to the horizontal
    return np.column_stack([z.real, z.imag])


def _first_guess(steps: np.ndarray, trial: int) -> np.ndarray:
    """As complex numbers: each axis runs between two nodes that are far apart. Jitter separates twins."""
    ends = [int(steps[0].argmax())]
    for _ in range(3):
        ends.append(int(steps[ends].min(axis=0).argmax()))
    jitter = np.random.default_rng(trial).random((2, len(steps))) * (1 + trial)
    x = steps[ends[0]] - steps[ends[1]] + jitter[0]
    y = steps[ends[2]] - steps[ends[3]] + jitter[1]
    return (x + 1j * y) / 2
