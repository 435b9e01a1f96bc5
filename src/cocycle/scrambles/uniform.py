"""Uniform scrambles (Cenek et al., arXiv:2108.09821)."""

from collections.abc import Iterator
from itertools import accumulate, islice
from typing import Unpack

from cocycle.core.arguments.checks import require
from cocycle.core.arrays.bits import BitGraph, members
from cocycle.core.graph import Graph
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import InputError, SizeLimitError
from cocycle.runtime.options import Limits, limited
from cocycle.scrambles.scramble import Scramble

_MAX_LISTED = 10**6  # vertices in all eggs together; the order of more is out of reach


@limited("the uniform scramble")
def uniform_scramble(graph: Graph, k: int, **options: Unpack[Limits]) -> Scramble:
    """The k-uniform scramble, whose eggs are all the connected sets of k vertices.

    The eggs are counted first, and refused if they would list more than a million vertices.

    Args:
        graph: A `Graph`.
        k: The number of vertices in an egg.

    Cost: About linear in the size of all eggs.
    Source: Cenek et al., arXiv:2108.09821.

    >>> S = cc.uniform_scramble(cc.families.hypercube(4), 3)
    >>> len(S.eggs), S.order
    (96, 8)
    """
    require(graph, Graph)
    k = as_integer(k, "the size of an egg", minimum=1)
    if k > graph._skeleton.n:
        raise InputError(f"no egg has {brief(k)} vertices: the graph has {graph._skeleton.n}")
    most = _MAX_LISTED // k
    eggs = list(islice(_connected_sets(BitGraph.of(graph), k), most + 1))
    if len(eggs) > most:
        raise SizeLimitError(
            f"the {k}-uniform scramble has more than {most:,} eggs, the limit for that size"
        )
    return Scramble._trusted(graph, map(members, eggs))


def _connected_sets(graph: BitGraph, size: int) -> Iterator[int]:
    """Each once: from its first vertex, every neighbour in turn is taken or given up."""
    for first in range(graph.n):
        stack = [(1 << first, graph.around[first], graph.everything >> first << first)]
        while stack:
            tick()
            chosen, fringe, allowed = stack.pop()
            reach = accumulate(map(int.bit_count, graph.layers(chosen, allowed)))
            if not any(count >= size for count in reach):
                continue
            while chosen.bit_count() < size:
                v = (fringe & allowed & ~chosen).bit_length() - 1
                stack.append((chosen, fringe, allowed ^ 1 << v))
                chosen, fringe = chosen | 1 << v, fringe | graph.around[v]
            yield chosen
