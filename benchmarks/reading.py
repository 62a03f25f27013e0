"""Reading a million edges into a network, against pandas reading the same file into a table."""

import tempfile
from functools import partial
from pathlib import Path

import pandas as pd
from common import compare, seconds

import bredge

if __name__ == "__main__":
    edges = pd.DataFrame(bredge.erdos_renyi(200_000, 10, seed=0).edges, columns=["source", "target"])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        for kind, table in ("numbered", edges), ("named", "node" + edges.astype(str)):
            table.to_csv(path, index=False)
            compare(
                f"A million edges between {kind} nodes, against pandas.read_csv.",
                partial(seconds, pd.read_csv, path),
                partial(seconds, bredge.read_network, path, quiet=True),
                "at least 0.33",
            )
