"""Build the site into site/, without executing anything. A broken internal link is an error."""

import json
import re
import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote

from sphinx.cmd.build import build_main

from bredge.workflow.folders import checksum, files_in
from bredge.workflow.keeping import Keeper

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILT = "site/.built.json"  # the checksum of each file that the last build wrote
FRONT_DOOR = (
    '<!DOCTYPE html><meta http-equiv="refresh" content="0; url=docs/article.html"><title>bredge</title>\n'
)


def dead_anchors(folder: Path) -> list[str]:
    """The links to a place in a page that has no such place. Sphinx does not check those that it writes."""
    pages = {path.resolve(): path.read_text(encoding="utf-8") for path in folder.rglob("*.html")}
    dead = []
    for path, text in pages.items():
        for file, anchor in re.findall(r'<a [^>]*href="([^"#:]*)#([^"]+)"', text):
            target = (path.parent / file).resolve() if file else path
            if f'id="{unquote(anchor)}"' not in pages.get(target, ""):
                dead.append(f"{path.name} links to {file}#{anchor}, which does not exist.")
    return dead


def publish(stage: Path, root: Path) -> None:
    """Only what the last build wrote is removed. Any other file that is in the way is kept as a result is."""
    built = {file: checksum(stage / file) for file in files_in(stage)}
    (stage / BUILT).write_text(json.dumps(built, indent=1), encoding="utf-8")
    with (keeper := Keeper(root, "site")).alone():
        before = json.loads((root / BUILT).read_text(encoding="utf-8")) if (root / BUILT).exists() else {}
        ours = [file for file in before if checksum(root / file) == before[file]]
        keeper.publish(stage, outdated=ours, spare=[*ours, BUILT])


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        pages = Path(scratch, "pages")  # outside the stage, since myst-nb leaves its own files beside them
        options = [
            "--quiet",
            "--fail-on-warning",
            "--conf-dir",
            HERE,
            "--doctree-dir",
            Path(scratch, "trees"),
        ]
        has_failed = build_main([*map(str, [*options, ROOT, pages])])
        dead = dead_anchors(pages)
        if has_failed or dead:
            sorry = "The site was not built, and an earlier one was left as it was."
            print(*dead, sorry, sep="\n", file=sys.stderr)
            return 1
        (pages / "index.html").write_text(FRONT_DOOR, encoding="utf-8")
        (stage := Path(scratch, "stage")).mkdir()
        pages.rename(stage / "site")
        publish(stage, ROOT)
    print(f"Open {ROOT / 'site' / 'index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
