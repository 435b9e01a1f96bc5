"""A scene as a Matplotlib figure."""

from typing import Any

import numpy as np

from cocycle.drawing import scene as palette
from cocycle.drawing.scene import POINTS_PER_PIXEL, Arrowhead, Cells, Curve, Node, Scene, Text
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError

_PIXELS_PER_INCH = 96


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def render(scene: Scene) -> Any:
    try:
        from matplotlib import figure
    except ImportError:
        complaint = "PNG and PDF need Matplotlib: install cocycle with its extra [plot]"
        raise InputError(complaint) from None
    (corner, size), zoom = scene.bounds(), scene.zoom
    drawn = figure.Figure(figsize=_xy(size * zoom / _PIXELS_PER_INCH), dpi=_PIXELS_PER_INCH)
    far, unit = corner + size, zoom * POINTS_PER_PIXEL
    axes = drawn.add_axes((0, 0, 1, 1), xlim=(corner.real, far.real), ylim=(far.imag, corner.imag))
    axes.set_axis_off()
    for order, shape in enumerate(scene.flattened()):
        if isinstance(shape, Text):
            artist = _text(axes, shape, unit)
        elif isinstance(shape, Cells):
            artist = _image(axes, shape)
        else:
            artist = axes.add_artist(_patch(shape, unit))
        artist.set_zorder(order)
    return drawn


def _patch(shape: Curve | Node | Arrowhead, unit: float) -> Any:
    from matplotlib import patches, path

    if isinstance(shape, Arrowhead):
        return patches.Polygon(list(map(_xy, shape.points)), fc=shape.colour, ec="none")
    if isinstance(shape, Node):
        rounding = min(_xy(shape.reach)) * shape.is_round
        fill, outline = shape.fill or "none", shape.outline or "none"
        paint: Any = {"fc": fill, "ec": outline, "lw": shape.width * unit}
        if shape.is_round and shape.reach.real == shape.reach.imag:
            return patches.Circle(_xy(shape.centre), rounding, **paint)
        style = f"round,pad=0,rounding_size={rounding}" if rounding else "square,pad=0"
        corner = _xy(shape.centre - shape.reach)
        return patches.FancyBboxPatch(corner, *_xy(2 * shape.reach), boxstyle=style, **paint)
    points = [point for arc in shape.track.arcs for piece in arc.beziers() for point in piece]
    codes = [path.Path.MOVETO, *[path.Path.CURVE4] * len(points)]
    line = path.Path(list(map(_xy, [shape.track.arcs[0].start, *points])), codes)
    dashes = "--" if shape.dashed else "-"
    return patches.PathPatch(line, fc="none", ec=shape.colour, lw=shape.width * unit, ls=dashes)


def _image(axes: Any, cells: Cells) -> Any:
    rgb = np.array([list(bytes.fromhex(x[1:])) for x in (*cells.colours, palette.PAPER)], np.uint8)
    near, far = cells.corner, cells.corner + cells.size
    extent = near.real, far.real, far.imag, near.imag
    return axes.imshow(rgb[cells.levels], extent=extent, interpolation="none", aspect="auto")


def _text(axes: Any, shape: Text, unit: float) -> Any:
    text = axes.text(
        *_xy(shape.centre),
        shape.text,
        size=shape.size * unit * 0.92,  # its font runs wide
        color=shape.colour,
        weight="bold" if shape.bold else "normal",
        ha="center",
        va="center_baseline",
        parse_math=shape.is_tex,
        usetex=False,
    )
    if shape.is_tex:
        try:
            text.get_window_extent()
        except ValueError:
            complaint = f"Matplotlib cannot typeset {brief(shape.text)}; TikZ takes any TeX"
            raise InputError(complaint) from None
    return text
