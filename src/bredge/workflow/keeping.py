"""The one way in which results reach the disk, so that none is ever deleted.

Results are written to a stage, and then put in place all together or not at all. Before a file is replaced
by a different one, all the files of the run that made it are copied into a new folder under `earlier/`.
Nothing ever leaves that folder.
"""

import json
import shutil
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from bredge._progress import say
from bredge.workflow import all_or_none
from bredge.workflow.folders import are_equal, checksum, committed, files_in, remove_empty_folders
from bredge.workflow.locking import locked
from bredge.workflow.provenance import Made

EARLIER = "earlier"
MADE_WITH = "parameters.json"  # in a folder of kept results: for each file, the parameters that made it
DRAFT = ".bredge-new"  # such a folder, until it is whole
MOST_NAMED = 3  # files, in the line that says what was kept


class Keeper:
    """Puts the files of one run into a folder, and what they replace into `earlier/NAME/1`, `2` and so on.

    Files are named relative to the folder.
    """

    def __init__(self, folder: Path, name: str = "") -> None:
        self.folder, self.name = folder, name
        self._told: set[Path] = set()  # the kept folders that we have named to the user

    @contextmanager
    def alone(self) -> Iterator[None]:
        """Within this block no other process writes into the folder, so what we read there stays true."""
        with locked(self.folder):
            all_or_none.recover(self.folder)
            shutil.rmtree(self.folder / EARLIER / DRAFT, ignore_errors=True)
            yield

    def changes(self, stage: Path) -> list[str]:
        """The staged files that are new, or differ from those in place."""
        return [file for file in files_in(stage) if not are_equal(stage / file, self.folder / file)]

    def publish(
        self,
        stage: Path,
        runs: Sequence[Made] = (),
        parameters: Mapping[str, Any] | None = None,
        outdated: Collection[str] = (),
        spare: Collection[str] = (),
    ) -> None:
        """Put the staged files in place. Call it within `alone`.

        `runs` made the files that are there now, and `parameters` made the staged ones.
        The `outdated` files belong to the very result that is being replaced, and go with it.
        The `spare` files need no copy, since their content lives on elsewhere; nor do those that git holds.
        """
        staged = files_in(stage)
        leaving = set(self._present(outdated)) - set(self._among(outdated, staged))
        sources = dict.fromkeys(sorted(leaving)) | {file: stage / file for file in self.changes(stage)}
        if not sources:
            return
        at_risk = [file for file in self._present(sources) if file not in spare]
        at_risk = sorted(set(at_risk) - committed(self.folder, at_risk))
        to_keep = self._whole_runs(at_risk, runs, [file for file in staged if file not in spare])
        with self._undone_on_failure() as copies:
            places = [self._kept_in(run) or self._copy(run, copies) for run in to_keep]
            all_or_none.replace_all(self.folder, sources)
        for run, place in zip(to_keep, places):
            if place not in self._told:
                self._told.add(place)
                say(f"{_in_words(run, at_risk, parameters or {})} are now in {place}")

    def _whole_runs(self, files: list[str], runs: Sequence[Made], staged: list[str]) -> list[Made]:
        """The runs that made these files, with all that is left of each, and the largest first."""
        if not files:
            return []
        as_made = set().union(*(run.checksums() for run in runs))
        whole = [self._left_of(run, as_made) for run in runs if self._among(files, run.files)]
        whole = [run for run in whole if self._among(files, run.files)]
        known = [file for run in whole for file in run.files]
        if strays := sorted(set(files) - set(self._among(files, known))):
            others = set(self._companions(strays, staged)) - {file for file, _ in as_made}
            whole.append(Made.of(sorted({*strays, *others}), None))
        return sorted(whole, key=lambda run: len(run.files), reverse=True)

    def _left_of(self, run: Made, as_made: set[tuple[str, str]]) -> Made:
        """Less the files that another run has replaced. One that the user has edited still belongs to it."""
        now = {file: checksum(self.folder / file) for file in self._present(run.files)}
        replaced = [file for file, x in now.items() if x != run.files[file].checksum and (file, x) in as_made]
        return run.only(now.keys() - replaced)

    def _companions(self, strays: list[str], staged: list[str]) -> list[str]:
        """Nothing says which run made these files, so a table takes along all that may belong to it."""
        tables = [Path(file) for file in strays if file.endswith(".csv")]
        folders = {table.parent for table in tables if table.parent.parent.name == "data"}
        beside = [(folder / x).as_posix() for folder in folders for x in files_in(self.folder / folder)]
        return self._present([*staged, *beside]) if tables else []

    def _present(self, files: Collection[str]) -> list[str]:
        return [file for file in files if (self.folder / file).is_file()]

    def _among(self, files: Collection[str], others: Collection[str]) -> list[str]:
        """By what the files are and not by their names, since many disks ignore case."""
        spelt: dict[str, list[Path]] = {}
        for other in self._present(others):
            spelt.setdefault(other.casefold(), []).append(self.folder / other)
        present = self._present(files)
        return [x for x in present if any(map((self.folder / x).samefile, spelt.get(x.casefold(), [])))]

    def _numbered_folders(self) -> list[Path]:
        folders = (x for x in (self.folder / EARLIER / self.name).glob("*") if x.name.isdecimal())
        return sorted(folders, key=lambda x: int(x.name))

    def _kept_in(self, run: Made) -> Path | None:
        """The latest folder that holds these very files already."""
        return next((x for x in reversed(self._numbered_folders()) if self._is_copy(x, run)), None)

    def _is_copy(self, place: Path, run: Made) -> bool:
        return all(are_equal(self.folder / file, place / file) for file in run.files)

    def _copy(self, run: Made, copies: dict[Path, Made]) -> Path:
        """Into the next numbered folder, which appears whole or not at all."""
        draft = self.folder / EARLIER / DRAFT
        for file in run.files:
            (draft / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(self.folder / file, draft / file)
        labels = {file: origin.parameters for file, origin in run.files.items() if origin.parameters}
        texts = {MADE_WITH: json.dumps(labels, indent=1, default=str) + "\n"} if labels else {}
        for file, text in (run.manifests | texts).items():
            (draft / file).parent.mkdir(parents=True, exist_ok=True)
            (draft / file).write_text(text, encoding="utf-8", newline="\n")
        highest = max((int(x.name) for x in self._numbered_folders()), default=0)
        place = self.folder / EARLIER / self.name / str(highest + 1)
        copies[place] = run
        place.parent.mkdir(parents=True, exist_ok=True)
        return draft.rename(place)

    @contextmanager
    def _undone_on_failure(self) -> Iterator[dict[Path, Made]]:
        """A copy that was made in this block goes again, but only if its originals are still in place."""
        copies: dict[Path, Made] = {}
        try:
            yield copies
        except BaseException as error:
            draft = self.folder / EARLIER / DRAFT
            for place in (x for x, run in copies.items() if self._is_copy(x, run)):
                shutil.rmtree(draft, ignore_errors=True)
                place.rename(draft)
            shutil.rmtree(draft, ignore_errors=True)
            remove_empty_folders(self.folder / EARLIER / self.name, below=self.folder)
            if isinstance(error, OSError):
                raise OSError(_why_nothing_was_written(self.folder, error)) from None
            raise


def publish(stage: Path, folder: Path, name: str = "") -> None:
    """Into a folder that has neither a manifest nor records."""
    keeper = Keeper(folder, name)
    with keeper.alone():
        keeper.publish(stage)


def _in_words(run: Made, replaced: list[str], parameters: Mapping[str, Any]) -> str:
    """Such as "the results for c = 4": by the parameters that differ, or else by the files that do."""
    files = [file for file in replaced if file in run.files] or replaced
    before: dict[str, Any] = {}
    for origin in run.only(files).files.values():
        before |= origin.parameters or {}
    stored = json.loads(json.dumps(parameters, default=str, skipkeys=True))  # as the earlier ones were
    if differing := [key for key in before if key in stored and before[key] != stored[key]]:
        values = (f"{key} = {repr(before[key]).removesuffix('.0')}" for key in differing)
        return f"the results for {', '.join(values)}"
    names = [Path(file).name for file in files]
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return f"the earlier results, which differ in {', '.join(names[:MOST_NAMED])}{more},"


def _why_nothing_was_written(folder: Path, error: OSError) -> str:
    file = error.filename2 or error.filename
    cause = f"{file}: {error.strerror}" if file else error
    hint = " Is that file open in another program?" if isinstance(error, PermissionError) else ""
    return f"nothing was written to {folder}, and its results are as they were ({cause}).{hint}"
