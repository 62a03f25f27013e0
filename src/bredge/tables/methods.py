"""The two ways to get a and b on one network, for tables that can be made by either."""

from typing import NamedTuple

import pandas as pd
from numpy.typing import ArrayLike

from bredge._random import stream
from bredge.graphs.network import Network
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import Tables

REWIRING, SAMPLING = range(2)


def rewiring_seed(seed: int, *which: int) -> int:
    """For one random copy of a network. Neighbouring seeds share none."""
    return int(stream(seed, REWIRING, *which))


class Method(NamedTuple):
    """Sampling; or, without samples, message passing."""

    samples: int = 0
    seed: int = 0

    def __call__(self, net: Network, p: ArrayLike) -> Result:
        return simulate(net, p, self.samples, self.seed) if self.samples else message_passing(net, p)

    def for_copy(self, *which: int) -> "Method":
        """With samples of its own. Copies that shared theirs would not show the noise in their spread."""
        return self._replace(seed=int(stream(self.seed, SAMPLING, *which)))

    @property
    def name(self) -> str:
        return f"sampling ({self.samples:,} realisations)" if self.samples else "message passing"

    def bins(self, wanted: int) -> int:
        """A bin must hold several of the values that the samples can give."""
        return max(min(self.samples // 10, wanted), 2) if self.samples else wanted

    def table(self) -> Tables:
        return {"method": pd.DataFrame({"name": [self.name]})}


MESSAGES = Method()
