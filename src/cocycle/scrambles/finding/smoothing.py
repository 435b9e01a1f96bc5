"""A graph without its vertices of degree 1 and 2, which no scramble of order 3 or more needs.

The scramble number is unchanged by subdivision (Harp, Jackson, Jensen and Speeter,
arXiv:2006.01020). A vertex with a single neighbour, and at most two edges, can be left out of
every egg of such a scramble.
"""

from collections.abc import Iterable

from cocycle.core.arrays.bits import BitGraph, members
from cocycle.core.arrays.disjoint import DisjointSets
from cocycle.core.graph import Graph
from cocycle.runtime.clock import tick
from cocycle.scrambles.scramble import Scramble


class Smoothing:
    """Each vertex of `core` stands for a connected set of the graph's vertices."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        edges_to = graph._skeleton.adjacency.around()
        degrees = graph._skeleton.degrees.tolist()
        merged = {v: [v] for v in range(len(edges_to))}
        waiting = list(merged)
        while waiting:
            tick()
            v = waiting.pop()
            if v not in merged or not 0 < degrees[v] <= 2:
                continue
            u, *others = edges_to[v]
            for w in edges_to[v]:
                del edges_to[w][v]
            if others:
                (w,) = others
                edges_to[u][w] = edges_to[w][u] = edges_to[u].get(w, 0) + 1
            else:
                degrees[u] -= degrees[v]
                waiting.append(u)
            shorter, merged[u] = sorted((merged.pop(v), merged[u]), key=len)
            merged[u] += shorter
        number = {v: position for position, v in enumerate(merged)}
        self._merged = list(merged.values())
        self.core = BitGraph([{number[w]: c for w, c in edges_to[v].items()} for v in merged])

    def lift(self, eggs: Iterable[int]) -> Scramble:
        """A scramble of the same order on the graph itself."""
        lifted = ([w for v in members(egg) for w in self._merged[v]] for egg in eggs)
        return Scramble._trusted(self._graph, lifted)


def trivial_scramble(graph: Graph) -> Scramble:
    """Of order 2, the ends of an edge on a cycle; or on a tree, of order 1, a single vertex."""
    sets, skeleton = DisjointSets[int](), graph._skeleton
    edges = skeleton.ends[: skeleton.n].tolist()  # of any n edges, one closes a cycle
    closing = next((ends for ends in edges if not sets.merge(*ends)), [0])
    return Scramble._trusted(graph, [[v] for v in closing])
