"""Reducing a divisor on a large graph with long edges, with no dense matrix.

From any start, paying the debts and then burning ends at the reduced divisor. The work is that of
carrying the chips which the start has too many or too few. Most reduced divisors have about g
chips off q, and the rest few, so starts of both kinds take turns.
"""

import numpy as np

from cocycle.core.arrays.integers import from_limbs
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.metric_firing.game import LongEdgeGame
from cocycle.metric_firing.jumps import SparseJumper, exact_jump
from cocycle.metric_firing.tables import LongTables
from cocycle.runtime.clock import tick
from cocycle.search.tuning import tuning

_ARCS_A_TURN = 1_000_000  # some milliseconds
_CHIPS_AN_EDGE = 1000  # with more than these left by floats, burning would take too long


class _Run:
    def __init__(self, game: LongEdgeGame, tables: LongTables, q: int) -> None:
        self._game, self._tables, self._q = game, tables, q
        self._chips = np.array([count * (v != q) for v, count in enumerate(game.chips)])
        self._gaps, self._work = tables.rows(game.gaps), tables.workspace()

    def turn(self) -> bool:
        """Whether the divisor is reduced."""
        from cocycle.metric_firing._kernels import reduce

        tick(1)
        skeleton, edges = self._tables.skeleton, self._tables.edges
        arcs = 2 * skeleton.m * self._tables.limbs
        visits = int(tuning().slices * _ARCS_A_TURN) * skeleton.n // arcs
        return reduce(edges, self._chips, self._gaps, self._q, self._work, visits)

    def heights(self) -> list[int]:
        """Along an edge they rise by a length for each chip that has crossed, and by its gap."""
        game, slopes, gaps = self._game, self._work.slopes.tolist(), self._gaps.tolist()
        heights, order = {self._q: 0}, [self._q]
        for v in order:
            for edge, w in game.around[v]:
                if w not in heights:
                    rise = slopes[edge] * game.lengths[edge] - game.gaps[edge]
                    rise += from_limbs(gaps[edge], self._tables.bits)
                    heights[w] = heights[v] + (rise if game.ends[edge][0] == v else -rise)
                    order.append(w)
        return [heights[v] + before for v, before in enumerate(game.heights)]


def reducing_heights(game: LongEdgeGame, q: int) -> list[int]:
    """Of a game whose heights are all 0."""
    skeleton = Skeleton(len(game.chips), np.array(game.ends))
    tables, jumper = LongTables(skeleton, game.lengths), SparseJumper(skeleton, game.lengths, q)

    def is_light(start: LongEdgeGame) -> bool:
        load = sum(map(abs, start.chips)) - abs(start.chips[q])
        return load <= _CHIPS_AN_EDGE * skeleton.m

    runs = [_Run(game, tables, q)] if is_light(game) else []
    if runs and runs[0].turn():
        return runs[0].heights()
    # Any g chips that burn lie about the graph as the canonical divisor does, halved.
    for target in (np.zeros(skeleton.n), np.maximum(skeleton.degrees / 2 - 1, 0)):
        jumper.jump(start := game.copy(), target)
        runs += [_Run(start, tables, q)] if is_light(start) else []
    if not runs:
        exact_jump(start, q)
        runs.append(_Run(start, tables, q))
    while not (finished := next((run for run in runs if run.turn()), None)):
        pass
    return finished.heights()
