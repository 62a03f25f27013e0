"""The names under which a run and its figures go, so that two notebooks never share a file."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath

from IPython import get_ipython

from bredge import _variables
from bredge._progress import say
from bredge.workflow import store
from bredge.workflow.folders import HOME
from bredge.workflow.parameters import OURS
from bredge.workflow.provenance import RECORDS

_MAKES_A_RUN = re.compile(r"""\bRun\(\s*(?:name\s*=\s*)?\\?["']([^"'\\]+)""")  # in a notebook's JSON


def under_a_command(given: str, stage: Path) -> str:
    """The first Run of a notebook goes by the name of its file, and any other adds its own name to that."""
    first = stage / RECORDS / "first"
    if not first.exists():
        first.parent.mkdir(exist_ok=True)
        first.write_text(given, encoding="utf-8")
    notebook = os.environ[_variables.NAME]
    return notebook if given == first.read_text(encoding="utf-8") else f"{notebook}_{given}"


def by_hand(given: str) -> str:
    """The same holds for a copy that lies beside its original, with `Run` left as it was."""
    shell = get_ipython()
    in_vs_code = shell.user_ns.get("__vsc_ipynb_file__") if shell else None
    own = Path(Path(in_vs_code or os.environ.get("JPY_SESSION_NAME", "")).name)
    if own.stem == given or not (own.is_file() and Path(f"{given}.ipynb").is_file()):
        return given
    # Child kernels inherit Jupyter's hint, so we see whether it is really that file which makes this Run.
    made = _MAKES_A_RUN.findall(own.read_text(encoding="utf-8", errors="replace"))
    if given not in made:
        return given
    name = own.stem if given == made[0] else f"{own.stem}_{given}"
    say(f"the results go under the name {name}, to keep them apart from another notebook's")
    return name


def of_figure(figure: str, notebook: str, files_of: Mapping[str, Iterable[str]]) -> str:
    """The figure's name, unless another notebook has it. In beyond_x, fig06_giant is beyond_x_giant."""
    # Ours come first, and so keep their names in any folder.
    ours = [(name, entry["sha256"]) for name, entry in store.read_manifest(HOME).items() if name in OURS]
    owners: dict[str, str] = {}
    for name, files in *ours, *files_of.items():
        for path in map(PurePosixPath, files):
            if path.parts[0] == "figures":
                owners.setdefault(path.stem.casefold(), name)  # many disks ignore case

    owner = owners.get(figure.casefold(), notebook)
    if owner == notebook:
        return figure
    subject = re.sub(rf"^({re.escape(owner)}|fig\d+)_", "", figure)
    name = f"{notebook}_{subject}"
    while owners.get(name.casefold(), notebook) != notebook:
        name += "_own"
    say(f"the figure {figure} belongs to {owner}, so {notebook} saves its own as {name}")
    return name
