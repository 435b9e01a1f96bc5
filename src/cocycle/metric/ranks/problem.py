"""The overdraw search on a game with long edges. `_kernels` says what a frame holds."""

import numpy as np

from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.codec import Json
from cocycle.metric_firing.game import LongEdgeGame
from cocycle.metric_firing.tables import LongTables
from cocycle.ranks.overdraw.frames import BUDGET, DEBTOR, HEADER, ROWS, TAKEN
from cocycle.ranks.overdraw.problem import Overdraw
from cocycle.search.problem import ArrayExplorer
from cocycle.search.tuning import tuning

_ARCS_A_SLICE, _PLAIN_VISITS = 1_000_000, 200  # some milliseconds, compiled and in Python
_WORDS_A_MILLISECOND = 200_000  # of the frames that steps make
_SMALL_ORDER = 12  # up to which an answer may come sooner than the kernel loads
_ROOM = 8  # frames above the top


class LongOverdraw(Overdraw):
    def __init__(self, tables: LongTables, game: LongEdgeGame, limit: int, sites: Ints) -> None:
        super().__init__(limit, sites)
        self.tables, self.n, chips = tables, len(game.chips), exact_array(game.chips)
        caps, gaps = limit * sites.astype(chips.dtype), tables.rows(game.gaps).ravel()
        self._root = np.concatenate([exact_array([0, limit]), chips, caps, 0 * caps, gaps])
        self.steps_a_millisecond = max(1, _WORDS_A_MILLISECOND // len(self._root))

    def root(self) -> Ints:
        return self._root.copy()

    def rows(self, frame: Ints) -> Ints:
        return frame[HEADER : HEADER + ROWS * self.n].reshape(ROWS, self.n)

    def branches(self, frame: Ints, orbit: Ints, budget: int, most: int) -> Ints:
        (chips, cap, _), children, explorer = self.rows(frame), list[Ints](), self.explorer()
        for v in np.argsort(chips, kind="stable").tolist():
            if chips[v] < min(cap[v], budget) and len(children) < most:
                child, cost = frame.copy(), chips[v] + 1
                self.rows(child)[:, v] += -cost, -cost, cost
                child[DEBTOR], child[BUDGET] = v, 0  # so that the kernel only pays the debt
                explorer.push([child])
                while len(explorer):
                    explorer.advance()
                children.append(explorer.stack[0].copy())
                children[-1][BUDGET] = budget - cost
                cap[orbit == orbit[v]] = np.minimum(cap[orbit == orbit[v]], chips[v])
        return np.array(children)

    def explorer(self) -> "LongExplorer":
        return LongExplorer(self)

    def write(self, frame: Ints) -> Json:
        return frame.tolist()

    def read(self, data: Json) -> Ints:
        return np.array(data, dtype=self._root.dtype)


class LongExplorer(ArrayExplorer):
    def __init__(self, problem: LongOverdraw) -> None:
        root, tables = problem.root(), problem.tables
        super().__init__(lambda height: np.zeros((height, len(root)), root.dtype), len(root), _ROOM)
        self._problem, self._work = problem, tables.workspace()
        arcs = 1 + 2 * tables.skeleton.m * tables.limbs
        self._visits = 1 + int(tuning().slices * _ARCS_A_SLICE) * problem.n // arcs

    def advance(self) -> tuple[int, list[Json]]:
        from cocycle.kernels.interpreter import interpreted, quickest
        from cocycle.metric.ranks._kernels import search

        self.make_room()
        problem, is_huge = self._problem, self.stack.dtype == object
        run = interpreted(search) if is_huge else quickest(search, problem.n <= _SMALL_ORDER)
        visits = self._visits if run is search else min(self._visits, _PLAIN_VISITS)
        self.height, steps, is_ruined = run(
            problem.tables.edges, self.stack, self.height, self._work, visits
        )
        return steps, [problem.rows(self.stack[self.height])[TAKEN].tolist()] if is_ruined else []
