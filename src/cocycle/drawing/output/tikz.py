"""A scene as TikZ that an author can edit, and that pdflatex compiles with no package but tikz.

Styles stand at the top. Vertices are named nodes, and edges and labels follow them when they move.
"""

import cmath
import math
from dataclasses import replace

from cocycle.drawing import scene as palette
from cocycle.drawing.kinds.heat import runs, sampled
from cocycle.drawing.output.tex import escaped
from cocycle.drawing.paths import Arc
from cocycle.drawing.scene import ARROW, POINTS_PER_PIXEL, Cells, Curve, Node, Scene, Shape, Text

_MAX_SIDE = 256  # cells; more would fill TeX's memory
_RUNS_A_PATH, _OVERLAP = 6, 1.08  # rows that only touch show seams
_FONT_SIZE = 10  # points; it is scaled, since a plain LaTeX has only a few sizes
_BEND_REACH = 0.3915  # of the chord: how far TikZ puts the controls of a bend
_STRAIGHT = 0.02  # radians; the radius of a flatter arc is too long for TeX
_NAMES = {
    getattr(palette, name.upper()): name
    for name in ("ink", "faint", "grey", "blue", "sky", "orange", "vermilion", "green")
}
_BUILT_IN = {"#ffffff": "white", "#000000": "black"}
_UNDERNEATH = "band", "egg", "egg band"


def _number(x: float, digits: int = 2) -> str:
    return f"{round(x, digits) + 0:.{digits}f}".rstrip("0").rstrip(".")


def _degrees(angle: float) -> str:
    """TikZ measures anticlockwise."""
    return _number(-math.degrees(angle), 1)


class _Writer:
    """Coordinates are centimetres from the lower left corner."""

    def __init__(self, scene: Scene) -> None:
        (corner, self._size), self._unit = scene.bounds(), scene.zoom * 72.27 / 96
        self._origin = corner + 1j * self._size.imag
        self._nodes = {x.name: x for x in scene.shapes if isinstance(x, Node) and x.name}
        self._styles: dict[tuple[str, str], str] = {}
        self._colours: dict[str, str] = {}
        self._has_arrows = False

    def _paint(self, colour: str | None) -> str:
        if colour is None:
            return "none"
        if colour in _BUILT_IN:
            return _BUILT_IN[colour]
        return self._colours.setdefault(colour, f"cocycle-{_NAMES.get(colour, colour[1:])}")

    def _length(self, pixels: float) -> str:
        return f"{_number(pixels * self._unit)}pt"

    def _step(self, step: complex) -> str:
        step *= self._unit * 2.54 / 72.27
        return f"({_number(step.real, 3)},{_number(-step.imag, 3)})"

    def _at(self, point: complex, owner: str | None = None) -> str:
        if owner is None:
            return self._step(point - self._origin)
        return f"([shift={{{self._step(point - self._nodes[owner].centre)}}}]{owner}.center)"

    def _style(self, name: str, *options: str) -> str:
        """A second look under one name gets a number."""
        key = name, ", ".join(options)
        if key not in self._styles:
            count = sum(known == name for known, _ in self._styles)
            self._styles[key] = f"{name} {count + 1}" if count else name
        return self._styles[key]

    def _font(self, text: Text) -> str:
        weight = r"\bfseries\boldmath" * text.bold
        font = rf"\fontsize{{{_FONT_SIZE}}}{{12}}\selectfont{weight}"
        return f"text={self._paint(text.colour)}, font={font}"

    def _scale(self, text: Text) -> float:
        return max(round(text.size * self._unit / _FONT_SIZE, 3), 0.01)

    def text(self, shape: Text) -> str:
        style = self._style(shape.style, self._font(shape), f"scale={self._scale(shape)}")
        backing = ", fill=white, rounded corners=2pt, inner sep=1pt" * shape.is_backed
        place = self._at(shape.centre, shape.owner)
        return rf"\node[{style}{backing}] at {place} {{{_words(shape)}}};"

    def node(self, shape: Node) -> str:
        scale = self._scale(shape.text) if shape.text else 1
        wide, high = (2 * side / scale for side in (shape.reach.real, shape.reach.imag))
        is_disc = shape.is_round and wide == high
        options = ["circle" if is_disc else "rectangle"]
        options.append(f"minimum size={self._length(min(wide, high))}")
        if shape.is_round and not is_disc:
            options.append(f"rounded corners={self._length(shape.reach.imag * 0.98)}")
        options += [f"draw={self._paint(shape.outline)}", f"fill={self._paint(shape.fill)}"]
        options.append(f"line width={self._length(shape.width)}")
        options += [self._font(shape.text), f"scale={scale}"] if shape.text else []
        style = self._style(shape.style, *options)
        if wide != high:
            longer = "width" if wide > high else "height"
            style += f", minimum {longer}={self._length(max(wide, high))}"
        name = f" ({shape.name})" if shape.name else ""
        words = _words(shape.text) if shape.text else ""
        return rf"\node[{style}]{name} at {self._at(shape.centre)} {{{words}}};"

    def curve(self, shape: Curve) -> str:
        options = f"draw={self._paint(shape.colour)}", f"line width={self._length(shape.width)}"
        style = self._style(shape.style, *options, *["dashed"] * shape.dashed)
        track, ends, paint = shape.track, shape.ends, self._paint(palette.arrow_colour(shape))
        self._has_arrows |= bool(shape.arrows)
        low = high = 0.0
        if ends:
            low, high = (min(self._nodes[x].reach.imag / track.length, 0.45) for x in ends)
        if ends and len(track.arcs) == 1 and abs(track.arcs[0].turn) <= 1.001 * math.pi:
            marks = "".join(
                f" pic[pos={_number((t - low) / (1 - low - high))}, sloped, allow upside down, "
                f"{'rotate=180, ' * (way < 0)}{paint}] {{arrow}}"
                for t, way in shape.arrows
            )
            line = _bend(track.arcs[0].turn * (1 - low - high), track.arcs[0].turn)
            if line == "--":
                return rf"\draw[{style}] ({ends[0]}) -- ({ends[1]}){marks};"
            return rf"\draw[{style}] ({ends[0]}) {line}{marks} ({ends[1]});"
        shown, owner = track.part(low, 1 - high), ends[0] if ends else None
        steps = [self._at(shown.arcs[0].start, owner), *map(self._arc, shown.arcs)]
        for t, way in shape.arrows:
            heading = _degrees(cmath.phase(way * track.tangent(t)))
            steps.append(f"{self._at(track.at(t), owner)} pic[rotate={heading}, {paint}] {{arrow}}")
        return rf"\draw[{style}] {' '.join(steps)};"

    def _arc(self, arc: Arc) -> str:
        if abs(arc.turn) < _STRAIGHT:
            return f"-- ++{self._step(arc.at(1) - arc.start)}"
        spoke = arc.velocity / (1j * arc.turn)
        angles = f"start angle={_degrees(cmath.phase(spoke))}, delta angle={_degrees(arc.turn)}"
        return f"arc[{angles}, radius={self._length(abs(spoke))}]"

    def cells(self, shape: Cells) -> str:
        side = _number(shape.side * self._unit, 4)
        lines = [rf"\begin{{scope}}[shift={{{self._at(shape.corner)}}}, x={side}pt, y=-{side}pt]"]
        layers = sorted(runs(shape), key=lambda layer: -len(layer[1]))
        if shape.levels.min() >= 0:  # the busiest colour lies under all
            ground = self._paint(layers.pop(0)[0])
            lines.append(rf"\fill[{ground}] (0,0) rectangle {shape.levels.shape[::-1]};")
        for colour, found in layers:
            boxes = [f"({j},{i}) rectangle +({k},{_OVERLAP})" for i, j, k in found]
            groups = (boxes[k : k + _RUNS_A_PATH] for k in range(0, len(boxes), _RUNS_A_PATH))
            lines += (rf"\fill[{self._paint(colour)}] {' '.join(group)};" for group in groups)
        return "\n".join([*lines, r"\end{scope}"])

    def command(self, shape: Shape) -> str:
        match shape:
            case Curve():
                return self.curve(shape)
            case Node():
                return self.node(shape)
            case Text():
                return self.text(shape)
        return self.cells(shape)

    def picture(self, shapes: list[Shape]) -> str:
        body = list(map(self.command, shapes))
        styles = [f"  {name}/.style={{{options}}}," for (_, options), name in self._styles.items()]
        if self._has_arrows:
            outline = " -- ".join(f"({self._length(p.real)},{self._length(p.imag)})" for p in ARROW)
            styles.append(rf"  arrow/.pic={{\fill[draw=none] {outline} -- cycle;}},")
        codes = {name: colour[1:].upper() for colour, name in self._colours.items()}
        colours = (rf"\definecolor{{{name}}}{{HTML}}{{{code}}}" for name, code in codes.items())
        frame = rf"\useasboundingbox (0,0) rectangle {self._step(self._size.conjugate())};"
        head = [r"\begin{tikzpicture}[", *styles, "  inner sep=0pt]", *colours, frame]
        return "\n".join([*head, *body, r"\end{tikzpicture}"]) + "\n"


