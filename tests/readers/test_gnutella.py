"""Downloads are tried against a server on loopback, with a triangle standing in for the network."""

import gzip
import hashlib
import socket
import struct
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from bredge.graphs.components import component_labels, two_core
from bredge.readers import gnutella as source

TRIANGLE, OTHER, NAME = (
    gzip.compress(b"5 1\n1 2\n5 2\n", mtime=0),
    gzip.compress(b"1 2\n", mtime=0),
    source.NAMES[0],
)


@pytest.fixture
def site(tmp_path, monkeypatch):
    for folder in "site", "data":
        (tmp_path / folder).mkdir()
    server = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path / "site"))
    threading.Thread(target=server.serve_forever, args=(0.01,)).start()
    monkeypatch.setattr(source, "URL", f"http://127.0.0.1:{server.server_port}/{NAME}")
    monkeypatch.setattr(
        source, "FINGERPRINT", hashlib.sha256(struct.pack("<6q", 1, 2, 1, 5, 2, 5)).hexdigest()
    )
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("BREDGE_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("BREDGE_CACHE", str(tmp_path / "cache"))
    yield tmp_path / "site" / NAME
    server.shutdown()
    server.server_close()


def test_downloads_once_into_the_cache(site, tmp_path):
    site.write_bytes(TRIANGLE)
    with pytest.raises(source.UnavailableError, match="turned off"):
        source.load_gnutella(offline=True)
    assert source.load_gnutella().n_edges == source.load_gnutella(offline=True).n_edges == 3
    assert not any((tmp_path / "data").iterdir())


@pytest.mark.parametrize("can_copy", [True, False])
def test_a_download_that_cannot_be_renamed_is_used_all_the_same(
    site, tmp_path, monkeypatch, capsys, can_copy
):
    def held(*_):
        raise PermissionError(13, "Permission denied")

    site.write_bytes(TRIANGLE)
    monkeypatch.setattr("pathlib.Path.replace", held)
    if not can_copy:
        monkeypatch.setattr("shutil.copyfile", held)
    assert source.load_gnutella().n_edges == 3
    assert (tmp_path / "cache" / NAME).exists() == can_copy != ("not be kept" in capsys.readouterr().err)


def test_a_damaged_cache_is_replaced(site, tmp_path):
    site.write_bytes(TRIANGLE)
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache" / NAME).write_bytes(TRIANGLE[:15])
    assert source.load_gnutella().n_edges == 3


@pytest.mark.parametrize(
    ("content", "cause"), [(OTHER, "not that network"), (None, "HTTPError")], ids=["other file", "no file"]
)
def test_a_bad_download_leaves_nothing_behind(site, tmp_path, content, cause):
    if content:
        site.write_bytes(content)
    with pytest.raises(source.UnavailableError, match=cause):
        source.load_gnutella()
    assert not any((tmp_path / "cache").iterdir())


def test_a_silent_server_times_out(site, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setattr(source, "URL", f"http://127.0.0.1:{silent.getsockname()[1]}/")
        monkeypatch.setattr(source, "TIMEOUT", 0.2)
        with pytest.raises(source.UnavailableError, match="Timeout"):
            source.load_gnutella()


def test_the_named_folder_comes_first_and_must_be_right(site, tmp_path):
    site.write_bytes(TRIANGLE)
    (tmp_path / "data" / NAME).write_bytes(OTHER)
    with pytest.raises(ValueError, match="fingerprint"):
        source.load_gnutella()


def test_the_real_network(gnutella):
    core = two_core(gnutella)
    assert (gnutella.n_nodes, gnutella.n_edges, component_labels(gnutella).max() + 1) == (62_586, 147_892, 12)
    assert (core.sum(), core[gnutella.edges].all(axis=1).sum()) == (33_816, 119_133)
