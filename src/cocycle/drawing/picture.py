"""`draw`, `heat_map`, and the picture that they return."""

import io
import sys
import tempfile
import warnings
import webbrowser
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

from cocycle.core.metric.graph import Point
from cocycle.core.places import Positions
from cocycle.drawing.compose import heat_scene, scene_of
from cocycle.drawing.earlier import upgraded
from cocycle.drawing.look import Colours, Labels, Look
from cocycle.drawing.output import figure, svg, tikz
from cocycle.drawing.scene import Scene
from cocycle.runtime.errors import FormatError, InputError
from cocycle.runtime.files import PathLike, write_atomically

SUFFIXES = (".svg", ".tikz", ".tex", ".png", ".pdf")
_DPI, _MOST_PIXELS = 240, 6000  # a picture that was shrunk to fit gets more dots


class Picture:
    """What `draw` and `heat_map` return. It shows itself in a notebook."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene

    def __setstate__(self, state: dict[str, Scene]) -> None:
        self._scene = state["_scene"]
        self._scene.shapes = list(map(upgraded, self._scene.shapes))

    def svg(self) -> str:
        """The picture as an SVG document."""
        return svg.render(self._scene)

    def tikz(self) -> str:
        """A `tikzpicture` environment."""
        return tikz.render(self._scene)

    def figure(self) -> Any:
        """A Matplotlib figure. Needs the extra `plot`."""
        return figure.render(self._scene)

    def save(self, path: PathLike) -> None:
        """Write .svg, .tikz (to `\\input`), .tex (a whole document), .png or .pdf."""
        suffix = Path(path).suffix.lower()
        if suffix not in SUFFIXES:
            raise FormatError(f"{path}: a picture needs one of the suffixes {' '.join(SUFFIXES)}")
        texts = {".svg": svg.render, ".tikz": tikz.render, ".tex": tikz.document}
        if suffix in texts:
            write_atomically(path, texts[suffix](self._scene))
            return
        drawn, data = self.figure(), io.BytesIO()
        dpi = min(_DPI / min(1, self._scene.zoom), _MOST_PIXELS / max(drawn.get_size_inches()))
        drawn.savefig(data, format=suffix[1:], dpi=dpi)
        write_atomically(path, data.getvalue())

    def show(self) -> None:
        """Display it in a notebook, or else open it in the web browser."""
        if (ipython := sys.modules.get("IPython")) and hasattr(ipython.get_ipython(), "kernel"):
            import_module("IPython.display").display(self)
            return
        handle, name = tempfile.mkstemp(".svg", "cocycle-")
        with open(handle, "w", encoding="utf-8") as file:
            file.write(self.svg())
        if not webbrowser.open(Path(name).as_uri()):
            message = f"no browser opens; the picture is in {name}"
            warnings.warn(message, RuntimeWarning, stacklevel=2)

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        return f"<Picture: {self._scene.title}>"


def draw(
    *values: object,
    tree: Iterable[int] = (),
    points: Iterable[Point] = (),
    positions: Positions | None = None,
    board: bool | None = None,
    width: float | str | None = None,
    title: str | None = None,
    colours: Colours = True,
    labels: Labels = True,
    zeros: bool = True,
    tex: bool = False,
) -> Picture:
    """One picture of a graph and the values on it.

    Those may be a divisor, a script, an orientation, a flow, a scramble, a sandpile, an open set or
    a piecewise linear function. A divisor with what `dhar` returns is shown round by round, and a
    locus of dimension at most 1 with its divisors. A Brill–Noether table, or chips on a large grid,
    become a `heat_map`. Values that would cover each other, such as two divisors, get a panel each.

    Args:
        *values: A graph, and any values on it.
        tree: Indices of edges to stress.
        points: Vertices or points to ring.
        positions: The (x, y) of each vertex, in place of the graph's own.
        board: Whether to show squares in place of edges. By default rooks, queens, bishops and
            grids with a sink have them.
        width: In points, or as text with a unit, such as "8cm". By default it fits a page.
        title: Goes above the picture.
        colours: False for black and white; or "#rrggbb" for some of "edges", "labels", "chips",
            "debt", "stress" and "shade".
        labels: False hides them. A mapping gives the text of those to show.
        zeros: False shows a vertex with no chips as a dot.
        tex: Whether the labels and the title are TeX. Otherwise they stay text.

    Cost: Up to some seconds, for the layout of 400 vertices.
    Source: The manual, under "Pictures and the player".

    >>> K = cc.canonical_divisor(cc.families.petersen())
    >>> cc.draw(K, width="6cm", colours=False).save("petersen.tikz")
    """
    if not values:
        raise InputError("there is nothing to draw")
    look = Look(width, title, colours, labels, zeros, tex, positions, board)
    return Picture(look.finished(scene_of(values, tree, points, look)))


def heat_map(
    value: object,
    *,
    positions: Positions | None = None,
    width: float | str | None = None,
    title: str | None = None,
    colours: Colours = True,
    tex: bool = False,
) -> Picture:
    """Shades for the numbers of a `BrillNoetherTable`, or for a divisor or script on a board.

    A board is any graph with whole numbers as its `positions`. One with a side above 1,024 is
    sampled, and says so; in TikZ, above 256.

    Args:
        value: The table, divisor or script.
        positions: The (x, y) of each vertex, in place of the graph's own.
        width: As for `draw`.
        title: As for `draw`.
        colours: As for `draw`.
        tex: As for `draw`.

    Cost: Linear in the number of cells.
    Source: The manual, under "Pictures and the player".

    >>> cc.heat_map(cc.sandpile_identity(cc.families.sandpile_grid(30, 30))).save("identity.svg")
    """
    look = Look(width, title, colours, tex=tex)
    return Picture(look.finished(heat_scene(value, positions)))
