"""The moves on partial orientations (Backman, section 2), as values. Edges go by index."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any, ClassVar

from cocycle.core.arguments import given
from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex, label_text
from cocycle.core.orientation import UNORIENTED, Orientation
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import IllegalMoveError, InputError


class WorkingOrientation:
    """An orientation being changed, with the checks that moves share."""

    def __init__(self, orientation: Orientation) -> None:
        require(orientation, Orientation)
        self.graph: Graph = orientation.graph
        self.heads: Ints = orientation._heads.copy()

    def orientation(self) -> Orientation:
        return Orientation._trusted(self.graph, self.heads)

    def name(self, v: int) -> str:
        return label_text(self.graph._labels[v])

    def ends(self, edge: int) -> list[int]:
        return list(self.graph._skeleton.ends[self.graph._edge(edge)].tolist())

    def edge_name(self, edge: int) -> str:
        return f"edge {edge} ({'-'.join(map(self.name, self.ends(edge)))})"

    def demand_entering(self, edge: int, v: int) -> None:
        if self.heads[self.graph._edge(edge)] != v:
            raise IllegalMoveError(f"{self.edge_name(edge)} does not point to {self.name(v)}")

    def demand_free(self, edge: int, v: int) -> None:
        if v not in self.ends(edge):
            raise IllegalMoveError(f"{self.edge_name(edge)} does not meet {self.name(v)}")
        if self.heads[edge] != UNORIENTED:
            raise IllegalMoveError(f"{self.edge_name(edge)} is already oriented")

    def walk(self, edges: tuple[int, ...]) -> list[int]:
        """The vertices along a directed walk that repeats no edge."""
        if not edges or len(set(edges)) < len(edges):
            raise IllegalMoveError("it must list at least one edge, and none twice")
        stops: list[int] = []
        for edge in edges:
            total, head = sum(self.ends(edge)), int(self.heads[edge])
            if head == UNORIENTED:
                raise IllegalMoveError(f"{self.edge_name(edge)} is unoriented")
            if stops and stops[-1] != total - head:
                last = self.name(stops[-1])
                raise IllegalMoveError(f"{self.edge_name(edge)} does not leave {last}")
            stops += [head] if stops else [total - head, head]
        return stops

    def route(self, edges: tuple[int, ...]) -> str:
        return " > ".join(map(self.name, self.walk(edges)))


@dataclass(frozen=True)
class Move(ABC):
    """The base of all moves."""

    kind: ClassVar[str]

    def apply(self, orientation: Orientation) -> Orientation:
        """The orientation after this move. Raises `IllegalMoveError`, with the reason."""
        working = WorkingOrientation(orientation)
        self._play(working)
        return working.orientation()

    @abstractmethod
    def inverse(self) -> "Move":
        """The move that undoes this one."""

    def describe(self, orientation: Orientation) -> str:
        """A sentence on this move, as made on `orientation`."""
        self.apply(orientation)
        return self._words(WorkingOrientation(orientation))

    def _play(self, working: WorkingOrientation) -> None:
        try:
            self._change(working)
        except InputError as error:
            raise IllegalMoveError(f"illegal {self.kind} move: {error}") from None

    @abstractmethod
    def _change(self, working: WorkingOrientation) -> None:
        """Check, and only then change the orientation."""

    @abstractmethod
    def _words(self, working: WorkingOrientation) -> str:
        """The sentence, given the orientation before the move."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if field.name in ("edges", "vertices") and not isinstance(value, Iterable):
                raise InputError(f"the {field.name} must be a collection, not {brief(value)}")
            object.__setattr__(self, field.name, _NORMAL.get(field.name, _edge)(value))


def _edge(value: Any) -> int:
    if given.is_truth(value):
        raise InputError("a move has no graph, so list its edges in place of a mask")
    return as_integer(value, "an edge index")


def _vertex_set(labels: Iterable[Vertex]) -> frozenset[Vertex]:
    try:
        return frozenset(given.without_graph(labels))
    except TypeError:
        raise InputError(f"the vertices must be hashable labels, not {brief(labels)}") from None


_NORMAL: dict[str, Any] = {
    "edges": lambda edges: tuple(map(_edge, given.in_order(edges, "edges"))),
    "vertices": _vertex_set,
    "vertex": lambda label: label,
}


@dataclass(frozen=True)
class EdgePivot(Move):
    """At `vertex`, unorient the entering edge `released` and orient `claimed` towards it."""

    kind = "pivot"
    vertex: Vertex
    released: int
    claimed: int

    def inverse(self) -> "EdgePivot":
        return EdgePivot(self.vertex, self.claimed, self.released)

    def _change(self, working: WorkingOrientation) -> None:
        v = working.graph.index(self.vertex)
        working.demand_entering(self.released, v)
        working.demand_free(self.claimed, v)
        working.heads[self.released], working.heads[self.claimed] = UNORIENTED, v

    def _words(self, working: WorkingOrientation) -> str:
        return (
            f"Pivot at {label_text(self.vertex)}: unorient {working.edge_name(self.released)} and "
            f"orient {working.edge_name(self.claimed)} towards it."
        )


@dataclass(frozen=True)
class CycleReversal(Move):
    """Reverse the directed cycle whose `edges` are listed in order. The divisor stays."""

    kind = "cycle"
    edges: tuple[int, ...]

    def inverse(self) -> "CycleReversal":
        return CycleReversal(self.edges[::-1])

    def _change(self, working: WorkingOrientation) -> None:
        stops = working.walk(self.edges)
        if stops[0] != stops[-1] or len(set(stops)) < len(self.edges):
            raise IllegalMoveError(f"{working.route(self.edges)} is not a cycle")
        working.heads[list(self.edges)] = stops[:-1]

    def _words(self, working: WorkingOrientation) -> str:
        return f"Reverse the cycle {working.route(self.edges)}."