def _words(text: Text) -> str:
    return text.text if text.is_tex else escaped(text.text)


def _bend(shown: float, turn: float) -> str:
    """TikZ starts at the rims of the nodes, where only the turn `shown` is left."""
    if abs(turn) < _STRAIGHT:
        return "--"
    half = (abs(turn) + abs(shown)) / 4
    looseness = 2 / 3 * math.tan(abs(shown) / 4) / math.sin(abs(shown) / 2) / _BEND_REACH
    side = "left" if turn > 0 else "right"
    return f"to[bend {side}={_number(math.degrees(half), 1)}, looseness={_number(looseness)}]"


def _prepared(scene: Scene) -> Scene:
    """A node must stand before the edges that name it, and after what lies under them."""
    shapes = list[Shape]()
    for shape in scene.shapes:
        shapes += sampled(shape, _MAX_SIDE) if isinstance(shape, Cells) else [shape]

    def layer(shape: Shape) -> int:
        if isinstance(shape, Text):
            return 3
        if isinstance(shape, Cells) or shape.style in _UNDERNEATH:
            return 0
        return 1 if isinstance(shape, Node) and shape.name else 2

    return replace(scene, shapes=sorted(shapes, key=layer))


def render(scene: Scene) -> str:
    scene = _prepared(scene)
    return _Writer(scene).picture(scene.shapes)


def document(scene: Scene) -> str:
    shown = _prepared(scene)
    size = shown.bounds()[1] * shown.zoom * POINTS_PER_PIXEL + 3 + 3j
    size = complex(size.real, max(size.imag, 2 * _FONT_SIZE))
    lines = [
        r"\documentclass{article}",
        rf"\usepackage[papersize={{{size.real:.0f}bp,{size.imag:.0f}bp}}, margin=0pt]{{geometry}}",
        r"\usepackage{tikz}",
        r"\pagestyle{empty}\setlength{\topskip}{0pt}\setlength{\maxdepth}{0pt}",
        r"\begin{document}",
        r"\noindent",
    ]
    return "\n".join(lines) + "\n" + render(scene) + "\\end{document}\n"
