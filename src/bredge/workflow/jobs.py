"""What one command is to run: each notebook once, or once for each value of a sweep."""

import re
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from bredge import _variables
from bredge._checks import choice
from bredge.graphs.degrees import poisson
from bredge.readers import law_texts, paths
from bredge.workflow import parameters
from bredge.workflow.experiments import Experiment, settings

FILES = "network", "file", "degrees"  # the parameters that may name one
LONGEST_NAME = 200  # bytes of a value in the name of its folder; most disks allow 255 in all


class Job(NamedTuple):
    experiment: Experiment
    changed: dict[str, Any]  # the values that are set over those in its file
    variables: dict[str, str]  # for its kernel
    swept: tuple[str, str] = ("", "")  # in a sweep, the parameter and its value as the table names it
    folder: str = ""  # and its folder within the destination

    @property
    def label(self) -> str:
        return f"{self.experiment.name} {self.folder}".strip()

    def bytes_of_files(self) -> int:
        """The size of the files that its parameters name."""
        values, size = self.experiment.defaults | self.changed, 0
        folders = Path.cwd(), self.experiment.folder
        for name in (x for x in FILES if isinstance(values.get(x), str)):
            for path in (folder / Path(values[name]).expanduser() for folder in folders):
                with suppress(OSError):
                    size = max(size, path.stat().st_size if path.is_file() else 0)
        return size


def shown(name: str, value: str) -> str:
    """A value as a sweep names it."""
    return law_texts.short_name(value) if name == "degrees" else value


def folders_of(name: str, values: Sequence[str]) -> list[str]:
    """Of a sweep. A file goes by its name alone, unless it takes its path to tell it from the others."""
    values = [shown(name, value) for value in values]
    files = [Path(value).name for value in values]
    are_distinct = name in FILES and len(set(map(str.casefold, files))) == len(values)
    return [folder_of(name, value) for value in (files if are_distinct else values)]


def folder_of(name: str, value: str) -> str:
    spelt = re.sub(r"[^\w.+-]", "_", value)
    if len(spelt.encode()) > LONGEST_NAME:
        spelt = f"{spelt[: LONGEST_NAME // 4]}_{zlib.crc32(spelt.encode()):08x}"
    return f"{name}={spelt}"


def plan(experiments: list[Experiment], given: list[list[str]], quick: bool) -> list[Job]:
    changed, texts = settings(experiments, given, quick), [text for _, text in given]
    for x in experiments:
        if x.name in parameters.OURS and "samples" in changed[x.name]:
            parameters.check("samples", changed[x.name]["samples"], x.defaults)
    jobs = []
    for x in experiments:
        names = {_variables.SET: " ".join(name for name, _ in given if name in x.defaults)}
        jobs.append(Job(x, changed[x.name], paths.variables(x.folder, texts) | names))
        if "degrees" in changed[x.name] and "choose_law" in x.code:
            _check_degrees(changed[x.name]["degrees"], jobs[-1].variables)
    return jobs


def sweep(experiments: list[Experiment], given: list[list[str]], quick: bool, words: list[str]) -> list[Job]:
    """`words` are a name and its values: one word with commas, or a word for each."""
    name, *texts = words
    if not texts:
        raise ValueError("--sweep takes a parameter and its values, as in --sweep c 1.5,2,3")
    if name in [other for other, _ in given]:
        raise ValueError(f"{name} is set by both -p and --sweep")
    texts = texts if len(texts) > 1 else [text.strip() for text in texts[0].split(",")]
    folders = folders_of(name, texts)
    if len({folder.casefold() for folder in folders}) < len(folders):
        raise ValueError(f"two values of {name} would share a folder: {', '.join(folders)}")
    jobs = []
    for text, folder in zip(texts, folders):
        planned = plan(experiments, [*given, [name, text]], quick)
        jobs += [job._replace(swept=(name, shown(name, text)), folder=folder) for job in planned]
    for job in jobs:
        if job.experiment.name in parameters.OURS:
            _check(job)
    return jobs


def in_vain(jobs: list[Job], given: list[str]) -> list[str]:
    """Warnings on the parameters that the command line sets, and that can have no effect.

    A function that ignores one says so itself: see `choices`.
    """
    found = []
    seen: dict[tuple[str, str], str] = {}
    for job in jobs:
        notebook, (swept, text) = job.experiment, job.swept
        values = notebook.defaults | job.changed
        if swept and swept not in values:
            found.append(f"{notebook.name} has no parameter {swept}, so all its runs are the same")
        elif swept and (earlier := seen.setdefault((notebook.name, repr(values[swept])), text)) != text:
            found.append(f"{earlier} and {text} are one value of {swept}, which has one row in the table")
        for name in (x for x in (*given, swept) if x in values):
            if reason := _why_without_effect(name, values, notebook.code):
                found.append(f"{name} has no effect on {notebook.name}, since {reason}")
    return list(dict.fromkeys(found))


def _why_without_effect(name: str, values: dict[str, Any], code: str) -> str:
    if not re.search(rf"\b{name}\b", code):
        return "no cell uses it"
    if name == "options" and values.get("network", values.get("file")) == "":
        return "it names no file to read"
    return ""


def _check(job: Job) -> None:
    """Now, what the notebook would find out only when its turn came."""
    for name, value in job.changed.items():
        parameters.check(name, value, job.experiment.defaults)
        if name == "method":
            choice(name, value, parameters.METHODS)
        elif name in ("network", "file") and value:
            paths.find(Path(value), job.variables).stat()


def _check_degrees(text: Any, variables: dict[str, str]) -> None:
    from bredge.workflow.choices import choose_law  # slow to import

    with suppress(OSError, TypeError):
        if not law_texts.is_meant_as_a_law(text) and paths.find(Path(text), variables).exists():
            return  # a file, which may be large
    choose_law(text, poisson(1), "")
