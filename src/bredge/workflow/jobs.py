"""What one command is to run: each notebook once, or once for each value of a sweep."""

import re
from pathlib import Path
from typing import Any, NamedTuple

from bredge._checks import choice
from bredge.readers import paths
from bredge.workflow import parameters
from bredge.workflow.experiments import Experiment, settings


class Job(NamedTuple):
    experiment: Experiment
    changed: dict[str, Any]  # the values that are set over those in its file
    variables: dict[str, str]  # for its kernel
    folder: str = ""  # within the destination, for one value of a sweep

    @property
    def label(self) -> str:
        return f"{self.experiment.name} {self.folder}".strip()


def plan(experiments: list[Experiment], given: list[list[str]], quick: bool, folder: str = "") -> list[Job]:
    changed, texts = settings(experiments, given, quick), [text for _, text in given]
    for x in experiments:
        if x.name in parameters.OURS and "samples" in changed[x.name]:
            parameters.check("samples", changed[x.name]["samples"], x.defaults)
    return [Job(x, changed[x.name], paths.variables(x.folder, texts), folder) for x in experiments]


def sweep(experiments: list[Experiment], given: list[list[str]], quick: bool, words: list[str]) -> list[Job]:
    """`words` are a name and its values: one word with commas, or a word for each."""
    name, *texts = words
    if not texts:
        raise ValueError("--sweep takes a parameter and its values, as in --sweep c 1.5,2,3")
    if name in [other for other, _ in given]:
        raise ValueError(f"{name} is set by both -p and --sweep")
    texts = texts if len(texts) > 1 else [text.strip() for text in texts[0].split(",")]
    folders = [f"{name}=" + re.sub(r"[^\w.+-]", "_", text) for text in texts]
    if len({folder.casefold() for folder in folders}) < len(folders):
        raise ValueError(f"two values of {name} would share a folder: {', '.join(folders)}")
    jobs = []
    for text, folder in zip(texts, folders):
        jobs += plan(experiments, [*given, [name, text]], quick, folder)
    for job in jobs:
        if job.experiment.name in parameters.OURS:
            _check(job)
    return jobs


def _check(job: Job) -> None:
    """Now, what the notebook would find out only when its turn came."""
    for name, value in job.changed.items():
        parameters.check(name, value, job.experiment.defaults)
        if name == "method":
            choice(name, value, parameters.METHODS)
        elif name in ("network", "file") and value:
            paths.find(Path(value), job.variables).stat()
        elif name == "degrees":
            _check_degrees(value, job.variables)


def _check_degrees(text: str, variables: dict[str, str]) -> None:
    from bredge.graphs.degrees import poisson
    from bredge.workflow.choices import choose_law  # slow to import

    try:
        paths.find(Path(text), variables)
    except OSError:  # so it has to describe a law
        choose_law(text, poisson(1), "")
