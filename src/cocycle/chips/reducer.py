"""q-reduction on arrays.

Among the scripts with f(q) = 0 that leave no other vertex in debt there is a greatest, and it
gives the q-reduced divisor. Borrowing finds the greatest such script below the present one, and
Dhar's waves climb from there, so any guess at the script can be repaired.
"""

import math
from collections.abc import Callable

import numpy as np

from cocycle.chips.jump import Jumper
from cocycle.core.arrays.integers import Ints, exact_array, magnitude
from cocycle.core.arrays.potential import Floats
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.metric_firing.game import LongEdgeGame
from cocycle.metric_firing.reduction import heights_by_chains
from cocycle.runtime.clock import current_clock
from cocycle.search.tuning import tuning

_SLICE = 5_000_000  # edge visits between looks at the clock
# Python takes chains as edges; a kernel is quicker on short ones.
_MOST_CHAINS, _LONG_CHAIN = 300, 300

# Thinning out was tuned on grids, strips, tori and random cubic graphs. It affects only speed.
_THINNED_FROM_GENUS = 256  # below it, waves are quicker than a factorisation
_FIRST_SHARE = 1 / 16  # of g chips; a reduced divisor on a grid has about 1/8 fewer than g
_LAST_WAVES = 8  # a share that so few waves would carry is not worth a stroke
_SWEEPS, _CRITICAL_SWEEPS = 10, 0.5  # debts settle in a + b/√share sweeps of the edges
_FETCHING_DECAY = 0.8  # so that fetching back ends, even where debts are slow to settle
_FINISHING_STROKES = 4  # waves get the work of so many of the finest strokes
_MORE_PATIENCE = 8  # the factor on all work, each time that it was too little

# From a sink with many edges, as round a sandpile, each wave covers much and carries little.
_BUSY_SHARE = 1 / 12  # of the vertices; with fewer in debt, a queue beats a sweep
_FIRST_VOLLEY, _VOLLEY_GROWTH = 16, 1.5  # waves that are sent at once


def _sweeps_to_settle(share: float) -> float:
    return tuning().settling_sweeps * (_SWEEPS + _CRITICAL_SWEEPS / math.sqrt(share))


