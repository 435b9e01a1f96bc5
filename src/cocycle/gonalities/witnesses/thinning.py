"""Taking chips from a witness while it keeps its rank."""

from collections.abc import Iterator
from random import Random

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.gonalities.cuts.problem import CutSearch
from cocycle.gonalities.cuts.tables import BEST
from cocycle.kernels.vector_tables import table
from cocycle.ranks.determining import determining_vertices
from cocycle.ranks.overdraw.finite import FiniteOverdraw, OverdrawTables
from cocycle.search.bounds import Bounds
from cocycle.search.passes import Pass
from cocycle.search.resources import Resources

_STEPS_A_MOVE = 8  # a move of the walk takes as long as so many steps of the cut search
_MOST_STEPS = 3_000_000  # of one test of a rank; a chip that needs more is left where it is
_VERTEX_STEPS_A_MILLISECOND, _MILLISECONDS_A_TEST = 1_000_000, 0.05


class Walk:
    """A random walk among small divisors of positive rank, on the tables of the cut search."""

    def __init__(self, search: CutSearch, chips: Ints, seed: int = 0) -> None:
        self._search = search
        self._rows, self._done = table(2, self._search.row), seed * len(chips) << 20
        self._rows["lanes"][:, : len(chips)] = chips

    def rounds(self, count: int) -> Iterator[Bounds]:
        """The best divisor so far, again and again. A round has a move for each vertex."""
        from cocycle.gonalities.cuts import _reach

        search, n = self._search, self._search.skeleton.n
        end = self._done + count * n
        while (begin := self._done) < end:
            self._done = min(end, begin + search.slice // _STEPS_A_MOVE + 1)
            search.runner(_reach.thin_out)(search.idle_tables, self._rows, begin, self._done)
            milliseconds = (self._done - begin) * _STEPS_A_MOVE / search.slice
            best = self._rows["lanes"][BEST, :n].astype(np.int64)
            yield Bounds(witness=best, milliseconds=milliseconds)


class Thinner:
    """For any rank and any size of graph, and divisors of at most the given degree."""

    def __init__(self, skeleton: Skeleton, rank: int, degree: int) -> None:
        self._tables, self._rank = OverdrawTables(skeleton, degree), rank
        self._sites = determining_vertices(skeleton, -skeleton.degrees)

    def test(self, chips: Ints) -> Bounds:
        """With the effective divisor as its witness, if that is shown to have the rank."""
        resources = Resources()
        steps = resources.clock.steps  # those count the cut search
        test = Pass(FiniteOverdraw(self._tables, chips, self._rank, self._sites), resources)
        while not (test.found or test.is_exhausted or test.steps > _MOST_STEPS):
            test.take_turn()
        resources.clock.steps, has_rank = steps, test.is_exhausted and not test.found
        work = test.steps * len(chips) / _VERTEX_STEPS_A_MILLISECOND + _MILLISECONDS_A_TEST
        return Bounds(witness=chips if has_rank else None, milliseconds=work)

    def thin(self, chips: Ints, random: Random) -> Iterator[Bounds]:
        """From a divisor that has the rank, each chip that it can spare, in a random order."""
        support = np.flatnonzero(chips).tolist()
        for v in random.sample(support, len(support)):
            while chips[v]:
                yield (result := self.test(chips - (np.arange(len(chips)) == v)))
                if result.witness is None:
                    break
                chips = result.witness
