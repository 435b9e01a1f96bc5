"""Maximum flow and minimum cut from orientability (Backman 7.4).

A network N is an orientation in which an arc of capacity c stands for c parallel edges. A flow of
value k exists exactly when D_N + k(s) − k(t) is orientable: the edges that must be reversed are
the flow, and a violating set is a cut below k. Parallel edges are only ever counted.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Unpack

import numpy as np

from cocycle.certificates.certificate import Certificate, issue, whole_graph_field
from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.codec import encode_fraction
from cocycle.core.labels import Vertex
from cocycle.core.network import Network
from cocycle.core.value import Displayable
from cocycle.flows.bundles import Bundles
from cocycle.runtime.clock import tick
from cocycle.runtime.options import Limits, limited

Strands = tuple[tuple[Fraction, tuple[int, ...]], ...]


@dataclass(frozen=True)
class Flow(Displayable):
    """A maximum flow's `value` and `amounts` by arc, and the source's `side` of a minimum cut."""

    network: Network
    value: Fraction
    amounts: tuple[Fraction, ...]
    side: tuple[Vertex, ...]

    @property
    def cut(self) -> tuple[int, ...]:
        """The arcs that leave `side`. Their capacities sum to `value`."""
        inside = set(self.side)
        arcs = enumerate(self.network.arcs)
        return tuple(index for index, (u, v, _) in arcs if u in inside and v not in inside)

    @property
    def paths(self) -> Strands:
        """(amount, arcs) from the source to the sink. With `cycles`, they sum to the flow."""
        return self._strands[0]

    @property
    def cycles(self) -> Strands:
        """(amount, arcs) around directed cycles."""
        return self._strands[1]

    @cached_property
    def _strands(self) -> tuple[Strands, Strands]:
        found = list(self._unravel())
        paths = tuple((amount, arcs) for is_path, amount, arcs in found if is_path)
        cycles = tuple((amount, arcs) for is_path, amount, arcs in found if not is_path)
        return paths, cycles

    def _unravel(self) -> Iterator[tuple[bool, Fraction, tuple[int, ...]]]:
        """Each strand, with whether it is a path. Together they can dwarf the network."""
        network, left = self.network, [*self.amounts, self.value]
        source, sink = map(network.vertices.index, (network.source, network.sink))
        # A last arc from the sink to the source closes every path into a cycle.
        ends, back = [*network._skeleton.ends.tolist(), [sink, source]], len(self.amounts)
        leaving: list[list[int]] = [[] for _ in network.vertices]
        for arc, (tail, _) in enumerate(ends):
            leaving[tail].append(arc)
        for first in range(back, -1, -1):
            while left[first]:
                tick()
                loop = _find_cycle(ends[first][0], ends, leaving, left)
                amount = min(left[arc] for arc in loop)
                for arc in loop:
                    left[arc] -= amount
                if back in loop:
                    place = loop.index(back)
                    yield True, amount, (*loop[place + 1 :], *loop[:place])
                else:
                    yield False, amount, tuple(loop)


def _find_cycle(
    v: int, ends: list[list[int]], leaving: list[list[int]], left: list[Fraction]
) -> list[int]:
    walk: list[int] = []
    place: dict[int, int] = {}
    while v not in place:
        place[v] = len(walk)
        while not left[leaving[v][-1]]:
            leaving[v].pop()
        walk.append(leaving[v][-1])
        v = ends[walk[-1]][1]
    return walk[place[v] :]


@limited()
def maximum_flow(network: Network, **options: Unpack[Limits]) -> Flow:
    """A maximum flow and a minimum cut, exactly.

    Args:
        network: A `Network`.

    Cost: Polynomial in the number of arcs and the digits of the capacities.
    Source: Backman, arXiv:1401.3309, 7.4.

    >>> flow = cc.maximum_flow(cc.Network([("s", "a", 10**12), ("a", "t", "3/2")], "s", "t"))
    >>> flow.value, flow.side, flow.paths
    (Fraction(3, 2), ('s', 'a'), ((Fraction(3, 2), (0, 1)),))
    """
    require(network, Network)
    skeleton = network._skeleton
    source, sink = map(network.vertices.index, (network.source, network.sink))
    scale = math.lcm(*(capacity.denominator for _, _, capacity in network.arcs))
    capacities = np.array([int(capacity * scale) for _, _, capacity in network.arcs], dtype=object)
    # Capacities past 64 bits are fed in a few digits at a time. Each new batch of `step` bits
    # adds less than 2^step to each arc of the last cut, which bounds the flow left to find.
    step = 60 - 2 * (skeleton.m + 1).bit_length()
    bound = (skeleton.m + 1) << step
    flow, value = np.zeros(skeleton.m, dtype=object), 0
    for shift in range(max(capacities, default=0).bit_length() // step * step, -1, -step):
        flow, value = flow << step, value << step
        forward = np.minimum((capacities >> shift) - flow, bound).astype(np.int64)
        backward = np.minimum(flow, bound).astype(np.int64)
        gain, change, side = _augment(skeleton, forward, backward, source, sink, bound)
        flow, value = flow + change.astype(object), value + gain
    amounts = tuple(Fraction(amount, scale) for amount in flow)
    inside = tuple(network.vertices[v] for v in np.flatnonzero(side))
    return Flow(network, Fraction(value, scale), amounts, inside)


def _augment(
    skeleton: Skeleton, forward: Ints, backward: Ints, source: int, sink: int, bound: int
) -> tuple[int, Ints, Ints]:
    """Ask for more than is possible, to get the violating set; then for exactly its capacity."""
    bundles = Bundles(skeleton, forward, backward)
    excess = np.zeros(skeleton.n, dtype=np.int64)
    excess[source], excess[sink] = bound, -bound
    side = bundles.balance(excess)
    gain = bound + int(excess[sink])
    excess[source] -= bound - gain
    excess[sink] = 0
    bundles.balance(excess)
    return gain, forward - bundles.forward, side


def certify_flow(flow: Flow) -> Certificate:
    """A certificate that the flow is maximum and its cut minimum.

    Args:
        flow: What `maximum_flow` returned.

    Cost: Linear in the size of the graph.
    Source: Backman, arXiv:1401.3309, 7.4.

    >>> flow = cc.maximum_flow(cc.Network([("s", "a", 2), ("a", "t", 3)], "s", "t"))
    >>> cc.verify(cc.certify_flow(flow)).is_complete
    True
    """
    require(flow, Flow)
    network, inside = flow.network, set(flow.side)
    graph, capacities = whole_graph_field(network)
    return issue(
        "flow",
        graph,
        capacities=capacities,
        source=network.vertices.index(network.source),
        sink=network.vertices.index(network.sink),
        value=encode_fraction(flow.value),
        amounts=list(map(encode_fraction, flow.amounts)),
        side=[v for v, label in enumerate(network.vertices) if label in inside],
    )
