"""Oriented Dhar and the two unfurling algorithms (Backman 4.2, 4.3 and 4.6)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from cocycle.core.arguments.checks import require
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.labels import Vertex
from cocycle.core.orientation import Orientation
from cocycle.core.sequence import MoveSequence
from cocycle.orientations.machine import Machine, perform
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import Limits, limited


@dataclass(frozen=True)
class Unfurling:
    """The `moves` made, and the paper's final set X as `burnt`, in the order it grew.

    Every edge that enters a burnt vertex comes from an earlier one. So if everything burnt, this
    order shows that the `orientation` is acyclic.
    """

    moves: MoveSequence
    burnt: tuple[Vertex, ...]

    @property
    def orientation(self) -> Orientation:
        """Where the moves end."""
        return self.moves.end

    @property
    def is_complete(self) -> bool:
        """Whether every vertex burnt."""
        return len(self.burnt) == self.orientation.graph._skeleton.n


def oriented_dhar(orientation: Orientation) -> Unfurling:
    """Pivot towards an acyclic orientation with the same divisor (4.2), in linear time.

    If there is none, the unburnt vertices show it: their cut points into them, and each is also
    entered from another of them.

    Args:
        orientation: A partial `Orientation`.

    Cost: Linear in the size of the graph.
    Source: Backman, arXiv:1401.3309, 4.2.

    >>> result = cc.oriented_dhar(cc.Orientation(cc.Graph([(0, 1), (0, 1), (0, 2)]), [0, 1, None]))
    >>> result.orientation, result.burnt
    (Orientation([0-1, 0>1, 2>0]), (2, 0, 1))
    """
    moves, order = perform(orientation, Machine.oriented_dhar)
    return Unfurling(moves, orientation.graph._named(order))


@limited()
def unfurl(orientation: Orientation, **options: Unpack[Limits]) -> Unfurling:
    """Pivot and reverse cuts until the orientation is acyclic or sourceless (4.3).

    It ends acyclic exactly when its divisor is unwinnable.

    Args:
        orientation: A partial `Orientation`.

    Cost: Linear for each cut that is reversed.
    Source: Backman, arXiv:1401.3309, 4.3.

    >>> cc.unfurl(cc.Orientation(cc.Graph([(0, 1), (0, 1), (0, 2)]), [0, 1, 0])).orientation
    Orientation([1>0, 0>1, 0>2])
    """
    moves, order = perform(orientation, Machine.unfurl)
    return Unfurling(moves, orientation.graph._named(order))


@limited()
def modified_unfurl(
    orientation: Orientation, sources: Iterable[Vertex], **options: Unpack[Limits]
) -> Unfurling:
    """Pivot and reverse cuts until an edge enters a connected set of `sources` (4.6).

    Then nothing is `burnt`. Otherwise everything is, the result is acyclic, and these vertices are
    sources in every equivalent orientation.

    Args:
        orientation: A partial `Orientation`.
        sources: A connected set of vertices that no edge enters.

    Cost: Linear for each cut that is reversed.
    Source: Backman, arXiv:1401.3309, 4.6.

    >>> O = cc.Orientation(cc.families.cycle(3), [1, 2, None])
    >>> list(cc.modified_unfurl(O, [0]).moves)
    [EdgePivot(vertex=2, released=1, claimed=2), CutReversal(vertices=frozenset({0}))]
    """
    require(orientation, Orientation)
    graph, skeleton = orientation.graph, orientation.graph._skeleton
    inside = graph._mask(sources)
    chosen = np.flatnonzero(inside)
    for v in chosen.tolist():
        if orientation.divisor.values[v] >= 0:
            raise InputError(f"{brief(graph._labels[v])} is not a source")
    induced = Skeleton(skeleton.n, skeleton.ends[inside[skeleton.ends].all(axis=1)])
    if len(np.unique(induced.components()[chosen])) != 1:
        raise InputError("the sources must form a nonempty connected set")
    moves, order = perform(orientation, lambda machine: machine.modified_unfurl(chosen))
    return Unfurling(moves, () if order is None else graph._named(order))
