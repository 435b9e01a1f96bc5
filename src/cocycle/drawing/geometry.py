"""A graph placed on the page: its vertices, and a track for each edge.

If straight edges do not cross, then neither do the arcs of parallel edges and loops.
"""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from cocycle.core import places as placing
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.graph import Graph
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point
from cocycle.core.network import Network
from cocycle.core.places import Places, Positions
from cocycle.drawing.paths import Track
from cocycle.drawing.scene import PAGE
from cocycle.layouts.automatic import automatic_places
from cocycle.layouts.chains import round_turns
from cocycle.layouts.measures import is_plane, offsets
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import SizeLimitError


@dataclass(frozen=True)
class Outline:
    """Vertices and edges that are drawn, but make no value."""

    vertices: tuple[Any, ...]
    _skeleton: Skeleton


AnyGraph = Graph | MetricGraph | Network | Outline

MAX_VERTICES, MAX_EDGES = 400, 1200
RADIUS = 13.0
POINT_GAP = 38  # pixels along an edge, with room for an arrow between two points

# All in pixels. A layout is as large as is comfortable, and shrinks to fit while it stays legible.
_EDGE, _CAPTIONED_EDGE = 72, 115
_BORDER = 60  # left for labels round a layout
_PARALLEL_GAP, _LOOP_REACH, _LEAST_LOOP = 14, 30, 14
_MOST_ENLARGED = 3  # for the sake of thin bundles, small loops and crowded edges
_LENS = 0.75  # radians of turn for each further parallel edge
_SHRINK, _SHRINKS = 0.8, 20


