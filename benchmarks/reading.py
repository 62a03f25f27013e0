"""Reading a million edges into a network, against pandas reading the same file into a table."""

import tempfile
from pathlib import Path

import pandas as pd
from common import compare, seconds

import bredge

if __name__ == "__main__":
    edges = pd.DataFrame(bredge.erdos_renyi(200_000, 10).edges, columns=["source", "target"])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        for kind, table in ("numbered", edges), ("named", "node" + edges.astype(str)):
            table.to_csv(path, index=False)
            bredge.read_network(path)
            compare(
                f"A million edges between {kind} nodes, against pandas.read_csv.",
                lambda: seconds(pd.read_csv, path),
                lambda: seconds(bredge.read_network, path),
                "about 1",
            )
