"""Scrambles and their order (Harp, Jackson, Jensen and Speeter, arXiv:2006.01020)."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Unpack

from cocycle.core.arguments.checks import require
from cocycle.core.arguments.vertex_sets import read_sets
from cocycle.core.arrays.bits import BitGraph, as_set, check_vertices, members
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex, listing
from cocycle.core.value import PlainValue
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import Clock
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import Limits, with_options
from cocycle.scrambles.order.cuts import Cut
from cocycle.scrambles.order.egg_cuts import egg_cuts, minimal_eggs
from cocycle.scrambles.order.hitting import HittingSearch
from cocycle.search.effort import Effort

_VERTICES_IN_A_REPR = 40


@dataclass(frozen=True)
class EggCut:
    """The `edges`, by index, that leave `side`. Of the two `eggs`, `side` holds the first whole
    and avoids the second.

    >>> cc.Scramble(cc.families.path(3), [[0], [2]]).smallest_egg_cut()
    EggCut(edges=(0,), side=(0,), eggs=((0,), (2,)))
    """

    edges: tuple[int, ...]
    side: tuple[Vertex, ...]
    eggs: tuple[tuple[Vertex, ...], tuple[Vertex, ...]]


class Scramble(PlainValue):
    """A collection of eggs: nonempty connected sets of vertices, which may overlap.

    Its order is the smaller of its hitting number and its egg cut number, and is at most the
    gonality. Both numbers can take exponential time, so each has a method with a time limit.
    Eggs are kept once each, sorted in the order of the graph's vertices.

    >>> S = cc.Scramble(cc.families.cube(), [[0, 1], [2, 3], [4, 5], [6, 7]])
    >>> S.order, S.hitting_number, S.egg_cut_number
    (4, 4, 4)
    """

    _graph: Graph
    _eggs: tuple[tuple[int, ...], ...]
    _known: dict[str, Any]  # results of the searches that have finished

    def __init__(self, graph: Graph, eggs: Iterable[Iterable[Vertex]]) -> None:
        require(graph, Graph)
        positions = read_sets(graph, eggs, "egg")
        if not positions:
            raise InputError("a scramble needs at least one egg")
        edges_to = graph._skeleton.adjacency.around()
        for number, egg in enumerate(positions):
            _require_egg(graph, edges_to, egg, number)
        self._fill(graph, positions)

    @staticmethod
    def _trusted(graph: Graph, eggs: Iterable[Iterable[int]]) -> "Scramble":
        """From connected sets of positions."""
        scramble = object.__new__(Scramble)
        scramble._fill(graph, (tuple(sorted(egg)) for egg in eggs))
        return scramble

    def _fill(self, graph: Graph, eggs: Iterable[tuple[int, ...]]) -> None:
        vars(self).update(_graph=graph, _eggs=tuple(sorted(set(eggs))), _known={})

    @property
    def graph(self) -> Graph:
        """The graph that the eggs lie in."""
        return self._graph

    @cached_property
    def eggs(self) -> tuple[tuple[Vertex, ...], ...]:
        """The vertices of each egg."""
        return tuple(map(self._graph._named, self._eggs))

    @property
    def order(self) -> int:
        """The smaller of the hitting number and the egg cut number."""
        return self.compute_order()

    @property
    def hitting_number(self) -> int:
        """The fewest vertices that meet every egg."""
        return len(self.smallest_hitting_set())

    @property
    def egg_cut_number(self) -> int | float:
        """The fewest edges that separate two eggs; `math.inf` if no two are disjoint."""
        cut = self.smallest_egg_cut()
        return math.inf if cut is None else len(cut.edges)

    @with_options
    def compute_order(self, **options: Unpack[Limits]) -> int:
        """`order`, with a time limit. The larger of the two numbers is only bounded.

        >>> cc.uniform_scramble(cc.families.icosahedron(), 2).compute_order(time_limit=60)
        8
        """
        with Clock("order", **options) as clock:
            if "order" not in self._known:
                clock.lower, clock.upper = 1, len(self._eggs)
                hitting = HittingSearch(self._minimal, Effort())
                order = clock.upper = hitting.best.bit_count()
                for cut in self._cuts(order):
                    order = clock.upper = cut.size
                clock.lower = min(order, hitting.lower)
                for _ in hitting.improve(order):
                    order = clock.upper = min(order, hitting.best.bit_count())
                    clock.lower = hitting.lower
                self._known["order"] = order
        return int(self._known["order"])

    @with_options
    def smallest_hitting_set(self, **options: Unpack[Limits]) -> tuple[Vertex, ...]:
        """A smallest set of vertices that meets every egg.

        >>> cc.Scramble(cc.families.path(3), [[0, 1], [1, 2]]).smallest_hitting_set()
        (1,)
        """
        with Clock("hitting number", **options) as clock:
            if "hitting set" not in self._known:
                clock.lower, clock.upper = 1, len(self._eggs)
                search = HittingSearch(self._minimal, Effort())

                def report() -> None:
                    clock.witness = self._graph._named(members(search.best))
                    clock.lower, clock.upper = search.lower, len(clock.witness)

                report()
                for _ in search.improve(len(self._eggs)):
                    report()
                self._known["hitting set"] = clock.witness
        return tuple(self._known["hitting set"])

    @with_options
    def smallest_egg_cut(self, **options: Unpack[Limits]) -> EggCut | None:
        """A smallest cut with a whole egg on each side, or None if no two eggs are disjoint.

        >>> len(cc.Scramble(cc.families.banana(5), [[0], [1]]).smallest_egg_cut().edges)
        5
        """
        with Clock("egg cut number", **options) as clock:
            if "egg cut" not in self._known:
                clock.lower = 1
                for cut in self._cuts(self._graph._skeleton.m + 1):
                    clock.upper, clock.witness = cut.size, self._egg_cut(cut.side)
                self._known["egg cut"] = clock.witness
        found: EggCut | None = self._known["egg cut"]
        return found

    @cached_property
    def _minimal(self) -> list[int]:
        check_vertices(n := self._graph._skeleton.n)
        return minimal_eggs(n, list(map(as_set, self._eggs)), Effort())

    def _cuts(self, limit: int) -> Iterator[Cut]:
        return egg_cuts(BitGraph.of(self._graph), self._minimal, limit, Effort())

    def _egg_cut(self, side: int) -> EggCut:
        inner = next(egg for egg in self._minimal if not egg & ~side)
        outer = next(egg for egg in self._minimal if not egg & side)
        labels, first, second = (self._graph._named(members(s)) for s in (side, inner, outer))
        edges = self._graph._skeleton.cut(self._graph._mask(list(labels)))
        return EggCut(tuple(edges.tolist()), labels, (first, second))

    def _arguments(self) -> tuple[Any, ...]:
        return self._graph, self.eggs

    def __repr__(self) -> str:
        if sum(map(len, self._eggs)) <= _VERTICES_IN_A_REPR:
            return f"<Scramble with the eggs {', '.join(str(list(egg)) for egg in self.eggs)}>"
        return f"<Scramble with {len(self._eggs):,} eggs on {self._graph._skeleton.n:,} vertices>"


def _require_egg(
    graph: Graph, edges_to: list[dict[int, int]], egg: tuple[int, ...], number: int
) -> None:
    if not egg:
        raise InputError(f"egg {number} is empty")
    unreached, stack = set(egg[1:]), [egg[0]]
    while stack:
        reached = edges_to[stack.pop()].keys() & unreached
        unreached -= reached
        stack += reached
    if unreached:
        first, second = graph._named([egg[0], min(unreached)])
        raise InputError(
            f"egg {number}, {{{listing(graph._named(egg))}}}, is not connected: "
            f"no path inside it joins {brief(first)} to {brief(second)}"
        )
