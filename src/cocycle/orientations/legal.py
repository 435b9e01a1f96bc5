"""Listing the legal moves."""

from collections.abc import Iterable, Iterator

from cocycle.core import moves
from cocycle.core.arguments.checks import require
from cocycle.core.arguments.given import as_list
from cocycle.core.orientation import UNORIENTED, Orientation
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError


def legal_moves(
    orientation: Orientation, kinds: Iterable[str] | None = None
) -> Iterator[moves.Move]:
    """Every legal move of the given kinds, lazily; there can be exponentially many.

    The kinds are "pivot", "cycle", "cut", "cascade", "path", "orient" and "unorient". A cut is
    named by the side that it enters. Cascades follow simple paths of two or more edges.

    Args:
        orientation: A partial `Orientation`.
        kinds: Some of those above; by default all.

    Cost: Pivots and cuts come with polynomial work between them.
    Source: Backman, arXiv:1401.3309, section 3.

    >>> list(cc.legal_moves(cc.Orientation(cc.families.path(3), [1, None]), ["pivot", "cut"]))
    [EdgePivot(vertex=1, released=0, claimed=1), CutReversal(vertices=frozenset({1, 2}))]
    """
    require(orientation, Orientation)
    kinds = moves.KINDS if kinds is None else kinds
    wanted = [kinds] if isinstance(kinds, str) else as_list(kinds, "kinds")
    for kind in wanted:
        if not isinstance(kind, str) or kind not in moves.KINDS:
            raise InputError(f"{brief(kind)} is none of the kinds {', '.join(moves.KINDS)}")
    lister = _Lister(orientation)
    return (move for kind in dict.fromkeys(wanted) for move in getattr(lister, kind)())


class _Lister:
    def __init__(self, orientation: Orientation) -> None:
        self.labels = orientation.graph._labels
        self.vertices = range(len(self.labels))
        # For each vertex, (edge, other end) by how the edge is oriented.
        self.leaving: list[list[tuple[int, int]]] = [[] for _ in self.vertices]
        self.entering: list[list[tuple[int, int]]] = [[] for _ in self.vertices]
        self.free: list[list[tuple[int, int]]] = [[] for _ in self.vertices]
        ends, heads = orientation.graph._skeleton.ends.tolist(), orientation._heads.tolist()
        for edge, ((u, v), head) in enumerate(zip(ends, heads, strict=True)):
            for here, there in ((u, v), (v, u)):
                side = {UNORIENTED: self.free, here: self.entering, there: self.leaving}[head]
                side[here].append((edge, there))

    def pivot(self) -> Iterator[moves.Move]:
        for v in self.vertices:
            for released, _ in self.entering[v]:
                yield from (moves.EdgePivot(self.labels[v], released, e) for e, _ in self.free[v])

    def orient(self) -> Iterator[moves.Move]:
        return (moves.OrientEdge(e, self.labels[v]) for v in self.vertices for e, _ in self.free[v])

    def unorient(self) -> Iterator[moves.Move]:
        for v in self.vertices:
            yield from (moves.UnorientEdge(e, self.labels[v]) for e, _ in self.entering[v])

    def _paths(self, start: int, lowest: int = 0) -> Iterator[tuple[tuple[int, ...], int]]:
        stack: list[tuple[tuple[int, ...], tuple[int, ...]]] = [((), (start,))]
        while stack:
            edges, stops = stack.pop()
            yield edges, stops[-1]
            onward = ((e, w) for e, w in self.leaving[stops[-1]] if w >= lowest and w not in stops)
            stack += [((*edges, e), (*stops, w)) for e, w in onward]

    def path(self) -> Iterator[moves.Move]:
        for v in self.vertices:
            yield from (moves.PathReversal(edges) for edges, _ in self._paths(v) if edges)

    def cascade(self) -> Iterator[moves.Move]:
        for v in self.vertices:
            for edges, end in self._paths(v):
                yield from (moves.Cascade(edges, e) for e, _ in self.free[end] if len(edges) > 1)

    def cycle(self) -> Iterator[moves.Move]:
        for v in self.vertices:
            for edges, end in self._paths(v, lowest=v):
                closing = (e for e, w in self.leaving[end] if w == v)
                yield from (moves.CycleReversal((*edges, e)) for e in closing)

    def cut(self) -> Iterator[moves.Move]:
        stack: list[tuple[set[int], set[int]]] = [(set(), set())]
        while stack:
            inside, outside = stack.pop()
            v = next((v for v in self.vertices if v not in inside and v not in outside), None)
            if v is not None:
                stack.append((inside, self._closure(outside, v, self.entering)))
                stack.append((self._closure(inside, v, self.leaving), outside))
            elif inside and outside:
                yield moves.CutReversal(frozenset(self.labels[v] for v in inside))

    def _closure(self, side: set[int], v: int, arcs: list[list[tuple[int, int]]]) -> set[int]:
        side, front = side | {v}, [v]
        while front:
            u = front.pop()
            new = {w for _, w in arcs[u] + self.free[u]} - side
            side |= new
            front += new
        return side
