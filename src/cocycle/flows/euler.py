"""The Euler characteristics χ and χ̄ of a divisor on a set of vertices (Backman, section 7)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import distances
from cocycle.core.divisor import Divisor
from cocycle.core.labels import Vertex
from cocycle.flows.bundles import Bundles
from cocycle.runtime.clock import tick
from cocycle.runtime.options import Limits, limited


@dataclass(frozen=True)
class EulerMinimum:
    """The least `value` over nonempty sets, and `vertices` that attain it."""

    value: int
    vertices: tuple[Vertex, ...]


def _as_bar(divisor: Divisor, bar: bool) -> Ints:
    """χ(S, D) = χ̄(S, K − D), so only χ̄ is ever computed."""
    require(divisor, Divisor)
    return (divisor if bar else Divisor._canonical(divisor.graph) - divisor)._array()


def _chi_bar(skeleton: Skeleton, chips: Ints, inside: Ints) -> int:
    meeting = int(inside[skeleton.ends].any(axis=1).sum())
    return meeting - int(inside.sum()) - int(chips[inside].sum())


def euler_characteristic(divisor: Divisor, vertices: Iterable[Vertex], *, bar: bool = False) -> int:
    """χ(S, D) = deg(D|S) + |S| − e(S); with `bar`, χ̄(S, D) = (edges meeting S) − |S| − deg(D|S).

    Args:
        divisor: A `Divisor`.
        vertices: The set S. It has e(S) edges inside, and D|S is the divisor on it.
        bar: Whether to take χ̄ in place of χ.

    Cost: Linear in the size of the graph.
    Source: Backman, arXiv:1401.3309, section 7.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, -1, -1])
    >>> cc.euler_characteristic(D, [1, 2]), cc.euler_characteristic(D, [0], bar=True)
    (-1, -1)
    """
    chips = _as_bar(divisor, bar)
    return _chi_bar(divisor.graph._skeleton, chips, divisor.graph._mask(vertices))


@limited()
def minimum_euler_characteristic(
    divisor: Divisor, *, bar: bool = False, **options: Unpack[Limits]
) -> EulerMinimum:
    """χ(G, D), or with `bar` χ̄(G, D): the minimum over nonempty sets, by minimum cuts.

    Args:
        divisor: A `Divisor`.
        bar: Whether to take χ̄ in place of χ.

    Cost: At most one minimum cut for each vertex.
    Source: Backman, arXiv:1401.3309, 7.3.

    >>> cc.minimum_euler_characteristic(cc.Divisor(cc.families.cycle(3), [2, -1, -1]))
    EulerMinimum(value=-1, vertices=(1, 2))
    """
    chips = _as_bar(divisor, bar)
    skeleton = divisor.graph._skeleton
    alone = skeleton.degrees - 1 - chips
    inside = np.arange(skeleton.n) == alone.argmin()
    if alone.min() <= 2 * skeleton.m:  # otherwise a second vertex costs more than edges can save
        bundles, excess, closed = orient_towards(skeleton, chips)
        if excess.max() > 0:
            inside = closed
        elif (cheaper := _cheaper_set(bundles, -excess, int(alone.min()))) is not None:
            inside = cheaper
    vertices = divisor.graph._named(np.flatnonzero(inside))
    return EulerMinimum(_chi_bar(skeleton, chips, inside), vertices)


def orient_towards(skeleton: Skeleton, chips: Ints) -> tuple[Bundles, Ints, Ints]:
    """A full orientation as close to `chips` as flows get it, D − D_O, and a set of least χ̄.

    For a full orientation, χ̄(S, D) is the number of edges leaving S, minus deg((D − D_O)|S).
    """
    # Taking turns along the edge list keeps the first guess roughly balanced.
    heads = skeleton.ends[np.arange(skeleton.m), (np.arange(skeleton.m) * 0.618034 % 1 < 0.5) * 1]
    bundles = Bundles.of_heads(skeleton, heads)
    # Beyond these bounds a vertex is in every best set, or in none.
    wanted = np.clip(chips, -4 * skeleton.m - 2, skeleton.degrees).astype(np.int64)
    excess = wanted - skeleton.divisor_of(heads)
    return bundles, excess, bundles.balance(excess)


def _cheaper_set(bundles: Bundles, deficit: Ints, best: int) -> Ints | None:
    """Try each vertex as a member; afterwards it is barred, by becoming a bottomless sink."""
    from cocycle.flows import _kernels

    n, found = bundles.skeleton.n, None
    came, queue = np.full(n, -1), np.empty(n, dtype=np.int32)
    for v in np.argsort(distances(bundles.skeleton, 0)).tolist():
        tick()
        if size := _kernels.cheapest_set(*bundles.arrays, deficit, v, best, came, queue):
            best, found = int(deficit[v]), queue[:size].copy()
        deficit[v] = 2**62
    return None if found is None else np.isin(np.arange(n), found)
