"""Finding divisors on a finite graph, by the cut search."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from cocycle.chips.confirming import confirmed_reduction
from cocycle.chips.reducer import Reducer
from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import Contraction, contract_bridges
from cocycle.core.codec import Json
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.gonalities.confirming import is_confirmed
from cocycle.gonalities.cuts.problem import CutProblem, CutSearch, row_for
from cocycle.gonalities.cuts.proving import ProvingProblem
from cocycle.gonalities.finder import Finder
from cocycle.gonalities.structure import scramble_bounds
from cocycle.gonalities.witnesses import portfolio
from cocycle.gonalities.witnesses.thinning import Walk
from cocycle.runtime.errors import GraphMismatchError
from cocycle.search.bounds import Bounds
from cocycle.search.gap import Gap
from cocycle.search.problem import Problem
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuning
from cocycle.tables.blocks import least_class_by_blocks

_FIRST_ROUNDS = 6  # of the walk from a chip on every vertex, which is all that a small graph needs


class GraphFinder(Finder[Divisor]):
    """It works with the bridges contracted. If `is_proving`, each pass has a log."""

    is_multiplicity_free = False

    def __init__(self, graph: Graph, resources: Resources, is_proving: bool = False) -> None:
        self.contraction, self._is_proving = self._contract(graph._skeleton), is_proving
        self.skeleton = self.contraction.skeleton
        super().__init__(graph, resources, graph, self.skeleton.n)
        self.reducer, self._searches = Reducer(self.skeleton), dict[np.dtype[Any], CutSearch]()

    def _contract(self, skeleton: Skeleton) -> Contraction:
        return contract_bridges(skeleton)

    def search(self, degree: int) -> CutSearch:
        """Tables wide enough for this degree; narrow entries are faster, so there may be two."""
        if (row := row_for(self.skeleton, degree)) not in self._searches:
            options = self.resources.memory_limit, self.resources.symmetry
            self._searches[row] = CutSearch(self.skeleton, row, *options, self.is_multiplicity_free)
        return self._searches[row]

    def lift(self, chips: Ints) -> Divisor:
        return Divisor._trusted(self.graph, self.contraction.lift(exact_array(chips)))

    def push(self, divisor: Divisor) -> Ints:
        return self.contraction.push(divisor._array())

    def reduce(self, divisor: Divisor) -> Divisor:
        return self.lift(confirmed_reduction(self.reducer, self.push(divisor), 0)[0])

    def given(self, witness: Divisor) -> Divisor:
        """It may lie on the graph before its subdivision."""
        require(witness, Divisor)
        graph, coarse = self.graph, witness.graph
        parts = graph._skeleton.m // max(coarse._skeleton.m, 1)
        if coarse != graph and not (parts > 1 and coarse.subdivide(parts) == graph):
            raise GraphMismatchError("the witness lies on another graph")
        return Divisor(graph, dict(witness.items()))

    def problem(self, degree: int, rank: int) -> CutProblem:
        kind = ProvingProblem if self._is_proving else CutProblem
        return kind(self.search(degree), degree, rank)

    def divisor_of(self, problem: Problem, find: Json) -> Divisor:
        return self.lift(find)

    def is_witness(self, divisor: Divisor, rank: int, script: Ints | None) -> bool:
        return is_confirmed(self.reducer, self.push(divisor), rank, self.resources, script)

    def guesses(self, rank: int) -> Iterable[Bounds]:
        if self.order < tuning().head_start_from:
            walk = Walk(self.search(self.order), np.ones(self.order, dtype=np.int64))
            yield from (Bounds(witness=rank * best.witness) for best in walk.rounds(_FIRST_ROUNDS))

    def witnesses(self, rank: int) -> Iterator[Bounds]:
        return portfolio.witnesses(self.skeleton, rank, self.search)

    def lower_bounds(self, rank: int, gap: Gap[Any]) -> Iterator[Bounds]:
        if (chips := least_class_by_blocks(self.skeleton, rank)) is not None:
            yield Bounds(int(chips.sum()), witness=self.reducer.reduce(chips, 0)[0])
        yield from scramble_bounds(self, self.skeleton, rank, gap)
