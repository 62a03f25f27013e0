"""A random call without a seed is random, and its result tells how to repeat it."""

import numpy as np
import pytest

import bredge

NET = bredge.erdos_renyi(60, 3, seed=0)
CALLS = {
    "erdos_renyi": (lambda **seed: bredge.erdos_renyi(60, 3, **seed), "edges"),
    "configuration_model": (lambda **seed: bredge.configuration_model([3] * 60, **seed), "edges"),
    "small_world": (lambda **seed: bredge.small_world(60, 4, 0.5, **seed), "edges"),
    "randomise": (lambda **seed: bredge.randomise(NET, **seed), "edges"),
    "simulate": (lambda **seed: bredge.simulate(NET, 0.6, 20, **seed), "bredge"),
    "attack": (lambda **seed: bredge.attack(NET, "random", **seed), "order"),
    "cut_sizes": (lambda **seed: bredge.cut_sizes(NET, 0.6, **seed), "bredge"),
    "population_dynamics": (
        lambda **seed: bredge.population_dynamics(
            bredge.poisson(2), 0.8, population=200, samples=200, **seed
        ),
        "bredge",
    ),
}


@pytest.mark.parametrize("name", CALLS)
def test_seeds(name):
    call, field = CALLS[name]

    def drawn(result):
        values = getattr(result, field)
        return np.asarray(getattr(values, "density", values)).tolist()

    first, second = call(), call()
    assert drawn(first) != drawn(second) and drawn(call(seed=first.seed)) == drawn(first)
    rng, twin = np.random.default_rng(1), np.random.default_rng(1)
    one, other = call(seed=rng), call(seed=rng)
    assert drawn(one) != drawn(other) and drawn(call(seed=twin)) == drawn(one) == drawn(call(seed=one.seed))
    assert call(seed=5).seed == 5
    with pytest.raises(ValueError, match="seed"):
        call(seed=-1)
