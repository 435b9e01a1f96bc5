"""Networks: directed multigraphs with capacities, a source and a sink."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from cocycle.core.arguments.weighted import read_triples
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.foreign.graphs import is_directed
from cocycle.core.labels import Vertex
from cocycle.core.value import PlainValue
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError, UnknownVertexError


class Network(PlainValue):
    """`arcs` holds (tail, head, capacity), or is a NetworkX digraph with the attribute "capacity".

    Capacities are nonnegative rationals of any size. A network need not be connected.

    >>> cc.Network([("s", "a", 10**12), ("a", "t", "3/2")], "s", "t").arcs[1]
    ('a', 't', Fraction(3, 2))
    """

    vertices: tuple[Vertex, ...]
    arcs: tuple[tuple[Vertex, Vertex, Fraction], ...]
    source: Vertex
    sink: Vertex
    _skeleton: Skeleton

    def __init__(
        self,
        arcs: Iterable[Any],
        source: Vertex,
        sink: Vertex,
        vertices: Iterable[Vertex] | None = None,
    ) -> None:
        if is_directed(arcs) is False:
            raise InputError("a network is directed; pass graph.to_directed() for arcs both ways")
        labels, skeleton, capacities = read_triples(arcs, vertices, "capacity")
        for index, capacity in enumerate(capacities):
            if capacity < 0:
                raise InputError(f"the capacity of edge {index} is negative")
        for name, terminal in (("source", source), ("sink", sink)):
            if terminal not in labels:
                raise UnknownVertexError(f"the {name} {brief(terminal)} is not a vertex")
        if source == sink:
            raise InputError(f"the source and the sink are both {brief(source)}")
        pairs = zip(skeleton.ends.tolist(), capacities, strict=True)
        vars(self).update(
            vertices=tuple(labels),
            arcs=tuple((labels[u], labels[v], capacity) for (u, v), capacity in pairs),
            source=labels[labels.index(source)],
            sink=labels[labels.index(sink)],
            _skeleton=skeleton,
        )

    def _arguments(self) -> tuple[Any, ...]:
        return self.arcs, self.source, self.sink, self.vertices

    def __repr__(self) -> str:
        size = f"{len(self.vertices):,} vertices and {len(self.arcs):,} arcs"
        return f"<Network from {self.source!r} to {self.sink!r} with {size}>"
