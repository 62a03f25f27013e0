"""A sound Zstandard file is read, and a cut one refused. This is also a script, for the oldest versions."""

import tempfile
from pathlib import Path

from xopen import xopen

import bredge


def outcomes():
    """The edges of the whole file, and the error for each of some beginnings of it."""
    with tempfile.TemporaryDirectory() as folder:
        with xopen(path := Path(folder, "edges.txt.zst"), "wt", threads=0) as file:
            file.writelines(f"{i} {i * 7919 % 100_003 + 200_000}\n" for i in range(100_000))
        found, whole = [], path.read_bytes()
        for size in len(whole), len(whole) - 1, len(whole) // 2, 20:
            path.write_bytes(whole[:size])
            try:
                found.append(bredge.read_network(path, quiet=True).n_edges)
            except ValueError as error:
                found.append("cut short" in str(error))
    return found


def check():
    assert outcomes() == [100_000, True, True, True]


if __name__ == "__main__":
    check()
