"""The Typer application, and the decorator that makes a function one of its commands."""

import os
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import partial
from inspect import Parameter, Signature, getdoc, signature
from pathlib import Path
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

import cocycle
from cocycle.cli.outcome import Outcome, Reports
from cocycle.cli.parameters import flag, option
from cocycle.runtime.clock import Clock

Command = Callable[..., Reports]

ARGUMENTS = (
    "GRAPH is a file, - for standard input, graph6, or a family such as petersen or grid:4,5. "
    "DIVISOR is a file, a vector such as -1,0,2, or a sum such as 'K - 2(a) + (3)'; V is one chip "
    "on every vertex, and (e0@1/2) a point inside edge 0 of a metric graph."
)

_TIME_LIMIT = option("SECONDS", "Stop then, with proven bounds.")
_JSON = flag("--json", "Print the result as JSON.")


def _without_types_for_flags(parameters: list[Any]) -> list[Any]:
    """Typer prints <bool> beside a flag, as if it took a value."""
    for parameter in parameters:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    return parameters


class _Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _without_types_for_flags(super().get_params(ctx))


class _Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _without_types_for_flags(super().get_params(ctx))


app = typer.Typer(
    cls=_Group,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"cocycle {cocycle.__version__}")
        raise typer.Exit


_VERSION = typer.Option(False, "--version", callback=_show_version, help="Print the version.")


@app.callback(
    help=f"Exact divisor theory (chip-firing) on graphs and metric graphs.\n\n{ARGUMENTS}",
    epilog="Example: cocycle rank petersen K\n\n"
    "Exit codes: 0 answered, 1 certificate refused, 2 bad input, 3 time limit, 4 a fault of "
    "cocycle, 130 interrupted.",
)
def _options(version: bool = _VERSION) -> None:
    """Typer needs this function to hang the top-level help on."""


def _refuse_overwriting(arguments: list[Any]) -> None:
    """Outputs are typed as paths, and inputs as words."""
    files = [word for word in arguments if isinstance(word, str) and os.path.isfile(word)]
    for out in arguments:
        if isinstance(out, Path) and out.is_file() and any(map(out.samefile, files)):
            raise cocycle.InputError(
                f"{out} is an input of this command, so it cannot be its output"
            )


def _keyword(name: str, kind: Any, default: Any) -> Parameter:
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=kind)


def command(name: str, section: str, example: str) -> Callable[[Command], Command]:
    """Adds --json and --time-limit; and in place of a parameter that is a dataclass, its fields.

    The command runs inside one `Clock`, which a parameter `clock` receives. One that declares its
    own `time_limit` gives that another meaning, and runs without.
    """

    def register(function: Command) -> Command:
        own = dict(signature(function).parameters)
        kinds = {name: parameter.annotation for name, parameter in reversed(own.items())}
        groups: dict[str, Any] = {name: x for name, x in kinds.items() if is_dataclass(x)}
        wants_clock, is_timed = own.pop("clock", None), "time_limit" not in own
        parameters = [parameter for name, parameter in own.items() if name not in groups]
        if is_timed:
            parameters.append(_keyword("time_limit", float | None, _TIME_LIMIT))
        parameters.append(_keyword("as_json", bool, _JSON))
        for kind in groups.values():
            parameters += (_keyword(f.name, f.type, f.default) for f in fields(kind))

        def invoke(as_json: bool, **arguments: Any) -> None:
            _refuse_overwriting(list(arguments.values()))
            for name, kind in groups.items():
                arguments[name] = kind(**{f.name: arguments.pop(f.name) for f in fields(kind)})
            clock = Clock("the answer", arguments.pop("time_limit"), True) if is_timed else Clock()
            arguments |= {"clock": clock} if wants_clock else {}
            raise typer.Exit(Outcome(clock, as_json).of(partial(function, **arguments)))

        vars(invoke)["__signature__"] = Signature(parameters)
        invoke.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        text, epilog = getdoc(function), f"Example: {example}"
        app.command(name, cls=_Command, help=text, epilog=epilog, rich_help_panel=section)(invoke)
        return function

    return register
