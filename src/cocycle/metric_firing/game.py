"""Chip-firing on a graph whose edges have integer lengths, however long.

A state is an integer height at each vertex. Along an edge the function takes the two integer
slopes nearest its average, so the edge holds one chip, where the slope changes, or none.
"""

import math
from collections.abc import Sequence
from copy import copy
from typing import Self

from cocycle.core.arrays.traversal import edges_around
from cocycle.runtime.clock import tick

Ends = Sequence[Sequence[int]]


class LongEdgeGame:
    def __init__(self, ends: Ends, lengths: list[int], chips: list[int]) -> None:
        self.ends, self.lengths, self.chips = ends, lengths, chips
        self.around = edges_around(len(chips), ends)
        self.heights = [0] * len(chips)
        self.gaps = [0] * len(lengths)  # from an edge's chip to its second end; 0 if it has none

    def copy(self) -> Self:
        twin = copy(self)
        twin.chips, twin.heights, twin.gaps = self.chips[:], self.heights[:], self.gaps[:]
        return twin

    def fire(self, heights: Sequence[int]) -> None:
        for edge, (u, v) in enumerate(self.ends):
            self.tilt(edge, heights[v] - heights[u])
        self.heights = [old + new for old, new in zip(self.heights, heights, strict=True)]

    def tilt(self, edge: int, rise: int) -> None:
        """Move the chips as when the second end rises by so much against the first."""
        (u, v), had_chip = self.ends[edge], bool(self.gaps[edge])
        slope, self.gaps[edge] = divmod(rise + self.gaps[edge], self.lengths[edge])
        self.chips[u] += slope
        self.chips[v] -= slope + bool(self.gaps[edge]) - had_chip

    def burn(self, q: int) -> list[int]:
        """The vertices that Luo's fire burns, in order. A chip inside an edge stops it there."""
        guards, order = self.chips[:], [q]
        guards[q] = -1
        for v in order:
            for edge, w in self.around[v]:
                if not self.gaps[edge]:
                    guards[w] -= 1
                    if guards[w] == -1:
                        order.append(w)
        return order

    def advance(self, resting: Sequence[int]) -> None:
        """Fire all other vertices, until a chip reaches a resting one."""
        still, ends = set(resting), self.ends
        cut = [(edge, v, w) for v in resting for edge, w in self.around[v] if w not in still]
        distances = [
            (self.gaps[edge] if ends[edge][1] == v else self.lengths[edge] - self.gaps[edge])
            or self.lengths[edge]
            for edge, v, _ in cut
        ]
        step = min(distances)
        for (edge, v, w), distance in zip(cut, distances, strict=True):
            self.chips[w] -= not self.gaps[edge]
            self.chips[v] += distance == step
            left = distance - step
            self.gaps[edge] = left if ends[edge][1] == v else -left % self.lengths[edge]
        for v in resting:
            self.heights[v] -= step

    def drain(self, q: int, enough: float = math.inf) -> None:
        """Fire towards q until it has `enough` chips, or the divisor is q-reduced."""
        while self.chips[q] < enough:
            tick()
            burnt = self.burn(q)
            if len(burnt) == len(self.chips):
                return
            self.advance(burnt)
