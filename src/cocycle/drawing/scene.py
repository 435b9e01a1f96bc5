"""The shapes that every output format can draw. Points are complex numbers, in pixels, y down.

A shape's `style` says what it is, and becomes the name of a style in TikZ.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from cocycle.drawing.paths import Track

# From the palette of Okabe and Ito, which colour-blind readers can tell apart.
INK, FAINT, PAPER, GREY = "#222222", "#999999", "#ffffff", "#555555"
BLUE, SKY, ORANGE, VERMILION, GREEN = "#0072b2", "#d4ebf9", "#e69f00", "#b84a00", "#009e73"

POINTS_PER_PIXEL = 0.75
PAGE = (430 + 600j) / POINTS_PER_PIXEL  # fits A4 and letter with 1-inch margins, even indented
ARROW = 7, -6 + 5j, -3, -6 - 5j
OUTLINE = 1.3
_MARGIN = 5 + 5j


@dataclass(frozen=True)
class Curve:
    """`ends` names two nodes. An arrow is a place along the track, and 1 or −1 for its way."""

    track: Track
    colour: str = INK
    width: float = 1.5
    dashed: bool = False
    style: str = "edge"
    ends: tuple[str, str] | None = None
    arrows: tuple[tuple[float, int], ...] = ()


@dataclass(frozen=True)
class Text:
    """Centred on its point. `owner` names the node that it goes with."""

    centre: complex
    text: str
    size: float = 13
    colour: str = INK
    bold: bool = False
    style: str = "caption"
    owner: str | None = None
    is_tex: bool = False
    is_backed: bool = False  # by paper, where it must cover an edge

    @property
    def reach(self) -> complex:
        """Half its width and height, estimated generously."""
        shown = self.text
        if self.is_tex:
            shown = re.sub(r"[$^_{}]", "", re.sub(r"\\[A-Za-z]+", "x", shown))
        are_wide = (unicodedata.east_asian_width(c) in "WF" or c in "WMwm@%" for c in shown)
        return complex(0.3 * sum(1.6 if is_wide else 1 for is_wide in are_wide), 0.5) * self.size


@dataclass(frozen=True)
class Node:
    """A disc, a pill or a box, which `reach` is half the size of."""

    centre: complex
    reach: complex
    fill: str | None = PAPER
    outline: str | None = INK
    is_round: bool = True
    style: str = "vertex"
    name: str | None = None
    text: Text | None = None
    width: float = OUTLINE


@dataclass(frozen=True)
class Cells:
    """Squares of one `side` from a top left corner. `levels` index `colours`; −1 is left blank."""

    corner: complex
    side: float
    levels: Any
    colours: tuple[str, ...]

    @property
    def size(self) -> complex:
        return self.side * complex(*self.levels.shape[::-1])


@dataclass(frozen=True)
class Arrowhead:
    points: tuple[complex, ...]
    colour: str


Shape = Curve | Node | Text | Cells


@dataclass
class Scene:
    """It is shown `width` pixels wide, or else no larger than a page."""

    title: str
    shapes: list[Shape] = field(default_factory=list)
    width: float | None = None

    def bounds(self) -> tuple[complex, complex]:
        """The top left corner, and the size."""
        points = [point for shape in self.shapes for point in _outline(shape)]
        xs, ys = [p.real for p in points], [p.imag for p in points]
        corner = complex(min(xs), min(ys)) - _MARGIN
        return corner, complex(max(xs), max(ys)) + _MARGIN - corner

    @property
    def zoom(self) -> float:
        size = self.bounds()[1]
        if self.width is not None:
            return self.width / size.real
        return min(1, PAGE.real / size.real, PAGE.imag / size.imag)

    def flattened(self) -> Iterator[Shape | Arrowhead]:
        """With arrows, and the texts in nodes, as shapes of their own."""
        for shape in self.shapes:
            if isinstance(shape, Text) and shape.is_backed:
                yield Node(shape.centre, shape.reach + 1 + 1j, PAPER, None)
            yield shape
            if isinstance(shape, Node) and shape.text:
                yield replace(shape.text, centre=shape.centre)
            if isinstance(shape, Curve):
                for t, way in shape.arrows:
                    at, heading = shape.track.at(t), way * shape.track.tangent(t)
                    yield Arrowhead(tuple(at + heading * p for p in ARROW), arrow_colour(shape))


def arrow_colour(curve: Curve) -> str:
    return INK if curve.style == "tree" else curve.colour


def _outline(shape: Shape) -> list[complex]:
    if isinstance(shape, Cells):
        return [shape.corner, shape.corner + shape.size]
    if isinstance(shape, Curve):
        points, pad = shape.track.samples, shape.width / 2 * (1 + 1j)
        xs, ys = points.real, points.imag
        return [complex(xs.min(), ys.min()) - pad, complex(xs.max(), ys.max()) + pad]
    return [shape.centre - shape.reach, shape.centre + shape.reach]


def moved(shape: Shape, shift: complex, prefix: str) -> Shape:
    """For one of several copies, whose nodes need names of their own."""
    match shape:
        case Curve():
            ends = shape.ends and (prefix + shape.ends[0], prefix + shape.ends[1])
            return replace(shape, track=shape.track.moved(1, shift), ends=ends)
        case Node():
            name = shape.name and prefix + shape.name
            return replace(shape, centre=shape.centre + shift, name=name)
        case Text():
            owner = shape.owner and prefix + shape.owner
            return replace(shape, centre=shape.centre + shift, owner=owner)
    return replace(shape, corner=shape.corner + shift)


def disc(centre: complex, radius: float, fill: str | None, outline: str | None, style: str) -> Node:
    return Node(centre, radius * (1 + 1j), fill, outline, True, style)


def ring(centre: complex, radius: float) -> Node:
    return replace(disc(centre, radius, None, GREEN, "ring"), width=2.6)


def box(centre: complex, reach: complex, fill: str | None, outline: str | None, style: str) -> Node:
    return Node(centre, reach, fill, outline, False, style)


def caption(text: str, most: int = 24) -> str:
    """Fit to be shown: one line, not too long, and nothing that XML forbids."""
    shown = "".join(c if c.isprintable() else " " for c in text[: most + 1])
    return shown if len(shown) <= most else shown[: most - 1] + "…"
