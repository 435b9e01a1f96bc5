"""Which kind of picture some values get."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from cocycle.chips.dhar import Burning
from cocycle.core import places as placing
from cocycle.core.arguments.given import as_list
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.building.editing import chosen_edges
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.foreign.notices import warn
from cocycle.core.graph import Graph
from cocycle.core.labels import position_of
from cocycle.core.metric.graph import MetricGraph, Point
from cocycle.core.places import Places, Positions
from cocycle.drawing.geometry import MAX_VERTICES, AnyGraph, Geometry, Outline
from cocycle.drawing.kinds.boards import board_shapes
from cocycle.drawing.kinds.eggs import with_eggs
from cocycle.drawing.kinds.fire import fire_panels
from cocycle.drawing.kinds.graphs import graph_shapes, vertex_radius
from cocycle.drawing.kinds.heat import grid_scene, table_scene
from cocycle.drawing.kinds.loci import locus_scene
from cocycle.drawing.look import Look
from cocycle.drawing.marks import Marks, graph_of, panels_of
from cocycle.drawing.panels import in_rows, panel_room
from cocycle.drawing.scene import GREEN, ORANGE, PAGE, Scene, Shape
from cocycle.families.layouts import family_of
from cocycle.metric.loci.locus import BrillNoetherLocus
from cocycle.runtime.errors import InputError, SizeLimitError
from cocycle.sandpiles.sandpile import Sandpile
from cocycle.scrambles.scramble import Scramble
from cocycle.tables.brill_noether import BrillNoetherTable

_LONG_MOVES = "rook", "queen", "bishop"  # their edges would lie on each other
_MOST_SQUARES = 2500
_STRESS = {"colour": GREEN, "width": 4.5, "style": "tree"}


def _places(value: Any, positions: Positions | None) -> Places | None:
    if not isinstance(graph := getattr(value, "graph", value), Graph):
        return None
    return graph._places if positions is None else placing.given(graph._labels, positions)


def is_heat_map(values: tuple[Any, ...], positions: Positions | None, board: bool | None) -> bool:
    *others, last = values
    return (
        board is None
        and isinstance(last, Divisor | FiringScript)
        and len(last.values) > MAX_VERTICES
        and all(isinstance(other, Graph | Sandpile) for other in others)
        and placing.squares(_places(last, positions)) is not None
    )


def heat_scene(value: object, positions: Positions | None) -> Scene:
    if isinstance(value, BrillNoetherTable):
        if positions is not None:
            warn("positions has no effect on a table")
        return table_scene(value)
    return grid_scene(value, _places(value, positions))


def scene_of(
    values: tuple[Any, ...], tree: Iterable[int], points: Iterable[Point], look: Look
) -> Scene:
    last = values[-1]
    is_alone = isinstance(last, BrillNoetherTable | BrillNoetherLocus)
    if is_alone or is_heat_map(values, look.positions, look.board):
        is_marked = as_list(tree, "edges") or as_list(points, "points") or look.board
        if is_marked or not all(map(_is_bare, values[:-1])):
            raise InputError(f"this {type(last).__name__} is drawn alone, with no tree or points")
        if isinstance(last, BrillNoetherLocus):
            return locus_scene(last, look.on(last.graph))
        if not isinstance(look.labels, bool):
            warn("labels has no effect on a heat map; board=True shows squares with labels")
        return heat_scene(last, look.positions)
    graph = graph_of(values)
    look, stressed, rings = look.on(graph), _stressed(graph, tree), _rings(graph, points)
    groups, drawn = panels_of(values), []
    for group in groups:
        marks = Marks(rings=list(rings))
        for value in group:
            marks.add(value)
        marks.strokes |= dict.fromkeys(stressed, _STRESS)
        drawn.append(("", _shapes(group, graph, marks, look, len(groups))))
    size = f"{len(graph.vertices)} vertices and {graph._skeleton.m} edges"
    title = f"{type(last).__name__} on {size}"
    return Scene(title, in_rows(drawn) if len(drawn) > 1 else drawn[0][1])


def _stressed(graph: AnyGraph, tree: Iterable[Any]) -> list[int]:
    """The product's own trees are tuples of indices, so here two numbers are two edges."""
    numbers = {vertex: v for v, vertex in enumerate(graph.vertices)}
    index = partial(position_of, numbers=numbers, labels=graph.vertices)
    chosen = chosen_edges(graph._skeleton.ends, tree, index, may_be_one=False)
    return [edge for edge, is_chosen in enumerate(chosen.tolist()) if is_chosen]


