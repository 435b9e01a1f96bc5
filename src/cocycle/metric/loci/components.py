"""Which cell holds a class, and which cells hang together.

Cells need not meet face to face. Each is joined to the cells that hold its corners, which is all
there is to a point or a segment. If that leaves several groups, the faces of the larger cells are
reduced as wholes, and cut wherever two chips race, to find every cell that they meet.
"""

from collections.abc import Iterator, Sequence

from cocycle.core.arrays.disjoint import DisjointSets
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph, Point
from cocycle.metric.loci.cell import LocusCell, Type, type_of
from cocycle.metric.reduction import reduced_on_curve
from cocycle.metric_firing.game import LongEdgeGame
from cocycle.polyhedra.forms import Form, combined, composed, coordinate
from cocycle.polyhedra.polyhedron import Polyhedron
from cocycle.runtime.clock import tick, ticking
from cocycle.runtime.errors import InputError


class CellIndex:
    """Cells by the type of their q-reduced divisors D, or of K − D if their sign is negative."""

    def __init__(self, curve: MetricGraph, q: Point, cells: Sequence[LocusCell]) -> None:
        self.curve, self.q, self.cells = curve, q, cells
        self._is_dual = bool(cells) and cells[0].sign < 0
        self._canonical = MetricDivisor._canonical(curve)
        self._by_type: dict[Type, list[int]] = {}
        for number, cell in ticking(enumerate(cells)):
            self._by_type.setdefault(self._type(cell), []).append(number)

    def _type(self, cell: LocusCell) -> Type:
        if not self._is_dual:
            return cell._chips, cell.edges
        valences = self.curve._skeleton.degrees.tolist()
        return tuple(k - 2 - c for k, c in zip(valences, cell._chips, strict=True)), cell.edges

    def locate(self, divisor: MetricDivisor) -> int | None:
        side = self._canonical - divisor if self._is_dual else divisor
        kind, offsets = type_of(reduced_on_curve(side, self.q))
        numbers = self._by_type.get(kind, ())
        return next((k for k in numbers if offsets in self.cells[k]._polytope), None)

    def at_corners(self, cell: LocusCell) -> Iterator[int | None]:
        for corner in cell.corners if cell.dimension else ():
            yield self.locate(cell.divisor(corner))

    def along_faces(self, cell: LocusCell) -> Iterator[int]:
        """The cells that meet a face of the closure which is not a corner."""
        chips, edges = self._type(cell)
        faces = {cell._polytope}
        for _ in range(cell.dimension - 1):
            faces = {facet for face in faces for facet in face.facets()}
            for face in faces:
                for part, kind, offsets in _reduced(self.curve, self.q, face, chips, edges):
                    for number in self._by_type.get(kind, ()):
                        other = self.cells[number]
                        walls = (
                            [composed(form, offsets, len(edges)) for form in forms]
                            for forms in (other.equations, other.inequalities)
                        )
                        if part.where(*walls):
                            yield number

    def components(self) -> list[list[int]]:
        sets, apart = DisjointSets[int](), len(self.cells)
        for neighbours in (self.at_corners, self.along_faces):
            for number, cell in enumerate(self.cells):
                tick(1)
                for other in neighbours(cell) if apart > 1 else ():
                    if other is None:
                        raise InputError("the cells are not a whole locus: a corner is in none")
                    apart -= sets.merge(number, other)
        groups: dict[int, list[int]] = {}
        for number in range(len(self.cells)):
            groups.setdefault(sets[number], []).append(number)
        return list(groups.values())


def _reduced(
    curve: MetricGraph, q: Point, face: Polyhedron, fixed: Sequence[int], edges: Sequence[int]
) -> Iterator[tuple[Polyhedron, Type, list[Form]]]:
    """The parts of a face, each with the type and the offsets of its q-reduced divisors."""
    ends, count = curve._skeleton.ends.tolist(), len(edges)
    lengths = [coordinate(0, count, 0, length) for _, _, length in curve.edges]
    stack = [(face, list(fixed), {edge: coordinate(i, count) for i, edge in enumerate(edges)})]
    while stack:
        part, chips, inside = stack.pop()
        tick()
        for edge, offset in list(inside.items()):
            for end, times in zip(ends[edge], (0, -1), strict=True):
                if part.is_zero(combined(offset, times, lengths[edge])):
                    chips[end] += 1
                    del inside[edge]
        burnt = _burnt(ends, chips, inside, curve._numbers[q])
        if len(burnt) == len(chips):
            yield part, (tuple(chips), tuple(sorted(inside))), [inside[e] for e in sorted(inside)]
            continue
        headings = {e: h for e, (u, v) in enumerate(ends) if (h := (v in burnt) - (u in burnt))}
        gaps = []
        for edge, heading in headings.items():
            if edge not in inside:
                chips[ends[edge][heading < 0]] -= 1
                inside[edge] = lengths[edge] if heading < 0 else coordinate(0, count, 0)
            gaps.append(inside[edge] if heading < 0 else combined(lengths[edge], -1, inside[edge]))
        for piece, step in _least(part, gaps):
            moved = {e: combined(x, headings.get(e, 0), step) for e, x in inside.items()}
            stack.append((piece, list(chips), moved))


def _burnt(ends: list[list[int]], chips: list[int], inside: dict[int, Form], q: int) -> list[int]:
    game = LongEdgeGame(ends, [2] * len(ends), chips)
    game.gaps = [int(edge in inside) for edge in range(len(ends))]
    return game.burn(q)


def _least(polytope: Polyhedron, forms: list[Form]) -> list[tuple[Polyhedron, Form]]:
    """Parts on each of which the same forms are least, with one of those."""
    parts = [(polytope, forms[0])]
    for form in forms[1:]:
        finer = []
        for part, best in parts:
            lead, lag = combined(best, -1, form), combined(form, -1, best)
            pieces = part.where([], [lead]), part.where([lead], []), part.where([], [lag])
            finer += [(p, x) for p, x in zip(pieces, (form, best, best), strict=True) if p]
        parts = finer
    return parts
