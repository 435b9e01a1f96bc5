"""The search for a special open set that avoids given vertices of a loopless model.

Sets of vertices are bit masks. Take U as large as the choices so far allow. If a component X of
the complement has no vertex with two edges into U, then any smaller special set must leave out a
neighbour of X; the search branches on the first one left out.
"""

from collections.abc import Iterator

from cocycle.core.arrays.bits import members
from cocycle.core.metric.model import Model
from cocycle.runtime.clock import current_clock, ticking
from cocycle.runtime.memory import require_memory


class SpecialSearch:
    def __init__(self, model: Model) -> None:
        require_memory(len(model.points) ** 2 // 16, "the search for a special open set")
        self.clock = current_clock()
        self.everyone = (1 << len(model.points)) - 1
        self.once, self.twice = [], []
        for around in ticking(model.around):
            once = twice = 0
            for _, w in around:
                twice |= once & 1 << w
                once |= 1 << w
            self.once.append(once)
            self.twice.append(twice)

    def _pieces(self, mask: int) -> Iterator[tuple[int, int]]:
        """The components of a set, each with its neighbours outside the set."""
        rest = mask
        while rest:
            piece = front = rest & -rest
            touched = 0
            while front:
                self.clock.tick()
                for v in members(front):
                    touched |= self.once[v]
                front = touched & rest & ~piece
                piece |= front
            rest ^= piece
            yield piece, touched & ~mask

    def _hit_twice(self, inside: int) -> int:
        once = twice = 0
        for v in ticking(members(inside)):
            twice |= once & self.once[v] | self.twice[v]
            once |= self.once[v]
        return twice

    def find(self, avoided: int) -> int | None:
        stack = [(self.everyone & ~avoided, 0)]
        while stack:
            allowed, required = stack.pop()
            for inside, _ in self._pieces(allowed):
                if required & ~inside:
                    continue
                self.clock.steps += 1
                self.clock.tick()
                twice = self._hit_twice(inside)
                outside = self._pieces(self.everyone & ~inside)
                choices = [rim & ~required for piece, rim in outside if not piece & twice]
                if not choices:
                    return inside
                if self._can_close(inside, twice):
                    kept = required
                    for v in members(min(choices, key=int.bit_count)):
                        stack.append((inside ^ 1 << v, kept))
                        kept |= 1 << v
        return None

    def _can_close(self, inside: int, twice: int) -> bool:
        """A subset can be special only if this set's closure has a cycle."""
        edges = 0
        for v in members(inside):
            edges += (self.once[v] & inside).bit_count() + self.twice[v].bit_count()
        return bool(twice & ~inside) or edges > 2 * (inside.bit_count() - 1)
