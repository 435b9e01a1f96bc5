"""A Brill–Noether locus of dimension 0, as its divisors; or of dimension 1, as a graph."""

from collections import Counter
from string import ascii_uppercase
from typing import Any

from cocycle.core.metric.graph import MetricGraph
from cocycle.drawing.geometry import Geometry
from cocycle.drawing.kinds.graphs import DOT, graph_shapes, vertex_radius
from cocycle.drawing.look import Look
from cocycle.drawing.marks import Marks
from cocycle.drawing.panels import MAX_PANELS, in_rows, panel_room, stacked
from cocycle.drawing.scene import Scene, Shape
from cocycle.metric.loci.locus import BrillNoetherLocus
from cocycle.runtime.clock import ticking
from cocycle.runtime.errors import InputError

_MOST_CLASSES = 15  # enough for the 14 pencils in genus 8


def locus_scene(locus: BrillNoetherLocus, look: Look) -> Scene:
    if locus.dimension not in (0, 1):
        found = "is empty" if locus.dimension < 0 else f"has dimension {locus.dimension}"
        raise InputError(f"a locus is drawn if it has dimension 0 or 1, and this one {found}")
    points, parts = skeleton_of(locus)
    letters = dict(zip(points[:_MOST_CLASSES], ascii_uppercase, strict=False))
    panels: list[tuple[str, list[Shape]]] = []
    for number, part in enumerate(parts[:MAX_PANELS], 1):
        geometry = Geometry(part, None, 2 * DOT, panel_room(min(len(parts), 3)))
        shapes = graph_shapes(part, geometry, Marks(captions={}), Look(labels=letters))
        panels.append((f"component {number}" if len(parts) > 1 else "the locus", shapes))
    curve, classes = locus.graph, []
    radius = vertex_radius(curve, Marks(chips={}), look)
    samples = [locus.cells[point].sample for point in letters]
    busiest = max((sample.support for sample in samples), key=len)
    geometry = Geometry(curve, look.positions, radius, panel_room(len(letters)), points=busiest)
    for letter, sample in zip(letters.values(), samples, strict=True):
        marks = Marks(chips=dict(sample.items()))
        classes.append((letter if parts else "", graph_shapes(curve, geometry, marks, look)))
    counts = (len(panels), len(parts), "components"), (len(classes), len(points), "points")
    left_out = [f"{some} of the {total:,} {noun}" for some, total, noun in counts if some < total]
    groups = [in_rows(panels)] if panels else []
    groups.append(in_rows(classes, f"only {' and '.join(left_out)} are shown" if left_out else ""))
    title = f"The classes of degree {locus.degree} and rank at least {locus.rank}"
    return Scene(title, stacked(groups))


def skeleton_of(locus: BrillNoetherLocus) -> tuple[list[int], list[MetricGraph]]:
    """The cells at which it ends or branches, or one on each circle; and the components on them."""
    import networkx

    graph: Any = networkx.MultiGraph()
    graph.add_nodes_from(k for k, cell in enumerate(locus.cells) if not cell.dimension)
    if not locus.dimension:
        return list(graph), []
    for cell in ticking(cell for cell in locus.cells if cell.dimension):
        graph.add_edge(*(locus._index.locate(cell.divisor(corner)) for corner in cell.corners))
    for point in list(graph)[::-1]:
        if graph.degree(point) == 2 and not graph.has_edge(point, point):
            graph.add_edge(*Counter(w for _, w in graph.edges(point)).elements())
            graph.remove_node(point)
    parts = [graph.subgraph(part) for part in networkx.connected_components(graph)]
    return list(graph), [MetricGraph([(u, v, 1) for u, v in x.edges()], sorted(x)) for x in parts]
