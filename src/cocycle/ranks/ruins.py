"""Small ruins, and so upper bounds on the rank of an effective divisor."""

from collections.abc import Iterator

import numpy as np

from cocycle.chips.reducer import Reducer
from cocycle.core.arrays.integers import Ints
from cocycle.kernels.vector_tables import named_integers
from cocycle.ranks.overdraw.frames import RuinWalk

_MOST_BURNING = 10**8  # edge visits that one greedy order may take


def greedy_ruins(reducer: Reducer, chips: Ints, count: int) -> Iterator[tuple[Ints, Ints]]:
    """Lemma 5.4 bounds the rank by any acyclic orientation; these are a few that fit the chips.

    Each ruin comes with the order of the vertices that gives it.
    """
    from cocycle.ranks.overdraw import _kernels

    skeleton = reducer.skeleton
    if skeleton.m * min(skeleton.n, int(chips.sum())) > _MOST_BURNING:
        return
    queue = np.empty(skeleton.n, dtype=np.int32)
    for start in np.argsort(chips + skeleton.degrees)[:count].tolist():
        taken = np.zeros(skeleton.n, dtype=np.int64)
        _kernels.burn_greedily(skeleton.adjacency, chips.copy(), start, taken, queue)
        yield taken, queue


class RandomWalk:
    """A random walk from a ruin to smaller ones. It moves one chip at a time."""

    def __init__(self, reducer: Reducer, chips: Ints, ruin: Ints) -> None:
        self._reducer, n = reducer, len(chips)
        state = named_integers("debtor", "size", "best", "count")
        state["size"] = state["best"] = ruin.sum()
        reduced = reducer.reduce(chips - (ruin := ruin.astype(np.int64)), 0)[0].astype(np.int64)
        scratch = np.empty(n, np.int64), np.empty(n + 1, np.int32), np.zeros(1, np.int64)
        self._walk = RuinWalk(state, reduced, ruin.copy(), ruin.copy(), *scratch)

    def go_on(self, visits: int) -> Ints:
        """The best ruin so far, after visiting so many more edges."""
        from cocycle.ranks import _local_search

        skeleton = self._reducer.skeleton
        _local_search.wander(skeleton.adjacency, skeleton.degrees, self._walk, visits)
        return self._walk.best.copy()
