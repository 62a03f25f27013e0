"""The largest solution of Eq. 4, g_j^(i) = 1 − Π_{ℓ ∈ ∂j∖i} (1 − p g_ℓ^(j)).

Each component of the skeleton is swept in place from g = 1, eight values of p at a time. Slow
convergence is met first by Aitken's extrapolation and then, very near a threshold, by Newton's method.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from bredge._jit import inline, kernel
from bredge._lanes import AHEAD, larger, load, prefetch, rows, store
from bredge.graphs.network import Network
from bredge.solvers.messages.skeleton import Skeleton

TOLERANCE = 1e-9  # on the estimated distance to the fixed point; the promise to users is 1e-8
MAX_SWEEPS = 3000
MAX_NEWTON_STEPS = 100
SLOWEST = 0.9995  # a convergence rate nearer to 1 cannot be measured well enough to extrapolate
FLOOR = 1e-100  # keeps dying messages clear of subnormal numbers, which are slow
STEP = 1e-20  # Im f(x + i·STEP·v) / STEP is the derivative of f along v, exact to rounding


class Wiring(NamedTuple):
    """Where each node's messages live: entries start[i]:start[i + 1] of the other three arrays."""

    start: np.ndarray
    inbox: np.ndarray
    outbox: np.ndarray
    length: np.ndarray  # an incoming message is multiplied by kept[length] = p**length


@inline
def _either(u: float, v: float) -> float:
    """1 − (1 − u)(1 − v), in a form that keeps its relative precision when both are small."""
    return v + u * (1.0 - v)


@kernel
def sweep(
    nodes: np.ndarray, wiring: Wiring, kept: np.ndarray, seed: complex, g: np.ndarray, inflow: np.ndarray
) -> None:
    """Apply Eq. 4 at each node in turn, and leave the sum of what arrives there in `inflow`.

    The product that leaves out one neighbour is built from the factors before it and those after
    it: no division, so no 0/0 at p = 1, and linear time at a hub. `seed` is the probability that a
    node belongs to the giant component by itself, which in Eq. 4 is zero.
    """
    start, inbox, outbox, length = wiring
    widest = 0
    for i in nodes:
        widest = max(widest, load(start, i + 1) - load(start, i))
    scratch = np.empty((2 * widest, *g.shape[1:]), g.dtype)
    zero = 0.0 * load(kept, 0)
    for n, i in enumerate(nodes):
        first, degree = load(start, i), load(start, i + 1) - load(start, i)
        before, after, total = zero + seed, zero, zero
        for k in range(degree):
            s = first + k
            prefetch(g, load(inbox, min(s + AHEAD, len(inbox) - 1)))
            arriving = load(kept, load(length, s)) * load(g, load(inbox, s))
            store(scratch, 2 * k, arriving)
            store(scratch, 2 * k + 1, before)
            before, total = _either(before, arriving), total + arriving
        for k in range(degree - 1, -1, -1):
            store(g, load(outbox, first + k), _either(load(scratch, 2 * k + 1), after))
            after = _either(after, load(scratch, 2 * k))
        store(inflow, n, total)


