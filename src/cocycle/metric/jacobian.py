"""The Jacobian of a metric graph: a real torus, with the Abel–Jacobi map and its inverse."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Unpack

from cocycle.core.arguments.checks import require
from cocycle.core.arguments.given import in_order
from cocycle.core.arguments.rationals import as_fraction
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point, require_same_curve
from cocycle.core.metric.model import Model
from cocycle.core.value import PlainValue
from cocycle.metric.breaks import broken_game
from cocycle.metric.determining import as_curve, breadth_first_tree
from cocycle.metric.theta import theta_characteristic
from cocycle.polyhedra.forms import Vector
from cocycle.runtime.apart import in_process
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.clock import tick, ticking
from cocycle.runtime.errors import WrongLengthError
from cocycle.runtime.memory import require_memory
from cocycle.runtime.options import Limits, limited

_BYTES_AN_ENTRY = 120  # of a matrix of fractions
_QUICK_SOLVE = 10**9  # the genus cubed times the bits of the lengths: a fraction of a second


class MetricJacobian(PlainValue):
    """The classes of degree 0, as ℝ^g modulo the columns of the `period_matrix`.

    Coordinate i integrates along `cycles[i]`, with the base point `q`. A finite graph gets unit
    lengths.

    >>> C = cc.MetricGraph([(0, 1, 1), (0, 1, 2), (0, 1, 3)])
    >>> J = cc.MetricJacobian(C)
    >>> J.cycles, [[int(x) for x in row] for row in J.period_matrix]
    (((-1, 1, 0), (-1, 0, 1)), [[3, 1], [1, 4]])
    >>> J.divisor(J.abel_jacobi(cc.MetricDivisor(C, {1: 2})))
    MetricDivisor(2(1))
    """

    graph: MetricGraph
    q: Point

    def __init__(self, graph: MetricGraph | Graph, q: Point | None = None) -> None:
        curve = as_curve(graph)
        vars(self).update(graph=curve, q=curve._root(q))

    def _arguments(self) -> tuple[Any, ...]:
        return self.graph, self.q

    @cached_property
    def _tree(self) -> list[tuple[int, int, int, int]]:
        """Breadth first: each vertex with its parent, the edge, and 1 if that points to it."""
        steps = breadth_first_tree(model := Model(self.graph, (), loops=True))
        return [(v, u, e, 1 if model.ends[e][1] == v else -1) for v, e, u in ticking(steps)]

    @cached_property
    def _chords(self) -> list[int]:
        tree = {edge for _, _, edge, _ in self._tree}
        return [edge for edge in range(len(self.graph.edges)) if edge not in tree]

    def _flow(self, demands: list[int]) -> list[int]:
        """Along the tree, with these net inflows."""
        flow = [0] * len(self.graph.edges)
        for v, parent, edge, sign in reversed(self._tree):
            flow[edge] = sign * demands[v]
            demands[parent] += demands[v]
        return flow

    @cached_property
    def cycles(self) -> tuple[tuple[int, ...], ...]:
        """A basis, one for each edge outside a tree, as how often it runs along each edge."""
        curve, cycles = self.graph, []
        require_memory(8 * curve.genus * len(curve.edges), "the basis of cycles")
        for chord in self._chords:
            tick()
            demands, (u, v) = [0] * len(curve.vertices), curve._skeleton.ends[chord].tolist()
            demands[u] += 1
            demands[v] -= 1
            flow = self._flow(demands)
            flow[chord] = 1
            cycles.append(tuple(flow))
        return tuple(cycles)

    def _integrals(self, chain: Sequence[Fraction]) -> Vector:
        """Along each cycle, of a chain that runs so far along each edge."""
        tick()
        depth = [Fraction(0)] * len(self.graph.vertices)
        for v, parent, edge, sign in self._tree:
            depth[v] = depth[parent] + sign * chain[edge] if chain[edge] else depth[parent]
        chords = zip(self._chords, self.graph._skeleton.ends[self._chords].tolist(), strict=True)
        return tuple(chain[e] + depth[u] - depth[v] for e, (u, v) in chords)

    def _chain(self, flow: Iterable[int]) -> list[Fraction]:
        return [times * length for times, (*_, length) in zip(flow, self.graph.edges, strict=True)]

    @cached_property
    def period_matrix(self) -> tuple[Vector, ...]:
        """Entry (i, j) is the signed length that cycles i and j share."""
        require_memory(_BYTES_AN_ENTRY * self.graph.genus**2, "the period matrix")
        return tuple(self._integrals(self._chain(cycle)) for cycle in self.cycles)

    @limited()
    def abel_jacobi(self, divisor: MetricDivisor, **options: Unpack[Limits]) -> Vector:
        """The point of D − deg(D)(q), in the half-open parallelotope that the columns span.

        Divisors of one degree are equivalent exactly when their points are equal.
        """
        require(divisor, MetricDivisor)
        require_same_curve(divisor.graph, curve := self.graph)
        demands, inner = [0] * len(curve.vertices), []
        for point, count in (divisor - MetricDivisor(curve, {self.q: divisor.degree})).items():
            is_inner = isinstance(point, EdgePoint)
            demands[curve._numbers[curve.edges[point.edge][0] if is_inner else point]] += count
            inner += [(point, count)] * is_inner
        chain = self._chain(self._flow(demands))
        for point, count in inner:
            chain[point.edge] += count * point.offset
        lifted = self._integrals(chain)
        bits = sum(x.numerator.bit_length() + x.denominator.bit_length() for *_, x in curve.edges)
        is_long = curve.genus**3 * bits > _QUICK_SOLVE
        return in_process(is_long, _modulo, self.period_matrix, lifted)

    @limited()
    def divisor(
        self, point: Iterable[Any], degree: int | None = None, **options: Unpack[Limits]
    ) -> MetricDivisor:
        """The break divisor with this point. For another `degree`, q gets the difference."""
        curve = self.graph
        coordinates = [as_fraction(x, "a coordinate") for x in in_order(point, "coordinates")]
        degree = curve.genus if degree is None else as_integer(degree, "the degree")
        if len(coordinates) != curve.genus:
            raise WrongLengthError(
                f"the genus is {curve.genus}, but the point has {len(coordinates)} coordinates"
            )
        chips = Counter({self.q: curve.genus})
        for chord, coordinate in zip(self._chords, coordinates, strict=True):
            u, v, length = curve.edges[chord]  # only its own cycle runs along a chord
            laps, rest = divmod(coordinate, length)
            chips[v] += laps
            chips[curve.point(chord, rest)] += 1
            chips[u] -= laps + 1
        broken = broken_game(MetricDivisor(curve, chips)).divisor()
        return broken + MetricDivisor(curve, {self.q: degree - curve.genus})

    def theta_characteristics(self) -> Iterator[MetricDivisor]:
        """The 2^g classes with 2D ~ K, lazily. Only the first is not effective.

        Number k belongs to the sum, modulo 2, of the cycles i for which bit i of k is set.
        """
        curve = self.graph
        for number in range(2**curve.genus):
            demands, flow = [0] * len(curve.vertices), [0] * len(curve.edges)
            for i, chord in enumerate(self._chords):
                flow[chord] = number >> i & 1
                for end in curve._skeleton.ends[chord].tolist():
                    demands[end] += flow[chord]
            pairs = enumerate(zip(flow, self._flow(demands), strict=True))
            yield theta_characteristic(curve, {e for e, (a, b) in pairs if (a + b) % 2})

    def __repr__(self) -> str:
        return f"<MetricJacobian of dimension {self.graph.genus:,}>"


def _modulo(periods: Sequence[Vector], point: Vector) -> Vector:
    from flint import fmpq, fmpq_mat

    if not (g := len(point)):
        return ()
    matrix = fmpq_mat(g, g, [fmpq(*x.as_integer_ratio()) for row in periods for x in row])
    column = fmpq_mat(g, 1, [fmpq(*x.as_integer_ratio()) for x in point])
    laps = fmpq_mat(g, 1, [x.floor() for x in matrix.solve(column).entries()])
    return tuple(Fraction(int(x.p), int(x.q)) for x in (column - matrix * laps).entries())
