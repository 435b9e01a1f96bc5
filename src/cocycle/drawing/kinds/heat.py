"""Heat maps: of a Brill–Noether table, and of chips on a grid."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cocycle.core import places as placing
from cocycle.core.arrays.integers import exact_array
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.places import Places
from cocycle.drawing.kinds.graphs import chips_text
from cocycle.drawing.scene import FAINT, INK, PAPER, VERMILION, Cells, Scene, Shape, Text, box
from cocycle.runtime.errors import InputError, SizeLimitError
from cocycle.tables.brill_noether import BrillNoetherTable

MAX_SIDE = 1024
_MOST_SHADES = 8
_MAP, _WIDEST_CELL = 480, 28  # pixels
_MAX_CELLS = 5000
_RAMP = np.array([(247, 251, 255), (158, 202, 225), (49, 130, 189), (8, 48, 107)])


def _shade(level: float) -> str:
    """From light at 0 to dark at 1, so that it also reads in grey."""
    parts = (round(np.interp(level, np.linspace(0, 1, 4), part)) for part in _RAMP.T)
    return "#" + bytes(parts).hex()


def table_scene(table: BrillNoetherTable) -> Scene:
    if len(table) * len(table.ranks) > _MAX_CELLS:
        raise SizeLimitError(f"a heat map takes a table of up to {_MAX_CELLS:,} cells")
    top = max(count for row in table.values() for count in row.values())
    cell = complex(max(40, 8 * len(chips_text(min(top, 9999999))) + 12), 24)
    left, above = -cell.real / 2 - 26, -cell.imag * 1j
    shapes: list[Shape] = [Text(left + above, "degree", 12)]
    shapes.append(Text(cell.real * (len(table.ranks) - 1) / 2 - 44j, "rank", 12))
    for column, rank in enumerate(table.ranks):
        shapes.append(Text(column * cell.real + above, chips_text(rank), 12, bold=True))
    for degree, row in table.items():
        shapes.append(Text(left + degree * cell.imag * 1j, str(degree), 12, bold=True))
        for rank, count in row.items():
            centre = complex((rank - table.ranks[0]) * cell.real, degree * cell.imag)
            level = math.log(count + 1) / math.log(top + 1)
            shapes.append(box(centre, cell / 2, _shade(level), PAPER, "cell"))
            shapes.append(Text(centre, chips_text(count), 11, PAPER if level > 0.6 else INK))
    return Scene("Divisor classes by degree and rank", shapes)


def grid_scene(value: object, places: Places | None) -> Scene:
    squares = placing.squares(places)
    if squares is None or not isinstance(value, Divisor | FiringScript):
        raise InputError(
            "a heat map takes a Brill-Noether table, or chips on a grid: "
            "a family such as sandpile_grid, or a graph with whole numbers as its positions"
        )
    is_on = squares[:, 0] >= 0
    chips, shape = exact_array(value.values)[is_on].astype(object), squares.max(axis=0) + 1
    top = max(1, chips.max())
    steps = min(top, _MOST_SHADES)
    levels = np.full(shape, -1, dtype=np.int8)
    levels[tuple(squares[is_on].T)] = np.where(chips < 0, steps + 1, chips * steps // top)
    colours = (*(_shade(level / steps) for level in range(steps + 1)), VERMILION)
    cells = Cells(0, min(_WIDEST_CELL, _MAP / shape.max()), levels, colours)
    frame = replace(box(cells.size / 2, cells.size / 2, None, FAINT, "frame"), width=0.6)
    scene = Scene(f"Chips on a {shape[0]} by {shape[1]} grid", [*sampled(cells, MAX_SIDE), frame])
    for place, level in enumerate(np.unique(levels[levels >= 0]).tolist()):
        least = "≥ " * (top > steps) + chips_text(-(-level * top // steps))
        text = Text(0, "debt" if level > steps else least, 12)
        centre = cells.size.real + 22 + (8 + 22 * place) * 1j
        scene.shapes.append(box(centre, 8 + 8j, colours[level], INK, "key"))
        scene.shapes.append(replace(text, centre=centre + 14 + text.reach.real))
    return scene


def sampled(cells: Cells, most: int) -> list[Shape]:
    """With at most so many along a side, and a note if some are left out."""
    if (stride := -(-max(cells.levels.shape) // most)) == 1:
        return [cells]
    levels = cells.levels[::stride, ::stride]
    side = cells.side * max(cells.levels.shape) / max(levels.shape)
    below = cells.corner + cells.size - cells.size.real / 2 + 12j
    note = Text(below, f"one row and column in {stride}", 12)
    return [replace(cells, levels=levels, side=side), note]


def runs(cells: Cells) -> Iterator[tuple[str, list[list[int]]]]:
    """Each colour that occurs, with the row, the column and the length of each of its runs."""
    for level, colour in enumerate(cells.colours):
        rows, columns = np.nonzero(np.diff(np.pad(cells.levels == level, ((0, 0), (1, 1)))))
        if len(rows):
            starts, ends = columns[::2], columns[1::2]
            yield colour, np.stack([rows[::2], starts, ends - starts], 1).tolist()
