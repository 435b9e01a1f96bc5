"""Options that several commands share. A parameter of such a class stands for all its fields."""

import re
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

import cocycle as cc
from cocycle.cli.parameters import CERTIFICATE
from cocycle.core.arguments.rationals import as_fraction
from cocycle.core.foreign.notices import warn
from cocycle.runtime.arguments import brief
from cocycle.search.resources import Resources


def _size(text: str) -> int:
    match = re.fullmatch(r"\s*([0-9.]{1,20})\s*([kmgt]?)i?b?", text.lower())
    if not match:
        raise cc.InputError(f"a memory limit is written like 500M or 2G, not {brief(text)}")
    return int(as_fraction(match[1], "the memory limit") * 1000 ** " kmgt".index(match[2] or " "))


def _searching(*names: str, **settings: Any) -> Any:
    return typer.Option(*names, **settings, rich_help_panel="The search")


Recheck = Annotated[
    bool, _searching("--recheck", help="On resuming, compute again what is unconfirmed.")
]
Scheduler = Annotated[
    str | None, _searching(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
]
Threads = Annotated[int | None, _searching(metavar="N", help="By default, one for each core.")]
MemoryLimit = Annotated[
    int | None, _searching(metavar="SIZE", parser=_size, help="Such as 500M or 2G.")
]


@dataclass
class Resuming:
    """The options of every search."""

    checkpoint: Annotated[
        Path | None, _searching(metavar="FILE", help="Save the search here, and resume from it.")
    ] = None
    recheck: Recheck = False
    scheduler: Scheduler = None
    symmetry: Annotated[bool, _searching(help="Use the graph's automorphisms.")] = True

    @property
    def options(self) -> Any:
        return dict(vars(self))

    def resources(self, quantity: str) -> AbstractContextManager[Resources]:
        return Resources.of(quantity, self.options)


@dataclass
class Searching(Resuming):
    threads: Threads = None


@dataclass
class Remembering(Searching):
    memory_limit: MemoryLimit = None


@dataclass
class Proving:
    certificate: Annotated[Path | None, typer.Option(metavar="FILE", help=CERTIFICATE.help)] = None
    proof: Annotated[
        Literal["auto", "full", "short"],
        typer.Option(
            metavar="KIND",
            help="Whether the certificate proves the lower bound: auto (if small), full or short.",
        ),
    ] = "auto"

    def mention_if_idle(self) -> None:
        if self.proof != "auto" and not self.certificate:
            warn(f"--proof {self.proof} has no effect without --certificate, so nothing is proved")
