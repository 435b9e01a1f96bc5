"""The gonality of a graph whose blocks have small Jacobians, block by block.

Take a part of the graph that hangs from a vertex v, and a class A of degree 0 on it. Its *profile*
is s₀ < … < s_r, where s_i is the least k for which A + k(v) has rank at least i. The rest of the
graph sees only that: if j chips are taken from the part, v must hand it s_j. So for each part it is
enough to keep the profiles that no other one beats. docs/proofs/searches.md has the recurrences.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import Block, blocks
from cocycle.jacobian.presentation import Presentation
from cocycle.runtime.clock import tick
from cocycle.search.tuning import tuning
from cocycle.tables.rank_array import few_spanning_trees

_WORK_A_CALL = 10_000  # what one call of NumPy costs
_MOST_CLASSES = 10**6


class _TooLarge(Exception):
    """The tables would take too long."""


class _Option(NamedTuple):
    profile: tuple[int, ...]
    chips: Counter[int]  # a member of its class, which may have debts
    parts: tuple["_Option", ...]  # with further chips


def least_class_by_blocks(skeleton: Skeleton, rank: int) -> Ints | None:
    """A divisor of that rank and the least degree, perhaps with debts; None if that is too dear."""
    try:
        return _Peeling(rank).solve(skeleton)
    except _TooLarge:
        return None


class _Peeling:
    def __init__(self, rank: int) -> None:
        self.rank, self._work = rank, 0
        self._hanging: dict[int, list[_Option]] = {}

    def _spend(self, calls: int, entries: int) -> None:
        tick()
        self._work += calls * (entries + _WORK_A_CALL)
        if self._work > tuning().most_block_work or entries > _MOST_CLASSES:
            raise _TooLarge

    def solve(self, skeleton: Skeleton) -> Ints:
        self._spend(skeleton.n * (self.rank + 1), 0)
        for block in blocks(skeleton):
            root, options = block.vertices[0], self._options(block)
            if others := self._hanging.get(root):
                self._spend(len(options) * len(others), self.rank**2)
                options = self._unbeaten([_joined(a, b) for a in options for b in others])
            self._hanging[root] = options
        chips = np.zeros(skeleton.n, dtype=np.int64)
        stack = [min(self._hanging[root], key=lambda option: option.profile[-1])]
        chips[root] = stack[0].profile[-1]
        while stack:
            option = stack.pop()
            chips[list(option.chips)] += np.array(list(option.chips.values()), dtype=np.int64)
            stack += option.parts
        return chips

    def _options(self, block: Block) -> list[_Option]:
        """For the block with all that hangs from it, except at its top."""
        classes = _Classes(self, block)
        choices: list[tuple[Ints, tuple[_Option, ...]]] = [(classes.profiles(), ())]
        for place, v in enumerate(block.vertices[1:], 1):
            if options := self._hanging.pop(v, None):
                self._spend(len(choices) * len(options) * (self.rank + 1) ** 2, classes.order)
                choices = [
                    (classes.with_part(profiles, place, option.profile), (*parts, option))
                    for profiles, parts in choices
                    for option in options
                ]
        found = []
        for profiles, parts in choices:
            rows = profiles.reshape(self.rank + 1, -1).T
            for index in self._least_rows(rows):
                found.append(_Option(tuple(rows[index].tolist()), classes.member(index), parts))
        return self._unbeaten(found)

    def _unbeaten(self, options: list[_Option]) -> list[_Option]:
        return [options[k] for k in self._least_rows(np.array([x.profile for x in options]))]

    def _least_rows(self, rows: Ints) -> Iterator[int]:
        """The positions of some rows, such that every row is at least one of them throughout."""
        left = np.argsort(rows.sum(axis=1), kind="stable")
        while len(left):
            self._spend(self.rank + 1, len(left))
            yield int(left[0])
            left = left[(rows[left] < rows[left[0]]).any(axis=1)]


def _joined(one: _Option, other: _Option) -> _Option:
    """Two parts that hang from the same vertex."""
    s, t = one.profile, other.profile
    profile = tuple(max(s[j] + t[i - j] for j in range(i + 1)) for i in range(len(s)))
    return _Option(profile, Counter(), (one, other))


class _Classes:
    """The Jacobian of a block as an array, on which moving a chip from the top is a shift."""

    def __init__(self, peeling: _Peeling, block: Block) -> None:
        skeleton, self._rank, self._vertices = block.skeleton, peeling.rank, block.vertices
        calls = skeleton.n * (skeleton.genus + self._rank + 1)
        peeling._spend(calls, few_spanning_trees(skeleton, _MOST_CLASSES))
        group = Presentation(skeleton.adjacency, 0)
        self.order, self._shape = group.order, group.factors or (1,)
        peeling._spend(calls, self.order)
        self._shifts = group.shifts()
        self._fewest = np.full(self._shape, skeleton.genus, dtype=np.int32)
        self._fewest.flat[0] = 0
        for _ in range(skeleton.genus - 1):
            for place in range(1, skeleton.n):
                moved = self._shifted(self._fewest, place, 1) + 1
                np.minimum(self._fewest, moved, out=self._fewest)

    def _shifted(self, table: Ints, place: int, chips: int) -> Ints:
        """At A, the entry of A less so many chips that came from the top to that place."""
        tick()
        return np.roll(table, tuple(chips * self._shifts[place]), tuple(range(table.ndim)))

    def profiles(self) -> Ints:
        tables = [self._fewest]
        for _ in range(self._rank):
            worst = tables[-1].copy()
            for place in range(1, len(self._shifts)):
                np.maximum(worst, self._shifted(tables[-1], place, 1), out=worst)
            tables.append(worst + 1)
        return np.array(tables)

    def with_part(self, profiles: Ints, place: int, part: tuple[int, ...]) -> Ints:
        joined = np.zeros_like(profiles)
        for j, handed in enumerate(part):
            for i in range(j, len(part)):
                needed = self._shifted(profiles[i - j], place, handed) + handed
                np.maximum(joined[i], needed, out=joined[i])
        return joined

    def member(self, index: int) -> Counter[int]:
        point, chips = np.array(np.unravel_index(index, self._shape)), Counter[int]()
        for _ in range(self._fewest.flat[index]):
            below = (point - self._shifts) % self._shape
            place = int(self._fewest[tuple(below.T)].argmin())
            point = below[place]
            chips[self._vertices[place]] += 1
            chips[self._vertices[0]] -= 1
        return chips