def _rings(graph: AnyGraph, points: Iterable[Point]) -> tuple[Point, ...]:
    if isinstance(graph, Graph):
        return graph._named(sorted(set(graph._some(points))))
    if isinstance(graph, MetricGraph):
        return graph._some(points)
    if as_list(points, "points"):
        raise InputError("a network is drawn with no points")
    return ()


def _is_bare(value: object) -> bool:
    return isinstance(value, Graph | MetricGraph | Sandpile)


def _only(values: tuple[Any, ...], kind: type, noun: str) -> Any:
    if len(found := [value for value in values if isinstance(value, kind)]) > 1:
        raise InputError(f"a picture shows only one {noun}")
    return found[0] if found else None


def _shapes(
    values: tuple[Any, ...], graph: AnyGraph, marks: Marks, look: Look, neighbours: int
) -> list[Shape]:
    """Of one among so many panels."""
    positions, board = look.positions, look.board
    scramble, burning = _only(values, Scramble, "scramble"), _only(values, Burning, "fire")
    pile = _only(values, Sandpile, "sandpile")
    has_arcs = pile is not None and not pile._is_plain
    if (board and (marks.needs_edges or scramble)) or (scramble and burning):
        raise InputError("these values cannot be shown together" + " on a board" * bool(board))
    if board is None:
        board = not (marks.needs_edges or scramble) and _is_board(graph, positions)
    panels = fire_panels(values, burning, marks) if burning else [("", marks)]
    if board:
        if not isinstance(graph, Graph):
            raise InputError("only a finite graph can be drawn as a board")
        if len(graph.vertices) > _MOST_SQUARES:
            raise SizeLimitError(f"a board takes {_MOST_SQUARES:,} squares, and a heat map more")
        places = _places(graph, positions)
        drawn = [(words, board_shapes(graph, x, look, places)) for words, x in panels]
    else:
        if pile is not None and pile.sink is not None:
            marks.fills[pile.sink] = ORANGE
        if has_arcs and not burning and not marks.needs_edges:
            graph, positions = _with_arcs(pile, marks), positions or pile.graph.positions
        room = panel_room(3 if scramble and _overlap(scramble) else max(len(panels), neighbours))
        if look.pixels is not None:
            room = complex(room.real * look.pixels / PAGE.real, 4 * look.pixels)
        radius = vertex_radius(graph, marks, look) + 4 * bool(scramble)
        fills, points = look.pixels is not None, panels[-1][1].points
        geometry = Geometry(graph, positions, radius, room, fills, points)
        drawn = [(words, graph_shapes(graph, geometry, x, look)) for words, x in panels]
        if scramble:
            return with_eggs(scramble, geometry, drawn[0][1])
    return in_rows(drawn) if burning else drawn[0][1]


def _overlap(scramble: Scramble) -> bool:
    return sum(map(len, scramble.eggs)) > len(set().union(*scramble.eggs))


def _is_board(graph: AnyGraph, positions: Positions | None) -> bool:
    if positions is not None or (squares := placing.squares(_places(graph, None))) is None:
        return False
    assert isinstance(graph, Graph)
    is_grid = _is_grid_with_sink(graph._skeleton, squares)
    return is_grid or (family_of(graph) or ("",))[0] in _LONG_MOVES


def _is_grid_with_sink(skeleton: Skeleton, squares: Ints) -> bool:
    """Only then do the squares tell every edge, so that the sink need not be drawn."""
    is_on = squares[:, 0] >= 0
    inner = skeleton.ends[is_on[skeleton.ends].all(axis=1)]
    steps = np.abs(squares[inner[:, 0]] - squares[inner[:, 1]]).sum(axis=1)
    is_grid = (skeleton.degrees[is_on] == 4).all() and (steps == 1).all()
    return bool(is_grid and (skeleton.degrees[~is_on] > 4).any())


def _with_arcs(pile: Sandpile, marks: Marks) -> Outline:
    """One arrow for each pair, with its count if that is more than 1."""
    ends = [(pile.graph.index(tail), pile.graph.index(head)) for tail, head, _ in pile.arcs]
    marks.arrows = [(k, 0, 1) for k in range(len(ends))]
    marks.captions = {(k, 0, 1): str(arc[2]) for k, arc in enumerate(pile.arcs) if arc[2] > 1}
    return Outline(pile.vertices, Skeleton(len(pile.vertices), np.array(ends)))
