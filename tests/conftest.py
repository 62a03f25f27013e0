import os
from pathlib import Path

import pytest
from hypothesis import settings

from bredge.readers.gnutella import HOW_TO_SUPPLY, UnavailableError, load_gnutella

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
if os.environ.get("BREDGE_DATA"):  # tests change directory
    os.environ["BREDGE_DATA"] = str(Path(os.environ["BREDGE_DATA"]).resolve())


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as a failure")
    parser.addoption("--all", action="store_true", help="also run the tests that are marked exhaustive")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--all"):
        config.hook.pytest_deselected(items=[x for x in items if x.get_closest_marker("exhaustive")])
        items[:] = [x for x in items if not x.get_closest_marker("exhaustive")]


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--no-skips") and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def gnutella():
    try:
        return load_gnutella(offline=True)
    except UnavailableError:
        pytest.skip(f"needs the Gnutella file. {HOW_TO_SUPPLY}")


@pytest.fixture(scope="session")
def collection():
    """The folder of real network files, with their counts in INDEX.tsv."""
    folder = Path(os.environ.get("BREDGE_DATA", ""))
    if not (folder / "INDEX.tsv").is_file():
        pytest.skip("needs BREDGE_DATA to name a folder of real networks with an INDEX.tsv")
    return folder
