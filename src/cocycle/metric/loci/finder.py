"""Finding divisors on a metric graph, by the search for a locus, stopped at its first cell."""

from collections.abc import Iterable, Iterator
from typing import Any

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.traversal import contract_bridges
from cocycle.core.codec import Json
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.metric.model import Model
from cocycle.gonalities.finder import Finder
from cocycle.gonalities.finite import GraphFinder
from cocycle.gonalities.structure import scramble_bounds
from cocycle.gonalities.witnesses import portfolio
from cocycle.metric.bridgeless import BridgelessModel
from cocycle.metric.loci.leaves import Leaf
from cocycle.metric.loci.lifting import centre_of
from cocycle.metric.loci.problem import LocusProblem
from cocycle.metric.ranks.choice import is_confirmed_on_curve
from cocycle.metric.reduction import reduced_on_curve
from cocycle.ranks.determining import determining_vertices
from cocycle.search.bounds import Bounds
from cocycle.search.gap import Gap
from cocycle.search.resources import Resources


class CurveFinder(Finder[MetricDivisor]):
    skips_degrees = False  # each costs some ten times the last

    def __init__(self, curve: MetricGraph, resources: Resources) -> None:
        self.model, shape = BridgelessModel(curve), Graph._trusted(Model(curve, ()).skeleton)
        super().__init__(curve, resources, shape, self.model.skeleton.n)

    def lift(self, chips: Ints) -> MetricDivisor:
        return self.model.lift(chips)

    def reduce(self, divisor: MetricDivisor) -> MetricDivisor:
        return reduced_on_curve(divisor)

    def problem(self, degree: int, rank: int) -> LocusProblem:
        return LocusProblem(self.model, degree, rank, self.resources.symmetry)

    def divisor_of(self, problem: LocusProblem, find: Json) -> MetricDivisor:
        return centre_of(self.model, Leaf.of(find))

    def is_witness(self, divisor: MetricDivisor, rank: int, script: Ints | None) -> bool:
        return divisor.is_effective and is_confirmed_on_curve(divisor, rank, self.resources)

    def guesses(self, rank: int) -> Iterable[Bounds]:
        """A chip wherever one need be taken has positive rank."""
        skeleton = self.model.skeleton
        return [Bounds(witness=rank * determining_vertices(skeleton, skeleton.degrees))]

    def witnesses(self, rank: int) -> Iterator[Bounds]:
        """Separators hold for any lengths."""
        if self.model.is_nearly_unit:
            yield from GraphFinder(self.model.unit_graph, self.resources).witnesses(rank)
        else:
            yield from portfolio.separators(self.model.skeleton, rank)

    def lower_bounds(self, rank: int, gap: Gap[Any]) -> Iterator[Bounds]:
        yield from scramble_bounds(self, contract_bridges(self.shape._skeleton).skeleton, rank, gap)
