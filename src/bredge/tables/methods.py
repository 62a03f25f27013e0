"""The two ways to get a and b on one network, for tables that can be made by either."""

from typing import NamedTuple

import pandas as pd
from numpy.typing import ArrayLike

from bredge.graphs.network import Network
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import Tables


class Method(NamedTuple):
    """Sampling; or, without samples, message passing."""

    samples: int = 0
    seed: int = 0

    def __call__(self, net: Network, p: ArrayLike) -> Result:
        return simulate(net, p, self.samples, self.seed) if self.samples else message_passing(net, p)

    @property
    def name(self) -> str:
        return f"sampling ({self.samples:,} realisations)" if self.samples else "message passing"

    def bins(self, wanted: int) -> int:
        """A bin must hold several of the values that the samples can give."""
        return max(min(self.samples // 10, wanted), 2) if self.samples else wanted

    def table(self) -> Tables:
        return {"method": pd.DataFrame({"name": [self.name]})}


MESSAGES = Method()
