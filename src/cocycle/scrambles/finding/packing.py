"""Scrambles of a given order, packed greedily from parts that share no vertex.

A part is one egg, which takes one vertex to hit, or arcs of a cycle, which take two. So the hitting
number is known throughout, and flows keep every egg cut large as the parts go in. Two sets are
*tied* if no cut below the order separates them.
"""

from functools import cached_property
from random import Random
from typing import NamedTuple

from cocycle.core.arrays.bits import BitGraph, as_set, members
from cocycle.scrambles.finding.cycles import short_cycles
from cocycle.scrambles.order.cuts import Pseudoflow
from cocycle.search.effort import Effort

_MAX_ROOTS = 200  # of the trees that give cycles; a cycle can be found from any of its vertices
_SHARES = (1, 1.5)  # an egg may take its share of the free vertices; in a second pass, more


class _Part(NamedTuple):
    eggs: list[int]
    vertices: int
    hits: int


class Packer:
    """Each attempt makes other random choices, from a fixed seed."""

    def __init__(self, graph: BitGraph, order: int, effort: Effort, seed: int) -> None:
        self._graph, self._order, self._effort = graph, order, effort
        self._flow, self._random = Pseudoflow(graph, effort), Random(seed)
        self._parts: list[_Part] = []
        self._free, self._needed = graph.everything, order

    def attempt(self, with_cycles: bool) -> list[int] | None:
        self._parts, self._free, self._needed = [], self._graph.everything, self._order
        if with_cycles:
            self._pack_cycles()
            if not self._parts:
                return None
        self._pack_eggs()
        return [egg for part in self._parts for egg in part.eggs] if self._needed <= 0 else None

    def _take(self, part: _Part) -> None:
        self._parts.append(part)
        self._free, self._needed = self._free ^ part.vertices, self._needed - part.hits

    def _evict(self, part: _Part) -> None:
        self._parts.remove(part)
        self._free, self._needed = self._free ^ part.vertices, self._needed + part.hits

    def _far_half(self, vertices: int) -> int:
        """Stands for the eggs to come: a set that is not tied to it is of little use."""
        graph, near = self._graph, 0
        self._effort.spend(graph.n)
        for layer in graph.layers(vertices, graph.everything):
            if near and 2 * (near | layer).bit_count() > graph.n:
                break
            near |= layer
        return graph.everything ^ near

    def _escape(self, egg: int, other: int) -> int:
        """The vertices that the egg must reach before it can be tied to `other`; 0 if it is."""
        cut = self._flow.cut_below(self._order, other, egg) if other else None
        return cut.side if cut else 0

    def _escape_from_part(self, eggs: list[int], part: _Part) -> int:
        """A part on the lesser side of a small cut would block most eggs, so it goes instead."""
        for other in part.eggs:
            for egg in eggs:
                if side := self._escape(egg, other):
                    if 2 * side.bit_count() >= self._graph.n:
                        return side
                    self._evict(part)
                    return 0
        return 0

    # Single eggs

    def _pack_eggs(self) -> None:
        """Eggs start near one another, so that they leave few gaps; single vertices go first."""
        graph = self._graph
        centre = 1 << self._random.randrange(graph.n)
        layers = map(members, graph.layers(centre, graph.everything))
        starts = [v for layer in layers for v in self._random.sample(layer, len(layer))]
        starts.sort(key=lambda v: graph.degrees[v] < self._order)
        self._effort.spend(4 * graph.n)
        for share in _SHARES:
            for v in starts:
                if not 0 < self._needed <= self._free.bit_count():
                    return
                most = round(share * self._free.bit_count() / self._needed)
                if self._free >> v & 1 and (egg := self._grown(v, most)):
                    self._take(_Part([egg], egg, 1))

    def _grown(self, start: int, most: int) -> int:
        """An egg of at most `most` vertices that is tied to all others, or 0."""
        egg, far = 1 << start, self._far_half(1 << start)
        while egg and (goal := self._escape(egg, far & ~egg)):
            egg = self._extended(egg, goal, most)
        for part in list(self._parts):
            while egg and (goal := self._escape_from_part([egg], part)):
                egg = self._extended(egg, goal, most)
            # No cut splits a single vertex, so what is tied to it is tied to all that it is.
            if not egg or (part.vertices.bit_count() == 1 and not part.vertices & self._free):
                break
        return egg

    def _extended(self, egg: int, goal: int, most: int) -> int:
        """With a shortest free path into `goal`, or 0 if that makes it too large."""
        graph, layers = self._graph, list[int]()
        for layer in graph.layers(egg, self._free):
            self._effort.spend(2 * layer.bit_count())
            if egg.bit_count() + len(layers) > most:
                return 0
            if layer & goal:
                break
            layers.append(layer)
        else:
            return 0
        choices = layer & goal
        for layer in reversed(layers):
            self._effort.spend(4 * choices.bit_count())
            _, _, v = max((self._gain(egg, v), self._random.random(), v) for v in members(choices))
            egg, choices = egg | 1 << v, layer & graph.around[v]
        return egg

    def _gain(self, egg: int, v: int) -> int:
        """Roughly, how many more edges leave the egg with v in it."""
        return self._graph.degrees[v] - 2 * (self._graph.around[v] & egg).bit_count()

    # Cycles

    @cached_property
    def _cycles(self) -> list[list[int]]:
        n = self._graph.n
        roots = self._random.sample(range(n), min(n, _MAX_ROOTS))
        longest = n // max(1, self._order // 2)
        return short_cycles(self._graph, roots, longest, self._order, self._effort)

    def _pack_cycles(self) -> None:
        """The shortest first, until they take more than their share, or n in a row fail."""
        self._random.shuffle(self._cycles)
        self._cycles.sort(key=len)
        self._effort.spend(4 * len(self._cycles))
        misses = 0
        for cycle in self._cycles:
            is_too_long = len(cycle) * (self._needed // 2) > self._free.bit_count()
            if self._needed <= 0 or is_too_long or misses >= self._graph.n:
                return
            self._effort.spend(len(cycle))
            if not (whole := as_set(cycle)) & ~self._free:
                misses += 1
                if arcs := self._arcs(cycle):
                    self._take(_Part(arcs, whole, 2))
                    misses = 0

    def _arcs(self, cycle: list[int]) -> list[int]:
        """Few arcs, which meet in pairs but have no vertex in common; none if they do not fit."""
        whole = as_set(cycle)
        far = self._far_half(whole)
        if self._escape(whole, far):
            return []
        for gap in range(len(cycle) // 3, 0, -1):
            arcs = [whole ^ as_set(cycle[at : at + gap]) for at in range(0, len(cycle), gap)]
            if not any(self._escape(arc, far) for arc in arcs) and not any(
                self._escape_from_part(arcs, part) for part in list(self._parts)
            ):
                return arcs
        return []
