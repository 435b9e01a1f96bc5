"""The shapes in a pickled picture of the first release, as those of today."""

from itertools import pairwise
from math import comb
from typing import Any

from cocycle.drawing.paths import Arc, Track
from cocycle.drawing.scene import Curve, Node, Shape

_PIECES = 12  # straight ones, for a Bézier curve


class Disc:
    """It has a centre, a radius, a fill and an outline."""


class Polygon:
    """A box or an arrowhead. It has points, a fill and an outline."""


def upgraded(shape: Any) -> Shape:
    if isinstance(old := shape, Disc):
        return Node(shape.centre, shape.radius * (1 + 1j), shape.fill, shape.outline)
    if isinstance(old, Polygon):
        a, b, c, d = shape.points
        if abs(a + c - b - d) < 1:
            return Node((a + c) / 2, (c - a) / 2, shape.fill, shape.outline, is_round=False)
        return Curve(Track.between(c, a), shape.fill, arrows=((0.3, 1),))
    if (points := vars(shape).get("points")) is None:
        return shape  # type: ignore[no-any-return]
    along = (
        sum(comb(3, k) * t**k * (1 - t) ** (3 - k) * p for k, p in enumerate(points))
        for t in (piece / _PIECES for piece in range(_PIECES + 1))
    )
    track = Track(tuple(Arc.between(*ends) for ends in pairwise(along)))
    return Curve(track, shape.colour, shape.width, shape.dashed)
