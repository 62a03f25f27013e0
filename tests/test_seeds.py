"""A random call without a seed is random, and its result tells how to repeat it."""

import numpy as np
import pandas as pd
import pytest

import bredge
from bredge.workflow import store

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
    for make in np.random.SeedSequence, np.random.PCG64, np.random.RandomState, lambda x: [x, 2]:
        assert drawn(call(seed=make(1))) == drawn(call(seed=make(1))) != drawn(call(seed=make(2)))
    assert drawn(call(seed=float(first.seed))) == drawn(first) and call(seed=5.0).seed == 5
    with pytest.raises(ValueError, match="may have been rounded"):
        call(seed=pd.DataFrame({"seed": [one.seed], "mean": 0.5}).iloc[0].seed)


def test_a_generator_gives_the_seed_that_it_always_gave():
    assert bredge.erdos_renyi(5, 1, np.random.default_rng(0)).seed == 5874934615388537135


@pytest.mark.parametrize(
    ("seed", "dtype"), [(2**63 - 1, "Int64"), (2**63 - 1, object), (2**53 - 1, float), (12345678901, float)]
)
def test_a_seed_is_stored_whole_beside_a_gap(tmp_path, seed, dtype):
    table = pd.DataFrame({"seed": pd.Series([seed, None], dtype=dtype), "mean": [1 / 3, 1e30]})
    store.write_tables(tmp_path, {"runs": table})
    assert (tmp_path / "runs.csv").read_text() == f"seed,mean\n{seed},0.3333333333\n,1e+30\n"
    assert bredge.erdos_renyi(5, 1, store.read_tables(tmp_path)["runs"].seed[0]).seed == seed
