"""All that a caller allows a search, as one value."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import Annotated, Any

from cocycle.runtime.clock import Clock, current_clock
from cocycle.runtime.errors import InputError
from cocycle.runtime.files import PathLike
from cocycle.runtime.memory import memory_budget
from cocycle.runtime.options import Limits, Threaded
from cocycle.runtime.threads import thread_count
from cocycle.search.cluster.connection import Cluster


class Resumable(Limits, total=False):
    """The options of every search. Those of a compiled one include threads."""

    checkpoint: Annotated[
        PathLike | None, None, "A file to save the search to, and to resume from."
    ]
    recheck: Annotated[bool, False, "Whether to prove again the bounds in it that are unconfirmed."]
    scheduler: Annotated[str | None, None, "The address of a Dask scheduler, to share the search."]
    symmetry: Annotated[bool, True, "Whether to use the automorphisms of the input."]


class SearchOptions(Threaded, Resumable, total=False):
    pass


class MemoryOptions(SearchOptions, total=False):
    memory_limit: Annotated[int | None, None, "Bytes, for the divisors that it keeps in mind."]


@dataclass(frozen=True)
class Resources:
    """By default one thread, under the clock that is open."""

    clock: Clock = field(default_factory=current_clock)
    threads: int = 1
    memory_limit: int | None = None
    symmetry: bool = True
    cluster: Cluster | None = None
    checkpoint: PathLike | None = None
    recheck: bool = False

    @staticmethod
    @contextmanager
    def of(quantity: str, options: Mapping[str, Any]) -> Iterator["Resources"]:
        """From the options of a public function, for as long as its `with` block lasts."""
        given = options.get
        if given("recheck") and given("checkpoint") is None:
            raise InputError("recheck is for the bounds in a checkpoint, and none is given")
        threads, memory = thread_count(given("threads")), given("memory_limit")
        memory = None if memory is None else memory_budget(memory, 1)
        with (
            Clock(quantity, given("time_limit"), given("progress")) as clock,
            nullcontext()
            if given("scheduler") is None
            else Cluster(options["scheduler"]) as cluster,
        ):
            symmetry, recheck = bool(given("symmetry", True)), bool(given("recheck"))
            yield Resources(clock, threads, memory, symmetry, cluster, given("checkpoint"), recheck)
