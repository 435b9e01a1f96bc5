"""The eggs of a scramble, as coloured bands under the graph.

Eggs that overlap could not be told apart in one picture, so the graph is repeated, and each copy
shows eggs that are disjoint.
"""

import itertools

from cocycle.core.arrays.disjoint import DisjointSets
from cocycle.drawing.geometry import Geometry
from cocycle.drawing.panels import MAX_PANELS, in_rows
from cocycle.drawing.scene import Curve, Node, Shape, disc
from cocycle.scrambles.scramble import Scramble

# An outline and a tint for each egg, from the palette of Okabe and Ito. They repeat.
_COLOURS = (
    ("#0072b2", "#b8dcf2"),
    ("#b87f00", "#fadf9f"),
    ("#007f5c", "#a8e3d0"),
    ("#a8507f", "#efc9df"),
    ("#b84a00", "#f8c4a0"),
    ("#7f7a10", "#f7f2a0"),
)
_MAX_SHAPES = 20_000  # in all copies together, so that TeX can still compile them
_HALO, _BAND, _OUTLINE = 7.0, 17.0, 1.5  # beyond a vertex, across an edge, and round both

Egg = tuple[int, ...]


def with_eggs(scramble: Scramble, geometry: Geometry, graph: list[Shape]) -> list[Shape]:
    """`graph` holds the shapes of one copy, without eggs."""
    copies = _disjoint_groups(scramble._eggs, max(1, min(MAX_PANELS, _MAX_SHAPES // len(graph))))
    radii = {shape.centre: shape.reach.real for shape in graph if isinstance(shape, Node)}
    halos = [radii[place] + _HALO for place in geometry.places]
    panels, total = [], len(scramble._eggs)
    for eggs in copies:
        painted = zip(eggs, itertools.cycle(_COLOURS))
        bands = [x for egg, colours in painted for x in _band(egg, geometry, halos, *colours)]
        heading = f"{len(eggs)} of the {total:,} eggs" if len(eggs) < total else ""
        panels.append((heading, [*bands, *graph]))
    shown = sum(map(len, copies))
    return in_rows(panels, f"only {shown:,} of the {total:,} eggs are shown" * (shown < total))


def _disjoint_groups(eggs: tuple[Egg, ...], most: int) -> list[list[Egg]]:
    """Each egg joins the first group that it fits, if there is one."""
    groups: list[tuple[list[Egg], set[int]]] = [([], set()) for _ in range(most)]
    for egg in eggs:
        for group, used in groups:
            if used.isdisjoint(egg):
                group.append(egg)
                used.update(egg)
                break
    return [group for group, _ in groups if group]


def _band(egg: Egg, geometry: Geometry, halos: list[float], outline: str, tint: str) -> list[Shape]:
    """Along a shortest spanning tree, since more edges would only hide other eggs."""
    places, pieces, tree = geometry.places, DisjointSets[int](), []
    inner = filter(set(egg).issuperset, geometry.bundles)
    for u, v in sorted(inner, key=lambda ends: abs(places[ends[0]] - places[ends[1]])):
        if pieces.merge(u, v):
            bundle = geometry.bundles[u, v]
            tree.append(geometry.tracks[bundle[len(bundle) // 2]])
    shapes: list[Shape] = []
    for colour, extra in ((outline, _OUTLINE), (tint, 0)):
        shapes += (Curve(track, colour, _BAND + 2 * extra, style="egg band") for track in tree)
        shapes += (disc(places[v], halos[v] + extra, colour, None, "egg") for v in egg)
    return shapes
