"""The two constructions of a partial orientation (Backman 4.7 and 7.7)."""

from typing import Literal, Unpack

import numpy as np

from cocycle.core.arguments.checks import require_choice
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.divisor import Divisor
from cocycle.flows.full import absorb, first_guess
from cocycle.orientations import construction
from cocycle.orientations.machine import Machine, perform
from cocycle.runtime.options import Limits, limited

Method = Literal["unfurling", "flow"]


@limited()
def construct_orientation(
    divisor: Divisor, method: Method = "unfurling", **options: Unpack[Limits]
) -> construction.Construction:
    """A partial orientation with an equivalent divisor, or an acyclic one that rules that out.

    The degree must be at most g − 1. "unfurling" (4.7) starts from the empty orientation. "flow"
    (7.7) builds a full orientation by maximum flows and then unorients edges; it is the faster on
    large graphs. Large chips are shrunk first.

    Args:
        divisor: A `Divisor`.
        method: "unfurling" or "flow".

    Cost: A jump, and then polynomial in the size of the graph.
    Source: Backman, arXiv:1401.3309, 4.7 and 7.7.

    >>> result = cc.construct_orientation(cc.Divisor(cc.families.cycle(3), [10**40, 0, -(10**40)]))
    >>> result.is_exact, result.orientation.divisor == result.divisor
    (True, True)
    """
    require_choice(method, Method, "the method")
    if method == "unfurling":
        return construction.construct_by_unfurling(divisor)
    chips = construction.starting_chips(divisor)
    graph, skeleton = divisor.graph, divisor.graph._skeleton
    # The chips that lift the degree to g − 1 follow the edges, to be easy to take back.
    missing = graph.genus - 1 - int(chips.sum())
    running = np.cumsum(skeleton.degrees + 1)
    added = np.diff(running * missing // running[-1], prepend=0)
    start, excess, _ = first_guess(graph, exact_array(chips + added))

    def algorithm(machine: Machine) -> tuple[Ints, Ints | None]:
        absorb(machine, excess)
        owed = -added
        return owed, machine.collect(owed)

    moves, (owed, order) = perform(start, algorithm)
    return construction.conclude(divisor, moves, owed, order)
