"""What a run by hand has in place of a manifest: the files of each name, with the parameters that made them.

Each name has a small file of its own, since several notebooks may be running at once.
"""

import json
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

RECORDS = ".runs"
Made = dict[str, Any]  # for each file, its parameters


def read(folder: Path) -> dict[str, Made]:
    """By name. A file that the user has removed belongs to nobody."""
    found = {}
    for path in sorted((folder / RECORDS).glob("*.json")):
        with suppress(OSError, ValueError, TypeError, LookupError, AttributeError):  # a stray or damaged one
            name, entry = json.loads(path.read_text(encoding="utf-8"))
            files = [file for file in entry["files"] if (folder / file).is_file()]
            found[name] = {file: entry.get("made_with", {}).get(file) for file in files}
    return found


def write(stage: Path, name: str, made: Made) -> str:
    """Into the stage, so that it arrives together with the files that it lists. Returns its own name."""
    file = f"{RECORDS}/{zlib.crc32(name.encode(errors='replace')):08x}.json"
    (stage / RECORDS).mkdir(exist_ok=True)
    text = json.dumps([name, {"files": sorted(made), "made_with": made}], default=str, skipkeys=True)
    (stage / file).write_text(text, encoding="utf-8")
    return file
