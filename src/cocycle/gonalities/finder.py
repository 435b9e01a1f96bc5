"""What the search for divisors of a degree and rank needs from a graph, finite or metric."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any, Generic, TypeVar

from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.codec import Json
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.ranks.gap import riemann_roch_shift
from cocycle.scrambles.scramble import Scramble
from cocycle.search.bounds import Bounds
from cocycle.search.gap import Gap
from cocycle.search.passes import Pass
from cocycle.search.problem import Problem
from cocycle.search.resources import Resources

D = TypeVar("D", Divisor, MetricDivisor)


def dual_question(genus: int, degree: int, rank: int) -> tuple[int, int]:
    """The same question about K − D, if that has the lower degree."""
    shift = riemann_roch_shift(degree, genus)
    return degree - 2 * shift, rank - shift


class Finder(ABC, Generic[D]):
    """All questions about one graph share it. Its methods work on arrays, which `lift` reads."""

    quantity = "gonality"
    skips_degrees = True

    def __init__(self, graph: Any, resources: Resources, shape: Graph, order: int) -> None:
        self.graph, self.genus, self.resources = graph, int(graph.genus), resources
        self.shape, self.order = shape, order  # the graph without lengths; the vertices searched
        self.scrambles: dict[int, Scramble] = {}  # by an order that each has been shown to reach
        self.exhausted: dict[tuple[int, int], Pass] = {}  # the last pass that found nothing

    @abstractmethod
    def lift(self, chips: Ints) -> D: ...

    @abstractmethod
    def reduce(self, divisor: D) -> D: ...

    @abstractmethod
    def problem(self, degree: int, rank: int) -> Problem: ...

    @abstractmethod
    def divisor_of(self, problem: Any, find: Json) -> D: ...

    @abstractmethod
    def is_witness(self, divisor: D, rank: int, script: Ints | None) -> bool:
        """Whether it is effective and has the rank, by a check that shares no kernel's faults."""

    @abstractmethod
    def guesses(self, rank: int) -> Iterable[Bounds]:
        """Witnesses that cost next to nothing."""

    @abstractmethod
    def witnesses(self, rank: int) -> Iterator[Bounds]: ...

    @abstractmethod
    def lower_bounds(self, rank: int, gap: Gap[Any]) -> Iterator[Bounds]: ...

    def pile(self, degree: int) -> D:
        return self.lift(exact_array([degree] + [0] * (self.order - 1)))

    def first_witness(self, rank: int) -> D:
        return self.pile(self.genus + rank if rank else 0)

    def given(self, witness: D) -> D:
        """A caller's divisor, as one on this graph."""
        require(witness, type(self.pile(0)))
        return witness + self.pile(0)

    def dual(self, degree: int, rank: int) -> tuple[int, int]:
        return dual_question(self.genus, degree, rank)

    def settled(self, degree: int, rank: int) -> bool | None:
        """The answer, if it needs no search. If that is yes, any `pile` will do."""
        degree, rank = self.dual(degree, rank)
        if rank < 1 or degree < 2 * rank:  # Clifford's theorem
            return rank < 0 or (rank == 0 and degree >= 0)
        return None

    def solution(self, found: D | None, degree: int, rank: int) -> D:
        """From what was found for the `dual` question, a divisor of at most this degree."""
        low, _ = self.dual(degree, rank)
        found = self.pile(low) if found is None else found
        if low == degree:
            return found
        return self.reduce(found._canonical(self.graph) - found - self.pile(low - found.degree))
