"""Scrambles as evidence for the checker."""

from typing import Unpack

from cocycle.certificates.certificate import Certificate, graph_field, issue
from cocycle.core.arguments.checks import require
from cocycle.core.arrays.bits import MAX_VERTICES, members
from cocycle.core.codec import Json
from cocycle.core.graph import Graph
from cocycle.runtime.options import Limits, limited
from cocycle.scrambles.finding.gap import eggs_of_order
from cocycle.scrambles.finding.smoothing import Smoothing, trivial_scramble
from cocycle.scrambles.scramble import Scramble
from cocycle.search.effort import Effort, Exhausted

# A passing look for a tight scramble: milliseconds on a dozen vertices, half a second at most.
_STEPS_PER_CUBED_VERTEX, _MOST_STEPS = 50, 2 * 10**6
_MAX_EDGES = 100_000


@limited("order")
def certify_scramble(scramble: Scramble, **options: Unpack[Limits]) -> Certificate:
    """Evidence that the scramble number and the gonality are at least the scramble's order.

    Args:
        scramble: A `Scramble`.

    Cost: That of the scramble's order, which can be exponential.
    Source: Harp, Jackson, Jensen and Speeter, arXiv:2006.01020.

    >>> print(cc.verify(cc.certify_scramble(cc.uniform_scramble(cc.families.icosahedron(), 2))))
    on a graph with 12 vertices and 30 edges [graph ...]
    proved: scramble number >= 8: no hitting set and no egg cut is smaller
    proved: gonality >= 8, by Harp, Jackson, Jensen and Speeter (arXiv:2006.01020)
    """
    require(scramble, Scramble)
    order = scramble.compute_order()
    evidence = {"eggs": list(map(members, scramble._minimal))}
    return issue("scramble", graph_field(scramble.graph), order=order, evidence=evidence)


def tight_evidence(graph: Graph, order: int, known: Scramble | None = None) -> Json | None:
    """What `demand_scramble` accepts for that order, if a small fixed effort finds it.

    None proves nothing. A `known` scramble has that order.
    """
    if graph._skeleton.n > MAX_VERTICES:
        return None
    if known is not None:
        return {"eggs": list(map(list, known._eggs))}
    if graph._skeleton.m > _MAX_EDGES:
        return None
    scramble = trivial_scramble(graph)
    if order > len(scramble.eggs):
        smoothing = Smoothing(graph)
        steps = min(_STEPS_PER_CUBED_VERTEX * smoothing.core.n**3, _MOST_STEPS)
        try:
            eggs = eggs_of_order(smoothing.core, order, Effort(steps))
        except Exhausted:
            return None
        if eggs is None:
            return None
        scramble = smoothing.lift(eggs)
    return {"eggs": list(map(list, scramble._eggs))}
