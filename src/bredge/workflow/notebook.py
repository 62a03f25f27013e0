"""What a notebook uses to store its tables and figures, and to show its conclusions."""

import inspect
import json
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
from IPython import get_ipython
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

import bredge
from bredge import _variables
from bredge._progress import say
from bredge.claims.verdicts import judge
from bredge.graphs.network import Network
from bredge.plots.saving import picture, save_png_and_pdf
from bredge.tables import Tables
from bredge.workflow import changes, keeping, measurements, names, parameters, provenance, store
from bredge.workflow.by_hand import Writer
from bredge.workflow.folders import HOME
from bredge.workflow.replication import markdown_table


class Run:
    """One execution of a notebook.

    Run by hand, it writes to `output/` in the working directory, and keeps the results that it replaces in
    `output/earlier/`. Under `bredge reproduce` it writes to a staging folder, which is moved into place if
    the whole notebook succeeds.

    It takes the notebook's parameters as they are now, and says so if the reference data of `name` were
    made with others. A changed system gets none of our verdicts, but a user's own claims always stand.
    """

    _latest: "Run | None" = None  # for the report, which notebooks write without naming their Run

    def __init__(self, name: str) -> None:
        stage = os.environ.get(_variables.STAGE)
        self.folder = Path(stage or "output")
        self.progress = _variables.PROGRESS in os.environ or not stage
        self.folder.mkdir(parents=True, exist_ok=True)
        self.name = names.under_a_command(name, self.folder) if stage else names.by_hand(name)
        self._original = name  # which a copy may have left as it was
        self._writer = Writer(self.folder, self.name)
        self._parameters = _parameters(name)
        self._stored: Tables = {}
        self._is_redrawn = False
        Run._latest = self
        found = _changed_parameters(name, self._parameters)
        self._void = _our_statements(name) if changes.voids_verdicts(name, found) else []
        if found and name != "your_network":  # which is there to be changed
            display(Markdown(_banner(name, found)), metadata={store.OPENING: True})

    def store(self, tables: Tables) -> Tables:
        """Write tables as CSV and read them back, so that figures show just what is stored."""
        with self._writing(f"data/{self.name}") as folder:
            store.write_tables(folder, tables)
            stored = store.read_tables(folder, list(tables))
        self._stored |= stored
        return stored

    def on_network(
        self, network: str, compute: Callable[[Network], Tables], *, optional: bool = False, **options: Any
    ) -> Tables:
        """Store the tables of `compute` for a network file, or as `on_gnutella` does if none is named."""
        if not network:
            return self.on_gnutella(compute, options.get("directed", False), optional=optional)
        net = bredge.read_network(network, **options)
        if not net.n_edges:
            raise ValueError(f"{network} has no edges")
        return self.store(compute(net))

    def on_gnutella(
        self, compute: Callable[[Network], Tables], directed: bool = False, *, optional: bool = False
    ) -> Tables:
        """Store the tables of `compute(gnutella)`.

        Without that network, the tables that ship with bredge stand in, but only for the parameters that
        made them. Otherwise it is an error; or, if the notebook has other systems and calls this one
        `optional`, there are no tables.
        """
        from bredge.readers.gnutella import UnavailableError, load_gnutella
        from bredge.workflow import without_gnutella

        try:
            net = load_gnutella(offline=_variables.OFFLINE in os.environ, directed=directed)
        except UnavailableError as error:
            source = self.name if self.name in store.read_manifest(HOME) else self._original
            # A user may have edited the parameters since this Run was made.
            found = changes.changes(source, self._parameters) + changes.changes(source, _parameters(source))
            changed = sorted({x.parameter for x in found if not changes.is_quick(self._original, x)})
            tables, status = without_gnutella.stored_tables(source, changed, error, optional)
            self._is_redrawn = bool(tables)
        else:
            tables, status = compute(net), {}
        if stage := os.environ.get(_variables.STAGE):
            status |= {"gnutella_tables": sorted(tables)} if tables else {}
            Path(stage, store.STATUS).write_text(json.dumps(status), encoding="utf-8")
        return self.store(tables)

    def figure(self, figure: Figure, name: str | None = None) -> None:
        """Save a figure as PNG and PDF, and show it. A name that another notebook owns is changed."""
        stem = Path(
            "figures", names.of_figure(name or self.name, self.name, provenance.files_by_name(self.folder))
        )
        is_elsewhere = stem.is_absolute() or ".." in stem.parts
        elsewhere = Path(os.path.normpath(self.folder / stem.parent))
        with _writing_into(elsewhere) if is_elsewhere else self._writing(str(stem.parent)) as folder:
            figure.stale = True  # since the user's settings may have changed, of which it knows nothing
            save_png_and_pdf(figure, folder / stem.name)
        display(Image(picture(figure)))

    @contextmanager
    def _writing(self, subfolder: str) -> Iterator[Path]:
        """An empty stand-in for this part of the Run's folder. What is written there is put in its place."""
        if (self.folder, self.name) != (self._writer.folder, self._writer.name):  # a user may set either
            self._writer = Writer(self.folder, self.name)
        with tempfile.TemporaryDirectory() as scratch:
            stage = Path(scratch)
            (stage / subfolder).mkdir(parents=True, exist_ok=True)
            yield stage / subfolder
            # What was set again since the Run was made may or may not have had an effect, so it is unknown.
            now = _parameters(self._original)
            known = {key: x for key, x in self._parameters.items() if changes.are_equal(x, now.get(key))}
            is_a_stage = str(self.folder) == os.environ.get(_variables.STAGE)  # where nothing is a result yet
            self._writer.publish(stage, known, now, keep=not is_a_stage)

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
            text = measurements.beside_the_default(self._stored, self._original)
            if text:
                display(Markdown(text))


def writing_report(folder: Path, file: str) -> AbstractContextManager[Path]:
    """A stand-in for the folder. If another Run has this file there, ours gets a subfolder of its name."""
    run = Run._latest
    if run is None or run.folder != folder:
        return _writing_into(folder)
    files_of = provenance.files_by_name(folder)
    own = files_of.pop(run.name, set())
    if f"{run.name}/{file}" in own or any(file in files for files in files_of.values()):
        say(f"{run.name} writes {file} into {folder / run.name}, apart from another notebook's")
        return run._writing(run.name)
    return run._writing("")


@contextmanager
def _writing_into(folder: Path) -> Iterator[Path]:
    """A stand-in for a folder that is not that of a Run."""
    with tempfile.TemporaryDirectory() as stage:
        yield Path(stage)
        keeping.publish(Path(stage), folder)


def show_source(*functions: Callable[..., Any]) -> None:
    """Display functions as they stand in the package."""
    source = "\n\n".join(inspect.getsource(function) for function in functions)
    display(Markdown(f"```python\n{source}```"))


def _parameters(name: str) -> dict[str, Any]:
    """The values that the parameters of a notebook with reference data have now."""
    shell = get_ipython()
    variables = shell.user_ns if shell else {}
    return {key: variables[key] for key in changes.reference_parameters(name) if key in variables}


def _changed_parameters(name: str, values: dict[str, Any]) -> list[changes.Change]:
    if _variables.REFRESH in os.environ:  # a refresh makes these values the reference
        return []
    found = changes.changes(name, values)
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
