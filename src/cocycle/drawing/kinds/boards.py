"""A board's squares in place of its vertices and edges."""

from dataclasses import replace

from cocycle.core.boards import require_squares
from cocycle.core.graph import Graph
from cocycle.core.labels import label_text
from cocycle.core.places import Places
from cocycle.drawing import scene
from cocycle.drawing.kinds.graphs import chips_text, node_names
from cocycle.drawing.look import Look
from cocycle.drawing.marks import Marks
from cocycle.drawing.scene import FAINT, INK, PAPER, SKY, VERMILION, Node, Shape, Text

_SIDE, _SIDE_WITH_LABELS = 30, 40  # pixels
_DARK = "#ebebeb"


def board_shapes(graph: Graph, marks: Marks, look: Look, places: Places | None) -> list[Shape]:
    """With no chips, labels go in the middle of their squares, and otherwise in the corner."""
    squares, chips = require_squares(places).tolist(), marks.chips or {}
    labels = [look.label(vertex) for vertex in graph.vertices]
    numbers = [Text(0, chips_text(chips.get(v, 0)), 13, bold=True) for v in graph.vertices]
    on_board = [k for k, (row, _) in enumerate(squares) if row >= 0]
    widest = max(2 * x.reach.real + 8 for k in on_board for x in (labels[k], numbers[k]) if x)
    side = max(widest, _SIDE_WITH_LABELS if chips and any(labels) else _SIDE)
    rows, columns = (1 + max(part) for part in zip(*squares, strict=True))
    middle, half = side * complex(columns - 1, rows - 1) / 2, side * (1 + 1j) / 2
    cells, over = list[Shape](), list[Shape]()
    for vertex, name, (row, column), label, number in zip(
        graph.vertices, node_names(graph), squares, labels, numbers, strict=True
    ):
        centre, count = side * complex(column, row), chips.get(vertex, 0)
        if row < 0:
            words = f"{number.text} on the sink {scene.caption(label_text(vertex))}"
            over += [Text(middle.real + side * (rows - 0.5) * 1j + 14j, words, 12)] * bool(count)
            continue
        is_dark = (row + column) % 2 == 1
        fill, style = (_DARK, "dark square") if is_dark else (PAPER, "light square")
        if vertex in marks.fills:
            fill, style = marks.fills[vertex], "shaded square"
        cells.append(replace(scene.box(centre, half, fill, FAINT, style), name=name, width=0.6))
        if label and chips:
            small = replace(label, size=8.5, owner=name)
            over.append(replace(small, centre=centre - half + small.reach + 2.5 + 2j))
            centre += 2 + 3j
        elif label:
            over.append(replace(label, centre=centre, colour=INK, owner=name))
        if vertex in marks.rings:
            over.append(scene.ring(centre, 14))
        reach = complex(max(11, number.reach.real + 2), 11)
        if count > 0:
            over.append(Node(centre, reach, SKY, INK, True, "chips", text=number))
        elif count < 0:
            debt = replace(number, colour=PAPER)
            over.append(Node(centre, reach, VERMILION, INK, False, "debt", text=debt))
        elif chips and look.zeros:
            over.append(replace(number, centre=centre, colour=FAINT, bold=False, style="zero"))
    return [*cells, scene.box(middle, middle + half, None, INK, "frame"), *over]
