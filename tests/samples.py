"""What is marked exhaustive runs only with `--all`: most commands, and most cases of a repeated check."""

import pytest

exhaustive = pytest.mark.exhaustive


def sample(cases, *chosen):
    """The cases for `parametrize`, with all but the chosen ones marked."""
    assert chosen and all(x in cases for x in chosen), chosen
    return [x if x in chosen else pytest.param(x, marks=exhaustive) for x in cases]
