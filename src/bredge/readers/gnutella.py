"""Find, download and verify the Gnutella network, which is not ours to distribute."""

import hashlib
import os
import shutil
import tempfile
import warnings
from pathlib import Path

import numpy as np

from bredge._progress import say
from bredge.graphs.network import Network
from bredge.readers.files import read_quietly

URL = "https://snap.stanford.edu/data/p2p-Gnutella31.txt.gz"
NAMES = "p2p-Gnutella31.txt.gz", "p2p-Gnutella31.txt"
FINGERPRINT = "a39c64672e4b61368f17bb9adb5aea89016026700a8c9b7a722637f89a4e0dec"
TIMEOUT = 10  # seconds without an answer
HOW_TO_SUPPLY = f"Download {URL} into a folder, and name that folder in the environment variable BREDGE_DATA."


class UnavailableError(OSError):
    """The network is not on this machine and cannot be downloaded."""


def fingerprint(net: Network) -> str:
    """SHA-256 of the edges as little-endian int64 ids, each row ascending and the rows sorted."""
    if net.labels.dtype.kind != "i":
        return ""
    ends = np.sort(net.labels[net.edges], axis=1)
    return hashlib.sha256(ends[np.lexsort(ends.T[::-1])].astype("<i8").tobytes()).hexdigest()


def load_gnutella(offline: bool = False, directed: bool = False) -> Network:
    """The network, with or without the directions of its file."""
    net = _find(offline)
    return Network(net.labels, net.edges, directed=True) if directed else net  # it has no two-way edges


def _find(offline: bool) -> Network:
    """Look in the folder BREDGE_DATA, then in the cache (BREDGE_CACHE, or the user's), then download.

    A wrong file in BREDGE_DATA is an error; a wrong one in the cache is downloaded again.
    """
    with warnings.catch_warnings(action="ignore"):  # in a notebook it asks for widgets that we do not use
        import pooch

    if folder := os.environ.get("BREDGE_DATA"):
        for path in (Path(folder).expanduser() / name for name in NAMES):
            if path.is_file():
                return _verified(path)
    cached = Path(os.environ.get("BREDGE_CACHE") or pooch.os_cache("bredge")).expanduser() / NAMES[0]
    try:
        return _verified(cached)
    except (OSError, ValueError):
        if offline:
            raise UnavailableError(
                "The Gnutella file was not found, and downloading is turned off."
            ) from None
    try:
        cached.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cached.parent, ignore_cleanup_errors=True) as scratch:
            download = Path(scratch, NAMES[0])
            pooch.HTTPDownloader(timeout=TIMEOUT)(URL, str(download), None)
            net = _verified(download)
            _keep(download, cached)
    except (OSError, ValueError) as error:
        cause = "what arrived is not that network" if type(error) is ValueError else type(error).__name__
        raise UnavailableError(
            f"The Gnutella file was not found, and the download failed ({cause})."
        ) from error
    return net


def _keep(download: Path, cached: Path) -> None:
    """On Windows a virus scanner may hold a new file, so that it can be copied but not renamed."""
    try:
        download.replace(cached)
    except OSError:
        try:
            shutil.copyfile(download, cached)
        except OSError as error:
            say(f"the Gnutella file could not be kept ({error.strerror}), and will be downloaded again")


def _verified(path: Path) -> Network:
    net = read_quietly(path)
    if fingerprint(net) != FINGERPRINT:
        raise ValueError(
            f"{path.name} is not the paper's Gnutella network: the fingerprint of its edges differs"
        )
    return net
