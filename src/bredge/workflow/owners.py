"""All notebooks share one folder of figures, and none may replace a figure of another."""

import re
from pathlib import Path, PurePosixPath
from typing import Any

from bredge._progress import say
from bredge.workflow import store
from bredge.workflow.folders import HOME
from bredge.workflow.parameters import OURS


def _owners(manifest: dict[str, Any]) -> dict[str, str]:
    """The notebook of each figure. Ours come first, and keep their names in any folder."""
    ours = {name: entry for name, entry in store.read_manifest(HOME).items() if name in OURS}
    owners: dict[str, str] = {}
    for notebook, entry in (*ours.items(), *manifest.items()):
        for path in map(PurePosixPath, entry.get("sha256", entry.get("files", []))):
            if path.parts[0] == "figures":
                owners.setdefault(path.stem.casefold(), notebook)  # many disks ignore case
    return owners


def own_name(figure: str, notebook: str, manifest: dict[str, Any]) -> str:
    """The figure's name, unless another notebook has it. In beyond_x, fig06_giant is beyond_x_giant.

    The entries of a `Ledger` may stand for the manifest.
    """
    owners = _owners(manifest)
    owner = owners.get(figure.casefold(), notebook)
    if owner == notebook:
        return figure
    subject = re.sub(rf"^({re.escape(owner)}|fig\d+)_", "", figure)
    name = f"{notebook}_{subject}"
    while owners.get(name.casefold(), notebook) != notebook:
        name += "_own"
    say(f"the figure {figure} belongs to {owner}, so {notebook} saves its own as {name}")
    return name


def rename_figures(stage: Path, notebook: str, manifest: dict[str, Any]) -> None:
    """Before a run is published into the folder that has this manifest."""
    paths = sorted((stage / "figures").glob("*.*"))
    names = {stem: own_name(stem, notebook, manifest) for stem in sorted({path.stem for path in paths})}
    for path in paths:
        path.rename(path.with_stem(names[path.stem]))
