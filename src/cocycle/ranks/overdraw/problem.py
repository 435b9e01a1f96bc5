"""The overdraw search: can taking `limit` chips ruin an effective divisor?

A *ruin* of D is an effective E with D − E unwinnable. It must take more than D(v) at some v. So
the search branches on v, takes D(v) + 1 chips there, pays the debt by firing, and goes on from
the result; later branches may take at most D(v) at v.
"""

import heapq
from abc import abstractmethod
from collections.abc import Callable
from itertools import count
from typing import Any

from cocycle.core.arrays.integers import Ints
from cocycle.ranks.overdraw.frames import CHIPS, TAKEN
from cocycle.search.problem import Problem
from cocycle.search.tuning import tuning

STEPS_BEFORE_SYMMETRY = 500_000  # a shorter search would not repay loading igraph
_STEPS_A_SPLIT = 15_000  # about twice what finding one stabiliser costs
_MOST_SPLITS = 100_000
_RESTART = 8  # a pass that is so many times longer than was prepared for starts again
_MOST_SPLIT_BYTES = 50e6  # of the frames that splitting leaves
_LEAST_SPLIT_BUDGET = 3  # a shallower tree is searched sooner than its stabiliser is found

Stabiliser = Callable[[Ints], tuple[Ints, Ints] | None]
"""From the chips taken, the generators and orbits of a group that fixes them and the class."""


class Overdraw(Problem):
    """Its finds are ruins. Chips are taken only from the `sites`, which are a mask."""

    is_compiled = True

    def __init__(self, limit: int, sites: Ints | bool) -> None:
        self.limit, self.sites, self._splits = limit, sites, 0
        self._stabiliser: Stabiliser | None = None
        self.symmetries: list[tuple[Ints, Ints]] = []
        """Those that the first frames rely on: chips taken, and generators that fix them."""

    @abstractmethod
    def root(self) -> Ints: ...

    @abstractmethod
    def rows(self, frame: Ints) -> Ints:
        """A view of the rows of `frames`."""

    @abstractmethod
    def branches(self, frame: Ints, orbit: Ints, budget: int, most: int) -> Ints:
        """A child for each orbit that can be overdrawn, up to `most`. The frame keeps the rest.

        When a child has no ruin, nor have its images, so its cap holds on its whole orbit.
        """

    def use_symmetry(self, stabiliser: Stabiliser, steps: float) -> None:
        """With as much care as a pass of so many steps is worth."""
        self._stabiliser = stabiliser
        self._splits = int(min(max(steps / _STEPS_A_SPLIT, tuning().fewest_splits), _MOST_SPLITS))

    def first_frames(self) -> list[Ints]:
        """The frames with the largest budgets branch once for each orbit, while there are any."""
        root = self.root()
        room, splits = int(_MOST_SPLIT_BYTES // root.nbytes), self._splits
        waiting, plain, numbers = [(0, 0, root)], list[Ints](), count(1)
        while self._stabiliser and waiting and splits and len(waiting) + len(plain) < room:
            taken, _, frame = heapq.heappop(waiting)
            rows, group = self.rows(frame), None
            if self.limit - taken >= _LEAST_SPLIT_BUDGET and rows[CHIPS].min() >= 0:
                group, splits = self._stabiliser(rows[TAKEN]), splits - 1
            if group is None:
                plain.append(frame)
                continue
            self.symmetries.append((rows[TAKEN], group[0]))
            most = min(rows.shape[1], room + 1)
            children = self.branches(frame, group[1], self.limit - taken, most)
            plain += [frame] * (len(children) == most)  # there may be more children
            for child in children:
                heapq.heappush(waiting, (int(self.rows(child)[TAKEN].sum()), next(numbers), child))
        if waiting and 0 < self._splits < _MOST_SPLITS:
            self.patience = max(_RESTART * self._splits * _STEPS_A_SPLIT, STEPS_BEFORE_SYMMETRY)
        return (plain + [frame for _, _, frame in sorted(waiting)])[::-1]

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_stabiliser": None, "symmetries": []}
