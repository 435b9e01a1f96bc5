"""From what the search finds on the bridgeless model, to cells on the edges of the graph."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import EdgePoint
from cocycle.metric.bridgeless import BridgelessModel, Stretch
from cocycle.metric.loci.cell import LocusCell, polytope_of
from cocycle.metric.loci.leaves import Leaf
from cocycle.polyhedra.forms import Form, composed, coordinate
from cocycle.polyhedra.polyhedron import Polyhedron

Spot = tuple[Stretch, bool]
"""Where on its path a chip is: inside a stretch, or else at the joint that begins it."""


def centre_of(model: BridgelessModel, leaf: Leaf) -> MetricDivisor:
    chips = dict(zip(model.points, leaf.chips, strict=True))
    inner = map(model.point, leaf.edges, _polytope(leaf).centre)
    return MetricDivisor(model.curve, chips | dict.fromkeys(inner, 1))


def cells_of(
    model: BridgelessModel, leaf: Leaf, shift: Sequence[int], sign: int
) -> Iterator[LocusCell]:
    """Of the divisors `shift` + `sign` × (one of the leaf). A chip on a path splits it by edges."""
    paths = [model.paths[edge] for edge in leaf.edges]
    if all(len(path) == 1 for path in paths):
        yield _cell(model, leaf, [(path[0], True) for path in paths], shift, sign)
        return
    stack: list[tuple[Polyhedron, list[Spot]]] = [(_polytope(leaf), [])]
    while stack:
        polytope, spots = stack.pop()
        if (i := len(spots)) == len(paths):
            walls = polytope.equations, polytope.inequalities
            part = Leaf(leaf.chips, leaf.edges, polytope.dimension, *walls)
            yield _cell(model, part, spots, shift, sign)
            continue
        stops = [*(stretch.passed for stretch in paths[i]), model.lengths[leaf.edges[i]]]
        low, high = (extreme(corner[i] for corner in polytope.corners) for extreme in (min, max))
        first, last = bisect_right(stops, low) - 1, bisect_left(stops, high)
        for j in range(first, min(last + 1, len(paths[i]))):
            begun = coordinate(i, len(paths), 1, -stops[j])
            unfinished = coordinate(i, len(paths), -1, stops[j + 1])
            for is_inside, walls in ((False, ((begun,), ())), (True, ((), (begun, unfinished)))):
                if piece := polytope.where(*walls):
                    stack.append((piece, [*spots, (paths[i][j], is_inside)]))


def _polytope(leaf: Leaf) -> Polyhedron:
    polytope = Polyhedron.of(len(leaf.edges), leaf.equations, leaf.inequalities)
    assert polytope is not None
    assert polytope.dimension == leaf.dimension
    return polytope


def _cell(
    model: BridgelessModel, leaf: Leaf, spots: list[Spot], shift: Sequence[int], sign: int
) -> LocusCell:
    resting = [(p, c) for p, c in zip(model.points, leaf.chips, strict=True) if c]
    resting += [(stretch.joint, 1) for stretch, is_inside in spots if not is_inside]
    chips, pinned = list(shift), []
    for point, count in resting:
        if isinstance(point, EdgePoint):  # the middle of a loop
            pinned.append(point)
        else:
            chips[model.curve._numbers[point]] += sign * count
    inner = [stretch.edge for stretch, is_inside in spots if is_inside]
    edges = sorted(inner + [point.edge for point in pinned])
    make = partial(_in_offsets, model, leaf, spots, pinned, edges)
    return LocusCell._lazy(model.curve, (tuple(chips), tuple(edges)), sign, leaf.dimension, make)


def _in_offsets(
    model: BridgelessModel, leaf: Leaf, spots: list[Spot], pinned: list[EdgePoint], edges: list[int]
) -> Polyhedron:
    count, unit, distances = len(edges), model.unit, list[Form]()
    for (passed, _, edge, offset, direction), is_inside in spots:
        i, times = (edges.index(edge), direction) if is_inside else (0, 0)
        distances.append(coordinate(i, count, times, passed * unit - times * offset))
    equations, inequalities = (
        [composed((*form[:-1], Fraction(form[-1] * unit)), distances, count) for form in forms]
        for forms in (leaf.equations, leaf.inequalities)
    )
    equations += [coordinate(edges.index(p.edge), count, 1, -p.offset) for p in pinned]
    polytope = polytope_of(model.curve, edges, equations, inequalities)
    assert polytope is not None
    return polytope
