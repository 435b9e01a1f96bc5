"""Good scrambles, and the exact scramble number."""

from typing import Unpack

from cocycle.core.arguments.checks import require
from cocycle.core.graph import Graph
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.options import with_options
from cocycle.scrambles.finding.gap import ScrambleGap
from cocycle.scrambles.scramble import Scramble
from cocycle.search.checkpoint import Checkpoint
from cocycle.search.closing import close_gap, follow
from cocycle.search.resources import Resources, Resumable


@with_options
def find_scramble(
    graph: Graph, order: int | None = None, **options: Unpack[Resumable]
) -> Scramble | None:
    """A scramble of at least the given order, or None if it is proved that there is none.

    With no order given, the best scramble that a fixed effort finds, which may not be optimal. At
    the time limit, the error has bounds on the scramble number, and the best scramble so far.

    Args:
        graph: A `Graph`.
        order: The least order that will do.

    Cost: Exponential with an order; a fixed effort without.
    Source: Harp, Jackson, Jensen and Speeter, arXiv:2006.01020.

    >>> cc.find_scramble(cc.families.torus(5, 6)).order
    10
    >>> cc.find_scramble(cc.families.petersen(), 5) is None
    True
    """
    order = None if order is None else as_integer(order, "the order", minimum=1)
    gap = closed_gap(graph, options, order, is_exact=order is not None)
    return gap.scramble if gap.lower >= (order or 0) else None


@with_options
def scramble_number(graph: Graph, **options: Unpack[Resumable]) -> int:
    """The largest order of a scramble: treewidth ≤ scramble number ≤ gonality.

    The search takes exponential time. At the time limit, the error has proven bounds, and as its
    witness a `Scramble` of order at least the lower one.

    Args:
        graph: A `Graph`.

    Cost: Exponential, unless the quick bounds meet.
    Source: Harp, Jackson, Jensen and Speeter, arXiv:2006.01020.

    >>> cc.scramble_number(cc.families.icosahedron())
    8
    """
    return closed_gap(graph, options).lower


@with_options
def optimal_scramble(graph: Graph, **options: Unpack[Resumable]) -> Scramble:
    """A scramble whose order is the scramble number.

    Args:
        graph: A `Graph`.

    Cost: That of `scramble_number`.
    Source: Harp, Jackson, Jensen and Speeter, arXiv:2006.01020.

    >>> cc.optimal_scramble(cc.families.petersen()).order
    4
    """
    return closed_gap(graph, options).scramble


def closed_gap(
    graph: Graph, options: Resumable, order: int | None = None, is_exact: bool = True
) -> ScrambleGap:
    """With an order, only as far as that needs. Unless it `is_exact`, only by the first bounds."""
    require(graph, Graph)
    with Resources.of("scramble number", options) as resources:
        (gap := ScrambleGap(graph, resources, is_exact)).show()
        with Checkpoint(resources, "scramble", graph, at_least=order and hex(order)).keeping(gap):
            if not is_exact:
                follow(gap, gap.first_bounds())
            elif order is None:
                close_gap(gap)
            else:
                gap.start = order - 1
                close_gap(gap, order - 1, order)
        return gap
