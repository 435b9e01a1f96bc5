"""Closing the gap between proven bounds on the gonality of a metric graph."""

from collections.abc import Iterator
from functools import cached_property

from cocycle.core.checks import require
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor, metric_canonical_divisor
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.metric.model import Model
from cocycle.gonalities.confirming import false_witness
from cocycle.gonalities.finder import DivisorFinder, SearchOptions, dual_question
from cocycle.gonalities.leads import Gap, Lead, head_start, side_searches
from cocycle.gonalities.structure import scramble_bounds
from cocycle.gonalities.witnesses.portfolio import separators, witnesses
from cocycle.metric.essence import Essence
from cocycle.metric.loci.lifting import centre_of
from cocycle.metric.loci.search import LocusSearch
from cocycle.metric.rank import UNITS_A_BRANCH_POINT, is_confirmed_witness
from cocycle.metric.reduction import q_reduce
from cocycle.ranks.confirming import require_ordered
from cocycle.ranks.determining import determining_vertices
from cocycle.runtime.clock import Clock


class CurveFinder:
    """What all questions about one metric graph share."""

    def __init__(self, curve: MetricGraph, clock: Clock, options: SearchOptions) -> None:
        require(curve, MetricGraph)
        self.curve, self.genus, self.clock, self._options = curve, curve.genus, clock, options
        self.shape = DivisorFinder(Graph._trusted(Model(curve, ()).skeleton), clock, options)
        """On the graph without its lengths, numbered as the checker does."""
        self.essence = Essence(curve)

    def pile(self, degree: int) -> MetricDivisor:
        return MetricDivisor(self.curve, {self.essence.points[0]: degree})

    def witnesses(self, rank: int, gap: "CurveBounds") -> Iterator[Lead]:
        """On the essence, or on its unit graph if that is small. Separators need no lengths."""
        essence = self.essence
        if essence.unit_order <= UNITS_A_BRANCH_POINT * essence.skeleton.n:
            yield from witnesses(
                DivisorFinder(essence.unit_graph, self.clock, self._options), rank, gap
            )
        else:
            yield from separators(essence.skeleton, rank)

    @cached_property
    def sites(self) -> MetricDivisor:
        """It has positive rank, since it has a chip wherever one need be taken."""
        skeleton = self.essence.skeleton
        return self.essence.lift(determining_vertices(skeleton, skeleton.degrees))

    def find(self, degree: int, rank: int) -> MetricDivisor | None:
        """A divisor of at least this rank and at most this degree, if there is one."""
        low, needed = dual_question(self.genus, degree, rank)
        if (exists := self.shape.settled(degree, rank)) is not None:
            return self.undual(self.pile(low), degree, rank) if exists else None
        bounds = CurveBounds(self, needed, goal=low)
        bounds.solve()
        return self.undual(bounds.witness, degree, rank) if bounds.upper <= low else None

    def undual(self, found: MetricDivisor, degree: int, rank: int) -> MetricDivisor:
        """From an answer to the dual question."""
        low, _ = dual_question(self.genus, degree, rank)
        if low == degree:
            return found
        return q_reduce(
            metric_canonical_divisor(self.curve) - found - self.pile(low - found.degree)
        )


class CurveBounds(Gap):
    """Keeps `lower` ≤ gonality ≤ the degree of `witness`, as `GonalityBounds` does."""

    def __init__(
        self, finder: CurveFinder, rank: int, lower: int = 0, goal: int | None = None
    ) -> None:
        super().__init__(finder.genus, rank, lower, goal)
        self.finder = finder
        self.witness = finder.pile(finder.genus + rank if rank else 0)
        self.learn(witness=rank * finder.sites)
        leads = finder.witnesses(rank, self), scramble_bounds(finder.shape, rank, self)
        self._sides = side_searches(leads, finder.essence.skeleton.n)

    @property
    def upper(self) -> int:
        return self.witness.degree

    def learn(self, lower: int = 0, witness: MetricDivisor | None = None) -> None:
        self.lower = max(self.lower, lower)
        if witness is not None and witness.degree < self.upper:
            if not is_confirmed_witness(witness, self.rank, self.finder.shape.threads):
                raise false_witness(self.rank)
            self.witness = witness
        require_ordered(self.lower, self.upper)
        if self._goal is None:
            clock = self.finder.clock
            clock.lower, clock.upper = max(self.lower, self.assumed), self.upper
            clock.witness = self.witness

    def solve(self) -> None:
        """Each degree costs some ten times the last, so none is skipped."""
        for gift in head_start(self.finder.essence.skeleton.n):
            self._run_sides(gift)
        while self.is_open:
            self._settle(max(self.lower, self.assumed))

    def _run_sides(self, gift: float = 0) -> None:
        for side in self._sides:
            side.credit += gift
            for lead in side.turn() if self.is_open else ():
                found = None if lead.witness is None else self.finder.essence.lift(lead.witness)
                self.learn(lead.lower, found)
                self.finder.clock.tick()
                if not self.is_open:
                    return

    def _settle(self, degree: int) -> None:
        finder = self.finder
        if finder.shape.settled(degree, self.rank) is not None:
            found = finder.find(degree, self.rank)
            self.learn(degree + 1 if found is None else 0, found)
            return
        low, needed = dual_question(finder.genus, degree, self.rank)
        search, spent = (
            LocusSearch(finder.essence, low, needed, finder.shape.threads, finder.clock),
            0.0,
        )
        for leaves in search.slices():
            if leaves:
                found = centre_of(finder.essence, min(leaves))
                self.learn(witness=finder.undual(found, degree, self.rank))
                return
            for side in self._sides:
                side.earn(search.milliseconds - spent)
            spent = search.milliseconds
            self._run_sides()
            if not self.is_open or self.lower > degree:
                return
        self.learn(degree + 1)
