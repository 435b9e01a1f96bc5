"""A scene as SVG."""

from html import escape

from cocycle.drawing.kinds.heat import runs
from cocycle.drawing.paths import Track
from cocycle.drawing.scene import PAPER, Arrowhead, Cells, Curve, Node, Scene, Shape


def _xy(point: complex) -> str:
    return f"{round(point.real, 1) + 0:.1f},{round(point.imag, 1) + 0:.1f}"


def _frame(corner: complex, size: complex) -> str:
    place = f'x="{corner.real:.1f}" y="{corner.imag:.1f}"'
    return f'{place} width="{size.real:.1f}" height="{size.imag:.1f}"'


def _path(track: Track) -> str:
    steps = [f"M{_xy(track.arcs[0].start)}"]
    for arc in track.arcs:
        curved = ("C" + " ".join(map(_xy, points)) for points in arc.beziers())
        steps += curved if arc.turn else [f"L{_xy(arc.at(1))}"]
    return " ".join(steps)


def _cells(cells: Cells) -> str:
    paths = (
        f'<path fill="{colour}" d="{"".join(f"M{j} {i}h{k}v1h-{k}z" for i, j, k in found)}"/>'
        for colour, found in runs(cells)
    )
    placed = f'transform="translate({_xy(cells.corner)}) scale({cells.side:.4f})"'
    return f'<g {placed} shape-rendering="crispEdges">{"".join(paths)}</g>'


def _element(shape: Shape | Arrowhead) -> str:
    if isinstance(shape, Curve):
        dashes = ' stroke-dasharray="6 5"' * shape.dashed
        stroke = f'stroke="{shape.colour}" stroke-width="{shape.width}"{dashes}'
        return f'<path d="{_path(shape.track)}" fill="none" {stroke}/>'
    if isinstance(shape, Arrowhead):
        return f'<polygon points="{" ".join(map(_xy, shape.points))}" fill="{shape.colour}"/>'
    if isinstance(shape, Cells):
        return _cells(shape)
    x, y = shape.centre.real, shape.centre.imag
    if isinstance(shape, Node):
        wide, high = shape.reach.real, shape.reach.imag
        paint = f'fill="{shape.fill or "none"}" stroke="{shape.outline or "none"}"'
        paint += f' stroke-width="{shape.width}"'
        if shape.is_round and wide == high:
            return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{high:.1f}" {paint}/>'
        frame = _frame(shape.centre - shape.reach, 2 * shape.reach)
        return f'<rect {frame} rx="{min(wide, high) * shape.is_round:.1f}" {paint}/>'
    style = f'font-size="{shape.size:.3g}" fill="{shape.colour}"'
    style += ' font-weight="bold"' * shape.bold
    return f'<text x="{x:.1f}" y="{y + 0.35 * shape.size:.1f}" {style}>{escape(shape.text)}</text>'


def render(scene: Scene) -> str:
    corner, size = scene.bounds()
    shown = f'width="{size.real * scene.zoom:.0f}" height="{size.imag * scene.zoom:.0f}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {shown} viewBox="{_xy(corner)},{_xy(size)}"',
        ' role="img" font-family="Helvetica, Arial, sans-serif" text-anchor="middle">',
        f"<title>{escape(scene.title)}</title>",
        f'<rect {_frame(corner, size)} fill="{PAPER}"/>',
        *map(_element, scene.flattened()),
        "</svg>",
    ]
    return "\n".join(lines) + "\n"
