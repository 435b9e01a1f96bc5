"""Dhar's burning algorithm (Dhar 1990), the test for being q-reduced."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.labels import Vertex

Script = TypeVar("Script")


@dataclass(frozen=True)
class Burning(Generic[Script]):
    """`burnt` lists vertices in the order they burn; `script` fires each `unburnt` one once.

    On a metric graph they list vertices and points with chips, and `script` fires until a chip
    reaches a burnt one.
    """

    burnt: tuple[Vertex, ...]
    unburnt: tuple[Vertex, ...]
    script: Script


def burning_order(skeleton: Skeleton, chips: Ints, q: int) -> Ints:
    """The vertices that a fire from q burns. No vertex but q may be in debt."""
    from cocycle.chips import _kernels

    order = np.empty(skeleton.n, dtype=np.int32)
    guards = np.clip(chips, 0, skeleton.degrees).astype(np.int64)
    return order[: _kernels.burn(skeleton.adjacency, guards, q, order)]


def burn(divisor: Divisor, q: int) -> Burning[FiringScript]:
    graph = divisor.graph
    order = burning_order(graph._skeleton, divisor._array(), q)
    spared = np.ones(graph._skeleton.n, dtype=np.int64)
    spared[order] = 0
    script = FiringScript._trusted(graph, spared)
    return Burning(graph._named(order), graph._named(np.flatnonzero(spared)), script)


def is_reduced(divisor: Divisor, q: Vertex | None) -> bool:
    require(divisor, Divisor)
    root = divisor.graph._root(q)
    has_debt = any(chips < 0 and v != root for v, chips in enumerate(divisor.values))
    return not has_debt and not burn(divisor, root).unburnt
