"""The Jacobian by generators and relations.

Firing v is a relation between v and its neighbours. When all of these but one have been written
in terms of the generators, the relation writes that one too, so few generators are needed: about
the side of a grid, say, rather than its area.
"""

import heapq
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from cocycle.core.arrays.integers import Ints, magnitude
from cocycle.core.arrays.skeleton import Adjacency
from cocycle.jacobian import smith
from cocycle.runtime.apart import in_process
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import SizeLimitError
from cocycle.runtime.memory import memory_budget, require_memory

Result = TypeVar("Result")
Rows = list[list[int]]

MAX_ENTRIES = 5 * 10**7
_BYTES_AN_ENTRY = 40  # a pointer, and the head of a Python int
_QUICK_MATRIX = 40_000  # bits in all; FLINT is through with so few in a fraction of a second


class Presentation:
    """`words[v]` writes (v) − (q) in terms of the classes (w) − (q), for w in `generators`."""

    def __init__(self, out: Adjacency, q: int, into: Adjacency | None = None) -> None:
        """On a directed graph, `into` lists the arcs backwards, and q is a sink."""
        self._around, self._q = out.around(), q
        self._schedule = _schedule(self._around, self._around if into is None else into.around(), q)
        self.generators = [v for v, relation in self._schedule if relation is None]
        self.entries = len(self._around) * len(self.generators)

    def _firing(self, words: Ints, v: int) -> Ints:
        tick()
        counts = [-sum(self._around[v].values()), *self._around[v].values()]
        return np.asarray(np.array(counts, dtype=object) @ words[[v, *self._around[v]]])

    @cached_property
    def words(self) -> Ints:
        n, k = len(self._around), len(self.generators)
        if self.entries > MAX_ENTRIES:
            raise SizeLimitError(
                f"the Jacobian needs {n:,} words in {k:,} generators; "
                f"the limit is {MAX_ENTRIES:,} entries"
            )
        words, size, budget = np.zeros((n, k), dtype=object), 0, memory_budget(None, 2)
        words[self.generators, range(k)] = 1
        for v, relation in self._schedule:
            if relation is not None:
                words[v] = -self._firing(words, relation)
                size += k * (_BYTES_AN_ENTRY + int(words[v, 0]).bit_length() // 8)
                require_memory(size, "writing the Jacobian in generators", budget)
        return words

    @cached_property
    def _relations(self) -> Rows:
        used = {self._q, *(relation for _, relation in self._schedule)}
        unused = (v for v in range(len(self._around)) if v not in used)
        return [self._firing(self.words, v).tolist() for v in unused]

    def _exactly(self, function: Callable[[Rows], Result], rows: Rows) -> Result:
        bits = len(rows) ** 2 * magnitude(np.array(rows, dtype=object)).bit_length()
        return in_process(bits > _QUICK_MATRIX, function, rows)

    @cached_property
    def order(self) -> int:
        if "_smith" in vars(self):
            return math.prod(self.factors)
        return self._exactly(smith.order, self._relations)

    @cached_property
    def _smith(self) -> tuple[list[int], Ints]:
        return self._exactly(smith.normal_form, self._relations)

    @cached_property
    def factors(self) -> tuple[int, ...]:
        return tuple(factor for factor in self._smith[0] if factor > 1)

    def coordinates(self, words: Ints) -> Ints:
        """Of one word, or of each row."""
        columns = self._smith[1][:, len(self.generators) - len(self.factors) :]
        return np.asarray(words @ columns % np.array(self.factors, dtype=object))

    def coordinates_of(self, chips: Sequence[int] | Ints) -> tuple[int, ...]:
        return tuple(self.coordinates(np.array(chips, dtype=object) @ self.words).tolist())

    def shifts(self) -> Ints:
        """The coordinates of each vertex, in an array over the group with at least one axis."""
        shifts = self.coordinates(self.words).astype(np.int64)
        return shifts if shifts.size else np.zeros((len(shifts), 1), dtype=np.int64)

    def order_of(self, coordinates: tuple[int, ...]) -> int:
        pairs = zip(coordinates, self.factors, strict=True)
        return math.lcm(*(factor // math.gcd(x, factor) for x, factor in pairs))

    @cached_property
    def basis_words(self) -> Ints:
        """One row for each factor: the word of a generator of that order."""
        if not self.factors:
            return np.zeros((0, len(self.generators)), dtype=object)
        inverse = self._exactly(smith.inverse, self._smith[1].tolist())
        return inverse[-len(self.factors) :] % self.factors[-1]


def _schedule(
    around: list[dict[int, int]], into: list[dict[int, int]], q: int
) -> list[tuple[int, int | None]]:
    """Each vertex but q, with the vertex whose firing writes it, or None for a generator."""
    unknown = [set(neighbours) for neighbours in around]
    known = [False] * len(around)
    heap: list[tuple[int, int, int]] = []
    schedule: list[tuple[int, int | None]] = []

    def learn(v: int) -> None:
        tick()
        known[v] = True
        for w in (*into[v], v):
            unknown[w].discard(v)
            if known[w] and unknown[w]:
                heapq.heappush(heap, (len(unknown[w]) + (w == q), len(schedule), w))

    learn(q)
    unreached = (v for v in range(len(around)) if not known[v])
    while len(schedule) < len(around) - 1:
        if not heap:  # no arc leaves the known vertices
            schedule.append((w := next(unreached), None))
            learn(w)
            continue
        *_, v = heap[0]
        if not unknown[v]:
            heapq.heappop(heap)
            continue
        w = min(unknown[v])
        forced = v != q and len(unknown[v]) == 1 and around[v][w] == 1
        schedule.append((w, v if forced else None))
        learn(w)
    return schedule
