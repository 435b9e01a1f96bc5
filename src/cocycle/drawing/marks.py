"""What values ask to have shown on their graph."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any

from cocycle.chips.dhar import Burning
from cocycle.core.arguments.checks import described
from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor, PiecewiseLinear
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point
from cocycle.core.metric.open_set import OpenSet
from cocycle.core.metric.orientation import MetricOrientation
from cocycle.core.network import Network
from cocycle.core.orientation import Orientation
from cocycle.drawing.geometry import AnyGraph
from cocycle.drawing.scene import BLUE, FAINT, ORANGE, PAPER, SKY, VERMILION
from cocycle.flows.maxflow import Flow
from cocycle.runtime.errors import GraphMismatchError, InputError
from cocycle.sandpiles.sandpile import Sandpile
from cocycle.scrambles.scramble import Scramble

Stretch = tuple[int, float, float]
"""An edge, and two fractions of the way along it."""

_ON_A_GRAPH = (
    *(Divisor, FiringScript, Orientation, Scramble, Sandpile),
    *(MetricDivisor, MetricOrientation, OpenSet, PiecewiseLinear),
)
_RIVALS = (  # the values that want the same part of a picture
    (Divisor, FiringScript, MetricDivisor),
    (Orientation, MetricOrientation, PiecewiseLinear, Flow),
)
_UNORIENTED = {"colour": FAINT, "dashed": True, "style": "unoriented"}
_USED = {"colour": BLUE, "width": 2.6, "style": "used"}
_UNUSED = {"colour": FAINT, "style": "unused"}
_CUT = {"colour": VERMILION, "width": 3.2, "dashed": True, "style": "cut"}


@dataclass
class Marks:
    chips: dict[Point, int] | None = None
    heights: dict[Point, Fraction] = field(default_factory=dict)
    strokes: dict[int, dict[str, Any]] = field(default_factory=dict)
    arrows: list[Stretch] = field(default_factory=list)
    shaded: list[Stretch] = field(default_factory=list)
    captions: dict[Stretch, str] | None = None  # by default, the lengths
    fills: dict[Point, str] = field(default_factory=dict)
    dots: list[Point] = field(default_factory=list)
    rings: list[Point] = field(default_factory=list)

    @property
    def needs_edges(self) -> bool:
        return bool(self.strokes or self.arrows or self.shaded)

    @property
    def points(self) -> list[Point]:
        listed = *(self.chips or ()), *self.heights, *self.fills, *self.dots, *self.rings
        return list(dict.fromkeys(listed))

    def add(self, value: object) -> None:
        match value:
            case Divisor() | FiringScript() | MetricDivisor():
                self.chips = dict(value.items())
            case Orientation():
                pairs = zip(value.heads, value.graph.edges, strict=True)
                for edge, (head, (_, v)) in enumerate(pairs):
                    if head is None:
                        self.strokes[edge] = _UNORIENTED
                    else:
                        self.arrows.append((edge, 0, 1) if head == v else (edge, 1, 0))
            case MetricOrientation():
                self.arrows += stretches(value.graph, value.segments)
                self.dots += value.turns
            case OpenSet():
                self.shaded += stretches(value.graph, value.segments)
                self.fills |= dict.fromkeys(value.boundary, PAPER)
                self.fills |= {v: ORANGE for v in value.graph.vertices if v in value}
            case PiecewiseLinear():
                self._add_function(value)
            case Network():
                self.arrows = [(arc, 0, 1) for arc in range(len(value.arcs))]
                self.captions = {(k, 0, 1): fraction_text(x[2]) for k, x in enumerate(value.arcs)}
            case Flow():
                self._add_flow(value)

    def _add_function(self, function: PiecewiseLinear) -> None:
        self.heights, self.captions = dict(function.items()), {}
        for edge in range(len(function.graph.edges)):
            for start, end, slope in function.slopes(edge):
                ((_, a, b),) = stretches(function.graph, [(edge, start, end)])
                if slope:
                    self.arrows.append((edge, a, b) if slope > 0 else (edge, b, a))
                    self.captions[edge, a, b] = fraction_text(abs(slope))

    def _add_flow(self, flow: Flow) -> None:
        self.add(flow.network)
        self.fills |= dict.fromkeys(flow.side, SKY)
        self.captions = {}
        for arc, amount in enumerate(flow.amounts):
            limit = flow.network.arcs[arc][2]
            self.captions[arc, 0, 1] = f"{fraction_text(amount)} of {fraction_text(limit)}"
            self.strokes[arc] = _USED if amount else _UNUSED
        self.strokes |= dict.fromkeys(flow.cut, _CUT)


def stretches(curve: MetricGraph, segments: Iterable[Any]) -> list[Stretch]:
    return [(e, float(a / curve.edges[e][2]), float(b / curve.edges[e][2])) for e, a, b in segments]


def pieces(
    graph: Graph | MetricGraph, points: Iterable[Point]
) -> Iterator[tuple[Stretch, Point, Point, Any]]:
    """The edges cut at some points: each piece, its two ends, and its length."""
    inner = sorted({p for p in points if isinstance(p, EdgePoint)}, key=lambda p: p.offset)
    for edge, (u, v, *given) in enumerate(graph.edges):
        length = given[0] if given else 1
        cuts = [(p.offset, p) for p in inner if p.edge == edge]
        stops: list[tuple[Any, Point]] = [(0, u), *cuts, (length, v)]
        for (a, first), (b, second) in pairwise(stops):
            yield (edge, float(a / length), float(b / length)), first, second, b - a


def graph_of(values: Sequence[object]) -> AnyGraph:
    graphs: list[AnyGraph] = []
    for value in values:
        value = value.script if isinstance(value, Burning) else value
        if isinstance(value, Graph | MetricGraph | Network):
            graphs.append(value)
        elif isinstance(value, _ON_A_GRAPH):
            graphs.append(value.graph)
        elif isinstance(value, Flow):
            graphs.append(value.network)
        else:
            raise InputError(f"there is no picture of {described(value)}")
    if any(graph != graphs[0] for graph in graphs):
        raise GraphMismatchError("values in one picture must live on one graph")
    return graphs[0]


def panels_of(values: Sequence[object]) -> list[tuple[object, ...]]:
    """A value that would cover an earlier one begins a new panel. The others are in every panel."""
    panels, taken, shared = [list[object]()], set[object](), list[object]()
    for value in values:
        if not (needed := {kinds for kinds in _RIVALS if isinstance(value, kinds)}):
            shared.append(value)
            continue
        if taken & needed:
            panels, taken = [*panels, []], set()
        panels[-1].append(value)
        taken |= needed
    return [(*shared, *panel) for panel in panels]
