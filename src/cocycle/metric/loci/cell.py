"""A cell of a Brill–Noether locus."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from cocycle.core.arguments.checks import edge_index, require
from cocycle.core.arguments.given import in_order
from cocycle.core.arguments.rationals import as_fraction, fraction_text
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import EdgePoint, MetricGraph, require_same_curve
from cocycle.core.value import PlainValue
from cocycle.metric.reduction import reduced_on_curve
from cocycle.polyhedra.forms import Form, Vector, coordinate
from cocycle.polyhedra.polyhedron import Polyhedron
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import InputError

Type = tuple[tuple[int, ...], tuple[int, ...]]
"""The chips on each vertex, and the edges that hold one."""


class LocusCell(PlainValue):
    """The classes of `fixed` + `sign` × (one chip inside each of `edges`), for offsets x in a
    relatively open polytope. Different offsets give different classes.

    The polytope is given by rows (a₁, ..., a_k, c): a·x + c is zero for each of the `equations`,
    and positive for each of the `inequalities`. `D in cell` tests the class of D.

    >>> C = cc.MetricGraph([(0, 0, 3)])
    >>> cell = cc.brill_noether_locus(C, degree=1, rank=0).cells[2]
    >>> print(cell)
    (e0@x1), where 0 < x1, x1 < 3/2
    >>> cell.dimension, cell.sample, cell.divisor([1])
    (1, MetricDivisor((e0@3/4)), MetricDivisor((e0@1)))
    """

    graph: MetricGraph
    sign: int
    edges: tuple[int, ...]
    dimension: int
    _chips: tuple[int, ...]
    _make: Callable[[], Polyhedron]

    def __init__(
        self,
        fixed: MetricDivisor,
        sign: int,
        edges: Iterable[int],
        equations: Iterable[Sequence[Any]],
        inequalities: Iterable[Sequence[Any]],
    ) -> None:
        require(fixed, MetricDivisor)
        curve = fixed.graph
        held = tuple(edge_index(edge, len(curve.edges)) for edge in in_order(edges, "the edges"))
        if any(isinstance(point, EdgePoint) for point in fixed.support):
            raise InputError("the fixed chips of a cell must lie on vertices")
        if as_integer(sign, "the sign") not in (1, -1) or list(held) != sorted(set(held)):
            raise InputError("a cell needs the sign 1 or -1, and its edges in increasing order")
        rows = [[_row(row, len(held)) for row in given] for given in (equations, inequalities)]
        if (polytope := polytope_of(curve, held, *rows)) is None:
            raise InputError("no offsets inside the edges obey the equations and inequalities")
        kind = tuple(fixed[v] for v in curve.vertices), held
        made = LocusCell._lazy(curve, kind, int(sign), polytope.dimension, lambda: polytope)
        vars(self).update(vars(made))

    @staticmethod
    def _lazy(
        graph: MetricGraph, kind: Type, sign: int, dimension: int, make: Callable[[], Polyhedron]
    ) -> "LocusCell":
        """Most cells are only counted, so their corners are found when they are asked for."""
        cell = object.__new__(LocusCell)
        vars(cell).update(
            graph=graph, _chips=kind[0], edges=kind[1], sign=sign, dimension=dimension, _make=make
        )
        return cell

    def _arguments(self) -> tuple[Any, ...]:
        return self.fixed, self.sign, self.edges, self.equations, self.inequalities

    @cached_property
    def _polytope(self) -> Polyhedron:
        return self._make()

    @cached_property
    def fixed(self) -> MetricDivisor:
        """The chips on the vertices."""
        return MetricDivisor(self.graph, self._chips)

    @property
    def equations(self) -> tuple[Form, ...]:
        """Independent rows, one for each dimension that the cell lacks."""
        return self._polytope.equations

    @property
    def inequalities(self) -> tuple[Form, ...]:
        """One row for each facet."""
        return self._polytope.inequalities

    @property
    def corners(self) -> tuple[Vector, ...]:
        """The offsets at the vertices of the closure."""
        return self._polytope.corners

    def divisor(self, offsets: Iterable[Any]) -> MetricDivisor:
        """The divisor with its chips at these offsets, which must lie in the closure."""
        point = [as_fraction(x, "an offset") for x in in_order(offsets, "the offsets")]
        if len(point) != len(self.edges) or not self._polytope.touches(point):
            raise InputError(f"the offsets {brief(point)} are not in the closure of the cell")
        chips = dict(self.fixed.items())
        for place in map(self.graph.point, self.edges, point):
            chips[place] = chips.get(place, 0) + self.sign
        return MetricDivisor(self.graph, chips)

    @cached_property
    def sample(self) -> MetricDivisor:
        """A divisor whose class is at the centre. It is effective if it can be."""
        divisor = self.divisor(self._polytope.centre)
        return divisor if self.sign > 0 else reduced_on_curve(divisor)

    def __contains__(self, divisor: MetricDivisor) -> bool:
        require(divisor, MetricDivisor)
        require_same_curve(divisor.graph, self.graph)
        # Chips in edges whose removal leaves the graph connected are alone in their class.
        (chips, edges), offsets = type_of(reduced_on_curve(self.sign * (divisor - self.fixed)))
        return not any(chips) and edges == self.edges and offsets in self._polytope

    def __str__(self) -> str:
        if not self.dimension:
            return str(self.sample)
        terms = [str(self.fixed)] * any(self._chips)
        for i, edge in enumerate(self.edges, 1):
            terms.append(f"{'+' if self.sign > 0 else '-'} (e{edge}@x{i})")
        conditions = [f"{_side(form, 1)} = {_side(form, -1)}" for form in self.equations]
        conditions += sorted(f"{_side(form, -1)} < {_side(form, 1)}" for form in self.inequalities)
        return f"{' '.join(terms).removeprefix('+ ')}, where {', '.join(conditions)}"

    def __repr__(self) -> str:
        return f"<LocusCell of dimension {self.dimension}: {self}>"


def type_of(reduced: MetricDivisor) -> tuple[Type, Vector]:
    """With the offsets of the chips inside edges."""
    inner = [point for point in reduced.support if isinstance(point, EdgePoint)]
    chips = tuple(reduced._entries.get(v, 0) for v in reduced.graph.vertices)
    return (chips, tuple(point.edge for point in inner)), tuple(point.offset for point in inner)


def polytope_of(
    curve: MetricGraph, edges: Sequence[int], equations: Iterable[Form], others: Iterable[Form]
) -> Polyhedron | None:
    """The offsets inside these edges that obey the equations and the other inequalities."""
    sides, count = [curve.edges[edge][2] for edge in edges], len(edges)
    box = [coordinate(i, count) for i in range(count)]
    box += [coordinate(i, count, -1, side) for i, side in enumerate(sides)]
    return Polyhedron.of(count, equations, [*box, *others])


def _row(row: Sequence[Any], count: int) -> Form:
    if len(entries := in_order(row, "a row")) != count + 1:
        raise InputError(f"a row needs {count} coefficients and a constant, not {brief(row)}")
    return tuple(as_fraction(entry, "an entry of a row") for entry in entries)


def _side(form: Form, sign: int) -> str:
    """One side of a relation: the terms that have this sign, written without it."""
    names = [*(f"x{i}" for i in range(1, len(form))), ""]
    pairs = ((Fraction(sign * a), name) for a, name in zip(form, names, strict=True))
    terms = (name if name and a == 1 else fraction_text(a) + name for a, name in pairs if a > 0)
    return " + ".join(terms) or "0"
