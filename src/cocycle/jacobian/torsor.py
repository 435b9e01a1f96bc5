"""The Jacobian acts on classes of full orientations by path reversals (Backman 7.8)."""

from typing import Unpack

from cocycle.chips.reduction import reduced_form
from cocycle.core.arguments.checks import require
from cocycle.core.divisor import Divisor, require_degree
from cocycle.core.graph import require_same_graph
from cocycle.core.orientation import Orientation
from cocycle.core.sequence import MoveSequence
from cocycle.jacobian.group import DivisorClass, member
from cocycle.orientations.machine import perform
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import Limits, limited


def _require_full(orientation: Orientation) -> None:
    require(orientation, Orientation)
    if not orientation.is_full:
        raise InputError("the Jacobian acts on full orientations, but an edge is unoriented")


@limited()
def torsor_action(
    element: Divisor | DivisorClass, orientation: Orientation, **options: Unpack[Limits]
) -> MoveSequence:
    """Path and cut reversals that add a class of degree zero to a full orientation's class.

    At most g paths are reversed.

    Args:
        element: A `Divisor` or `DivisorClass` of degree zero.
        orientation: A full `Orientation`.

    Cost: A reduction, and up to g searches of the graph.
    Source: Backman, arXiv:1401.3309, 7.8.

    >>> O = cc.Orientation(cc.families.cycle(3), [1, 2, 0])
    >>> cc.torsor_action(cc.Divisor(O.graph, [1, -1, 0]), O).end.divisor
    Divisor((0) - (1))
    """
    divisor = member(element)
    _require_full(orientation)
    require_same_graph(divisor.graph, orientation.graph)
    require_degree(divisor, 0)
    if divisor.degree_plus > divisor.graph.genus:
        divisor = reduced_form(divisor)
    return perform(orientation, lambda machine: machine.deliver(divisor._array()))[0]


@limited()
def torsor_difference(
    first: Orientation, second: Orientation, **options: Unpack[Limits]
) -> DivisorClass:
    """The one element whose action takes the class of `first` to that of `second`.

    Args:
        first: A full `Orientation`.
        second: Another on the same graph.

    Cost: That of `q_reduce`.
    Source: Backman, arXiv:1401.3309, 7.8.

    >>> O = cc.Orientation(cc.families.cycle(3), [1, 2, 0])
    >>> step = cc.Divisor(O.graph, [1, -1, 0])
    >>> cc.torsor_difference(O, cc.torsor_action(step, O).end) == cc.DivisorClass(step)
    True
    """
    _require_full(first)
    _require_full(second)
    return DivisorClass(second.divisor - first.divisor)
