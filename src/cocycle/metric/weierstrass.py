"""The Weierstrass locus of a divisor on a metric graph, with its weights.

After Amini, Gierczak and Richman, "Tropical Weierstrass points and Weierstrass weights"
(arXiv:2303.07729). Let m(x) be the most chips that an effective divisor of the class has at x. Each
edge is swept, from one point at which m can change to the next.
"""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import Unpack

from cocycle.core.arguments.checks import require
from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.arrays.disjoint import DisjointSets
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.labels import label_text
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point
from cocycle.core.metric.model import Model, Segment
from cocycle.metric.bridgeless import BridgelessModel
from cocycle.metric.determining import as_curve
from cocycle.metric.ranks.choice import curve_gap
from cocycle.metric.reduction import reduced_on_curve
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import with_options
from cocycle.search.checkpoint import Checkpoint
from cocycle.search.resources import Resources, SearchOptions


@dataclass(frozen=True)
class WeierstrassComponent:
    """A closed, connected part of the locus, and its `weight`.

    `segments` lists (edge, from, to) for the stretches that it covers, and `points` their ends; or
    else it is a single point. `p in component` tests a point.

    >>> C = cc.MetricGraph([(0, 1, 1), (0, 1, 1), (0, 1, 4)])
    >>> print(cc.weierstrass_locus(C)[2])
    weight 1: e2@2
    """

    points: tuple[Point, ...]
    segments: tuple[Segment, ...]
    weight: int

    def __contains__(self, point: Point) -> bool:
        return point in self.points or (
            isinstance(point, EdgePoint)
            and any(e == point.edge and a <= point.offset <= b for e, a, b in self.segments)
        )

    def __str__(self) -> str:
        spans = (f"e{e} from {fraction_text(a)} to {fraction_text(b)}" for e, a, b in self.segments)
        return f"weight {brief(self.weight)}: {', '.join(spans) or label_text(self.points[0])}"


@with_options
def weierstrass_locus(
    divisor: MetricDivisor | MetricGraph | Divisor | Graph, **options: Unpack[SearchOptions]
) -> tuple[WeierstrassComponent, ...]:
    """The components of the points x with D − (r + 1)(x) winnable, where r = r(D) ≥ 0.

    A graph stands for its canonical divisor, and a finite one gets unit lengths. The weight of a
    component is the integral of m(x) − r over it by the Euler characteristic, where m(x) is the
    most chips that x can have. The weights sum to d − r + rg.

    Args:
        divisor: A divisor or a graph, finite or metric.

    Cost: One `rank`, and many reductions along each edge.
    Source: Amini, Gierczak and Richman, arXiv:2303.07729.

    >>> [part.weight for part in cc.weierstrass_locus(cc.families.complete(4))]
    [2, 2, 2, 2]
    """
    with Resources.of("the Weierstrass locus", options) as resources:
        chosen = _as_divisor(divisor)
        curve = chosen.graph
        gap = curve_gap(BridgelessModel(curve, chosen.support), chosen, resources)
        file = Checkpoint(resources, "rank", curve, divisor=chosen._stored(), at_least=None)
        with file.keeping(gap):
            r = gap.rank()
        if r < 0:
            raise InputError("a Weierstrass locus needs a winnable divisor, and this has rank -1")
        excess, stretches = _sweep(chosen, r)
        groups = DisjointSets[Point]()
        for edge, start, end in stretches:
            groups.merge(curve.point(edge, start), curve.point(edge, end))
        weights: Counter[Point] = Counter()
        for point, count in excess.items():
            weights[groups[point]] += count
        covered: dict[Point, list[Segment]] = {groups[point]: [] for point in curve._sorted(excess)}
        for (edge, start, end), count in stretches.items():
            weights[group := groups[curve.point(edge, start)]] -= count
            if (segments := covered[group]) and segments[-1][::2] == (edge, start):
                start = segments.pop()[1]
            segments.append((edge, start, end))
        parts = []
        for group, segments in covered.items():
            ends = [curve.point(edge, x) for edge, *offsets in segments for x in offsets] or [group]
            parts.append(WeierstrassComponent(curve._sorted(ends), tuple(segments), weights[group]))
        return tuple(parts)


def _as_divisor(value: MetricDivisor | MetricGraph | Divisor | Graph) -> MetricDivisor:
    if isinstance(value, MetricGraph | Graph):
        return MetricDivisor._canonical(as_curve(value))
    if isinstance(value, Divisor):
        return MetricDivisor(as_curve(value.graph), value.values)
    require(value, MetricDivisor)
    return value


def _sweep(divisor: MetricDivisor, r: int) -> tuple[dict[Point, int], dict[Segment, int]]:
    """The points and the open stretches at which m − r is positive, with that number."""
    curve, stretches = divisor.graph, {}
    at_vertices = {v: (divisor := reduced_on_curve(divisor, v)) for v in curve.vertices}
    excess = {v: reduced[v] - r for v, reduced in at_vertices.items()}
    for edge, (u, _, length) in enumerate(curve.edges):
        reduced, offset = at_vertices[u], Fraction(0)
        while offset < length:
            tick(1)
            carried, distance = _step(reduced, edge, offset)
            stretches[edge, offset, offset + distance] = carried - r
            point = curve.point(edge, offset := offset + distance)
            reduced = reduced_on_curve(reduced, point)
            excess[point] = reduced[point] - r
    return {p: c for p, c in excess.items() if c > 0}, {s: c for s, c in stretches.items() if c > 0}


def _step(reduced: MetricDivisor, edge: int, offset: Fraction) -> tuple[int, Fraction]:
    """How many chips go along with a point that moves on from where the divisor is reduced, and how
    far it gets before anything else happens.

    The fire starts just ahead of the point. What does not burn fires, and the chips that the point
    can spare follow it, slower than the others by as many times as they are.
    """
    model = Model(reduced.graph, [*reduced.support, reduced.graph.point(edge, offset)])
    ahead = next(j for j, segment in enumerate(model.segments) if segment[:2] == (edge, offset))
    (here, there), room = model.ends[ahead], model.lengths[ahead]
    guards, burnt, hit = [reduced[point] for point in model.points], set[int](), [here, there]
    for v in hit:
        guards[v] -= 1
        if guards[v] == -1:
            burnt.add(v)
            hit += [w for j, w in model.around[v] if j != ahead]
    if here in burnt:
        return 0, room
    carried = guards[here] + 1
    cut = [j for j, (u, v) in enumerate(model.ends) if j != ahead and (u in burnt) != (v in burnt)]
    room = room if there in burnt else room / (carried + 1)
    return carried, min([room, *(model.lengths[j] / carried for j in cut)])
