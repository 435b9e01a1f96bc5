"""Questions about divisors of a degree and rank, reduced to passes of the cut search."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypedDict

import numpy as np

from cocycle.chips.confirming import confirmed_reduction
from cocycle.chips.reducer import Reducer
from cocycle.core.checks import require
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.integers import Ints, exact_array
from cocycle.core.traversal import Contraction, contract_bridges
from cocycle.gonalities.passes import COMPILED_UP_TO, CutSearch, DegreePass, row_for
from cocycle.gonalities.proving import ProvingPass
from cocycle.runtime.arguments import require_keywords
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.memory import memory_budget
from cocycle.runtime.spreading import spread_over
from cocycle.runtime.threads import thread_count
from cocycle.scrambles.scramble import Scramble


class SearchOptions(TypedDict, total=False):
    time_limit: float | None
    progress: ProgressOption
    threads: int | None
    memory_limit: int | None
    symmetry: bool
    scheduler: str | None


@contextmanager
def search_clock(function: str, quantity: str, options: SearchOptions) -> Iterator[Clock]:
    """For the public `function` that was given these options."""
    require_keywords(function, options, SearchOptions)
    clock = Clock(quantity, options.get("time_limit"), options.get("progress"))
    with clock, spread_over(options.get("scheduler")):
        yield clock


def dual_question(genus: int, degree: int, rank: int) -> tuple[int, int]:
    """The same question about K − D, if that has the lower degree."""
    excess = degree - genus + 1
    return (degree - 2 * excess, rank - excess) if excess > 0 else (degree, rank)


class DivisorFinder:
    """Works on the graph with its bridges contracted."""

    is_multiplicity_free = False

    def __init__(self, graph: Graph, clock: Clock, options: SearchOptions) -> None:
        require(graph, Graph)
        self.graph, self.genus, self.clock = graph, graph.genus, clock
        self._settings = (
            thread_count(options.get("threads")),
            None if (limit := options.get("memory_limit")) is None else memory_budget(limit, 1),
            options.get("symmetry", True),
        )
        self.contraction = self._contraction()
        self.skeleton = self.contraction.skeleton
        self.reducer = Reducer(self.skeleton, clock)
        self.failures: dict[tuple[int, int], DegreePass] = {}
        """The last pass that found nothing, by the degree and rank of its `dual` question."""
        self.scrambles: dict[int, Scramble] = {}
        """By an order that each has been shown to reach."""
        self._searches: dict[np.dtype[Any], CutSearch] = {}

    def _contraction(self) -> Contraction:
        return contract_bridges(self.graph._skeleton)

    @property
    def is_wide(self) -> bool:
        return self.skeleton.n > COMPILED_UP_TO

    @property
    def threads(self) -> int:
        return self._settings[0]

    def divisor(self, chips: Ints) -> Divisor:
        return Divisor._trusted(self.graph, self.contraction.lift(exact_array(chips)))

    def search(self, degree: int) -> CutSearch:
        """Tables wide enough for this degree; narrow entries are faster, so there may be two."""
        if (row := row_for(self.skeleton, degree)) not in self._searches:
            self._searches[row] = CutSearch(
                self.skeleton, degree, self.clock, *self._settings, None, self.is_multiplicity_free
            )
        return self._searches[row]

    def release(self) -> None:
        """Free every table of seen bases. A pass that goes on starts a new one."""
        for search in self._searches.values():
            search.release()

    def dual(self, degree: int, rank: int) -> tuple[int, int]:
        return dual_question(self.genus, degree, rank)

    def pile(self, degree: int) -> Ints:
        return exact_array([degree] + [0] * (self.skeleton.n - 1))

    def settled(self, degree: int, rank: int) -> bool | None:
        """The answer, if it needs no search. If that is yes, any `pile` will do."""
        degree, rank = self.dual(degree, rank)
        if rank < 1 or degree < 2 * rank:  # Clifford's theorem
            return rank < 0 or (rank == 0 and degree >= 0)
        return None

    def begin(
        self, degree: int, rank: int, frames: Ints | None = None, is_proving: bool = False
    ) -> DegreePass:
        """For a question that is not `settled`. A proof must begin at the beginning."""
        degree, rank = self.dual(degree, rank)
        search = self.search(degree)
        if is_proving:
            return ProvingPass(search, degree, rank)
        return DegreePass(
            search, degree, rank, search.first_frames(rank) if frames is None else frames
        )

    def solution(self, found: Ints | None, degree: int, rank: int) -> Ints:
        """From what the search for the `dual` question found, a divisor of at most this degree."""
        low, _ = self.dual(degree, rank)
        chips = self.pile(low) if found is None else found
        if low != degree:
            chips = exact_array(
                self.skeleton.degrees - 2 - chips - self.pile(low - int(chips.sum()))
            )
            chips = confirmed_reduction(self.reducer, chips, 0)[0]
        return chips


class MultiplicityFreeFinder(DivisorFinder):
    """For divisors with at most one chip a vertex, which neither contraction nor duality keeps."""

    is_multiplicity_free = True

    def _contraction(self) -> Contraction:
        return Contraction.of_nothing(self.graph._skeleton)

    def dual(self, degree: int, rank: int) -> tuple[int, int]:
        return degree, rank

    def settled(self, degree: int, rank: int) -> bool | None:
        return None
