"""The awkward families at N and 10 N. Whatever costs over 30 times as much is flagged."""

import sys
import warnings
from functools import partial
from pathlib import Path

import numpy as np
from common import seconds

import bredge

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import awkward

SIZE, LIMIT = 5000, 30
UNDIRECTED = {
    "break_off": lambda net: bredge.message_passing(net, [0.55, 0.9999], break_off=True),
    "cut_sizes": lambda net: bredge.cut_sizes(net, 0.9, samples=5, seed=0),
    "randomise": bredge.randomise,
    **{
        f"attack {strategy} {target}": partial(bredge.attack, strategy=strategy, target=target)
        for strategy in ("degree", "corehd", "low")
        for target in ("nodes", "edges")
    },
}
EITHER = {
    "threshold": bredge.percolation_threshold,
    "messages": lambda net: bredge.message_passing(net, awkward.probabilities(np.inf)),
    "simulate, losses": lambda net: bredge.simulate(net, [0.9, 1], 3, break_off=True, seed=0),
    "locate": bredge.locate,
    "locate by messages": partial(bredge.locate, method="messages"),
    "simulate": lambda net: bredge.simulate(net, [0.3, 0.9, 0.9999], 5, seed=0),
}


def least(call, net):
    first = seconds(call, net)
    return first if first > 1 else min(first, seconds(call, net), seconds(call, net))


if __name__ == "__main__":
    warnings.simplefilter("ignore", bredge.InputWarning)
    plans = [(0, [shape]) for shape in awkward.SHAPES] + [(seed, None) for seed in range(12)]
    ratios = []
    for directed in False, True:
        for seed, shapes in plans:
            small, large = (awkward.network(seed, size, shapes, directed) for size in (SIZE, 10 * SIZE))
            for name, call in (EITHER if directed else EITHER | UNDIRECTED).items():
                before, after = least(call, small), least(call, large)
                ratios.append(after / before)
                if after > LIMIT * before:
                    print(
                        f"{name}, {shapes or seed}, {large}: {before:.3f} s, then {after:.3f} s", flush=True
                    )
    flagged = np.sum(np.array(ratios) > LIMIT)
    print(f"{flagged} of {len(ratios)} flagged; the median ratio is {np.median(ratios):.1f}")