class Reducer:
    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton, self.clock = skeleton, current_clock()
        self.jumper = Jumper(skeleton)
        self._queue = np.empty(skeleton.n + 1, dtype=np.int32)

    def reduce(self, chips: Ints, q: int) -> tuple[Ints, Ints]:
        """The q-reduced divisor equivalent to `chips`, and the script with f(q) = 0 to reach it."""
        degree = int(chips.sum())
        chips = chips.copy()
        chips[q] = 0  # q's own chips never matter, and may be huge
        script = np.zeros(self.skeleton.n, dtype=np.int64)
        reduced = None
        if magnitude(chips) < 2**20:
            reduced = chips.astype(np.int64)
            if not self._finish(reduced, script, q, work=20_000 + 10 * self.skeleton.m):
                reduced = None
        if reduced is None:
            method = self._along_chains if self._has_long_chains() else self._jump_and_finish
            reduced, script = method(chips, q)
        reduced[q] = 0
        at_q = degree - int(reduced.sum())
        if abs(at_q) >= 2**60:
            reduced = reduced.astype(object)
        reduced[q] = at_q
        return reduced, exact_array(script - script[q])

    def clear_debts(self, chips: Ints, q: int = -1) -> Ints:
        """Borrow in place until only q is in debt. With no q, `chips` must be winnable."""
        script = np.zeros(self.skeleton.n, dtype=np.int64)
        self._borrow(chips, script, q, np.inf)
        return script

    def drain(self, chips: Ints, q: int) -> Ints:
        """Reduce in place by Dhar's waves alone, which suits few chips with a long way to go."""
        script = np.zeros(self.skeleton.n, dtype=np.int64)
        self._finish(chips, script, q, np.inf)
        return script

    def _has_long_chains(self) -> bool:
        """A wave moves a chip one step along a chain, so burning takes its length squared."""
        branching = self.skeleton.m - np.count_nonzero(self.skeleton.degrees == 2)
        return bool(branching <= _MOST_CHAINS and self.skeleton.m > _LONG_CHAIN * (branching + 1))

    def _along_chains(self, chips: Ints, q: int) -> tuple[Ints, Ints]:
        game = LongEdgeGame(self.skeleton.ends.tolist(), [1] * self.skeleton.m, chips.tolist())
        script = exact_array(heights_by_chains(game, q))
        reduced = exact_array(chips - self.skeleton.laplacian_times(script))
        reduced[q] = 0
        return reduced.astype(np.int64), script

    def _jump_and_finish(self, chips: Ints, q: int) -> tuple[Ints, Ints]:
        # A reduced divisor has at most g chips off q, and they gather where the graph branches.
        genus = self.skeleton.genus
        target = np.maximum(self.skeleton.degrees - 2.0, 0)
        target[q] = 0
        target *= genus / max(target.sum(), 1)
        target[q] = -target.sum()
        chips[q] = -chips.sum()
        chips, leap, _ = self.jumper.jump(chips, target)
        script = np.zeros(self.skeleton.n, dtype=np.int64)
        self._borrow(chips, script, q, np.inf)
        if genus < _THINNED_FROM_GENUS:
            self._finish(chips, script, q, np.inf)
            return chips, leap + script
        if self.skeleton.degrees[q] ** 2 >= self.skeleton.n >= tuning().volleys_from:
            self.send_volleys(chips, script, q)
            return chips, leap + script
        potential = self.jumper.solve(target)
        potential -= potential[q]
        sweep, finishing = self.skeleton.m, _FINISHING_STROKES * _sweeps_to_settle(1 / genus)
        while True:
            self._thin_out(chips, script, q, potential, sweep)
            if self._finish(chips, script, q, sweep * finishing):
                return chips, leap + script
            sweep *= _MORE_PATIENCE

    def _thin_out(self, chips: Ints, script: Ints, q: int, potential: Floats, sweep: int) -> None:
        """Send shares of the chips to q at one stroke, which saves a wave for every few chips.

        Borrowing goes on and on just when too many were sent. Then some are fetched back, and the
        borrowing done so far is kept: it has evened out the chips, which is the slow part.
        """
        share, direction = _FIRST_SHARE, 1
        start: tuple[Ints, Ints] | None = chips.copy(), script.copy()
        while share * self.skeleton.genus >= _LAST_WAVES * self.skeleton.degrees[q]:
            step, before = np.rint(direction * share * potential).astype(np.int64), chips[q]
            chips -= self.skeleton.laplacian_times(step)
            script += step
            sent = chips[q] - before
            is_settled = self._borrow(chips, script, q, sweep * _sweeps_to_settle(share))
            if start and not is_settled:  # the start may be nearly reduced, so go back to it
                (chips[:], script[:]), share = start, share / 2
                continue
            start = None
            if is_settled != (direction > 0):
                direction, share = -direction, share / 2
            elif not is_settled:
                share *= _FETCHING_DECAY
            elif not 2 * (chips[q] - before) > sent > 0:
                share /= 2

    def send_volleys(self, chips: Ints, script: Ints, q: int) -> None:
        """Many waves at once keep most vertices busy. Those that are not needed change nothing."""
        from cocycle.chips import _kernels

        skeleton, volley = self.skeleton, _FIRST_VOLLEY
        loss = skeleton.laplacian_times((np.arange(skeleton.n) == q).astype(np.int64))
        while volley == _FIRST_VOLLEY or not self._finish(chips, script, q, skeleton.m):
            chips += volley * loss
            script[q] -= volley
            while True:
                self.clock.tick()
                busy = _kernels.sweep(skeleton.adjacency, skeleton.degrees, chips, script, q)
                if busy < _BUSY_SHARE * skeleton.n and self._borrow(chips, script, q, _SLICE):
                    break
            volley = int(volley * _VOLLEY_GROWTH)

    def _finish(self, chips: Ints, script: Ints, q: int, work: float) -> bool:
        from cocycle.chips import _kernels

        is_settled = self._borrow(chips, script, q, work)
        return is_settled and self._run(_kernels.drain, chips, script, q, work)

    def _borrow(self, chips: Ints, script: Ints, q: int, work: float) -> bool:
        from cocycle.chips import _kernels

        return self._run(_kernels.borrow, chips, script, q, work)

    def _run(
        self, kernel: Callable[..., bool], chips: Ints, script: Ints, q: int, work: float
    ) -> bool:
        graph, degrees = self.skeleton.adjacency, self.skeleton.degrees
        while not kernel(graph, degrees, chips, script, q, self._queue, int(min(work, _SLICE))):
            self.clock.tick()
            work -= _SLICE
            if work <= 0:
                return False
        return True
