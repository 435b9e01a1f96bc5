"""Several drawings in rows, each under a heading."""

import math
from collections.abc import Sequence

from cocycle.drawing.scene import PAGE, Scene, Shape, Text, moved

MAX_PANELS = 12
_GUTTER = 14 + 34j  # with room for a heading


def panel_room(count: int) -> complex:
    """The size that each should aim for."""
    return PAGE if count == 1 else PAGE.real / min(count, 3 if count != 4 else 2) * (1 + 1.2j)


def in_rows(panels: Sequence[tuple[str, list[Shape]]], footnote: str = "") -> list[Shape]:
    """With the number of columns that lets them be largest on a page."""
    frames = [Scene("", shapes).bounds() for _, shapes in panels]
    headings = [Text(0, words, 13, style="heading") for words, _ in panels]
    width = max(*(size.real for _, size in frames), *(2 * x.reach.real for x in headings))
    pitch = complex(width, max(size.imag for _, size in frames)) + _GUTTER

    def merit(columns: int) -> tuple[float, int, int]:
        rows = math.ceil(len(panels) / columns)
        zoom = min(0.85, PAGE.real / (columns * pitch.real), PAGE.imag / (rows * pitch.imag))
        return zoom, -rows, -columns

    columns, shapes, top = max(range(1, len(panels) + 1), key=merit), list[Shape](), 0.0
    for first in range(0, len(panels), columns):
        row = range(first, min(first + columns, len(panels)))
        height = max(frames[k][1].imag for k in row)
        for k in row:
            (corner, size), middle = frames[k], complex((k - first) * pitch.real, top)
            shift = middle + 0.5j * height - corner - size / 2
            prefix = f"p{k + 1}-" * (len(panels) > 1)
            shapes += (moved(shape, shift, prefix) for shape in panels[k][1])
            shapes += [moved(headings[k], middle - 10j, "")] * bool(headings[k].text)
        top += height + _GUTTER.imag
    if footnote:
        centre = complex((columns - 1) * pitch.real / 2, top - 16)
        shapes.append(Text(centre, footnote, 14, bold=True))
    return shapes


def stacked(groups: Sequence[list[Shape]]) -> list[Shape]:
    """One under the other, centred."""
    shapes, top = list[Shape](), 0.0
    for k, group in enumerate(groups):
        corner, size = Scene("", group).bounds()
        prefix = f"g{k + 1}-" * (len(groups) > 1)
        shapes += (moved(shape, 1j * top - corner - size.real / 2, prefix) for shape in group)
        top += size.imag + _GUTTER.real
    return shapes
