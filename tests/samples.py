"""A test that repeats one check over many cases runs a sample of them, and the rest with `--all`."""

import pytest

exhaustive = pytest.mark.exhaustive


def sample(cases, *chosen):
    """The cases for `parametrize`, with all but the chosen ones marked."""
    assert chosen and all(x in cases for x in chosen), chosen
    return [x if x in chosen else pytest.param(x, marks=exhaustive) for x in cases]
