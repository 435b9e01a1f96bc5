"""Elimination orders, and quick bounds on treewidth.

Eliminating a vertex joins its neighbours to each other and removes it. The treewidth is the least,
over all orders, of the largest number of neighbours that a vertex has when its turn comes.
"""

import heapq
from collections.abc import Iterable

from cocycle.runtime.clock import tick

Neighbours = dict[int, set[int]]


class Elimination:
    """A simple graph of which the vertices in `bags`, in that order, have been eliminated."""

    def __init__(self, around: Neighbours) -> None:
        self.around = {v: set(others) for v, others in around.items()}
        self.bags: dict[int, set[int]] = {}  # each vertex's neighbours at its turn
        self.width = 0

    def copy(self) -> "Elimination":
        other = Elimination(self.around)
        other.bags, other.width = dict(self.bags), self.width
        return other

    def eliminate(self, v: int) -> None:
        tick()
        self.bags[v] = others = self.around.pop(v)
        self.width = max(self.width, len(others))
        for w in others:
            self.around[w] |= others
            self.around[w] -= {v, w}

    def completed(self, order: Iterable[int]) -> "Elimination":
        other = self.copy()
        for v in order:
            other.eliminate(v)
        return other

    def completed_greedily(self, by_degree: bool = False) -> "Elimination":
        """Always a vertex that adds few edges, or has few; it is renewed when a neighbour goes."""
        other = self.copy()
        costs = {v: other._cost(v, by_degree) for v in other.around}
        heap = sorted(costs.values())
        while heap:
            *_, v = cost = heapq.heappop(heap)
            if v in other.around and cost == costs[v]:
                other.eliminate(v)
                for w in other.bags[v]:
                    costs[w] = other._cost(w, by_degree)
                    heapq.heappush(heap, costs[w])
        return other

    def completed_by_a_sweep(self, below: int) -> "Elimination | None":
        """Breadth first from a far end, which suits meshes; None unless the width is `below`."""
        other = self.copy()
        for v in self._breadth_first(self._breadth_first(min(self.around))[-1]):
            other.eliminate(v)
            if other.width >= below:
                return None
        return other

    def _breadth_first(self, start: int) -> list[int]:
        order, seen = [start], {start}
        for v in order:
            order += sorted(self.around[v] - seen)
            seen |= self.around[v]
        return order

    def _cost(self, v: int, by_degree: bool) -> tuple[int, int, int]:
        tick()
        others = self.around[v]
        if by_degree:
            return 0, len(others), v
        joined = sum(len(others & self.around[w]) for w in others)
        return len(others) * (len(others) - 1) - joined, len(others), v

    def eliminate_safe_vertices(self, lower: int) -> None:
        """Those with at most `lower` neighbours, all but one of which form a clique.

        What remains is a minor. So if `lower` is at most the treewidth, no optimum is lost.
        """
        waiting = list(self.around)
        while waiting:
            tick()
            v = waiting.pop()
            if v in self.around and len(self.around[v]) <= lower and self._is_almost_simplicial(v):
                self.eliminate(v)
                waiting += self.bags[v]

    def _is_almost_simplicial(self, v: int) -> bool:
        others = self.around[v]
        missing = [len(others - self.around[w]) - 1 for w in others]
        return sum(missing) == 2 * max(missing, default=0)


def minor_degree(graph: Neighbours) -> int:
    """A lower bound on treewidth: the largest minimum degree in a sequence of contractions."""
    around = {v: set(others) for v, others in graph.items()}
    heap, bound = sorted((len(others), v) for v, others in around.items()), 0
    while len(around) > 1:
        tick()
        degree, v = heapq.heappop(heap)
        if v not in around or degree != len(around[v]):
            continue
        bound, others = max(bound, degree), around.pop(v)
        _, target = min((len(others & around[w]), w) for w in others)
        for w in others:
            around[w].remove(v)
            if w != target:
                around[w].add(target)
                around[target].add(w)
        for w in others:
            heapq.heappush(heap, (len(around[w]), w))
    return bound