@dataclass(frozen=True)
class PathReversal(Move):
    """Reverse the directed path with these `edges`. From q to p, it adds (q) − (p)."""

    kind = "path"
    edges: tuple[int, ...]

    def inverse(self) -> "PathReversal":
        return PathReversal(self.edges[::-1])

    def _change(self, working: WorkingOrientation) -> None:
        stops = working.walk(self.edges)
        if len(set(stops)) < len(stops):
            raise IllegalMoveError(f"{working.route(self.edges)} visits a vertex twice")
        working.heads[list(self.edges)] = stops[:-1]

    def _words(self, working: WorkingOrientation) -> str:
        start, *_, end = map(working.name, working.walk(self.edges))
        return f"Reverse the path {working.route(self.edges)}, moving a chip from {end} to {start}."


@dataclass(frozen=True)
class CutReversal(Move):
    """Reverse the cut around `vertices`, whose edges all enter that set or all leave it.

    The side that they entered fires.
    """

    kind = "cut"
    vertices: frozenset[Vertex]

    def inverse(self) -> "CutReversal":
        return self

    def _cut(self, working: WorkingOrientation) -> tuple[Ints, Ints]:
        """The cut's edges, and for each whether it enters the set."""
        inside = working.graph._mask(list(self.vertices))
        edges = working.graph._skeleton.cut(inside)
        return edges, inside[working.heads[edges]]

    def _change(self, working: WorkingOrientation) -> None:
        edges, enters = self._cut(working)
        if not edges.size:
            raise IllegalMoveError("a cut needs vertices on both sides")
        if (free := edges[working.heads[edges] == UNORIENTED]).size:
            raise IllegalMoveError(f"{working.edge_name(free[0])} in the cut is unoriented")
        if enters.any() != enters.all():
            into, out = (working.edge_name(edges[side][0]) for side in (enters, ~enters))
            raise IllegalMoveError(f"{into} enters the set, but {out} leaves it")
        ends = working.graph._skeleton.ends[edges]
        working.heads[edges] = ends.sum(axis=1) - working.heads[edges]

    def _words(self, working: WorkingOrientation) -> str:
        names = list(map(working.name, sorted(map(working.graph.index, self.vertices))))
        shown = ", ".join(names[:20] + [f"and {len(names) - 20} more"] * (len(names) > 20))
        way, verb = ("into", "fires") if self._cut(working)[1][0] else ("out of", "borrows")
        return f"Reverse the cut {way} {{{shown}}}: that set {verb}."


@dataclass(frozen=True)
class Cascade(Move):
    """Jacob's ladder (3.3): pivots back along a directed path, whose first edge ends unoriented.

    `edges` is the path, and `claimed` an unoriented edge at its end. The path may revisit a
    vertex, since the inverse of a cascade can.
    """

    kind = "cascade"
    edges: tuple[int, ...]
    claimed: int

    def inverse(self) -> "Cascade":
        return Cascade((self.claimed, *self.edges[:0:-1]), self.edges[0])

    def _change(self, working: WorkingOrientation) -> None:
        stops = working.walk(self.edges)
        working.demand_free(self.claimed, stops[-1])
        working.heads[[*self.edges, self.claimed]] = [UNORIENTED, *stops[1:]]

    def _words(self, working: WorkingOrientation) -> str:
        return (
            f"Cascade along {working.route(self.edges)}: orient {working.edge_name(self.claimed)}, "
            f"and pivot back until {working.edge_name(self.edges[0])} is unoriented."
        )


@dataclass(frozen=True)
class OrientEdge(Move):
    """Orient an unoriented `edge` towards `vertex`, which gains a chip."""

    kind = "orient"
    edge: int
    vertex: Vertex

    def inverse(self) -> "UnorientEdge":
        return UnorientEdge(self.edge, self.vertex)

    def _change(self, working: WorkingOrientation) -> None:
        v = working.graph.index(self.vertex)
        working.demand_free(self.edge, v)
        working.heads[self.edge] = v

    def _words(self, working: WorkingOrientation) -> str:
        edge = working.edge_name(self.edge)
        return f"Orient {edge} towards {label_text(self.vertex)}, adding a chip."


@dataclass(frozen=True)
class UnorientEdge(Move):
    """Unorient an `edge` that points to `vertex`, which loses a chip."""

    kind = "unorient"
    edge: int
    vertex: Vertex

    def inverse(self) -> OrientEdge:
        return OrientEdge(self.edge, self.vertex)

    def _change(self, working: WorkingOrientation) -> None:
        working.demand_entering(self.edge, working.graph.index(self.vertex))
        working.heads[self.edge] = UNORIENTED

    def _words(self, working: WorkingOrientation) -> str:
        edge = working.edge_name(self.edge)
        return f"Unorient {edge}, taking a chip from {label_text(self.vertex)}."


_MOVES = EdgePivot, CycleReversal, CutReversal, Cascade, PathReversal, OrientEdge, UnorientEdge
KINDS: dict[str, type[Move]] = {move.kind: move for move in _MOVES}


def encode_move(graph: Graph, move: Move) -> dict[str, Any]:
    """The move's fields as JSON, with vertices by position."""
    data: dict[str, Any] = {"move": move.kind, **vars(move)}
    if "vertex" in data:
        data["vertex"] = graph.index(data["vertex"])
    if "vertices" in data:
        data["vertices"] = sorted(map(graph.index, data["vertices"]))
    return data
