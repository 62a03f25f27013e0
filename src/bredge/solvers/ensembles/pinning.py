"""Pinning the mean, which the textbook does not do.

Near p_c the mean is the one slow mode of a population. Left to itself it wanders, until the population
dies out. We know its exact value, and move it there by g → g + s g (1 − g), which leaves 0 and 1 in
place. So the means of a result test little: it is the variances and the shapes that the dynamics finds.
"""

from bredge._jit import kernel
from bredge._lanes import Lanes, larger, smaller

STRONGEST = 0.9  # beyond s = ±1 the map would leave [0, 1]


@kernel
def pin_mean(members: Lanes, count: int, target: Lanes) -> None:
    total = room = 0.0 * target[0]
    for i in range(count):
        total = total + members[i]
        room = room + members[i] * (1.0 - members[i])
    s = (target[0] * count - total) / (room + 1e-300)
    s = larger(smaller(s, STRONGEST), -STRONGEST)
    for i in range(count):
        members[i] = members[i] + s * members[i] * (1.0 - members[i])
