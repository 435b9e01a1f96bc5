"""The abelian sandpile model. A configuration is a divisor with no chips on the sink q.

A stable configuration c is recurrent exactly when deg − 1 − c is q-reduced, and under that same
mirror toppling is borrowing. So the reducer does all the work.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from cocycle.chips.dhar import is_reduced
from cocycle.chips.reducer import Reducer
from cocycle.chips.superstable import superstable_chips
from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import Limits, limited


@dataclass(frozen=True)
class Stabilization:
    """The stable `configuration`, and the `odometer`: how often each vertex toppled."""

    configuration: Divisor
    odometer: FiringScript


def _mirror(skeleton: Skeleton, chips: Ints, q: int) -> Ints:
    mirrored = skeleton.degrees - 1 - chips
    mirrored[q] = 0
    return exact_array(mirrored)


@limited()
def stabilize(
    configuration: Divisor, q: Vertex | None = None, **options: Unpack[Limits]
) -> Stabilization:
    """Topple vertices with at least their degree in chips. Chips on the sink q are discarded.

    Args:
        configuration: A `Divisor`, whose chips on the sink are ignored.
        q: The sink; by default the first vertex.

    Cost: Linear in the topplings that are left after a jump.
    Source: Corry and Perkinson, *Divisors and Sandpiles*, Part 2.

    >>> cc.stabilize(cc.Divisor(cc.families.cycle(3), [0, 3, 1]))
    Stabilization(configuration=Divisor((2)), odometer=FiringScript(2(1) + (2)))
    """
    require(configuration, Divisor)
    graph, root = configuration.graph, configuration.graph._root(q)
    chips = configuration._array()
    chips[root] = 0
    refuse_debt(graph, chips)
    room, odometer = topple(graph._skeleton, chips, root)
    stable = Divisor._trusted(graph, _mirror(graph._skeleton, room, root))
    return Stabilization(stable, FiringScript._trusted(graph, odometer))


def refuse_debt(graph: Graph, chips: Ints) -> None:
    if chips.min() < 0:
        debtor = graph._labels[int(chips.argmin())]
        raise InputError(f"a sandpile has no debt, but {brief(debtor)} has")


def topple(skeleton: Skeleton, chips: Ints, q: int) -> tuple[Ints, Ints]:
    """The mirror of the stable configuration, and the odometer."""
    reducer, odometer = Reducer(skeleton), np.zeros(skeleton.n, dtype=np.int64)
    if np.maximum(chips, 0).sum() > 8 * skeleton.m:
        odometer = _surely_toppled(reducer, chips, q)
    if np.count_nonzero(odometer) == skeleton.n - 1:  # everything topples, so it ends recurrent
        room, script = reducer.reduce(_mirror(skeleton, chips, q), q)
        odometer = -script
    else:
        room = _mirror(skeleton, chips - skeleton.laplacian_times(odometer), q)
        odometer = odometer - reducer.clear_debts(room, q)
    room[q] = 0
    return room.astype(np.int64), odometer


def _surely_toppled(reducer: Reducer, chips: Ints, q: int) -> Ints:
    """A script that leaves every vertex full is a lower bound on the odometer."""
    skeleton = reducer.skeleton
    excess = exact_array(chips - 3 * skeleton.degrees)
    excess[q] -= excess.sum()
    left, script, _ = reducer.jumper.jump(exact_array(excess))
    left[q] = 0
    if (left < -2 * skeleton.degrees).any():
        return np.zeros(skeleton.n, dtype=np.int64)
    return exact_array(np.maximum(script - script[q], 0))


def is_recurrent(configuration: Divisor, q: Vertex | None = None) -> bool:
    """Whether it is stable and can be reached from every configuration. Ignores chips on q.

    Args:
        configuration: A `Divisor`, whose chips on the sink are ignored.
        q: The sink; by default the first vertex.

    Cost: Linear in the size of the graph.
    Source: Corry and Perkinson, *Divisors and Sandpiles*, Part 2.

    >>> cc.is_recurrent(cc.Divisor(cc.families.cycle(3), [0, 1, 0]))
    True
    """
    require(configuration, Divisor)
    graph = configuration.graph
    mirrored = _mirror(graph._skeleton, configuration._array(), graph._root(q))
    return is_reduced(Divisor._trusted(graph, mirrored), q)


@limited()
def recurrent_form(
    configuration: Divisor, q: Vertex | None = None, **options: Unpack[Limits]
) -> Divisor:
    """The one recurrent configuration that is equivalent, up to chips on q.

    Args:
        configuration: A `Divisor`, whose chips on the sink are ignored.
        q: The sink; by default the first vertex.

    Cost: That of `q_reduce`.
    Source: Corry and Perkinson, *Divisors and Sandpiles*, Part 2.

    >>> cc.recurrent_form(cc.Divisor(cc.families.cycle(3), [0, 0, 0]))
    Divisor((1) + (2))
    """
    require(configuration, Divisor)
    graph, root = configuration.graph, configuration.graph._root(q)
    mirrored = _mirror(graph._skeleton, configuration._array(), root)
    reduced, _ = Reducer(graph._skeleton).reduce(mirrored, root)
    return Divisor._trusted(graph, _mirror(graph._skeleton, reduced, root))


@limited()
def sandpile_identity(graph: Graph, q: Vertex | None = None, **options: Unpack[Limits]) -> Divisor:
    """The identity of the sandpile group: the recurrent configuration equivalent to zero.

    Args:
        graph: A `Graph`.
        q: The sink; by default the first vertex.

    Cost: That of `q_reduce`.
    Source: Corry and Perkinson, *Divisors and Sandpiles*, Part 2.

    >>> cc.sandpile_identity(cc.families.complete(4)).values
    (0, 2, 2, 2)
    """
    return recurrent_form(Divisor(graph), q)


def superstables(graph: Graph, q: Vertex | None = None) -> Iterator[Divisor]:
    """Every q-reduced divisor with no chips on q, lazily.

    Args:
        graph: A `Graph`.
        q: The sink; by default the first vertex.

    Cost: At most n fires for each; there are as many as spanning trees.
    Source: Corry and Perkinson, *Divisors and Sandpiles*, Part 2.

    >>> sorted(C.values for C in cc.superstables(cc.families.cycle(3)))
    [(0, 0, 0), (0, 0, 1), (0, 1, 0)]
    """
    require(graph, Graph)
    return (Divisor._trusted(graph, c) for c in superstable_chips(graph._skeleton, graph._root(q)))


def recurrents(graph: Graph, q: Vertex | None = None) -> Iterator[Divisor]:
    """Every recurrent configuration, lazily.

    Args:
        graph: A `Graph`.
        q: The sink; by default the first vertex.

    Cost: At most n fires for each; there are as many as spanning trees.
    Source: Corry and Perkinson, *Divisors and Sandpiles*, Part 2.

    >>> sorted(C.values for C in cc.recurrents(cc.families.cycle(3)))
    [(0, 0, 1), (0, 1, 0), (0, 1, 1)]
    """
    listed, root = superstables(graph, q), graph._root(q)
    return (Divisor._trusted(graph, _mirror(graph._skeleton, c._array(), root)) for c in listed)
