"""Taking chips from a witness while it keeps its rank."""

from collections.abc import Iterator
from random import Random

import numpy as np

from cocycle.core.integers import Ints
from cocycle.gonalities.board import BEST
from cocycle.gonalities.finder import DivisorFinder
from cocycle.gonalities.leads import Lead
from cocycle.gonalities.passes import CutSearch
from cocycle.kernels.vector_tables import table
from cocycle.ranks.determining import determining_vertices
from cocycle.ranks.overdraw import Overdraw, OverdrawExplorer, first_frame
from cocycle.runtime.frontier import Frontier

_STEPS_A_MOVE = 8  # a move of the walk takes as long as so many steps of the cut search
_MOST_STEPS = 3_000_000  # of one test of a rank; a chip that needs more is left where it is
_VERTEX_STEPS_A_MILLISECOND, _MILLISECONDS_A_TEST = 1_000_000, 0.05


class Walk:
    """A random walk among small divisors of positive rank, on the tables of the cut search."""

    def __init__(self, search: CutSearch, chips: Ints, seed: int = 0) -> None:
        self._search = search
        self._rows, self._done = table(2, self._search.row), seed * len(chips) << 20
        self._rows["lanes"][:, : len(chips)] = chips

    def leads(self, rounds: int) -> Iterator[Lead]:
        """The best divisor so far, again and again. A round has a move for each vertex."""
        from cocycle.gonalities import _reach

        search, n = self._search, self._search.skeleton.n
        end = self._done + rounds * n
        while (begin := self._done) < end:
            self._done = min(end, begin + search.slice // _STEPS_A_MOVE + 1)
            search.runner(_reach.thin_out)(search.idle_board, self._rows, begin, self._done)
            milliseconds = (self._done - begin) * _STEPS_A_MOVE / search.slice
            yield Lead(milliseconds, 0, self._rows["lanes"][BEST, :n].astype(np.int64))
            search.clock.tick()


class Thinner:
    """For any rank and any size of graph, and divisors of at most the given degree."""

    def __init__(self, finder: DivisorFinder, rank: int, degree: int) -> None:
        self._clock, self._rank, skeleton = finder.clock, rank, finder.skeleton
        self._tables = Overdraw(skeleton, degree)
        self._sites = determining_vertices(skeleton, -skeleton.degrees)

    def test(self, chips: Ints) -> Lead:
        """With the effective divisor as its witness, if that is shown to have the rank."""
        tables, rank, steps = self._tables, self._rank, self._clock.steps
        frames = tables.padded(first_frame(chips, rank, self._sites)[None])
        frontier = Frontier(frames, lambda: OverdrawExplorer(tables, rank), 1, self._clock)
        has_rank = frontier.run(_MOST_STEPS) is None and frontier.exhausted
        self._clock.steps = steps  # those count the cut search
        work = frontier.steps * len(chips) / _VERTEX_STEPS_A_MILLISECOND + _MILLISECONDS_A_TEST
        return Lead(work, 0, chips if has_rank else None)

    def thin(self, chips: Ints, random: Random) -> Iterator[Lead]:
        """From a divisor that has the rank, each chip that it can spare, in a random order."""
        support = np.flatnonzero(chips).tolist()
        for v in random.sample(support, len(support)):
            while chips[v]:
                yield (lead := self.test(chips - (np.arange(len(chips)) == v)))
                if lead.witness is None:
                    break
                chips = lead.witness
