"""Graphs whose sets of vertices are ints."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.symmetry import Automorphisms
from cocycle.core.graph import Graph
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import SizeLimitError

MAX_VERTICES = 10_000  # a set for each vertex takes quadratic memory
_MOST_TO_PEEL = 40  # peeling off one bit copies the whole int, so many are read from its digits


def members(vertices: int) -> list[int]:
    if vertices.bit_count() > _MOST_TO_PEEL:
        return [one.start() for one in re.finditer("1", f"{vertices:b}"[::-1])]
    found = []
    while vertices:
        last = vertices.bit_length() - 1
        found.append(last)
        vertices ^= 1 << last
    found.reverse()
    return found


def as_set(vertices: Iterable[int]) -> int:
    """Of distinct vertices."""
    return sum(1 << v for v in vertices)


def image_of(vertices: int, images: Sequence[int]) -> int:
    return as_set(images[v] for v in members(vertices))


def holders(n: int, sets: Sequence[int]) -> list[int]:
    """For each vertex, the positions of the sets that hold it, as an int."""
    rows = [bytearray(len(sets) // 8 + 1) for _ in range(n)]
    for position, vertices in enumerate(sets):
        tick()
        for v in members(vertices):
            rows[v][position // 8] |= 1 << position % 8
    return [int.from_bytes(row, "little") for row in rows]


def check_vertices(n: int) -> None:
    if n > MAX_VERTICES:
        raise SizeLimitError(
            f"this search would run on {n:,} vertices; the limit is {MAX_VERTICES:,}"
        )


class BitGraph:
    def __init__(self, edges_to: list[dict[int, int]]) -> None:
        check_vertices(len(edges_to))
        self.n = len(edges_to)
        self.everything = (1 << self.n) - 1
        self.edges_to = edges_to
        self.around = [as_set(row) for row in edges_to]
        self.degrees = [sum(row.values()) for row in edges_to]

    @staticmethod
    def of(graph: Graph) -> "BitGraph":
        check_vertices(graph._skeleton.n)
        return BitGraph(graph._skeleton.adjacency.around())

    @cached_property
    def automorphisms(self) -> list[list[int]]:
        """Generators, each as the images of the vertices."""
        rows = enumerate(self.edges_to)
        ends = [(v, w) for v, row in rows for w, k in row.items() if v < w for _ in range(k)]
        group = Automorphisms(Skeleton(self.n, np.array(ends, dtype=np.int32).reshape(-1, 2)))
        return list(group.generators(np.zeros(self.n, dtype=np.int64)).tolist())

    def neighbours(self, vertices: int) -> int:
        """The vertices outside the set that have an edge into it."""
        found = 0
        for v in members(vertices):
            found |= self.around[v]
        return found & ~vertices

    def cut_size(self, side: int) -> int:
        return sum(
            count for v in members(side) for w, count in self.edges_to[v].items() if ~side >> w & 1
        )

    def layers(self, start: int, within: int) -> Iterator[int]:
        """The vertices at distance 0, 1, 2, ... from `start`, walking only `within`."""
        while start:
            yield start
            within &= ~start
            start = self.neighbours(start) & within

    def components(self, within: int) -> Iterator[int]:
        while within:
            component = sum(self.layers(within & -within, within))
            yield component
            within ^= component

    def is_connected(self, vertices: int) -> bool:
        return next(self.components(vertices), None) == vertices
