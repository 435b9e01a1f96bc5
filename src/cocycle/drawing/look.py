"""The options that say how a picture looks."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from cocycle.core.arguments.given import per_item
from cocycle.core.foreign.notices import warn
from cocycle.core.labels import Vertex, label_text
from cocycle.core.places import Positions
from cocycle.drawing import scene
from cocycle.drawing.scene import Cells, Curve, Node, Scene, Shape, Text, caption
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError

Colours = bool | Mapping[str, str]
Labels = bool | Mapping[Vertex, object]

_PIXELS = {"px": 1, "pt": 96 / 72.27, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96}
_NARROWEST, _WIDEST = 20, 6000  # pixels; TeX's lengths end near 20,000
_LONGEST_TITLE, _LONGEST_TEX = 120, 1000
_ROLES = {
    "edges": scene.INK,
    "labels": scene.BLUE,
    "chips": scene.SKY,
    "debt": scene.VERMILION,
    "stress": scene.GREEN,
    "shade": scene.ORANGE,
}
_BLACK = dict.fromkeys((scene.INK, scene.GREY, scene.BLUE, scene.VERMILION), "#000000")


@dataclass(frozen=True)
class Look:
    width: float | str | None = None
    title: str | None = None
    colours: Colours = True
    labels: Labels = True
    zeros: bool = True
    tex: bool = False
    positions: Positions | None = None
    board: bool | None = None

    def __post_init__(self) -> None:
        if isinstance(self.labels, str) or not isinstance(self.labels, bool | Iterable):
            raise InputError(f"labels is True, False or a mapping, not {brief(self.labels)}")
        _ = self.pixels, self._palette

    @cached_property
    def pixels(self) -> float | None:
        if self.width is None:
            return None
        found = re.fullmatch(r"([0-9]{1,9}\.?[0-9]*|\.[0-9]+) *([a-z]*)", str(self.width).strip())
        if not found or (unit := found[2] or "pt") not in _PIXELS:
            raise InputError(
                f"a width is a number of points, or is written like 8cm, with one of the units "
                f"{', '.join(_PIXELS)}; not {brief(self.width)}"
            )
        if not _NARROWEST <= (pixels := float(found[1]) * _PIXELS[unit]) <= _WIDEST:
            raise InputError(
                f"a picture is from {_NARROWEST} to {_WIDEST:,} px wide, not {found[1]} {unit}"
            )
        return pixels

    @cached_property
    def _palette(self) -> dict[str, str]:
        if isinstance(self.colours, bool):
            return {} if self.colours else _BLACK
        if not isinstance(self.colours, Mapping):
            raise InputError(f"colours is True, False or a mapping, not {brief(self.colours)}")
        for role, colour in self.colours.items():
            if role not in _ROLES:
                raise InputError(f"{brief(role)} has no colour; these have: {', '.join(_ROLES)}")
            if not re.fullmatch(r"#[0-9A-Fa-f]{6}", str(colour)):
                raise InputError(f"a colour is written like #0072b2, not {brief(colour)}")
        return {_ROLES[role]: colour.lower() for role, colour in self.colours.items()}

    def on(self, graph: Any) -> "Look":
        """With the labels as a mapping from this graph's vertices."""
        if isinstance(self.labels, bool):
            return self
        found = per_item(self.labels, graph.vertices, "vertices")
        texts = found if isinstance(found, dict) else dict(zip(graph.vertices, found, strict=True))
        for vertex in texts.keys() - graph.vertices:
            raise InputError(f"a label is given for {brief(vertex)}, which is not a vertex")
        return replace(self, labels=texts)

    def label(self, vertex: Vertex) -> Text | None:
        """A mapping leaves out the vertices that it lacks."""
        if isinstance(self.labels, Mapping):
            vertex = self.labels.get(vertex)
        if self.labels is False or vertex is None:
            return None
        words = self._words(vertex, 24)
        return Text(0, words, 12, scene.BLUE, style="vertex label", is_tex=self.tex)

    def _words(self, value: object, most: int) -> str:
        return caption(label_text(value), _LONGEST_TEX if self.tex else most)

    def finished(self, drawn: Scene) -> Scene:
        shapes, title = list(drawn.shapes), drawn.title
        if self.title is not None:
            (corner, size), title = drawn.bounds(), self._words(self.title, _LONGEST_TITLE)
            height = 15 / min(1, replace(drawn, width=self.pixels).zoom)
            centre = corner + size.real / 2 - 0.8j * height
            shapes.append(Text(centre, title, height, style="title", is_tex=self.tex))
        for role, colour in self.colours.items() if isinstance(self.colours, Mapping) else ():
            alone = Look(colours={role: "#000001" if colour == _ROLES[role] else colour})
            if all(_colours(alone._painted(shape)) == _colours(shape) for shape in shapes):
                warn(f"the colour of {brief(role)} has no effect: this picture does not use it")
        return Scene(title, list(map(self._painted, shapes)), self.pixels)

    def _paint(self, colour: Any) -> Any:
        if colour is None or colour in self._palette or self.colours is not False:
            return self._palette.get(colour, colour)
        red, green, blue = bytes.fromhex(colour[1:])
        return "#" + f"{round(0.3 * red + 0.59 * green + 0.11 * blue):02x}" * 3

    def _painted(self, shape: Any) -> Shape:
        if isinstance(shape, Curve | Text):
            return replace(shape, colour=self._paint(shape.colour))
        if isinstance(shape, Cells):
            return replace(shape, colours=tuple(map(self._paint, shape.colours)))
        assert isinstance(shape, Node)
        text: Any = shape.text and self._painted(shape.text)
        fill, outline = self._paint(shape.fill), self._paint(shape.outline)
        return replace(shape, fill=fill, outline=outline, text=text)


def _colours(shape: Any) -> list[object]:
    parts = [getattr(shape, name, None) for name in ("colour", "colours", "fill", "outline")]
    return parts + (_colours(shape.text) if isinstance(shape, Node) and shape.text else [])
