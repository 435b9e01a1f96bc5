"""Room for captions: off every edge, and clearly nearest what they belong to."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from cocycle.drawing.paths import Track
from cocycle.drawing.scene import Text
from cocycle.runtime.clock import tick

_WAYS = np.exp(1j * np.pi * (-0.75 + np.arange(32) / 16))  # from the upper left
_CLEAR, _ROOMY = 2.5, 8  # pixels round a caption: what it needs, and what is plenty
_CLEARLY = 1.35  # so much farther must any other vertex be
_STEPS_OUT = 0, 4, 9, 15
_PAST_THE_MIDDLE = 0.03  # where an arrowhead looks centred
_ALONG = 0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74


class Captions:
    def __init__(self, tracks: Iterable[Track], vertices: Iterable[complex]) -> None:
        samples = [track.samples for track in tracks]
        self._ink = np.concatenate([np.zeros(0, dtype=complex), *samples])
        self._edge = np.repeat(np.arange(len(samples)), list(map(len, samples)))
        self._vertices, self._solid = np.array(list(vertices)), np.zeros(0, dtype=complex)

    def reserve(self, centre: complex, reach: complex, is_round: bool = False) -> None:
        """Nothing may be put over this."""
        xs, ys = (np.linspace(-1, 1, 3 + int(side / 2)) for side in (reach.real, reach.imag))
        grid = (xs[:, None] + 1j * ys).ravel()
        grid = grid / np.maximum(1, np.abs(grid)) if is_round else grid
        covered = centre + grid.real * reach.real + 1j * grid.imag * reach.imag
        self._solid = np.append(self._solid, covered)

    def for_arrow(self, edge: int, track: Track, a: float, b: float) -> float:
        """A place between a and b, near the middle and off the other edges."""
        along = a + (b - a) * (np.array(_ALONG) + _PAST_THE_MIDDLE)
        spots = np.array([track.at(t) for t in along])
        room = np.minimum(_room(spots, 0j, self._ink[self._edge != edge]), _ROOMY)
        self.reserve(spots[best := int(np.argmax(room - np.arange(len(room)) / 4))], 5 + 5j, True)
        return float(along[best])

    def by_vertex(self, place: complex, reach: complex, text: Text) -> Text:
        steps = np.repeat(_STEPS_OUT, len(_WAYS))
        ways = np.tile(_WAYS, len(_STEPS_OUT))
        spots = place + _beside(ways, reach + (2 + steps) * (1 + 1j), text)
        others = self._vertices[self._vertices != place]
        nearest = np.abs(spots[:, None] - others).min(axis=1, initial=np.inf)
        is_own = nearest >= _CLEARLY * np.abs(spots - place)
        return self._best(spots, is_own, steps / 2, text)

    def by_edge(self, edge: int, track: Track, gap: float, text: Text) -> Text:
        """`track` may be a part of the edge. The outer side of a bend is preferred."""
        anchors = np.repeat([track.at(t) for t in _ALONG], 2)
        side = -1j if track.arcs[len(track.arcs) // 2].turn > 0 else 1j
        if not any(arc.turn for arc in track.arcs):
            outward = track.at(0.5) - self._vertices.mean() - 1e-3j
            side = 1j if (1j * track.tangent(0.5) / outward).real > 0 else -1j
        ways = np.outer([track.tangent(t) for t in _ALONG], [side, -side]).ravel()
        spots = anchors + _beside(ways, gap * (1 + 1j), text)
        others = self._ink[self._edge != edge]
        is_own = _room(spots, text.reach, others) > gap + 2
        return self._best(spots, is_own, np.arange(len(spots)) / 3, text)

    def _best(self, spots: Any, is_own: Any, cost: Any, text: Text) -> Text:
        """Where all spots lie on edges, it is backed with paper and covers them."""
        tick()
        off_ink, off_solid = (_room(spots, text.reach, x) for x in (self._ink, self._solid))
        room = np.minimum(np.minimum(off_ink, off_solid + 2), _ROOMY)
        merit = 1000 * (off_solid > 1) + 200 * is_own + 100 * (off_ink >= _CLEAR) + room - cost
        best = int(np.argmax(np.round(merit, 3)))
        self.reserve(centre := complex(spots[best]), text.reach)
        return replace(text, centre=centre, is_backed=bool(off_ink[best] < _CLEAR))


def _beside(ways: Any, reach: Any, text: Text) -> Any:
    """The steps that put a text's box just outside an ellipse."""
    edge = ways.real * np.real(reach) + 1j * ways.imag * np.imag(reach)
    across, down = (np.clip(1.6 * part, -1, 1) for part in (ways.real, ways.imag))
    return edge + across * text.reach.real + 1j * down * text.reach.imag


def _room(centres: Any, reach: complex, points: Any) -> Any:
    """From each box to the nearest point, if that is near."""
    span = np.abs(centres - centres[0]).max() + abs(reach) + 3 * _ROOMY
    gaps = centres[:, None] - points[np.abs(points - centres[0]) < span]
    across, down = np.abs(gaps.real) - reach.real, np.abs(gaps.imag) - reach.imag
    return np.hypot(np.maximum(across, 0), np.maximum(down, 0)).min(axis=1, initial=np.inf)
