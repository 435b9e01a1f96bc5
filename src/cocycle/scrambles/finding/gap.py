"""The bounds on a scramble number.

The pass at a level first lists the small bonds, while the packer tries its luck beside it. A second
pass then chooses their sides, which decides the level.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from cocycle.core.arrays.bits import BitGraph
from cocycle.core.codec import Json
from cocycle.core.graph import Graph
from cocycle.runtime.memory import require_memory
from cocycle.scrambles.finding.packing import Packer
from cocycle.scrambles.finding.sides import Sides
from cocycle.scrambles.finding.smoothing import Smoothing, trivial_scramble
from cocycle.scrambles.order.cuts import BondSearch
from cocycle.scrambles.scramble import Scramble
from cocycle.scrambles.tree_cuts import annealed, layered
from cocycle.search.bounds import Bounds, SideSearch
from cocycle.search.closing import close_gap
from cocycle.search.effort import STEPS_A_MILLISECOND, Effort, Exhausted
from cocycle.search.gap import Gap
from cocycle.search.passes import Pass
from cocycle.search.problem import Found, Frame, Problem
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuning

_SHORTEST_TURN = 30_000  # steps of the bonds; enough to list those of a graph on ten vertices
_SHARE_BESIDE_SIDES = 1 / 16  # of the packer, once the level is about to be decided
_BYTES_PER_BOND = 200  # here and in the solver, without the bits of its side
_WAIT_ON_RESUMING = 50  # milliseconds of passes
_NODES_A_STEP = 32  # of the search for bonds, between two looks by the engine
# A bounded try at order k gets enough steps for several packings, whose flows take about nk²:
# at least a second's worth, and at most twenty.
_STEPS_PER_UNIT, _FEWEST_STEPS, _MOST_STEPS = 100, 5 * 10**6, 10**8


class Eggs(NamedTuple):
    order: int  # that they are known to reach
    sets: list[int]


class Bonds(Problem):
    """Its finds are the bonds below `order`."""

    steps_a_millisecond, finds_a_turn = STEPS_A_MILLISECOND, 2**16

    def __init__(self, graph: BitGraph, order: int) -> None:
        self._graph, self._order = graph, order

    @cached_property
    def _search(self) -> BondSearch:
        return BondSearch(self._graph, self._order, self.effort)

    def first_frames(self) -> list[Frame]:
        return [self._search.root]

    def expand(self, frame: Frame) -> list[Frame | Found]:
        stack = [frame]
        bonds = [self._search.step(stack) for _ in range(_NODES_A_STEP) if stack]
        return stack + [Found(bond) for bond in bonds if bond]


class CoreGap(Gap[Eggs]):
    """For a graph of bits. All work is spent on one `effort`, which may run out."""

    is_maximum, skips_levels = True, False
    core: BitGraph

    def __init__(
        self, resources: Resources, lower: int, upper: int, effort: Effort, seed: int
    ) -> None:
        super().__init__(resources, upper, Eggs(lower, []))
        self._effort, self._seed = effort, seed
        self._sides: Sides | None = None

    def value(self, witness: Eggs) -> int:
        return witness.order

    def read_witness(self, data: Json) -> Eggs:
        return Eggs(*data)

    def problem(self, level: int, expected: float) -> Problem | Bounds:
        if level >= self.core.n:
            return Bounds(upper=level)
        is_listed = self._sides is not None and self._sides.order == level + 1
        problem = self._sides if self._sides and is_listed else Bonds(self.core, level + 1)
        for side in self.sides[:1]:
            side.share = _SHARE_BESIDE_SIDES if is_listed else 1
        problem.effort = self._effort
        return problem

    def take_in(self, level: int, running: Pass) -> None:
        if isinstance(running.problem, Bonds):
            if (count := len(running.found)) > Bonds.finds_a_turn:
                size = count * (_BYTES_PER_BOND + self.core.n // 2)
                require_memory(size, "the exact scramble search")
            return
        assert self._sides is not None
        while running.found:
            if isinstance(find := running.found.pop(), int):
                self._sides.lessons.append(find)
            else:
                self.learn(Bounds(witness=Eggs(level + 1, find)))

    def conclude(self, level: int, exhausted: Pass) -> None:
        if isinstance(exhausted.problem, Bonds):
            self._sides = Sides(self.core, level + 1, exhausted.found, [], self.resources.symmetry)
        else:
            super().conclude(level, exhausted)

    def side_searches(self) -> list[SideSearch]:
        return [SideSearch(self._packings(), share=1)]

    def _packings(self) -> Iterator[Bounds]:
        while (order := self.lowest + 1) <= self.core.n:
            packer = Packer(self.core, order, self._effort, self._seed)
            while order == self.lowest + 1:
                before = self._effort.spent
                if eggs := packer.attempt(with_cycles=False) or packer.attempt(with_cycles=True):
                    yield Bounds(witness=Eggs(order, eggs))
                else:
                    steps = max(_SHORTEST_TURN, self._effort.spent - before)
                    yield Bounds(milliseconds=steps / STEPS_A_MILLISECOND)

    def write(self) -> dict[str, Json]:
        sides = self._sides
        return super().write() | {"sides": sides and [sides.order, sides.bonds, sides.lessons]}

    def read(self, state: dict[str, Json]) -> None:
        if state["sides"]:
            order, bonds, lessons = state["sides"]
            self._sides = Sides(self.core, order, bonds, lessons, self.resources.symmetry)
        super().read(state)


def eggs_of_order(core: BitGraph, order: int, effort: Effort, seed: int = 0) -> list[int] | None:
    """The eggs of a scramble of at least that order, or None if there is none."""
    gap = CoreGap(Resources(), order - 1, order, effort, seed)
    gap.core = core
    close_gap(gap)
    return gap.witness.sets or None


class ScrambleGap(CoreGap):
    """The search runs on the graph's `Smoothing`, which loses only the trivial scramble."""

    def __init__(self, graph: Graph, resources: Resources, is_exact: bool = True) -> None:
        self._graph, self._trivial, self._is_exact = graph, trivial_scramble(graph), is_exact
        super().__init__(resources, len(self._trivial.eggs), graph._skeleton.n, Effort(), seed=1)
        self._has_first_bounds = False

    @cached_property
    def _smoothing(self) -> Smoothing:
        return Smoothing(self._graph)

    @cached_property
    def core(self) -> BitGraph:  # type: ignore[override]
        return self._smoothing.core

    @property
    def scramble(self) -> Scramble:
        return self._smoothing.lift(self.witness.sets) if self.witness.sets else self._trivial

    def shown(self) -> tuple[int, int, Any]:
        return self.lower, self.upper, self.scramble

    def first_bounds(self) -> Iterator[Bounds]:
        """Decompositions, and bounded tries by bisection. Annealing may spare the exact search."""
        if not tuning().guesses and self._is_exact:
            return
        for tree in layered(self.core, self.lower, Effort()):
            yield Bounds(upper=max(self.lower, tree.width))
        hopeful = self.top
        while self.lowest < (hopeful := min(hopeful, self.top)):
            order = (self.lowest + hopeful + 1) // 2
            steps = min(max(_STEPS_PER_UNIT * self.core.n * order**2, _FEWEST_STEPS), _MOST_STEPS)
            try:
                eggs = eggs_of_order(self.core, order, Effort(steps))
            except Exhausted:
                hopeful = order - 1
            else:
                yield Bounds(witness=Eggs(order, eggs)) if eggs else Bounds(upper=order - 1)
        for narrower in annealed(tree, self.lowest, Effort()) if self._is_exact else ():
            yield Bounds(upper=max(self.lower, narrower.width))
        self._has_first_bounds = self._is_exact

    def write(self) -> dict[str, Json]:
        return super().write() | {"has_first_bounds": self._has_first_bounds}

    def read(self, state: dict[str, Json]) -> None:
        """First bounds that were cut short wait for some work, so that short runs get on too."""
        super().read(state)
        self.is_begun, self._has_first_bounds = True, state["has_first_bounds"]
        if not self._has_first_bounds:
            self.sides.append(SideSearch(self.first_bounds(), -_WAIT_ON_RESUMING, share=1))
