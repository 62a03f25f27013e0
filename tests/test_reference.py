"""The docstrings of what `bredge` exports, and of its results, keep in step with the code."""

import dataclasses
import doctest
import inspect
import pydoc
import re
import typing
from functools import cached_property

import pytest

import bredge
from bredge.plots.style import paper_style
from bredge.solvers.attacks.attack import Attack
from bredge.solvers.ensembles.distribution import Distribution, Ensemble
from bredge.solvers.exact.locator import Location
from bredge.solvers.results import MessagePassing, Result, Simulation
from bredge.solvers.sizes.cut_sizes import CutSizes

EXPORTED = [getattr(bredge, name) for name in bredge.__all__]
FUNCTIONS = [x for x in EXPORTED if inspect.isfunction(x)]
RESULTS = [Attack, CutSizes, Distribution, Ensemble, Location, MessagePassing, Result, Simulation]
CLASSES = RESULTS + [x for x in EXPORTED if dataclasses.is_dataclass(x)]
MEMBERS = [getattr(cls, name) for cls in CLASSES for name in vars(cls) if not name.startswith("_")]
METHODS = [x for x in MEMBERS if inspect.isroutine(x) and callable(x) and ":meta private:" not in x.__doc__]
SOLVERS = (
    "message_passing",
    "simulate",
    "locate",
    "population_dynamics",
    "percolation_threshold",
    "cut_sizes",
    "attack",
)


def each(things):
    return pytest.mark.parametrize("thing", things, ids=lambda x: x.__qualname__)


def entries(thing, section):
    """Of one numpydoc section: each heading line, with the text below it."""
    body = re.search(rf"(?s)\n{section}\n-+\n(.*?)(\n\n\w[\w ]+\n-+\n|$)", inspect.getdoc(thing))
    return dict(re.findall(r"(?m)^(\S.*)((?:\n+ .*)*)", body[1])) if body else {}


def described(thing, section):
    """The names that have both a type and a meaning."""
    lines = [line for line, text in entries(thing, section).items() if " : " in line and text]
    return [name for line in lines for name in line.partition(" : ")[0].split(", ")]


def arguments(function):
    return [name for name in inspect.signature(function).parameters if name != "self"]


@each(FUNCTIONS + METHODS)
def test_each_argument_and_the_result_are_described(thing):
    assert described(thing, "Parameters") == arguments(thing)
    (returned,) = entries(thing, "Returns")
    result = typing.get_type_hints(thing)["return"]
    assert result not in CLASSES or returned == result.__name__
    if "seed" in arguments(thing):
        assert "fresh" in entries(thing, "Parameters")["seed : int or numpy.random.Generator, optional"]


def test_an_argument_without_a_description_is_noticed():
    def function(n, seed=0):
        """A summary.

        Parameters
        ----------
        n : int
            How many.
        seed : int
        """

    assert described(function, "Parameters") == ["n"] != arguments(function)


@each(CLASSES)
def test_each_attribute_is_described(thing):
    fields = [name for name in thing.__annotations__ if not name.startswith("_")]
    assert sorted(described(thing, "Attributes")) == sorted(fields)
    assert len(entries(thing, "Attributes")) == len(fields)  # the site garbles two names on one line
    public = (x for name, x in vars(thing).items() if not name.startswith("_"))
    for summary in (x.__doc__ for x in public if isinstance(x, property | cached_property)):
        assert summary and ":" not in summary  # the site takes what precedes a colon for a type


def test_the_columns_of_the_tables_are_named():
    result = bredge.simulate(bredge.square_lattice(2), 0.5, 2, break_off=True, seed=0)
    for method in (
        result.nodes,
        result.edges,
        result.means,
        bredge.cut_sizes(bredge.poisson(2), 0.75, seed=0).table,
    ):
        assert all(f"`{name.removesuffix('_error')}`" in method.__doc__ for name in method())


@each([*FUNCTIONS, paper_style])
def test_the_examples_give_what_they_show(thing, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(thing), {}, thing.__name__, None, 0)
    assert example.examples and doctest.DocTestRunner().run(example).failed == 0


@each([getattr(bredge, name) for name in SOLVERS])
def test_a_solver_names_its_sources_and_its_neighbours(thing):
    assert entries(thing, "References")
    others = {line.partition(" : ")[0] for line in entries(thing, "See Also")}
    assert others and others <= set(bredge.__all__) - {thing.__name__}


@pytest.mark.parametrize("name", bredge.__all__)
def test_help_spells_out_none_of_the_private_types_of_numpy(name):
    assert "numpy._typing" not in pydoc.render_doc(getattr(bredge, name))
