"""From a divisor to a partial orientation, by moves (Backman 4.7, 4.9, 4.10 and 5.7)."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Unpack

import numpy as np

from cocycle.certificates.certificate import Certificate, graph_field, issue, vector
from cocycle.chips.jump import Jumper
from cocycle.chips.reduction import principal_script
from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.divisor import Divisor, FiringScript, require_degree
from cocycle.core.labels import Vertex
from cocycle.core.orientation import Orientation
from cocycle.core.sequence import MoveSequence
from cocycle.orientations.machine import Machine, perform
from cocycle.runtime.options import Limits, limited


@dataclass(frozen=True)
class Construction:
    """`divisor` is equivalent to the `given` one, and `moves` build the `orientation`.

    Either `divisor` is the orientation's own, or it lies strictly below it, the orientation is
    acyclic, and no equivalent divisor is partially orientable.
    """

    given: Divisor
    divisor: Divisor
    moves: MoveSequence
    _order: tuple[int, ...] = field(default=(), repr=False, compare=False)

    @property
    def orientation(self) -> Orientation:
        """Where the moves end."""
        return self.moves.end

    @property
    def is_exact(self) -> bool:
        """Whether `divisor` is the orientation's divisor."""
        return self.divisor == self.orientation.divisor

    @cached_property
    def script(self) -> FiringScript:
        """The script from `given` to `divisor`."""
        script = principal_script(self.given - self.divisor)
        assert script is not None
        return script

    @property
    def obstruction(self) -> Certificate | None:
        """Unless `is_exact`: proof that `given` plus a chip on every vertex is unwinnable (4.9)."""
        if self.is_exact:
            return None
        raised, result = (vector(c + 1 for c in D.values) for D in (self.given, self.divisor))
        evidence = {"script": vector(self.script.values), "result": result, "order": self._order}
        graph = graph_field(self.given.graph)
        return issue("winnability", graph, divisor=raised, winnable=False, evidence=evidence)


def conclude(given: Divisor, moves: MoveSequence, owed: Ints, order: Ints | None) -> Construction:
    """`owed` is what case 3 could not collect. Any debt set aside at vertex 0 comes back here."""
    chips = (moves.end.divisor._array() + owed).tolist()
    chips[0] += given.degree - sum(chips)
    listed = () if order is None else tuple(order.tolist())
    return Construction(given, Divisor._trusted(given.graph, chips), moves, listed)


def starting_chips(divisor: Divisor) -> Ints:
    """Checked. Degree −n − 1 is too low for an orientation; more debt is set aside at vertex 0."""
    require(divisor, Divisor)
    require_degree(divisor, divisor.graph.genus - 1, "g - 1", exactly=False)
    chips = list(divisor.values)
    chips[0] += max(0, -divisor.degree - len(chips) - 1)
    return exact_array(chips)


def _shrunk(divisor: Divisor) -> Ints:
    chips, skeleton = starting_chips(divisor), divisor.graph._skeleton
    if (np.abs(chips) <= skeleton.degrees + 2).all():
        return chips
    target = skeleton.degrees / (2 * skeleton.m) * (int(chips.sum()) + skeleton.n) - 1
    return Jumper(skeleton).jump(chips, target).chips


def construct_by_unfurling(divisor: Divisor, then_unfurl: bool = False) -> Construction:
    chips = _shrunk(divisor)

    def algorithm(machine: Machine) -> tuple[Ints, Ints | None]:
        owed = chips + 1
        machine.deliver(owed)
        order = machine.collect(owed)
        if then_unfurl and order is None:
            machine.unfurl()
        return owed, order

    moves, (owed, order) = perform(Orientation(divisor.graph), algorithm)
    return conclude(divisor, moves, owed, order)


@limited()
def is_class_orientable(divisor: Divisor, **options: Unpack[Limits]) -> bool:
    """Whether some equivalent divisor is that of a partial orientation (4.9).

    For degrees up to g − 1, `construct_orientation` gives the evidence either way.

    Args:
        divisor: A `Divisor`.

    Cost: That of `is_winnable`.
    Source: Backman, arXiv:1401.3309, 4.9.

    >>> G = cc.families.cycle(3)
    >>> [cc.is_class_orientable(cc.Divisor(G, [k, 0, 0])) for k in (-3, -4)]
    [True, False]
    """
    require(divisor, Divisor)
    return divisor.degree < divisor.graph.genus and construct_by_unfurling(divisor).is_exact


@limited()
def sourceless_or_acyclic(divisor: Divisor, **options: Unpack[Limits]) -> Construction:
    """The dichotomy of 4.10, for degrees up to g − 1.

    If the divisor is winnable, the orientation is sourceless and has an equivalent divisor. If it
    is not, the orientation is acyclic and dominates an equivalent divisor.

    Args:
        divisor: A `Divisor`.

    Cost: That of `construct_orientation` and `unfurl`.
    Source: Backman, arXiv:1401.3309, 4.10.

    >>> cc.sourceless_or_acyclic(cc.Divisor(cc.families.cycle(3))).orientation.is_sourceless
    True
    """
    return construct_by_unfurling(divisor, then_unfurl=True)


@limited()
def q_connected_orientation(
    divisor: Divisor, q: Vertex | None = None, **options: Unpack[Limits]
) -> Construction | None:
    """A q-connected partial orientation with an equivalent divisor (5.7), for degrees up to g − 1.

    None if there is none, which is when D + (q) is unwinnable.

    Args:
        divisor: A `Divisor`.
        q: The base vertex; by default the first.

    Cost: Polynomial in the size of the graph and the digits of the chips.
    Source: Backman, arXiv:1401.3309, 5.7.

    >>> D = cc.Divisor(cc.families.cycle(3), [-1, 0, 0])
    >>> cc.q_connected_orientation(D, 0).orientation.divisor
    Divisor(-(0))
    """
    require(divisor, Divisor)
    graph, root = divisor.graph, divisor.graph._root(q)
    unit = (np.arange(graph._skeleton.n) == root).astype(np.int64)
    full = divisor.degree >= graph.genus - 1
    if full:
        first = construct_by_unfurling(divisor)
    else:
        first = sourceless_or_acyclic(divisor + Divisor._trusted(graph, unit))
        if not first.orientation.is_sourceless:
            return None

    def algorithm(machine: Machine) -> None:
        machine.collect(unit * (full - 1))
        machine.q_connect(root)

    moves, _ = perform(first.orientation, algorithm)
    return Construction(divisor, moves.end.divisor, first.moves + moves)
