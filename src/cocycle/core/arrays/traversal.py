"""Walks over a skeleton that several algorithms need: distances, reach, blocks, bridges."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton

_FEW_EDGES = 40  # beyond so many, a search is about to be compiled anyway


def distances(skeleton: Skeleton, source: int) -> Ints:
    from cocycle.core.arrays import _kernels

    start, neighbour, _ = skeleton.adjacency
    distance = np.full(skeleton.n, -1, dtype=np.int32)
    _kernels.breadth_first(start, neighbour, source, distance, np.empty_like(distance))
    return distance


def reachable(skeleton: Skeleton, heads: Ints, starts: Ints) -> Ints:
    """The mask of vertices that directed paths from the mask `starts` reach."""
    from cocycle.core.arrays import _kernels

    seen, queue = starts.copy(), np.empty(skeleton.n, dtype=np.int32)
    count = int(seen.sum())
    queue[:count] = np.flatnonzero(seen)
    _kernels.reach(skeleton.incidence, heads, seen, queue, count)
    return seen


def topological_order(skeleton: Skeleton, heads: Ints) -> Ints | None:
    """An order in which every oriented edge points forward, or None if there is a cycle."""
    from cocycle.core.arrays import _kernels

    order = np.empty(skeleton.n, dtype=np.int32)
    count = _kernels.peel_sources(skeleton.incidence, heads, skeleton.divisor_of(heads) + 1, order)
    return order if count == skeleton.n else None


class Block(NamedTuple):
    """A maximal subgraph with no cut vertex. `vertices[0]` is the one nearest the root."""

    vertices: list[int]
    skeleton: Skeleton


def _block_numbers(skeleton: Skeleton, root: int) -> tuple[Ints, Ints]:
    """Each edge's block, numbered from the leaves inwards, and each one's vertex nearest root."""
    from cocycle.core.arrays import _kernels
    from cocycle.kernels.interpreter import quickest

    block = np.empty(skeleton.m, dtype=np.int64)
    top = np.empty(skeleton.n, dtype=np.int64)
    scratch = np.zeros((5, skeleton.n), dtype=np.int64)
    search = quickest(_kernels.blocks, skeleton.m <= _FEW_EDGES)
    count = search(*skeleton.incidence, root, block, top, scratch, np.empty_like(block))
    return block, top[:count]


def blocks(skeleton: Skeleton, root: int | None = None) -> list[Block]:
    """Every block after those that hang from it. By default the last has the most edges."""
    number, tops = _block_numbers(skeleton, root or 0)
    if root is None and len(tops) > 1:
        edge = np.argmax(number == np.bincount(number).argmax())
        number, tops = _block_numbers(skeleton, int(skeleton.ends[edge, 0]))
        last = number[edge]
        order = np.append(np.delete(np.arange(len(tops)), last), last)
        number, tops = np.argsort(order)[number], tops[order]
    grouped = skeleton.ends[np.argsort(number, kind="stable")]
    groups = np.split(grouped, np.cumsum(np.bincount(number)))
    found = []
    for top, ends in zip(tops.tolist(), groups, strict=False):
        vertices, local = np.unique(np.where(ends == top, -1, ends), return_inverse=True)
        found.append(Block([top, *vertices[1:].tolist()], Skeleton(len(vertices), local)))
    return found


class Contraction(NamedTuple):
    """A graph with its bridges contracted, which changes neither classes nor ranks."""

    skeleton: Skeleton
    image: Ints  # of each original vertex
    preimage: Ints  # one for each new vertex

    @staticmethod
    def of_nothing(skeleton: Skeleton) -> "Contraction":
        return Contraction(skeleton, np.arange(skeleton.n), np.arange(skeleton.n))

    def push(self, chips: Ints) -> Ints:
        """Vertices run along the last axis."""
        pushed = np.zeros((*chips.shape[:-1], self.skeleton.n), dtype=chips.dtype)
        np.add.at(pushed.T, self.image, chips.T)
        return pushed

    def lift(self, chips: Ints) -> Ints:
        lifted = np.zeros((*chips.shape[:-1], len(self.image)), dtype=chips.dtype)
        lifted[..., self.preimage] = chips
        return lifted


def contract_bridges(skeleton: Skeleton) -> Contraction:
    number, _ = _block_numbers(skeleton, 0)
    is_bridge = np.bincount(number)[number] == 1
    if not is_bridge.any():
        return Contraction.of_nothing(skeleton)
    trees = Skeleton(skeleton.n, skeleton.ends[is_bridge]).components()
    _, preimage, image = np.unique(trees, return_index=True, return_inverse=True)
    return Contraction(Skeleton(len(preimage), image[skeleton.ends[~is_bridge]]), image, preimage)


def edges_around(n: int, ends: Iterable[Sequence[int]]) -> list[list[tuple[int, int]]]:
    """For each vertex, its edges with their other ends."""
    around: list[list[tuple[int, int]]] = [[] for _ in range(n)]
    for edge, (u, v) in enumerate(ends):
        around[u].append((edge, v))
        around[v].append((edge, u))
    return around
