"""Which file a relative path means.

Jupyter runs a notebook in its own folder, and `bredge reproduce` in the working folder. So that a path in a
notebook means the same in both, the command tells us that folder, and which values came from its `-p`.
But what the notebook has itself written lies in the working folder.
"""

import errno
import json
import os
from collections.abc import Mapping
from pathlib import Path

from bredge._progress import say
from bredge._variables import BEGUN, BESIDE, GIVEN


def variables(folder: Path, given: list[str]) -> dict[str, str]:
    return {BESIDE: str(folder.resolve()), GIVEN: json.dumps(given)}


def find(path: Path, environment: Mapping[str, str] = os.environ) -> Path:
    """The file; or an error that says where we looked."""
    full = path.expanduser()
    if full.is_absolute():
        return full
    folders = [Path.cwd()]
    if BESIDE in environment:
        is_given = path in map(Path, json.loads(environment[GIVEN]))
        is_new = _was_written_since(float(environment.get(BEGUN, "inf")), full)
        folders.insert(1 if is_given or is_new else 0, Path(environment[BESIDE]))
    found = [folder / full for folder in folders if (folder / full).exists()]
    if not found:
        places = " and in ".join(map(str, dict.fromkeys(folders)))
        raise FileNotFoundError(errno.ENOENT, f"No such file or directory; looked in {places}", str(path))
    if folders[0] != Path.cwd() and not found[0].samefile(found[-1]):
        say(f"{path} is taken from beside the notebook, as in Jupyter, and not from the working folder")
    return found[0]


def _was_written_since(moment: float, path: Path) -> bool:
    """A copy may keep the time of its original's content, but not that of its status."""
    return path.exists() and max(path.stat().st_mtime, path.stat().st_ctime) >= moment