class Geometry:
    """`radius` is what a vertex needs. All should fit in `room`, or with `fills` be that large.

    Edges are made long enough for the `points` inside them.
    """

    def __init__(
        self,
        graph: AnyGraph,
        positions: Positions | None,
        radius: float = RADIUS,
        room: complex = PAGE,
        fills: bool = False,
        points: Iterable[Point] = (),
    ) -> None:
        skeleton = graph._skeleton
        if skeleton.n > MAX_VERTICES or skeleton.m > MAX_EDGES:
            raise SizeLimitError(
                f"a graph with {skeleton.n:,} vertices and {skeleton.m:,} edges would not be "
                f"legible; pictures take up to {MAX_VERTICES} vertices and {MAX_EDGES:,} edges"
            )
        self.ends: list[list[int]] = skeleton.ends.tolist()
        self.bundles: dict[tuple[int, int], list[int]] = {}
        for edge, (u, v) in enumerate(self.ends):
            self.bundles.setdefault((min(u, v), max(u, v)), []).append(edge)
        self._radius, self._links = radius, [pair for pair in self.bundles if pair[0] != pair[1]]
        raw, simple = _places(graph, positions), np.array(self._links, dtype=int).reshape(-1, 2)
        self._is_plane = len(raw) < 3 or not len(simple) or is_plane(raw, simple)
        is_plain = isinstance(graph, Graph | Outline)
        self._places = raw * self._scale(raw, simple, is_plain, room, fills)
        self._turns = round_turns(self._places, self.bundles, isinstance(graph, MetricGraph))
        self._held = Counter(point.edge for point in points if isinstance(point, EdgePoint))
        self.tracks = [Track(())] * skeleton.m
        self._route()
        self.places: list[complex] = self._places.tolist()

    def _scale(self, raw: Places, simple: Any, is_plain: bool, room: complex, fills: bool) -> float:
        if len(raw) < 2:
            return 1
        gaps = np.abs(raw[:, None] - raw)[np.triu_indices(len(raw), 1)]
        finest = gaps.max() / 150  # nearer things may touch, or all else would be tiny
        legible = (2 * self._radius + 9) / max(gaps.min(), finest)
        if not len(simple):
            return float(2 * legible)
        if self._is_plane and len(raw) > 2:
            nearest = np.abs(offsets(raw, simple)[0]).min()
            legible = max(legible, (self._radius + 3) / max(nearest, finest))
        lengths = np.abs(raw[simple[:, 0]] - raw[simple[:, 1]])
        parallel = np.array([min(len(self.bundles[pair]) - 1, 16) for pair in self._links])
        wanted = ((_EDGE if is_plain else _CAPTIONED_EDGE) + 16 * parallel) / lengths
        comfortable = math.inf if fills else max(1.7 * legible, np.quantile(wanted, 0.8))
        fitting = min(
            max(side - _BORDER, side / 2) / max(np.ptp(part), finest)
            for side, part in ((room.real, raw.real), (room.imag, raw.imag))
        )
        least = max(legible, 0.6 * np.quantile(wanted, 0.8) * (not is_plain))
        return float(max(least, min(comfortable, fitting)))

    def _lay(self, u: int, v: int, turns: list[float]) -> None:
        for edge, turn in zip(self.bundles[u, v], turns, strict=True):
            a, b = self._places[self.ends[edge]].tolist()
            self.tracks[edge] = Track.between(a, b, turn if self.ends[edge][0] == u else -turn)

    def _route(self) -> None:
        middles = {pair: self._turns.get(pair) or self._detour(*pair) for pair in self._links}
        for pair, turn in middles.items():
            self._lay(*pair, [turn] * len(self.bundles[pair]))
        rounded = [(pair, self.bundles[pair]) for pair, turn in self._turns.items() if turn]
        if not all(self._is_free(self.tracks[own[0]], *pair, own) for pair, own in rounded):
            self._turns = {pair: 0 for pair, turn in self._turns.items() if not turn}
            self._route()
            return
        factor = 1.0
        for pair in self._links:
            if len(self.bundles[pair]) > 1:
                factor = max(factor, _PARALLEL_GAP / self._open_bundle(*pair, middles[pair]))
        for u, v in self.bundles:
            if u == v:
                factor = max(factor, _LEAST_LOOP / self._add_loops(v))
        for edge, count in self._held.items():
            factor = max(factor, POINT_GAP * (count + 1) / self.tracks[edge].length)
        if (factor := min(factor, _MOST_ENLARGED)) > 1:
            self._places = self._places * factor
            self.tracks = [track.moved(factor) for track in self.tracks]

    def _clearance(self, track: Track, u: int, v: int) -> float:
        others = np.delete(self._places, [u, v])
        return float(np.abs(others[:, None] - track.samples).min(initial=np.inf))

    def _detour(self, u: int, v: int) -> float:
        """An edge that would run through another vertex bends round it."""
        tick()
        if self._is_plane:
            return 0
        a, b, enough = self._places[u], self._places[v], self._radius + 5

        def clearance(turn: float) -> float:
            return min(enough, self._clearance(Track.between(a, b, turn), u, v))

        if clearance(0) >= self._radius + 2:
            return 0
        step = min(1.0, 8 * enough / abs(b - a))
        return max((k * step for k in (0, 1, -1, 1.5, -1.5, 2.2, -2.2)), key=clearance)

    def _is_free(self, track: Track, u: int, v: int, own: list[int]) -> bool:
        tick()
        if self._clearance(track, u, v) < self._radius + 2:
            return False
        others = (x for edge, x in enumerate(self.tracks) if edge not in own and x.arcs)
        return not self._is_plane or not any(meet(track, other) for other in others)

    def _headings(self, v: int) -> Iterator[tuple[int, float]]:
        """Each edge that is laid at v, and the angle at which it leaves."""
        for edge, (ends, track) in enumerate(zip(self.ends, self.tracks, strict=True)):
            if v in ends and track.arcs:
                yield edge, cmath.phase(track.tangent(0) if ends[0] == v else -track.tangent(1))

    def _open_bundle(self, u: int, v: int, middle: float) -> float:
        """Spread parallel edges as far as is free. Returns the gap between two."""
        own, a, b = self.bundles[u, v], self._places[u], self._places[v]
        widest = min(math.pi, _LENS * (len(own) - 1) + 0.3)
        if (u, v) in self._turns:  # it stands alone, like a link of a chain
            widest = math.pi
        for end in (u, v):
            angles = dict(self._headings(end))
            for edge, angle in angles.items():
                if edge not in own and (self._is_plane or middle == 0):
                    gap = abs(math.remainder(angle - angles[own[0]], math.tau))
                    widest = min(widest, self._share(edge, gap))
        for _ in range(_SHRINKS if self._is_plane else 3):
            rims = (Track.between(a, b, middle + side * 0.999 * widest) for side in (-1, 1))
            if all(self._is_free(rim, u, v, own) for rim in rims):
                break
            widest *= _SHRINK
        bulges = np.linspace(1, -1, len(own)) * math.tan(widest / 4)
        self._lay(u, v, (middle + 4 * np.arctan(bulges)).tolist())
        return float(abs(b - a) * math.tan(widest / 4) / (len(own) - 1))

    def _share(self, neighbour: int, gap: float) -> float:
        """The turn that an angle leaves room for. An edge sets out at half its turn."""
        u, v = sorted(self.ends[neighbour])
        is_link = (u, v) in self._turns
        if is_link and self.tracks[neighbour].arcs[0].turn:
            return 2 * gap  # round links touch
        waits = len(self.bundles[u, v]) > 1 and not self.tracks[neighbour].arcs[0].turn
        factor = 1 if is_link and waits else 0.85 if waits else 1.3
        return max(gap * factor, 0.4 * (not self._is_plane))

    def _add_loops(self, v: int) -> float:
        """Into the widest angles between the other edges. Returns the least radius."""
        own, start = self.bundles[v, v], self._places[v]
        angles = sorted(angle for _, angle in self._headings(v)) or [-math.pi / 2]
        gaps = np.diff([*angles, angles[0] + math.tau])
        outward = start - self._places.mean() - 1e-6j
        liking = 1 + 0.1 * np.cos(angles + gaps / 2 - cmath.phase(outward))
        counts = np.zeros(len(gaps), dtype=int)
        for _ in own:
            counts[np.argmax(liking * gaps / (counts + 1))] += 1
        sectors = [
            (first + (k + 0.5) * gap / count, gap / count)
            for first, gap, count in zip(angles, gaps, counts, strict=True)
            for k in range(count)
        ]
        least = math.inf
        for edge, (angle, share) in zip(own, sectors, strict=True):
            half = math.pi / 2 if share > 0.999 * math.pi else 0.4 * share
            reach = _LOOP_REACH * (1 + min(self._held[edge], 4) / 4) / math.sqrt(math.sin(half))
            for _ in range(_SHRINKS):
                trial = Track.petal(start, start + cmath.rect(1.15 * reach, angle), min(half, 1.55))
                if self._is_free(trial, v, v, own):
                    break
                reach *= _SHRINK
            self.tracks[edge] = Track.petal(start, start + cmath.rect(reach, angle), half)
            least = min(least, reach * math.sin(half))
        return least


def meet(first: Track, second: Track) -> bool:
    """Whether they cross, other than at their ends."""
    p, q = first.samples[1:-1], second.samples[1:-1]
    for part in (np.real, np.imag):
        if part(p).max() < part(q).min() or part(q).max() < part(p).min():
            return False

    def straddles(a: Any, b: Any) -> Any:
        sides = ((b - a[:-1, None]) * np.diff(a).conj()[:, None]).imag
        return sides[:, :-1] * sides[:, 1:] < 0

    return bool((straddles(p, q) & straddles(q, p).T).any())


def _places(graph: AnyGraph, positions: Positions | None) -> Places:
    if positions is not None:
        return placing.given(graph.vertices, positions)
    finite = graph._drawn_like if isinstance(graph, MetricGraph) else graph
    if isinstance(finite, Graph) and finite._places is not None:
        return finite._places
    places = automatic_places(graph._skeleton)
    if isinstance(graph, Network):  # it flows to the right
        way = places[graph.vertices.index(graph.sink)] - places[graph.vertices.index(graph.source)]
        return np.asarray(places * abs(way) / way)
    return places
