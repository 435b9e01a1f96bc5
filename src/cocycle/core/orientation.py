"""Partial orientations, as values."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from cocycle.core.arguments import given
from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.traversal import reachable, topological_order
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex, label_text, pairs_of
from cocycle.core.value import Value
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError

UNORIENTED = -1

_EDGES_IN_REPR = 30


class Orientation(Value):
    """A partial orientation: for each edge of `graph`, its head or None.

    `heads` lists them in the order of `graph.edges`, or maps edge indices to heads. In the repr,
    `a>b` is an edge oriented towards b and `a-b` an unoriented one.

    >>> O = cc.Orientation(cc.Graph([(0, 1), (0, 1), (1, 2)]), [1, None, 2])
    >>> O, O.divisor
    (Orientation([0>1, 0-1, 1>2]), Divisor(-(0)))
    """

    graph: Graph
    _heads: Ints  # int32 vertex positions, or UNORIENTED

    def __init__(
        self, graph: Graph, heads: Iterable[Vertex | None] | Mapping[int, Vertex] | None = None
    ) -> None:
        require(graph, Graph)
        edges = range(graph._skeleton.m)
        listed = given.listed({} if heads is None else heads, edges, "edges", graph._edge, None)
        positions = [UNORIENTED if given.is_missing(x) else graph.index(x) for x in listed]
        numbered = np.array(positions, dtype=np.int32)
        first, second = graph._skeleton.ends.T
        stray = np.flatnonzero((numbered != first) & (numbered != second) & (numbered >= 0))
        if stray.size:
            edge = int(stray[0])
            u, v, head = map(brief, (*graph.edges[edge], listed[edge]))
            raise InputError(f"edge {edge} joins {u} and {v}, so {head} cannot be its head")
        vars(self).update(graph=graph, _heads=numbered)

    @staticmethod
    def _trusted(graph: Graph, heads: Ints) -> "Orientation":
        """Copy an array of vertex positions, unchecked."""
        orientation = object.__new__(Orientation)
        vars(orientation).update(graph=graph, _heads=np.array(heads, dtype=np.int32))
        return orientation

    @staticmethod
    def from_arcs(graph: Graph, arcs: Iterable[tuple[Vertex, Vertex]]) -> "Orientation":
        """Each (tail, head) orients the first edge between them that is still unoriented."""
        require(graph, Graph)
        free: dict[frozenset[int], list[int]] = {}
        for edge, ends in reversed(list(enumerate(graph._skeleton.ends.tolist()))):
            free.setdefault(frozenset(ends), []).append(edge)
        heads = np.full(graph._skeleton.m, UNORIENTED)
        for tail, head in pairs_of(arcs() if callable(arcs) else given.as_list(arcs, "arcs")):
            bundle = free.get(frozenset((graph.index(tail), graph.index(head))))
            if not bundle:
                left = "no edge" if bundle is None else "no edge left"
                raise InputError(f"there is {left} between {brief(tail)} and {brief(head)}")
            heads[bundle.pop()] = graph.index(head)
        return Orientation._trusted(graph, heads)

    @staticmethod
    def from_networkx(digraph: Any, graph: Graph | None = None) -> "Orientation":
        """The orientation of `graph` with a NetworkX digraph's arcs.

        Without `graph`, the edges are the arcs and whatever `to_networkx` listed as unoriented.
        """
        if not (hasattr(digraph, "is_multigraph") and digraph.is_directed()):
            raise InputError(f"expected a NetworkX DiGraph or MultiDiGraph, not {brief(digraph)}")
        arcs = list(digraph.edges())
        if graph is None:
            graph = Graph([*arcs, *digraph.graph.get("unoriented", ())], digraph.nodes)
        elif digraph.is_multigraph():  # keys that are edge indices tell parallel edges apart
            ends = dict(enumerate(map(set, graph.edges)))
            heads = {key: v for u, v, key in digraph.edges(keys=True) if ends.get(key) == {u, v}}
            if len(heads) == len(arcs):
                return Orientation(graph, heads)
        return Orientation.from_arcs(graph, arcs)

    def to_networkx(self) -> Any:
        """A MultiDiGraph keyed by edge index; `.graph["unoriented"]` lists the other edges."""
        import networkx

        digraph = networkx.MultiDiGraph(unoriented=[])
        digraph.add_nodes_from(self.graph._labels)
        for key, ((u, v), head) in enumerate(zip(self.graph.edges, self.heads, strict=True)):
            if head is None:
                digraph.graph["unoriented"].append((u, v))
            else:
                digraph.add_edge(u if head == v else v, head, key)
        return digraph

    @cached_property
    def heads(self) -> tuple[Vertex | None, ...]:
        """Each edge's head, or None if it is unoriented."""
        labels = self.graph._labels
        return tuple(None if head < 0 else labels[head] for head in self._heads.tolist())

    @cached_property
    def divisor(self) -> Divisor:
        """D_O, with indeg(v) − 1 chips on each vertex v."""
        return Divisor._trusted(self.graph, self.graph._skeleton.divisor_of(self._heads))

    @property
    def sources(self) -> tuple[Vertex, ...]:
        """The vertices that no edge enters."""
        return tuple(vertex for vertex, chips in self.divisor.items() if chips < 0)

    @property
    def is_sourceless(self) -> bool:
        """Whether an edge enters every vertex."""
        return self.divisor.is_effective

    @property
    def is_full(self) -> bool:
        """Whether every edge is oriented."""
        return bool((self._heads >= 0).all())

    @property
    def is_acyclic(self) -> bool:
        """Whether there is no directed cycle."""
        return topological_order(self.graph._skeleton, self._heads) is not None

    def reachable(self, vertices: Iterable[Vertex]) -> tuple[Vertex, ...]:
        """The given vertices, and all that directed paths from them reach."""
        seen = reachable(self.graph._skeleton, self._heads, self.graph._mask(vertices))
        return self.graph._named(np.flatnonzero(seen))

    def is_q_connected(self, q: Vertex | None = None) -> bool:
        """Whether directed paths from q reach every vertex."""
        start = self.graph._labels[self.graph._root(q)]
        return len(self.reachable([start])) == self.graph._skeleton.n

    def reverse(self) -> "Orientation":
        """Every oriented edge turned round. For a full orientation its divisor is K − D_O."""
        return Orientation._trusted(self.graph, self.graph._skeleton.tails(self._heads))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Orientation):
            return NotImplemented
        return np.array_equal(self._heads, other._heads) and self.graph == other.graph

    def __hash__(self) -> int:
        return hash((self.graph, self._heads.tobytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Orientation, (self.graph, self.heads)

    def _edge_text(self, edge: int) -> str:
        u, v = self.graph._skeleton.ends[edge].tolist()
        head = self._heads[edge]
        tail, tip = (label_text(self.graph._labels[w]) for w in ((v, u) if head == u else (u, v)))
        return f"{tail}{'-' if head < 0 else '>'}{tip}"

    def __str__(self) -> str:
        return ", ".join(map(self._edge_text, range(len(self._heads))))

    def __repr__(self) -> str:
        shown = list(map(self._edge_text, range(min(len(self._heads), _EDGES_IN_REPR))))
        return f"Orientation([{', '.join(shown + ['...'] * (len(shown) < len(self._heads)))}])"
