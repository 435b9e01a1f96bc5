"""Witnesses from separators.

Let each component of the graph without a set A be a tree, and let each vertex of A have a chip for
each of its edges into any one component, and at least one. That has positive rank: when all but a
component fires, chips enter it, and what is left of it are smaller trees of the same kind. The
complement of an independent set is such a set, with one chip a vertex.
"""

import math
from collections.abc import Iterator

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.ranks.determining import annealed_separator, determining_vertices
from cocycle.runtime.clock import tick

_HUB = 3  # times the median valence; a pile on such a vertex can save many single chips
_MOST_PILES = 64  # sizes that are tried


def greedy_separators(skeleton: Skeleton) -> Iterator[Ints]:
    ones = np.ones(skeleton.n, dtype=np.int64)
    yield determining_vertices(skeleton, skeleton.degrees).astype(np.int64)
    is_hub = skeleton.degrees >= _HUB * np.median(skeleton.degrees)
    if is_hub.any():
        order = _depth_first(skeleton, is_hub)
        largest = 2 * math.isqrt(int(skeleton.degrees.max()))
        for pile in np.unique(np.linspace(2, largest, _MOST_PILES).round().astype(np.int64)):
            chips = np.where(is_hub, pile, 1)
            yield chips * annealed_separator(skeleton, ones > 0, chips, ones, 0, order=order)


def random_separator(skeleton: Skeleton, sweeps: int, seed: int) -> Ints:
    ones = np.ones(skeleton.n, dtype=np.int64)
    return ones * annealed_separator(skeleton, ones > 0, ones, ones, sweeps, seed)


def _depth_first(skeleton: Skeleton, is_hub: Ints) -> Ints:
    """The other vertices, in an order that finishes each tree before it begins the next."""
    start, neighbour, _ = (array.tolist() for array in skeleton.adjacency)
    is_seen, order = is_hub.tolist(), []
    stack = np.argsort(-skeleton.degrees, kind="stable").tolist()
    while stack:
        tick()
        if not is_seen[v := stack.pop()]:
            is_seen[v] = True
            order.append(v)
            stack += neighbour[start[v] : start[v + 1]]
    return np.array(order)
