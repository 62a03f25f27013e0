"""The command line. Each command imports what it needs when it starts, so that the others stay quick."""

import argparse
import json
import re
import shutil
import signal
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

import bredge
from bredge import _variables
from bredge._progress import say
from bredge.readers import FORMATS
from bredge.workflow import kernel
from bredge.workflow.folders import HOME, prepare


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # so that -1,2 is a value and not an option

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"bredge: error: {message} (see {self.prog} --help)\n")


def _numbers(text: str) -> list[float]:
    try:
        return [float(item) for item in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def _column(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="bredge", description="Articulation points and bredges in percolation.")
    parser.add_argument("--version", action="version", version=bredge.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    for name, purpose, add_arguments, run in (
        ("reproduce", "Regenerate the figures, their tables and the report.", _for_reproduce, _reproduce),
        ("analyze", "Write a report on your own network.", _for_analyze, _analyze),
        ("notebooks", "Get editable copies of the notebooks.", _for_notebooks, _copy_notebooks),
    ):
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        command.set_defaults(run=run)
        add_arguments(command)
    return parser


def _for_reproduce(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--list", action="store_true", help="Show the notebooks and their parameters, and stop.")
    add(
        "--only",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help="Run only these notebooks: figure numbers, parts of names, 'paper' or 'beyond'.",
    )
    add("--quick", action="store_true", help="Take coarser grids and fewer samples, for a first look.")
    add(
        "-p",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="Set a parameter in each selected notebook that has it.",
    )
    add(
        "--sweep",
        nargs="+",
        action="append",
        default=[],
        metavar=("NAME", "VALUES"),
        help="Run each value of one parameter, and compare them in a table and a figure: --sweep c 1.5,2,3.",
    )
    _for_figures(command)
    add("--out", type=Path, metavar="DIR", help="Write the results into this folder.")
    add("--offline", action="store_true", help="Never download the Gnutella network.")
    add("--strict", action="store_true", help="Fail if the Gnutella network cannot be had.")
    add("--notebooks", type=Path, metavar="DIR", help="Run your copies of the notebooks, from this folder.")
    add("--refresh", action="store_true", help="Make changed results the reference data. Implies --strict.")


def _for_figures(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add(
        "--style",
        nargs="+",
        action="extend",
        metavar="SHEET",
        help="Lay matplotlib style sheets over our own style, in order: files, or names such as ggplot.",
    )
    add("--no-titles", action="store_true", help="Leave out the figures' titles, as a journal would.")


def _for_analyze(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", type=Path, metavar="FILE", help="The network: a table, a workbook, GraphML, Pajek and so on.")
    add(
        "--p",
        nargs="+",
        action="extend",
        type=_numbers,
        help="List every node and edge at these chances that an edge survives (default: 0.3 0.5 0.75).",
    )
    add("--samples", type=int, metavar="N", help="Dilute the network this many times (default: 1000).")
    add("--seed", type=int, help="Draw the samples from this seed, so that a run repeats (default: 0).")
    add(
        "--out", type=Path, metavar="DIR", help="Write into this folder (default: FILE's name, then -bredge)."
    )
    add("--directed", action="store_true", default=None, help="Keep the directions of the edges.")
    switch = argparse.BooleanOptionalAction
    add("--parallel", action=switch, help="Say whether repeated edges are kept, each to fail on its own.")
    _for_figures(command)

    add = command.add_argument_group("for an ambiguous file").add_argument
    add(
        "--no-strict",
        dest="strict",
        action="store_false",
        default=None,
        help="Accept a reading that is in doubt, with a warning.",
    )
    add("--format", choices=FORMATS, help="Read the file in this format, and do not guess.")
    add("--encoding", help="Decode the text in this way, such as cp1251 or gbk.")
    add("--sheet", help="Take the edges from the sheet of a workbook that has this name.")
    add("--sep", help="Split the columns at this one character, or at 'tab' or 'space'.")
    add(
        "--columns",
        nargs=2,
        type=_column,
        metavar="C",
        help="Take the ends of an edge from these two columns, given by name or by position from 0.",
    )
    add("--header", action=switch, help="Say whether the first row names the columns.")
    add("--comments", action=switch, help="Say whether a line such as #a,b is a comment.")
    add(
        "--bipartite",
        action=switch,
        help="Say whether the two columns, or a matrix's rows and columns, are two kinds of node.",
    )


def _for_notebooks(command: argparse.ArgumentParser) -> None:
    command.add_argument("folder", type=Path, metavar="DIR", help="Put the copies into this folder.")


def _reproduce(args: argparse.Namespace) -> int:
    from bredge.readers.law_texts import FORMS
    from bredge.workflow import experiments, jobs

    chosen = experiments.select(args.notebooks or HOME / "notebooks", args.only)
    if len(args.sweep) > 1:
        raise ValueError("--sweep takes one parameter at a time")
    if args.sweep:
        planned = jobs.sweep(chosen, args.p, args.quick, args.sweep[0])
    else:
        planned = jobs.plan(chosen, args.p, args.quick)
    for warning in jobs.in_vain(planned, [name for name, _ in args.p]):
        say(f"warning: {warning}")
    flags = _style_flags(args)
    if args.list:
        for job in planned:
            values = job.experiment.defaults | job.changed
            print(f"{job.label}: {job.experiment.title}")
            print("    " + ", ".join(f"{name}={value!r}" for name, value in values.items()))
        if any("degrees" in job.experiment.defaults for job in planned):
            print(f"\ndegrees is the path of a network file, {FORMS}.")
        return 0
    kernel.warm_up(with_solvers=len(planned) > 1)
    with kernel.lasting_objects():
        from bredge.workflow import destinations
        from bredge.workflow.reproduce import reproduce

    is_edited = any(x.edits for x in chosen) and not args.refresh
    variant = ""
    if args.sweep:
        variant = "sweep"
    elif args.p or args.notebooks or is_edited:
        variant = "custom"
    elif args.style or args.no_titles:
        variant = "styled"
    elif args.quick:
        variant = "quick"
    switches = {
        _variables.OFFLINE: args.offline,
        _variables.STRICT: args.strict or args.refresh,
        _variables.REFRESH: args.refresh,
    }
    flags |= {name: "1" for name, on in switches.items() if on}
    return reproduce(planned, destinations.of_command(args.out, variant, args.refresh), flags, args.refresh)


def _style_flags(args: argparse.Namespace) -> dict[str, str]:
    flags = {_variables.NO_TITLES: "1"} if args.no_titles else {}
    return flags | ({_variables.STYLE: json.dumps(_checked_sheets(args.style))} if args.style else {})


def _checked_sheets(sheets: list[str]) -> list[str]:
    """As a notebook in another folder finds them."""
    from bredge.plots.saving import try_out

    with warnings.catch_warnings(record=True, action="always", category=bredge.InputWarning) as doubts:
        try_out(sheets)
    for doubt in doubts or []:
        say(f"warning: {doubt.message}")
    return [str(path.resolve()) if (path := Path(x).expanduser()).is_file() else x for x in sheets]


def _analyze(args: argparse.Namespace) -> int:
    kernel.warm_up(with_solvers=True)
    with kernel.lasting_objects():
        from bredge.workflow.analyze import analyze

    def given(*names: str) -> dict[str, object]:
        return {name: value for name in names if (value := getattr(args, name)) is not None}

    args.p = args.p and [value for values in args.p for value in values]
    options = given("format", "encoding", "sep", "columns", "header", "comments", "bipartite", "sheet")
    options |= given("directed", "parallel", "strict")
    return analyze(args.file, args.out, given("p", "samples", "seed"), options, _style_flags(args))


def _copy_notebooks(args: argparse.Namespace) -> int:
    sources = sorted((HOME / "notebooks").glob("*.ipynb"))
    if taken := [x.name for x in sources if (args.folder / x.name).exists()]:
        raise ValueError(f"{args.folder / taken[0]} exists already; choose an empty folder")
    prepare(args.folder)
    for source in sources:
        shutil.copyfile(source, args.folder / source.name)
    print(
        f"Copied {len(sources)} notebooks. Open them in Jupyter, or run: bredge reproduce --notebooks "
        f"{args.folder}"
    )
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    # Where JupyterLab is installed, jsonschema would spend a second on a grammar that we never use.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in sys.stdout, sys.stderr:  # a console may lack Greek letters
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        return int(args.run(args))
    except (ValueError, OSError, MemoryError) as error:
        problem = (
            f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and error.filename else error
        )
        if isinstance(error, MemoryError) and not str(error):
            problem = "the memory ran out; try a smaller network, or fewer values of p"
        print("bredge: error:", *str(problem).splitlines(), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nbredge: interrupted; unfinished results were discarded", file=sys.stderr)
        return 130
