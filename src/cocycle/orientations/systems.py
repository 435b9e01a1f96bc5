"""The six reversal systems: deciding equivalence, finding the moves, and listing the classes."""

from collections.abc import Hashable
from itertools import product
from typing import Literal, Unpack

import numpy as np

from cocycle.chips.reduction import principal_script, reduced_form
from cocycle.core.arguments.checks import require, require_choice
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph, require_same_graph
from cocycle.core.labels import Vertex
from cocycle.core.moves import Move
from cocycle.core.orientation import UNORIENTED, Orientation
from cocycle.core.sequence import MoveSequence
from cocycle.orientations.construction import q_connected_orientation
from cocycle.orientations.machine import perform
from cocycle.orientations.routes import Router
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import InputError, SizeLimitError
from cocycle.runtime.options import Limits, limited

System = Literal[
    "cycle",
    "cocycle",
    "cycle-cocycle",
    "generalized-cycle",
    "generalized-cocycle",
    "generalized-cycle-cocycle",
]

MAX_ORIENTATIONS = 2_000_000


def _rules(system: System) -> tuple[bool, bool, bool]:
    """Whether the system has pivots, cycle reversals and cut reversals."""
    require_choice(system, System, "the system")
    words = system.split("-")
    return "generalized" in words, "cycle" in words, "cocycle" in words


def _connect(orientation: Orientation, q: int) -> MoveSequence:
    return perform(orientation, lambda machine: machine.q_connect(q))[0]


@limited()
def moves_between(
    first: Orientation,
    second: Orientation,
    system: System = "generalized-cycle-cocycle",
    **options: Unpack[Limits],
) -> MoveSequence | None:
    """Moves of `system` from `first` to `second`, or None if they are not equivalent in it.

    The systems are "cycle", "cocycle" and "cycle-cocycle", on full orientations, and the same with
    "generalized-" in front, which add pivots and take partial ones. An empty sequence is falsy, so
    compare the result with None, or call `are_equivalent_orientations`.

    Args:
        first: A partial `Orientation`.
        second: Another on the same graph.
        system: One of the six names above.

    Cost: Polynomial in the size of the graph.
    Source: Backman, arXiv:1401.3309, 3.1, 3.2, 3.5 and 3.6.

    >>> O = cc.Orientation(cc.families.cycle(3), [1, 2, 0])
    >>> list(cc.moves_between(O, O.reverse(), "cycle").describe())
    ['Reverse the cycle 0 > 1 > 2 > 0.']
    >>> cc.moves_between(O, O.reverse(), "cocycle") is None
    True
    """
    require(first, Orientation)
    require(second, Orientation)
    require_same_graph(first.graph, second.graph)
    pivots, cycles, cuts = _rules(system)
    if not pivots and not (first.is_full and second.is_full):
        raise InputError(f"the {system} system takes full orientations; use generalized-{system}")
    script = principal_script(first.divisor - second.divisor)
    if script is None or (script.support and not cuts):
        return None
    # One unoriented edge lets pivots and cuts reverse any cycle, so only full ones can differ.
    if not cycles and first.is_full and _connect(first, 0).end != _connect(second, 0).end:
        return None

    def route() -> list[Move]:
        router = Router(first)
        router.fire(script._array())
        router.match(second._heads, cycles)
        return router.moves

    return MoveSequence._lazy(first, second, route)


@limited()
def are_equivalent_orientations(
    first: Orientation,
    second: Orientation,
    system: System = "generalized-cycle-cocycle",
    **options: Unpack[Limits],
) -> bool:
    """Whether moves of `system` lead from `first` to `second`; see `moves_between`.

    Args:
        first: A partial `Orientation`.
        second: Another on the same graph.
        system: One of the six names under `moves_between`.

    Cost: Polynomial in the size of the graph.
    Source: Backman, arXiv:1401.3309, 3.1 and 3.5.

    >>> O = cc.Orientation(cc.families.cycle(3), [1, 2, 0])
    >>> cc.are_equivalent_orientations(O, cc.Orientation(O.graph, [0, 1, 2]))
    True
    """
    return moves_between(first, second, system) is not None


@limited()
def q_connected_form(
    orientation: Orientation, q: Vertex | None = None, **options: Unpack[Limits]
) -> MoveSequence | None:
    """Pivots and cut reversals that end at a q-connected orientation (5.1, 5.6, 5.7).

    None if there are none, which is when D_O + (q) is unwinnable.

    Args:
        orientation: A partial `Orientation`.
        q: The base vertex; by default the first.

    Cost: Polynomial in the size of the graph.
    Source: Backman, arXiv:1401.3309, 5.1, 5.6 and 5.7.

    >>> O = cc.Orientation(cc.families.cycle(3), [1, 2, 0])
    >>> cc.q_connected_form(O, 0).end.is_q_connected(0)
    True
    """
    require(orientation, Orientation)
    graph, root = orientation.graph, orientation.graph._root(q)
    label = graph._labels[root]
    if orientation.is_full or set(orientation.sources) <= {label}:
        return _connect(orientation, root)
    target = q_connected_orientation(orientation.divisor, label)
    if target is None:
        return None
    return moves_between(orientation, target.orientation, "generalized-cocycle")


@limited()
def orientation_classes(
    graph: Graph, system: System = "generalized-cycle-cocycle", **options: Unpack[Limits]
) -> list[tuple[Orientation, ...]]:
    """All orientations of a small graph, grouped into the classes of `system`.

    Args:
        graph: A `Graph`.
        system: One of the six names under `moves_between`.

    Cost: 2^m orientations, or 3^m partial ones, for m edges.
    Source: Backman, arXiv:1401.3309, section 3.

    >>> [len(cc.orientation_classes(cc.families.cycle(3), s)) for s in ("cycle", "cocycle")]
    [7, 4]
    """
    require(graph, Graph)
    pivots, cycles, cuts = _rules(system)
    if (2 + pivots) ** min(graph._skeleton.m, 64) > MAX_ORIENTATIONS:
        raise SizeLimitError(
            f"the graph has {2 + pivots}^{graph._skeleton.m} orientations; "
            f"at most {MAX_ORIENTATIONS:,} can be listed"
        )
    reduced: dict[Divisor, Divisor] = {}
    classes: dict[Hashable, list[Orientation]] = {}
    for heads in product(*(ends + [UNORIENTED] * pivots for ends in graph._skeleton.ends.tolist())):
        tick()
        orientation = Orientation._trusted(graph, np.array(heads))
        key: Hashable = orientation.divisor
        if not cycles and orientation.is_full:
            key = _connect(orientation, 0).end
        elif cuts:
            if key not in reduced:
                reduced[orientation.divisor] = reduced_form(orientation.divisor)
            key = reduced[orientation.divisor]
        classes.setdefault(key, []).append(orientation)
    return [tuple(members) for members in classes.values()]
