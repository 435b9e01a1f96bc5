"""A graph without its labels: the arrays that algorithms work on.

Vertices are 0..n-1. The arrays are shared and must not be written to; they are left writable
because Numba would compile every kernel a second time for read-only ones.
"""

from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from cocycle.core.arrays.disjoint import DisjointSets
from cocycle.core.arrays.integers import Ints, exact_array, magnitude
from cocycle.runtime.clock import tick

_LARGE_FROM = 20_000  # edges; below this, importing SciPy or Numba costs more than it saves


class Incidence(NamedTuple):
    """Slots start[v]..start[v+1] list the edges at v, in index order, with their other ends."""

    start: Ints  # int64
    neighbour: Ints  # int32
    edge: Ints  # int32


class Adjacency(NamedTuple):
    """Slots start[v]..start[v+1] list the distinct neighbours of v, in order."""

    start: Ints  # int64
    neighbour: Ints  # int32
    multiplicity: Ints  # int32

    def matrix(self) -> Any:
        """A new SciPy CSR array of int64."""
        from scipy import sparse

        columns = self.multiplicity.astype(np.int64), self.neighbour.copy()
        shape = (len(self.start) - 1,) * 2
        return sparse.csr_array((*columns, self.start.astype(np.int32)), shape=shape)

    def laplacian(self) -> Any:
        from scipy import sparse

        counts = self.matrix()
        return sparse.diags_array(counts.sum(axis=1), format="csr", dtype=np.int64) - counts

    def around(self) -> list[dict[int, int]]:
        """For each vertex, its neighbours with their multiplicities."""
        start, neighbour, multiplicity = (array.tolist() for array in self)
        rows = []
        for a, b in pairwise(start):
            tick()
            rows.append(dict(zip(neighbour[a:b], multiplicity[a:b], strict=True)))
        return rows


class Skeleton:
    def __init__(self, n: int, ends: Ints) -> None:
        self.n = n
        self.ends: Ints = np.ascontiguousarray(ends, dtype=np.int32).reshape(-1, 2)
        self.m = len(self.ends)
        self.genus = self.m - n + 1

    @cached_property
    def degrees(self) -> Ints:
        return np.bincount(self.ends.ravel(), minlength=self.n).astype(np.int64)

    @cached_property
    def slots(self) -> Ints:
        """For each edge, its slot in `incidence` at its first end and at its second."""
        slots = np.empty(2 * self.m, dtype=np.int32)
        if self.m < _LARGE_FROM:
            slots[np.argsort(self.ends.ravel(), kind="stable")] = np.arange(2 * self.m)
        else:
            from cocycle.core.arrays import _sorting

            _sorting.assign_slots(self.ends.ravel(), _offsets(self.degrees), slots)
        return slots.reshape(-1, 2)

    @cached_property
    def incidence(self) -> Incidence:
        neighbour, edge = np.empty((2, 2 * self.m), dtype=np.int32)
        neighbour[self.slots] = self.ends[:, ::-1]
        edge[self.slots] = np.arange(self.m, dtype=np.int32)[:, None]
        return Incidence(_offsets(self.degrees), neighbour, edge)

    @cached_property
    def mates(self) -> Ints:
        """For each slot, the slot of the same edge at its other end."""
        mates = np.empty(2 * self.m, dtype=np.int32)
        mates[self.slots] = self.slots[:, ::-1]
        return mates

    @cached_property
    def adjacency(self) -> Adjacency:
        u, v = self.ends.astype(np.int64).T
        both_ways = np.concatenate([u * self.n + v, v * self.n + u])
        pairs, counts = np.unique(both_ways, return_counts=True)
        rows, columns = np.divmod(pairs, self.n)
        start = _offsets(np.bincount(rows, minlength=self.n))
        return Adjacency(start, columns.astype(np.int32), counts.astype(np.int32))

    @property
    def is_simple(self) -> bool:
        return len(self.adjacency.neighbour) == 2 * self.m

    @cached_property
    def bundle(self) -> int:
        """The most edges between two vertices."""
        return int(self.adjacency.multiplicity.max(initial=0))

    def multiplicity_matrix(self) -> Ints:
        u, v = self.ends.astype(np.int64).T
        counts = np.bincount(u * self.n + v, minlength=self.n**2).reshape(self.n, self.n)
        return counts + counts.T

    def laplacian(self) -> Any:
        """The Laplacian as a SciPy CSR array of int64."""
        return self.adjacency.laplacian()

    def laplacian_times(self, script: Ints) -> Ints:
        """The chips that each vertex loses when `script` is fired, as an `exact_array`."""
        if not self.m:
            return np.zeros(self.n, dtype=np.int64)
        fits = magnitude(script) * int(self.degrees.max()) < 2**62
        script = script.astype(np.int64 if fits else object, copy=False)
        start, neighbour, multiplicity = self.adjacency
        received = np.add.reduceat(script[neighbour] * multiplicity, start[:-1])
        return exact_array(script * self.degrees - received)

    def forward_heads(self, order: Ints) -> Ints:
        """The full acyclic orientation that points every edge forward along a vertex order."""
        position = np.argsort(order)
        first, second = self.ends.T
        return np.asarray(np.where(position[first] > position[second], first, second))

    def divisor_of(self, heads: Ints) -> Ints:
        """indeg − 1, for a partial orientation with negative heads on its unoriented edges."""
        return np.bincount(heads[heads >= 0], minlength=self.n) - 1

    def cut(self, inside: Ints) -> Ints:
        """The edges with exactly one end in the mask."""
        return np.flatnonzero(inside[self.ends[:, 0]] != inside[self.ends[:, 1]])

    def tails(self, heads: Ints) -> Ints:
        """The other ends; negative where `heads` is."""
        return np.where(heads >= 0, self.ends[:, 0] + self.ends[:, 1] - heads, heads)

    def components(self) -> Ints:
        """For each vertex, a number that it shares with exactly the vertices it can reach."""
        if self.m + self.n >= _LARGE_FROM:
            from scipy import sparse

            links = sparse.coo_array((np.ones(self.m, bool), self.ends.T), shape=(self.n, self.n))
            return np.asarray(sparse.csgraph.connected_components(links, directed=False)[1])
        sets = DisjointSets[int]()
        for u, v in self.ends.tolist():
            sets.merge(u, v)
        return np.array([sets[v] for v in range(self.n)])

    def subdivided(self, k: int) -> "Skeleton":
        """Edge e becomes edges ek..ek+k-1, from its first end; new vertices follow the old."""
        n = self.n + self.m * (k - 1)
        inner = np.arange(self.n, n, dtype=np.int32).reshape(self.m, k - 1)
        paths = np.hstack([self.ends[:, :1], inner, self.ends[:, 1:]])
        return Skeleton(n, np.stack([paths[:, :-1], paths[:, 1:]], axis=2))


def _offsets(counts: Ints) -> Ints:
    start = np.zeros(len(counts) + 1, dtype=np.int64)
    np.cumsum(counts, out=start[1:])
    return start
