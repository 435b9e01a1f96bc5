"""The generators of a polyhedral cone, by the double description method, in integers."""

import math
from collections.abc import Iterable, Sequence
from itertools import product
from operator import mul

from cocycle.polyhedra.forms import Number
from cocycle.runtime.clock import tick, ticking
from cocycle.runtime.memory import require_memory

Direction = tuple[int, ...]

_BYTES_AN_ENTRY = 120
_FEW_RAYS = 1024  # which need no look at the memory


def integral(vector: Sequence[Number]) -> Direction:
    """The shortest positive multiple whose entries are integers."""
    scale = math.lcm(*(x.denominator for x in vector))
    divisor = math.gcd(*(entries := [int(x * scale) for x in vector]))
    return tuple(x // divisor for x in entries)


def _onto_wall(moved: Direction, value: int, along: Direction, rate: int) -> Direction:
    """A wall has `value` at the one and the positive `rate` at the other. At the result it is 0."""
    return integral([rate * x - value * y for x, y in zip(moved, along, strict=True)])


class Cone:
    """All sums of its `lines`, and of positive multiples of its `rays`. It begins as a subspace.

    Each ray has, as bits, the numbers of the cuts whose walls it lies on.
    """

    def __init__(self, lines: Iterable[Direction]) -> None:
        self.lines, self.rays, self._cuts = list(lines), dict[Direction, int](), 0

    def cut(self, wall: Direction) -> bool:
        """Keep the part where a linear form is at least 0. False if it is positive nowhere."""
        tick()
        values = {x: sum(map(mul, wall, x)) for x in (*self.lines, *self.rays)}
        bit, self._cuts = 1 << self._cuts, self._cuts + 1
        if line := next((x for x in self.lines if values[x]), None):
            self.lines.remove(line)
            ray, rate = tuple(x if values[line] > 0 else -x for x in line), abs(values[line])
            self.lines = [_onto_wall(x, values[x], ray, rate) for x in self.lines]
            moved = {_onto_wall(x, values[x], ray, rate): on | bit for x, on in self.rays.items()}
            self.rays = moved | {ray: bit - 1}
            return True
        rays, inside = self.rays, [x for x in self.rays if values[x] > 0]
        if len(rays) > _FEW_RAYS:
            needed = 2 * _BYTES_AN_ENTRY * len(wall) * len(rays)
            require_memory(needed, "the corners of a polyhedron")
        self.rays = {x: on | bit * (values[x] == 0) for x, on in rays.items() if values[x] >= 0}
        for lost, kept in ticking(product((x for x in rays if values[x] < 0), inside)):
            shared = rays[lost] & rays[kept]
            if sum(on & shared == shared for on in rays.values()) == 2:  # they span a face
                self.rays[_onto_wall(lost, values[lost], kept, values[kept])] = shared | bit
        return bool(inside)
