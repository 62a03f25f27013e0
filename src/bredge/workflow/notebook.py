"""What a notebook uses to store its tables and figures, and to show its conclusions."""

import inspect
import io
import json
import os
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import pandas as pd
import PIL.Image
from IPython import get_ipython
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

import bredge
from bredge import _variables
from bredge.claims.verdicts import judge
from bredge.graphs.network import Network
from bredge.plots.style import picture, save_png_and_pdf
from bredge.tables import Tables
from bredge.workflow import changes, measurements, parameters, store
from bredge.workflow.folders import HOME
from bredge.workflow.ledger import Ledger, free_name
from bredge.workflow.replication import markdown_table


class Run:
    """One execution of a notebook.

    Run by hand, it writes to `output/` in the working directory, and keeps the results that it replaces in
    `output/earlier/`. Under `bredge reproduce` it writes to a staging folder, which is moved into place if
    the whole notebook succeeds.

    It takes the notebook's parameters as they are now, and says so if the reference data of `name` were
    made with others. A changed system gets none of our verdicts, but a user's own claims always stand.
    """

    def __init__(self, name: str) -> None:
        self.folder = Path(os.environ.get(_variables.STAGE, "output"))
        self.progress = _variables.PROGRESS in os.environ or _variables.STAGE not in os.environ
        self.folder.mkdir(parents=True, exist_ok=True)
        self._original = name  # which a copy may have left as it was
        self.name = free_name(self.folder, name)
        self._ledger = Ledger(self, name)
        self._is_redrawn = False
        found = _changed_parameters(name)
        self._void = _our_statements(name) if changes.voids_verdicts(name, found) else []
        if found and name != "your_network":  # which is there to be changed
            display(Markdown(_banner(name, found)), metadata={store.OPENING: True})

    def store(self, tables: Tables) -> Tables:
        """Write tables as CSV and read them back, so that figures show just what is stored."""
        with self._ledger.writing(f"data/{self.name}") as folder:
            store.write_tables(folder, tables)
            return store.read_tables(folder, list(tables))

    def on_network(self, network: str, compute: Callable[[Network], Tables], **options: Any) -> Tables:
        """Store the tables of `compute` for a network file, or for Gnutella if none is named."""
        if not network:
            return self.on_gnutella(compute, directed=options.get("directed", False))
        net = bredge.read_network(network, **options)
        if not net.n_edges:
            raise ValueError(f"{network} has no edges")
        return self.store(compute(net))

    def on_gnutella(self, compute: Callable[[Network], Tables], directed: bool = False) -> Tables:
        """Store the tables of `compute(gnutella)`; or, without the network, those that ship with bredge."""
        from bredge.readers.gnutella import HOW_TO_SUPPLY, UnavailableError, load_gnutella

        try:
            net = load_gnutella(offline=_variables.OFFLINE in os.environ, directed=directed)
        except UnavailableError as error:
            manifest = store.read_manifest(HOME)
            source = self.name if self.name in manifest else self._original
            entry = manifest.get(source, {})
            if _variables.STRICT in os.environ or "gnutella_tables" not in entry:
                raise UnavailableError(f"{error} {HOW_TO_SUPPLY}") from None
            tables = store.read_tables(HOME / "data" / source, entry["gnutella_tables"])
            note = "The Gnutella results were not recomputed, but redrawn from stored tables."
            note += f" {error} {HOW_TO_SUPPLY}"
            made_with = entry.get("stored_with", {key: entry[key] for key in ("parameters", "versions")})
            status = {"recomputed": False, "note": note, "stored_with": made_with}
            self._is_redrawn = True
            display(Markdown(f"> **{note}** The stored tables were made with `{made_with['parameters']}`."))
        else:
            tables, status = compute(net), {}
        if stage := os.environ.get(_variables.STAGE):
            text = json.dumps(status | {"gnutella_tables": sorted(tables)})
            Path(stage, store.STATUS).write_text(text, encoding="utf-8")
        return self.store(tables)

    def figure(self, figure: Figure, name: str | None = None) -> None:
        """Save a figure as PNG and PDF, and show it. A name that another notebook owns is changed."""
        stem = Path("figures", self._ledger.figure_name(name or self.name))
        is_elsewhere = stem.is_absolute() or ".." in stem.parts
        place = (
            nullcontext(self.folder / stem.parent) if is_elsewhere else self._ledger.writing(str(stem.parent))
        )
        with place as folder:
            folder.mkdir(parents=True, exist_ok=True)
            save_png_and_pdf(figure, folder / stem.name)
            shown = _halved(f"{folder / stem.name}.png")
        display(Image(shown))

    def show(self, figure: Figure) -> None:
        """Show a figure without saving it."""
        display(Image(picture(figure)))
        if figure.get_label():
            print(figure.get_label())

    def conclude(self, claims: pd.DataFrame) -> None:
        """Store the verdicts for the replication report, and show them.

        Where ours are withheld, a few measurements follow in their place.
        """
        is_changed = bool(self._void) or claims.equals(judge([]))
        if self._void:
            own = claims[~claims.statement.isin(self._void)]
            claims = own if len(own) else judge([])
        stored = self.store({"claims": claims})["claims"]
        if not claims.equals(judge([])):
            display(Markdown(markdown_table(stored)))
        elif not self._void:  # an edit in a cell, of which the notebook's opening knows nothing
            display(Markdown("Our statements concern another system, so this run does not test them."))
        if is_changed and not self._is_redrawn:
            text = measurements.beside_the_default(self.folder / "data" / self.name, self._original)
            if text:
                display(Markdown(text))


def show_source(*functions: Callable[..., Any]) -> None:
    """Display functions as they stand in the package."""
    source = "\n\n".join(inspect.getsource(function) for function in functions)
    display(Markdown(f"```python\n{source}```"))


def _changed_parameters(name: str) -> list[changes.Change]:
    shell = get_ipython()
    if shell is None or _variables.REFRESH in os.environ:  # a refresh makes these values the reference
        return []
    found = changes.changes(name, shell.user_ns)
    if name in parameters.OURS:
        for change in found:
            parameters.check(change.parameter, change.value, changes.reference_parameters(name))
    return found


def _our_statements(name: str) -> list[str]:
    path = HOME / "data" / name / "claims.csv"
    return pd.read_csv(path).statement.tolist() if path.is_file() else []


def _banner(name: str, found: list[changes.Change]) -> str:
    def as_code(value: object) -> str:
        escaped = "".join(x if x.isalnum() or x in " .," else f"&#{ord(x)};" for x in repr(value))
        return f"<code>{escaped}</code>"

    opening = f"> **This notebook was changed:** {changes.in_words(found, as_code, '`')}."
    return " ".join([opening, *changes.consequences(name, found)])


def _halved(path: str) -> bytes:
    """A PNG at half its size, which is quicker than drawing the figure again."""
    with PIL.Image.open(path) as full:
        full.convert("RGB").reduce(2).save(half := io.BytesIO(), "png")
    return half.getvalue()
