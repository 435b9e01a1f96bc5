"""Whether there is a scramble of order k, decided exactly.

In such a scramble, every bond of fewer than k edges has a side without eggs: call it small.
Conversely, choose a small side of every such bond, and call a connected set large if it lies in no
small side. No cut below k separates two large sets. So a scramble of order k exists exactly when,
for some choice, every k − 1 vertices miss a large set.

A SAT solver proposes the choice. The search for a hitting set collects large sets as it needs them,
and if it fails they are the scramble. If it succeeds, the solver learns that a component of what
the hitting set leaves must be large.
"""

from collections.abc import Iterator
from functools import cached_property, reduce
from itertools import islice
from operator import and_

from cocycle.core.arrays.bits import BitGraph, holders, image_of, members
from cocycle.runtime.memory import require_memory
from cocycle.scrambles.finding.sat import Solver
from cocycle.scrambles.order.hitting import hitting_sets
from cocycle.search.effort import STEPS_A_MILLISECOND, Effort
from cocycle.search.problem import Found, Frame, Problem
from cocycle.search.tuning import tuning

_BYTES_PER_IMPLICATION = 64  # a clause of two literals, with its watches
_REFUTATIONS_PER_CHOICE = 8  # more clauses a round mean fewer rounds, but they grow alike
_STEPS_A_FRAME = 300_000  # a tenth of a second, after which the frame is split


class Sides(Problem):
    """It needs all bonds below `order`. Variable i is true if the lesser side of bond i is large.

    A frame is a list of literals to assume, and whether every automorphism keeps that list. A find
    is the list of eggs, or a *lesson*: a hitting set that refuted some choice.
    """

    steps_a_millisecond = STEPS_A_MILLISECOND

    def __init__(
        self, graph: BitGraph, order: int, bonds: list[int], lessons: list[int], symmetry: bool
    ) -> None:
        self._graph, self.order, self.bonds, self.lessons = graph, order, bonds, lessons
        self._symmetry = symmetry

    @cached_property
    def _sides(self) -> list[int]:
        """The most even bonds come first, since theirs are the real choices."""
        self.effort.spend(self._graph.n * len(self.bonds))
        everything = self._graph.everything
        lesser = (min(side, everything ^ side, key=int.bit_count) for side in self.bonds)
        return sorted(lesser, key=int.bit_count, reverse=True)

    @cached_property
    def _clauses(self) -> "_Clauses":
        clauses = _Clauses(self._graph, self._sides, self.effort)
        for hitting in self.lessons:
            clauses.refute(hitting)
        return clauses

    @cached_property
    def _eggs(self) -> list[int]:
        """The large sets of the last choice. Many are large in the next."""
        return []

    def release(self) -> None:
        if clauses := vars(self).pop("_clauses", None):
            clauses.solver.close()

    def first_frames(self) -> list[Frame]:
        return [([], self._symmetry)]

    def expand(self, frame: Frame) -> Iterator[Frame | Found]:
        clauses, eggs, (assumed, _) = self._clauses, self._eggs, frame
        end = self.effort.spent + _STEPS_A_FRAME * tuning().slices
        while True:
            is_free = not assumed and clauses.is_empty
            if (is_possible := is_free or clauses.solver.solve(assumed)) is False:
                return
            if is_possible:
                choice = 0 if is_free else clauses.solver.model(len(self.bonds))
                large = _LargeSets(self._graph, [row ^ choice for row in clauses.held], self.effort)
                eggs[:] = filter(large.includes, eggs)
                sets = hitting_sets(eggs, self.order, self.effort)
                unhit = (hitting for hitting in sets if not large.add_one_missing(hitting, eggs))
                if not (refutations := list(islice(unhit, _REFUTATIONS_PER_CHOICE))):
                    yield Found(list(eggs))
                    return
                for hitting in refutations:
                    clauses.refute(hitting)
                    yield Found(hitting)
            if self.effort.spent >= end:
                yield from self._split(*frame)
                return

    def _split(self, assumed: list[int], is_symmetric: bool) -> list[Frame]:
        """Either no side in some orbit is large, or by symmetry its first one is."""
        decided = set(map(abs, assumed))
        first = next((i for i in range(1, len(self.bonds) + 1) if i not in decided), None)
        if first is None:
            return [(assumed, False)]
        orbit, seen = [self._sides[first - 1]], {first}
        for side in orbit if is_symmetric else ():
            self.effort.spend(self._graph.n * len(self._graph.automorphisms))
            for image in (image_of(side, images) for images in self._graph.automorphisms):
                rest = self._graph.everything ^ image
                literal = self._variables.get(image) or -self._variables[rest]
                if literal not in seen:
                    seen.add(literal)
                    orbit.append(image)
        return [([*assumed, first], False), ([*assumed, *(-x for x in seen)], is_symmetric)]

    @cached_property
    def _variables(self) -> dict[int, int]:
        return {side: i for i, side in enumerate(self._sides, 1)}


