"""Small edge cuts: between two given sets by flows, and all of them by branching."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cocycle.core.arrays.bits import BitGraph, holders, members
from cocycle.search.effort import Effort

_STEPS_TO_SET_OUT = 12  # what a flow, or one path of it, costs besides its visits to vertices


class Cut(NamedTuple):
    size: int
    side: int


class Pseudoflow:
    """A flow within the edges' capacities that need not be conserved anywhere.

    It is never reset, so a question that resembles the last one needs only a few new paths.
    A cut has at least as many edges as its side sends out. So a side that holds A and avoids B
    has at least the net outflow of A plus that of the other net receivers outside B. Each path
    from these to B or to a net sender raises that bound; when none is left, the bound is met.
    """

    def __init__(self, graph: BitGraph, effort: Effort) -> None:
        effort.spend(graph.n)
        self._effort = effort
        self._room = [dict(row) for row in graph.edges_to]
        self._onward, self._backward = list(graph.around), list(graph.around)
        self._outflow = [0] * graph.n
        self._senders = self._receivers = 0

    def cut_below(self, limit: int, inside: int, outside: int) -> Cut | None:
        """The minimum cut between disjoint sets with the least side, if it is below `limit`."""
        counted = members(inside & self._senders | self._receivers & ~outside)
        size = sum(map(self._outflow.__getitem__, counted))
        self._effort.spend(_STEPS_TO_SET_OUT + len(counted))
        while size < limit:
            sinks = outside | self._senders & ~inside
            layers, reached = self._explore(inside | self._receivers & ~outside, sinks)
            if not reached & sinks:
                return Cut(size, reached)
            for end in members(layers.pop() & sinks):
                size += self._augment(layers, end, inside, outside)
        return None

    def _explore(self, layer: int, sinks: int) -> tuple[list[int], int]:
        layers, reached, onward = [layer], layer, self._onward
        while layer and not layer & sinks:
            following = 0
            for v in members(layer):
                following |= onward[v]
            layer = following & ~reached
            reached |= layer
            layers.append(layer)
        self._effort.spend((reached ^ layer).bit_count() + 3 * len(layers))
        return layers, reached

    def _augment(self, layers: list[int], end: int, inside: int, outside: int) -> int:
        """Push along one path back through the layers, unless earlier pushes have blocked it."""
        self._effort.spend(_STEPS_TO_SET_OUT + 4 * len(layers))
        room, outflow = self._room, self._outflow
        layers[0] &= inside | self._receivers
        arcs, start = [], end
        for layer in reversed(layers):
            if not (tails := layer & self._backward[start]):
                return 0
            head, start = start, tails.bit_length() - 1
            arcs.append((start, head))
        amount = min([room[u][v] for u, v in arcs])
        if not inside >> start & 1:
            amount = min(amount, -outflow[start])
        if not outside >> end & 1:
            amount = min(amount, outflow[end])
        for u, v in arcs:
            room[u][v] -= amount
            room[v][u] += amount
            self._onward[v] |= 1 << u
            self._backward[u] |= 1 << v
            if not room[u][v]:
                self._onward[u] ^= 1 << v
                self._backward[v] ^= 1 << u
        for v, change in ((start, amount), (end, -amount)):
            outflow[v] += change
            self._senders = self._senders & ~(1 << v) | (outflow[v] > 0) << v
            self._receivers = self._receivers & ~(1 << v) | (outflow[v] < 0) << v
        return amount


class BondSearch:
    """For the cuts below `limit` whose two sides are connected and each hold one of the `eggs`.

    A bond is given by its side with vertex 0, which grows by one neighbour at a time. A node has
    the two sides so far, the neighbours of the first, and the eggs that each may still hold.
    """

    def __init__(
        self, graph: BitGraph, limit: int, effort: Effort, eggs: Sequence[int] = (0,)
    ) -> None:
        self._graph, self._limit, self._effort = graph, limit, effort
        self._flow, self._held = Pseudoflow(graph, effort), holders(graph.n, eggs)
        every = (1 << len(eggs)) - 1
        self.root = 1, 0, graph.around[0], every, every & ~self._held[0]

    def step(self, stack: list[tuple[int, int, int, int, int]]) -> int | None:
        """Replace the last node by its children. If it is a bond, return that."""
        graph, held = self._graph, self._held
        inside, outside, fringe, inner_eggs, outer_eggs = stack.pop()
        self._effort.spend(_STEPS_TO_SET_OUT)
        if inner_eggs and outer_eggs and self._flow.cut_below(self._limit, inside, outside):
            if undecided := fringe & ~inside & ~outside:
                bit = undecided & -undecided
                v = bit.bit_length() - 1
                wider = fringe | graph.around[v]
                stack.append((inside | bit, outside, wider, inner_eggs, outer_eggs & ~held[v]))
                stack.append((inside, outside | bit, fringe, inner_eggs & ~held[v], outer_eggs))
            elif graph.is_connected(rest := graph.everything ^ inside):
                self._effort.spend(graph.n)
                for v in members(rest ^ outside):
                    inner_eggs &= ~held[v]
                return inside if inner_eggs else None
        return None

    def __iter__(self) -> Iterator[int | None]:
        """One item for each node, so that a caller can count them, and pause."""
        stack = [self.root]
        while stack:
            yield self.step(stack)
