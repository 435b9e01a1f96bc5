"""Declaring a command's arguments and options. Each declaration stands as a parameter's default."""

from typing import Any

import typer

REQUIRED: Any = ...


def argument(metavar: str, help: str, default: Any = REQUIRED) -> Any:
    return typer.Argument(default, metavar=metavar, help=help)


def option(metavar: str, help: str, *names: str, default: Any = None, **settings: Any) -> Any:
    """Without `names`, it is called after its parameter."""
    return typer.Option(default, *names, metavar=metavar, help=help, **settings)


def flag(name: str, help: str) -> Any:
    return typer.Option(False, name, help=help)


def output(help: str, default: Any = None) -> Any:
    return option("FILE", help, "-o", "--out", default=default)


CERTIFICATE = option("FILE", "Write evidence that 'cocycle verify' checks.")
ROOT = option("VERTEX", "By default the first vertex.", "-q", "--q")
RANK = option("N", "The rank to reach.", "-r", "--rank", default=1)
SOURCE = option("VERTEX", "A network's source, unless its file names one.", "--source")
SINK = option("VERTEX", "A network's sink, unless its file names one.")
BOARD = flag("--board", "Show chips by row and column.")