class _LargeSets:
    """`small[v]` holds the bonds whose small side contains v."""

    def __init__(self, graph: BitGraph, small: list[int], effort: Effort) -> None:
        self._graph, self._small, self._effort = graph, small, effort
        self._steps_per_vertex = 1 + max(small).bit_length() // 1000

    def includes(self, vertices: int) -> bool:
        self._effort.spend(vertices.bit_count() * self._steps_per_vertex)
        return not reduce(and_, map(self._small.__getitem__, members(vertices)))

    def add_one_missing(self, hitting: int, eggs: list[int]) -> bool:
        self._effort.spend(2 * self._graph.n)
        for component in self._graph.components(self._graph.everything ^ hitting):
            if self.includes(component):
                eggs.append(self._grown_in(component))
                return True
        return False

    def _grown_in(self, component: int) -> int:
        """A large set of few vertices: each new one leaves as many small sides as it can."""
        egg, fringe, enclosing = 0, component, -1
        while enclosing:
            self._effort.spend(3 * fringe.bit_count() * self._steps_per_vertex)
            _, v = min(((enclosing & self._small[v]).bit_count(), v) for v in members(fringe))
            egg, enclosing = egg | 1 << v, enclosing & self._small[v]
            fringe = self._graph.neighbours(egg) & component
        for v in members(egg):
            rest = egg ^ 1 << v
            if rest and self.includes(rest) and self._graph.is_connected(rest):
                egg = rest
        return egg


class _Clauses:
    """Variable i + 1 is bit i of the choice. Each later one says that some set is large."""

    def __init__(self, graph: BitGraph, sides: list[int], effort: Effort) -> None:
        self._graph, self._bonds, self.is_empty = graph, len(sides), True
        self.solver, self.held = Solver(effort), holders(graph.n, sides)
        self._variables: dict[int, int] = {}
        self._implications = self._allowed = 0

    def refute(self, hitting: int) -> None:
        """Some component of what it leaves must be large."""
        parts, self.is_empty = self._graph.components(self._graph.everything ^ hitting), False
        self.solver.add([self._is_large(part) for part in parts])

    def _is_large(self, vertices: int) -> int:
        if vertices not in self._variables:
            self._variables[vertices] = variable = self._bonds + len(self._variables) + 1
            inside = outside = (1 << self._bonds) - 1
            for v in members(vertices):
                inside, outside = inside & self.held[v], outside & ~self.held[v]
            self._reserve((inside | outside).bit_count())
            for sign, bonds in ((1, inside), (-1, outside)):
                for bond in members(bonds):
                    self.solver.add([-variable, sign * (bond + 1)])
        return self._variables[vertices]

    def _reserve(self, implications: int) -> None:
        """The solver would abort the process if memory ran out."""
        self._implications += implications
        if self._implications > self._allowed:
            self._allowed = 2 * self._implications
            require_memory(self._allowed * _BYTES_PER_IMPLICATION, "the exact scramble search")
