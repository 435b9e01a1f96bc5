"""A sequence of moves as a certificate."""

from typing import Unpack

from cocycle.certificates.certificate import Certificate, graph_field, heads_field, issue
from cocycle.core.arguments.checks import require
from cocycle.core.moves import encode_move
from cocycle.core.sequence import MoveSequence
from cocycle.runtime.options import Limits, limited


@limited()
def certify_moves(moves: MoveSequence, **options: Unpack[Limits]) -> Certificate:
    """A certificate that the moves are legal. `verify` also says what they imply for the rank.

    Args:
        moves: A `MoveSequence`.

    Cost: Linear in the moves.
    Source: Backman, arXiv:1401.3309, section 3.

    >>> moves = cc.rank_moves(cc.Orientation(cc.families.cycle(3), [1, 2, 0]))
    >>> cc.verify(cc.certify_moves(moves)).is_complete
    True
    """
    require(moves, MoveSequence)
    graph = moves.start.graph
    start, end = heads_field(moves.start), heads_field(moves.end)
    encoded = [encode_move(graph, move) for move in moves]
    return issue("moves", graph_field(graph), start=start, moves=encoded, end=end)
