"""Break divisors (Backman 7.5 and 7.6): one chip on an end of each edge outside a spanning tree."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from cocycle.chips.confirming import confirm_script
from cocycle.chips.superstable import superstable_chips
from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import exact_array
from cocycle.core.divisor import Divisor, FiringScript, require_degree
from cocycle.core.graph import Graph
from cocycle.core.orientation import Orientation
from cocycle.flows.full import absorb, first_guess
from cocycle.flows.orientability import orientability
from cocycle.orientations.machine import Machine
from cocycle.runtime.options import Limits, limited


@dataclass(frozen=True)
class BreakDivisor:
    """A break `divisor`, and the `script` that leads to it.

    `tree` lists the edges of a spanning tree. Every other edge puts its chip on its head in
    `orientation`, which is connected from the first vertex.
    """

    divisor: Divisor
    script: FiringScript
    tree: tuple[int, ...]
    orientation: Orientation


def _less_root(divisor: Divisor) -> Divisor:
    return Divisor._trusted(divisor.graph, (divisor.values[0] - 1, *divisor.values[1:]))


@limited()
def find_break_divisor(divisor: Divisor, **options: Unpack[Limits]) -> BreakDivisor:
    """The break divisor equivalent to one of degree g, with its script and spanning tree.

    Args:
        divisor: A divisor of degree g.

    Cost: That of `break_divisor`.
    Source: Backman, arXiv:1401.3309, 7.6.

    >>> found = cc.find_break_divisor(cc.Divisor(cc.families.cycle(3), [2, -1, 0]))
    >>> found.divisor, len(found.tree)
    (Divisor((2)), 2)
    """
    require(divisor, Divisor)
    graph = divisor.graph
    require_degree(divisor, graph.genus, "g")
    start, excess, leap = first_guess(graph, _less_root(divisor)._array())
    machine = Machine(start)
    script = exact_array(leap + absorb(machine, excess) + machine.q_connect(0))
    chips = machine.indegree - 1
    chips[0] += 1
    confirm_script(graph._skeleton, divisor._array(), script, chips)
    return BreakDivisor(
        Divisor._trusted(graph, chips),
        FiringScript._trusted(graph, script - script[0]),
        tuple(np.sort(machine.arborescence()).tolist()),
        machine.orientation(),
    )


def break_orientation(divisor: Divisor) -> Orientation | None:
    """An orientation connected from the first vertex q, with divisor D − (q), if there is one."""
    require(divisor, Divisor)
    if divisor.degree != divisor.graph.genus:
        return None
    found = orientability(_less_root(divisor)).orientation
    return found if found is not None and found.is_q_connected() else None


def break_divisors(graph: Graph) -> Iterator[Divisor]:
    """Every break divisor, lazily. There are as many as spanning trees.

    Args:
        graph: A `Graph`.

    Cost: That of `break_divisor` for each.
    Source: Backman, arXiv:1401.3309, section 7.

    >>> sorted(D.values for D in cc.break_divisors(cc.families.cycle(3)))
    [(0, 0, 1), (0, 1, 0), (1, 0, 0)]
    """
    require(graph, Graph)
    classes = superstable_chips(graph._skeleton, 0)
    members = (Divisor(graph, [graph.genus - c.sum(), *c[1:]]) for c in classes)
    return (find_break_divisor(member).divisor for member in members)


def break_ends(found: BreakDivisor) -> list[int | None]:
    """For each edge the end that gets its chip, or None on the tree."""
    tree = set(found.tree)
    return [None if e in tree else head for e, head in enumerate(found.orientation._heads.tolist())]
