"""The rank as a distance between orientations (Backman 5.8), and its mirror image (5.9)."""

from typing import Literal, Unpack

import numpy as np

from cocycle.core.arguments.checks import require, require_choice
from cocycle.core.divisor import Divisor, require_degree
from cocycle.core.orientation import Orientation
from cocycle.core.sequence import MoveSequence
from cocycle.orientations.construction import construct_by_unfurling
from cocycle.orientations.machine import Machine, perform
from cocycle.questions.nonspecial import unwinnable_above
from cocycle.questions.rank import smallest_ruin
from cocycle.runtime.options import Limits, limited

Means = Literal["paths", "unorienting"]


@limited("rank")
def rank_moves(
    orientation: Orientation, by: Means = "paths", **options: Unpack[Limits]
) -> MoveSequence:
    """Moves to an acyclic orientation, with exactly r(D_O) + 1 path reversals among them (5.8).

    No fewer will do. With `by="unorienting"`, that many edges are unoriented instead. All other
    moves are pivots and cut reversals.

    Args:
        orientation: A partial `Orientation`.
        by: "paths" or "unorienting".

    Cost: That of `rank`.
    Source: Backman, arXiv:1401.3309, 5.8.

    >>> list(cc.rank_moves(cc.Orientation(cc.families.cycle(3), [1, 2, 0])).describe())
    ['Reverse the path 2 > 0, moving a chip from 0 to 2.']
    """
    require(orientation, Orientation)
    require_choice(by, Means, "by")
    return moves_to_ruin(orientation, smallest_ruin(orientation.divisor), by)


def moves_to_ruin(orientation: Orientation, ruin: Divisor, by: Means = "paths") -> MoveSequence:
    """For a smallest ruin of the orientation's divisor."""
    divisor = orientation.divisor
    nearest = unwinnable_above(divisor - ruin, divisor.degree)
    change = (nearest - divisor)._array()
    vertices = np.arange(len(change))
    gains = np.repeat(vertices, np.maximum(change, 0)).tolist()
    losses = np.repeat(vertices, np.maximum(-change, 0)).tolist()

    def algorithm(machine: Machine) -> None:
        for q, p in zip(gains, losses, strict=True):
            machine.unfurl()  # ends sourceless, since fewer than r + 1 chips have gone
            if by == "paths":
                machine.reverse_path(q, p)
            else:
                machine.collect(-(vertices == p).astype(np.int64))
        machine.unfurl()

    return perform(orientation, algorithm)[0]


@limited("rank")
def strong_rr2(divisor: Divisor, **options: Unpack[Limits]) -> tuple[MoveSequence, MoveSequence]:
    """For degree g − 1: `rank_moves` for D, and their mirror image, which serves K − D (5.9).

    Args:
        divisor: A divisor of degree g − 1.

    Cost: That of `rank`.
    Source: Backman, arXiv:1401.3309, 5.9.

    >>> [len(moves) for moves in cc.strong_rr2(cc.Divisor(cc.families.cycle(3), [0, 0, 0]))]
    [1, 1]
    """
    require(divisor, Divisor)
    require_degree(divisor, divisor.graph.genus - 1, "g - 1")
    moves = rank_moves(construct_by_unfurling(divisor).orientation)
    return moves, moves.mirror()