class Cavity:
    """Solves Eq. 4 on one network, for any values of p.

    Every message is a power of p times one of a few values: ``p**hops[arc] * g[source[arc]]``. The rows
    of g are the first directions of the links, then their second directions; each node's g_i, which
    is what it sends into its trees; zero, which comes out of trees; and what goes round a lone cycle.
    """

    def __init__(self, net: Network) -> None:
        self.skeleton = skeleton = Skeleton.of(net)
        links, n_links = skeleton.links, len(skeleton.length)
        # The two ends of a link take turns, each reading the other's message before writing its own.
        # So both can use one row, which halves the memory that a sweep touches.
        slot = links.out >> 1
        self.compact = Wiring(links.start, slot, slot, skeleton.length.take(slot))
        # A last sweep leaves the two directions in rows of their own. Those of a loop are equal.
        apart = n_links * (links.tail[::2] != links.tail[1::2]).astype(np.int32)
        self.node_rows, self.rows = 2 * n_links, 2 * n_links + net.n_nodes + 2
        second, offset = links.out & 1, apart.take(slot)
        self.spread = self.compact._replace(inbox=slot + (1 - second) * offset, outbox=slot + second * offset)
        # In this order, every node's sources are known by the time that it is reached.
        self.order = np.concatenate(
            [skeleton.branches, skeleton.chains, skeleton.cycles, skeleton.trees[::-1]]
        )
        self.source, self.hops = (
            _sources(skeleton.arcs.tail, skeleton.direction, apart, skeleton.trees, net.n_nodes),
            skeleton.hops,
        )
        self.arriving = Wiring(*_arriving(*skeleton.arcs[:2], self.order, self.source, self.hops))

    def solve(self, p: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """For one p (0-d) or eight: g but for the nodes' rows, the powers of p, convergence and sweeps."""
        skeleton, n_links = self.skeleton, len(self.skeleton.length)
        kept = np.power.outer(p, np.arange(skeleton.length.max(initial=1) + 1)).T.copy()
        kept[kept < FLOOR] = 0
        g, nodes = rows(self.rows, kept), np.arange(len(skeleton.branches), dtype=np.int32)
        g[-1] = p == 1  # going round a lone cycle only multiplies by a power of p
        work = g[n_links : 2 * n_links], rows(len(nodes), g), rows(len(nodes), g)
        settled, sweeps = _iterate(skeleton.components, self.compact, kept, p.reshape(-1), g, *work)
        for c, lane in np.argwhere(~settled):
            wiring, links = self._component(c)
            x, settled[c, lane], more = _newton(wiring, kept.reshape(len(kept), -1)[:, lane])
            g.reshape(len(g), -1)[links, lane] = x
            sweeps[c, lane] += more
        sweep(nodes, self.spread, kept, 0.0, g, work[1])
        return g, kept, settled.all(axis=0), sweeps.max(axis=0, initial=0)

    def _component(self, c: int) -> tuple[Wiring, slice]:
        """One component's wiring, numbered from zero, and which of the links are its own."""
        lo, hi = self.skeleton.components[c : c + 2]
        start = self.compact.start[lo : hi + 1]
        first, last = start[0], start[-1]
        slot = self.compact.inbox[first:last] - first // 2
        return Wiring(start - first, slot, slot, self.compact.length[first:last]), slice(
            first // 2, last // 2
        )


@kernel
def _sources(
    tail: np.ndarray, direction: np.ndarray, apart: np.ndarray, trees: np.ndarray, n: int
) -> np.ndarray:
    peeled, source, node_rows = np.full(n, n, np.int32), np.empty(len(tail), np.int32), 2 * len(apart)
    for step, i in enumerate(trees):
        peeled[i] = step
    for arc, d in enumerate(direction):
        if d >= 0:
            source[arc] = (d >> 1) + (d & 1) * apart[d >> 1]
        elif peeled[tail[arc]] > peeled[tail[arc ^ 1]]:
            source[arc] = node_rows + tail[arc]
        else:
            source[arc] = node_rows + n + (peeled[tail[arc]] == n)
    return source


@kernel
def _arriving(
    start: np.ndarray, out: np.ndarray, order: np.ndarray, source: np.ndarray, hops: np.ndarray
) -> tuple[np.ndarray, ...]:
    """The wiring by which the nodes, in the given order, read their incoming messages."""
    first, inbox, length, at = np.zeros(len(start), np.int32), np.empty_like(out), np.empty_like(out), 0
    for k, i in enumerate(order):
        for s in range(start[i], start[i + 1]):
            inbox[at], length[at] = source[out[s] ^ 1], hops[out[s] ^ 1]
            at += 1
        first[k + 1] = at
    return first, inbox, inbox[:0], length


@kernel
def _iterate(
    components: np.ndarray,
    wiring: Wiring,
    kept: np.ndarray,
    p: np.ndarray,
    g: np.ndarray,
    saved: np.ndarray,
    inflow: np.ndarray,
    earlier: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Sweep until each lane is within the tolerance or too slow: per component, which settled, and when.

    A small step alone proves nothing near p_c. With steps that shrink by a factor r, the distance
    left is step · r / (1 − r), and r is taken as the slowest steady rate seen so far.
    """
    start, lanes = wiring.start, len(p)
    settled, counts = (
        np.zeros((len(components) - 1, lanes), np.bool_),
        np.zeros((len(components) - 1, lanes), np.int64),
    )
    table = np.zeros((7, *g.shape[1:]))  # by row for whole-lane arithmetic, and by name for single lanes
    step, drift, size, factor, last_drift, last_rate, slowest = table.reshape(7, lanes)
    for c in range(len(components) - 1):
        lo, hi = components[c], components[c + 1]
        nodes, first, last = np.arange(lo, hi, dtype=np.int32), start[lo] // 2, start[hi] // 2
        for lane in range(lanes):  # nothing percolates if even the widest node passes on one message or less
            factor[lane], slowest[lane] = p[lane] * (start[lo + 1] - start[lo] - 1) > 1, 0.5
        for link in range(first, last):
            store(g, link, load(table, 3))
        plain_sweeps, armed = 0, False
        for count in range(1, MAX_SWEEPS + 1):
            inflow, earlier, plain_sweeps = earlier, inflow, plain_sweeps + 1
            sweep(nodes, wiring, kept, FLOOR, g, inflow)
            _compare(inflow, earlier, hi - lo, table)
            busy = slow = False
            for lane in range(lanes):
                rate, factor[lane] = drift[lane] / last_drift[lane], 0
                steady = plain_sweeps > 3 and abs(rate - last_rate[lane]) < 0.1 * (1 - rate)
                last_drift[lane], last_rate[lane] = drift[lane], rate
                if settled[c, lane] or slowest[lane] >= SLOWEST:
                    continue
                counts[c, lane], slowest[lane] = count, max(slowest[lane], rate if steady else 0.0)
                r = max(slowest[lane], abs(rate)) if abs(rate) < SLOWEST else SLOWEST
                settled[c, lane] = plain_sweeps > 2 and r * step[lane] < TOLERANCE * (1 - r)
                if not settled[c, lane] and slowest[lane] < SLOWEST:
                    busy = True
                    if steady and rate > 0.4:
                        factor[lane], slow = rate / (1 - rate), True
            if not busy:
                break
            if slow and armed:
                _extrapolate(g[first:last], saved[first:last], load(table, 3))
                plain_sweeps = 0
            armed = slow and not armed
            for link in range(first, last if armed else first):
                store(saved, link, load(g, link))
        for lane in range(lanes):  # below the threshold the answer is exactly zero
            factor[lane] = size[lane] > 4 * TOLERANCE
        for link in range(first, last if factor.min() == 0 else first):
            store(g, link, load(g, link) * load(table, 3))
    return settled, counts


@inline
def _compare(new: np.ndarray, old: np.ndarray, n: int, summary: np.ndarray) -> None:
    """The largest change, the summed change, and the largest value."""
    step = drift = size = 0.0 * load(new, 0)
    for i in range(n):
        change = load(new, i) - load(old, i)
        step, drift = larger(step, larger(change, 0.0 - change)), drift + change
        size = larger(size, load(new, i))
    store(summary, 0, step)
    store(summary, 1, drift)
    store(summary, 2, size)


@inline
def _extrapolate(g: np.ndarray, earlier: np.ndarray, reach: float) -> None:
    """Go `reach` times the last step further, but not past 1, nor onto the fixed point at 0."""
    for i in range(len(g)):
        now = load(g, i)
        ahead = larger(now + reach * (now - load(earlier, i)), 0.02 * now)
        store(g, i, ahead - larger(ahead - 1.0, 0.0 * now))


def _newton(wiring: Wiring, kept: np.ndarray) -> tuple[np.ndarray, bool, int]:
    """Newton's method from g = 1: the messages, whether they converged, and the sweeps made.

    A sweep is monotone and concave, so the steps descend to the largest fixed point, at worst
    halving the error each time. They are relative steps, so tiny messages are resolved as well.
    """
    g, kept, sweeps = np.ones(len(wiring.inbox) // 2), kept.astype(complex), 0
    nodes = np.arange(len(wiring.start) - 1, dtype=np.int32)
    inflow = np.zeros(len(nodes), complex)

    def swept(x: np.ndarray) -> np.ndarray:
        nonlocal sweeps
        sweeps += 1
        sweep(nodes, wiring, kept, complex(FLOOR), x, inflow)
        return x

    def jacobian(v: np.ndarray) -> np.ndarray:
        return swept(g * (1 + 1j * STEP * v)).imag / (STEP * g)

    earlier = np.full(len(nodes), np.inf)
    for _ in range(MAX_NEWTON_STEPS):
        excess = 1 - swept(g + 0j).real / g
        now = inflow.real.copy()
        fall, solved = solve_linear(jacobian, excess, rtol=1e-5, atol=1e-15 * len(g) ** 0.5)
        if np.abs(now - earlier).max() < TOLERANCE:
            return g * (now.max() >= 4 * TOLERANCE), solved, sweeps
        g[:] = swept(np.clip(g * (1 - fall), 0.02 * g, 1) + 0j).real
        earlier = now
    return g, False, sweeps


def solve_linear(
    jacobian: Callable[[np.ndarray], np.ndarray], source: np.ndarray, rtol: float, atol: float = 0
) -> tuple[np.ndarray, bool]:
    """Solve x = jacobian(x) + source: the solution, and whether it met the tolerance."""
    operator = LinearOperator((len(source),) * 2, lambda v: v - jacobian(v), dtype=float)
    x, failed = gmres(operator, source, rtol=rtol, atol=atol, restart=30, maxiter=100)
    return x, not failed
