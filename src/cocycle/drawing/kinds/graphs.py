"""The shapes of one graph with its marks."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.labels import label_text
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point
from cocycle.drawing import scene
from cocycle.drawing.captions import Captions
from cocycle.drawing.geometry import POINT_GAP, RADIUS, AnyGraph, Geometry
from cocycle.drawing.look import Look
from cocycle.drawing.marks import Marks, pieces
from cocycle.drawing.scene import GREY, INK, ORANGE, PAPER, SKY, VERMILION, Curve, Node, Shape, Text
from cocycle.runtime.arguments import integer_text

DOT, _SMALL_RADIUS = 4.0, 10.0
_LONGEST_INSIDE = 14  # pixels, half of a label that goes inside its vertex


def chips_text(count: int) -> str:
    digits = integer_text(abs(count))
    shown = digits if len(digits) <= 7 else f"≈{digits[0]}.{digits[1]}e{len(digits) - 1}"
    return "−" * (count < 0) + shown


def node_names(graph: AnyGraph) -> list[str]:
    """The labels, if TikZ can take them all as names."""
    names = list(map(label_text, graph.vertices))
    is_plain = all(re.fullmatch(r"[A-Za-z0-9]{1,20}", name) for name in names)
    are_distinct = len(set(names)) == len(names)
    return names if is_plain and are_distinct else [f"v{k}" for k in range(len(names))]


def vertex_radius(graph: AnyGraph, marks: Marks, look: Look) -> float:
    if marks.chips is None and not marks.heights and look.labels is False:
        return DOT
    return _SMALL_RADIUS if isinstance(graph, MetricGraph) else RADIUS


def graph_shapes(graph: AnyGraph, geometry: Geometry, marks: Marks, look: Look) -> list[Shape]:
    names, tracks = node_names(graph), geometry.tracks
    warp = _Warp(graph, geometry, marks)
    places: dict[Point, complex] = dict(zip(graph.vertices, geometry.places, strict=True))
    places |= {point: tracks[point.edge].at(t) for point, t in warp.points.items()}
    room, shapes = Captions(tracks, places.values()), list[Shape]()
    for edge, a, b in marks.shaded:
        if (span := sorted(warp(edge, t) for t in (a, b)))[0] < span[1]:
            shapes.append(Curve(tracks[edge].part(*span), ORANGE, 7, style="band"))
    arrows: list[list[tuple[float, int]]] = [[] for _ in tracks]
    for edge, a, b in marks.arrows:
        t = room.for_arrow(edge, tracks[edge], warp(edge, a), warp(edge, b))
        arrows[edge].append((t, 1 if a < b else -1))
    for edge, (track, (u, v)) in enumerate(zip(tracks, geometry.ends, strict=True)):
        curve = Curve(track, ends=(names[u], names[v]), arrows=tuple(arrows[edge]))
        shapes.append(replace(curve, **marks.strokes.get(edge, {})))

    labels = {vertex: look.label(vertex) for vertex in graph.vertices}
    is_metric = isinstance(graph, MetricGraph)
    are_short = all(text and text.reach.real <= _LONGEST_INSIDE for text in labels.values())
    are_inside = are_short and not is_metric and marks.chips is None
    outside = []
    for k, (point, place) in enumerate(places.items()):
        label = labels.get(point)
        node = _token(point, marks, look, label if are_inside else None, is_metric)
        node = replace(node, centre=place, name=names[k] if k < len(names) else None)
        reach = node.reach + (5 + 5j) * (point in marks.rings)
        if point in marks.rings:
            shapes.append(scene.ring(place, reach.real - 1))
        shapes.append(node)
        room.reserve(place, reach, node.is_round)
        if label and not are_inside:
            label = replace(label, bold=is_metric, owner=node.name)  # bold, unlike a length
            outside.append((place, reach * (1 if node.is_round else 1.2), label))
    shapes += (room.by_vertex(*arguments) for arguments in outside)
    for (edge, a, b), words in _captions(graph, marks).items():
        if (low := warp(edge, a)) < (high := warp(edge, b)):
            text = Text(0, scene.caption(words, 21), 11, GREY, style="edge label")
            gap = 7 if arrows[edge] or any(x[0] == edge for x in marks.shaded) else 4
            shapes.append(room.by_edge(edge, tracks[edge].part(low, high), gap, text))
    return shapes


def _captions(graph: AnyGraph, marks: Marks) -> dict[Any, str]:
    """The lengths between the points that are shown say where those lie."""
    if marks.captions is not None or not isinstance(graph, MetricGraph):
        return marks.captions or {}
    return {part: fraction_text(length) for part, _, _, length in pieces(graph, marks.points)}


class _Warp:
    """Where a fraction of an edge is drawn. Points keep their order, and are moved apart."""

    def __init__(self, graph: AnyGraph, geometry: Geometry, marks: Marks) -> None:
        self.points: dict[EdgePoint, float] = {}
        self._stops: dict[int, tuple[Any, Any]] = {}
        if not isinstance(graph, MetricGraph):
            return
        inner = [point for point in marks.points if isinstance(point, EdgePoint)]
        for edge in {point.edge for point in inner}:
            own = sorted((p for p in inner if p.edge == edge), key=lambda p: p.offset)
            true = np.array([0, *(float(p.offset / graph.edges[edge][2]) for p in own), 1])
            least = min(POINT_GAP / geometry.tracks[edge].length, 1 / (len(own) + 1))
            spare = np.maximum(np.diff(true) - least, 0) + 1e-12
            drawn = np.cumsum([0, *(least + spare * (1 - least * len(spare)) / spare.sum())])
            self._stops[edge] = true, drawn
            self.points |= zip(own, drawn[1:-1].tolist(), strict=True)

    def __call__(self, edge: int, t: float) -> float:
        return float(np.interp(t, *self._stops[edge])) if edge in self._stops else t


def _token(point: Point, marks: Marks, look: Look, label: Text | None, is_metric: bool) -> Node:
    """A vertex or a point, with the number or the label that it shows."""
    count = None if marks.chips is None else marks.chips.get(point, 0)
    fill, style = marks.fills.get(point), "shaded " * (marks.fills.get(point, PAPER) != PAPER)
    if count:
        text = Text(0, chips_text(count), 13, PAPER if count < 0 else INK, True)
        fill, style = (VERMILION, "debt") if count < 0 else (fill or SKY, f"{style}chips")
    elif point in marks.heights and count is None:
        height = scene.caption(fraction_text(marks.heights[point]), 12).replace("-", "−")
        text, style = Text(0, height, 11), "value"
    elif label:
        text, style = replace(label, size=13, colour=INK), f"{style}vertex"
    elif count == 0 and look.zeros and not is_metric:
        text, style = Text(0, "0", 13, INK if fill else GREY), f"{style}vertex"
    else:
        return scene.disc(0, DOT, fill or INK, INK, "open dot" if fill == PAPER else f"{style}dot")
    radius = _SMALL_RADIUS if is_metric else RADIUS
    wide = text.reach.real + 3
    reach = complex(wide if wide > radius + 2 else radius, radius)
    # Debt differs in shape too, for print without colour.
    is_round = style not in ("debt", "value")
    reach -= 0 if is_round else 1 + 1j
    return Node(0, reach, fill or PAPER, INK, is_round, style, text=text)
