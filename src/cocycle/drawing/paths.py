"""Lines and circular arcs, end to end. Points are complex numbers, in pixels, with y down."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

_SAMPLE_SPACING = 4  # pixels; less than the smallest caption
_MOST_SAMPLES = 400


@dataclass(frozen=True)
class Arc:
    """It sets out along `velocity`, whose size is its length, and turns clockwise by `turn`."""

    start: complex
    velocity: complex
    turn: float = 0

    @staticmethod
    def between(a: complex, b: complex, turn: float = 0) -> "Arc":
        return Arc(complex(a), complex((b - a) / Arc(0, 1, turn).at(1)), float(turn))

    def at(self, t: Any) -> Any:
        half = self.turn * t / 2
        return self.start + self.velocity * t * np.exp(1j * half) * np.sinc(half / np.pi)

    def part(self, a: float, b: float) -> "Arc":
        heading = self.velocity * cmath.exp(1j * self.turn * a)
        return Arc(complex(self.at(a)), heading * (b - a), self.turn * (b - a))

    def beziers(self) -> Iterator[tuple[complex, complex, complex]]:
        """The two controls and the end of each, with at most a quarter turn."""
        count = max(1, math.ceil(abs(self.turn) / (math.pi / 2)))
        for piece in (self.part(k / count, (k + 1) / count) for k in range(count)):
            reach = 4 / 3 * math.tan(piece.turn / 4) / piece.turn if piece.turn else 1 / 3
            end, arrival = complex(piece.at(1)), piece.velocity * cmath.exp(1j * piece.turn)
            yield piece.start + reach * piece.velocity, end - reach * arrival, end


@dataclass(frozen=True)
class Track:
    """Run through at constant speed, from 0 to 1."""

    arcs: tuple[Arc, ...]

    @staticmethod
    def between(a: complex, b: complex, turn: float = 0) -> "Track":
        return Track((Arc.between(a, b, turn),))

    @staticmethod
    def petal(start: complex, centre: complex, half_angle: float) -> "Track":
        """A loop round `centre`, which is a circle if the half angle is a right one."""
        out = (centre - start) * cmath.exp(-1j * half_angle)
        stem, turn = out * math.cos(half_angle), math.pi + 2 * half_angle
        round_ = Arc(start + stem, out * math.sin(half_angle) * turn, turn)
        if half_angle >= math.pi / 2:
            return Track((round_,))
        return Track((Arc(start, stem), round_, Arc.between(complex(round_.at(1)), start)))

    @cached_property
    def length(self) -> float:
        return sum(abs(arc.velocity) for arc in self.arcs)

    def part(self, a: float, b: float) -> "Track":
        """From a up to b."""
        arcs, done = [], 0.0
        for arc in self.arcs:
            share = abs(arc.velocity) / self.length
            low, high = max(0, (a - done) / share), min(1, (b - done) / share)
            arcs += [arc.part(low, high)] * bool(low < high)
            done += share
        return Track(tuple(arcs))

    def _from(self, t: float) -> Arc:
        return self.part(min(t, 1 - 1e-9), 1).arcs[0]

    def at(self, t: float) -> complex:
        return self._from(t).start

    def tangent(self, t: float) -> complex:
        return (velocity := self._from(t).velocity) / abs(velocity)

    @cached_property
    def samples(self) -> Any:
        counts = (min(_MOST_SAMPLES, int(abs(x.velocity) / _SAMPLE_SPACING)) for x in self.arcs)
        spread = (np.linspace(0, 1, 12 + count) for count in counts)
        return np.concatenate([arc.at(t) for arc, t in zip(self.arcs, spread, strict=True)])

    def moved(self, factor: float, shift: complex = 0) -> "Track":
        arcs = (Arc(x.start * factor + shift, x.velocity * factor, x.turn) for x in self.arcs)
        return Track(tuple(arcs))
