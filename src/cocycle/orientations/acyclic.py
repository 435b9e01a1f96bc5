"""Acyclic orientations: their reduced divisors (Backman 4.1), extensions and feedback arcs."""

import itertools
from collections.abc import Iterator
from typing import Unpack

import numpy as np

from cocycle.chips.dhar import burning_order, is_reduced
from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.traversal import topological_order
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex
from cocycle.core.orientation import UNORIENTED, Orientation
from cocycle.runtime.apart import in_process
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import Limits, limited

_QUICK_PROGRAM = 100  # arcs; igraph's integer program for so few needs no watching


def keep_entering(heads: Ints, indegree: Ints) -> Ints:
    """A full orientation, with all but the first `indegree[v]` edges into each v unoriented."""
    by_head = np.argsort(heads, kind="stable")
    place = np.empty(len(heads), dtype=np.int64)
    place[by_head] = np.arange(len(heads)) - np.searchsorted(heads[by_head], heads[by_head])
    return np.where(place < indegree[heads], heads, UNORIENTED)


def orientation_from_reduced(divisor: Divisor, q: Vertex | None = None) -> Orientation:
    """A q-connected acyclic partial orientation whose divisor is this q-reduced one (4.1).

    The divisor must have −1 chips at q.

    Args:
        divisor: A q-reduced divisor.
        q: The base vertex; by default the first.

    Cost: Linear in the size of the graph.
    Source: Backman, arXiv:1401.3309, 4.1.

    >>> cc.orientation_from_reduced(cc.Divisor(cc.families.cycle(3), [-1, 0, 1]), 0)
    Orientation([0>1, 1>2, 0>2])
    """
    if not is_reduced(divisor, q) or divisor.values[divisor.graph._root(q)] != -1:
        raise InputError("the divisor must be q-reduced, with -1 chips at q")
    graph, chips = divisor.graph, divisor._array()
    heads = graph._skeleton.forward_heads(burning_order(graph._skeleton, chips, graph._root(q)))
    return Orientation._trusted(graph, keep_entering(heads, chips + 1))


def reduced_from_orientation(orientation: Orientation, q: Vertex | None = None) -> Divisor:
    """The divisor of a q-connected acyclic partial orientation, which is q-reduced (4.1).

    Args:
        orientation: A partial `Orientation`.
        q: The base vertex; by default the first.

    Cost: Linear in the size of the graph.
    Source: Backman, arXiv:1401.3309, 4.1.

    >>> cc.reduced_from_orientation(cc.Orientation(cc.families.cycle(3), [1, 2, 2]), 0)
    Divisor(-(0) + (2))
    """
    require(orientation, Orientation)
    if not (orientation.is_acyclic and orientation.is_q_connected(q)):
        raise InputError("the orientation must be acyclic and q-connected")
    return orientation.divisor


def acyclic_extension(orientation: Orientation) -> Orientation:
    """A full acyclic orientation that agrees with an acyclic partial one.

    Args:
        orientation: An acyclic `Orientation`.

    Cost: Linear in the size of the graph.
    Source: Backman, arXiv:1401.3309, 5.2.

    >>> cc.acyclic_extension(cc.Orientation(cc.families.cycle(3), [1, None, None])).heads
    (1, 1, 2)
    """
    require(orientation, Orientation)
    skeleton = orientation.graph._skeleton
    order = topological_order(skeleton, orientation._heads)
    if order is None:
        raise InputError("the orientation has a directed cycle, so no extension of it is acyclic")
    return Orientation._trusted(orientation.graph, skeleton.forward_heads(order))


@limited()
def feedback_arc_set(
    orientation: Orientation, *, minimum: bool = True, **options: Unpack[Limits]
) -> tuple[int, ...]:
    """Edges whose unorienting leaves no directed cycle. The rank is less than their number.

    Finding the fewest is NP-hard; with `minimum=False` a linear-time heuristic is used.

    Args:
        orientation: A partial `Orientation`.
        minimum: Whether to find the fewest.

    Cost: Exponential for the minimum.
    Source: Backman, arXiv:1401.3309, after 5.8.

    >>> len(cc.feedback_arc_set(cc.Orientation(cc.families.cycle(3), [1, 2, 0])))
    1
    """
    require(orientation, Orientation)
    skeleton, heads = orientation.graph._skeleton, orientation._heads
    oriented = np.flatnonzero(heads >= 0)
    arcs = np.stack([skeleton.tails(heads), heads], axis=1)[oriented].tolist()
    is_long = minimum and len(arcs) > _QUICK_PROGRAM
    chosen = in_process(is_long, _feedback, skeleton.n, arcs, minimum)
    return tuple(sorted(oriented[chosen].tolist()))


def _feedback(n: int, arcs: list[list[int]], minimum: bool) -> list[int]:
    import igraph

    digraph = igraph.Graph(n=n, edges=arcs, directed=True)
    return list(digraph.feedback_arc_set(method="ip" if minimum else "eades"))


def nonspecial_divisors(graph: Graph, q: Vertex | None = None) -> Iterator[Divisor]:
    """One divisor from each unwinnable class of degree g − 1, lazily.

    They are the divisors of the full acyclic orientations whose only source is q.

    Args:
        graph: A `Graph`.
        q: The base vertex; by default the first.

    Cost: There are T(1, 0) of them, which can be exponentially many.
    Source: Backman, arXiv:1401.3309, 5.4.

    >>> sorted(D.values for D in cc.nonspecial_divisors(cc.families.cycle(3)))
    [(-1, 0, 1), (-1, 1, 0)]
    """
    require(graph, Graph)
    orders = _burning_orders(graph, graph._root(q))
    skeleton = graph._skeleton
    return (Divisor._trusted(graph, skeleton.divisor_of(skeleton.forward_heads(o))) for o in orders)


def _burning_orders(graph: Graph, q: int) -> Iterator[Ints]:
    """The lowest vertex that the fire has newly reached either burns now, or waits for more."""
    start, neighbour, _ = (array.tolist() for array in graph._skeleton.adjacency)
    around = [set(neighbour[a:b]) for a, b in itertools.pairwise(start)]
    stack = [([q], set(range(len(around))) - {q}, around[q])]
    while stack:
        order, unburnt, ready = stack.pop()
        seen, front = set(ready), list(ready)
        while front:
            new = around[front.pop()] & unburnt - seen
            seen |= new
            front += new
        if not unburnt:
            yield np.array(order)
        elif seen == unburnt:  # otherwise some vertex would wait for ever
            v = min(ready)
            stack.append((order, unburnt, ready - {v}))
            stack.append(([*order, v], unburnt - {v}, (ready | around[v]) & unburnt - {v}))
