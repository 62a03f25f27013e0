"""Build the site into site/, without executing anything. A broken internal link is an error."""

import re
import shutil
import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote

from sphinx.cmd.build import build_main

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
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


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        pages = Path(scratch, "pages")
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
        shutil.rmtree(ROOT / "site", ignore_errors=True)
        shutil.copytree(pages, ROOT / "site")
    print(f"Open {ROOT / 'site' / 'index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
