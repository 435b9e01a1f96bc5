"""Closing the gap between proven bounds on a rank, on a graph with long edges."""

import heapq
from collections.abc import Callable, Iterator

import numpy as np

from cocycle.chips.long_edges import LongEdgeGame
from cocycle.chips.long_tables import LongTables
from cocycle.core.integers import Ints, exact_array
from cocycle.core.skeleton import Skeleton
from cocycle.metric.confirming import confirm_ruin
from cocycle.ranks.confirming import require_ordered
from cocycle.runtime.clock import Clock, tick
from cocycle.runtime.frontier import Frontier
from cocycle.runtime.ladder import Ladder
from cocycle.runtime.memory import require_memory

Sites = Callable[[Ints, float], Ints]
"""From the chips and the steps that a pass may take, the mask of vertices to take chips from."""

_STEPS_A_DIVING_STEP, _SHORTEST_DIVE = 8, 200  # after each pass, a look for a smaller ruin
_MOST_LEVELS = 1000  # that the ladder is asked to plan for
_ARCS_A_SLICE, _PLAIN_VISITS = 1_000_000, 200  # some milliseconds, compiled and in Python
_SMALL_ORDER = 12  # up to which an answer may come sooner than the kernel loads
_FIRST_FRAMES = 16
_GREEDY_ARCS = 3000  # for all greedy orders together, unless one has more


class LongRankSearch:
    """Keeps `lower` ≤ rank ≤ `upper` for an effective divisor, as `RankBounds` does.

    The rank is the one with chips taken only from the sites.
    """

    def __init__(self, game: LongEdgeGame, sites: Sites, threads: int, clock: Clock) -> None:
        self._game, self._sites, self._threads, self._clock = game, sites, threads, clock
        self._chips = exact_array(game.chips)
        mask = sites(self._chips, 0)
        self.lower, self._ruin = int(self._chips[mask].min()), np.zeros_like(self._chips)
        self._ruin[mask.argmax()] = sum(game.chips) + sum(map(bool, game.gaps)) + 1
        self.on_change: Callable[[], None] = lambda: None
        self._ladder = Ladder()
        self._put_off: dict[int, Frontier] = {}
        self._tables = LongTables(Skeleton(len(game.chips), np.array(game.ends)), game.lengths)

    @property
    def upper(self) -> int:
        return int(self._ruin.sum()) - 1

    def guess(self) -> None:
        """For sites that determine ranks, since these ruins may take chips anywhere."""
        count = max(1, _GREEDY_ARCS // (1 + 2 * len(self._game.ends)))
        sources = np.argsort(self._chips, kind="stable")[:count].tolist()
        ruins = (_greedy_ruin(self._game, source) for source in sources)
        self._ruin = min([self._ruin, *ruins], key=lambda ruin: int(ruin.sum()))

    def ruin(self) -> Ints:
        """Of `upper` + 1 chips."""
        return self._ruin

    def narrow(self) -> None:
        self._climb(lambda: self.upper)

    def is_at_least(self, k: int) -> bool:
        self._climb(lambda: k if k <= self.upper else self.lower)
        return self.lower >= k

    def _climb(self, top: Callable[[], int]) -> None:
        while self.lower < top():
            self.on_change()
            limit = self._ladder.next_level(self.lower + 1, min(top(), self.lower + _MOST_LEVELS))
            budget = self._ladder.budget(limit, self.lower + 1)
            frontier = self._put_off.pop(limit, None) or self._begin(limit)
            if (ruin := frontier.run(budget)) is not None:
                self._record(ruin)
            elif frontier.exhausted:
                self._ladder.ruled_out(limit, frontier.steps)
                self.lower = limit
                self._dive(frontier.steps // _STEPS_A_DIVING_STEP)
            else:
                self._ladder.put_off(limit, self.lower + 1, int(budget))
                self._put_off[limit] = frontier
        self.on_change()

    def _dive(self, steps: int) -> None:
        """With chips to spare, a pass soon comes upon a ruin."""
        while steps >= _SHORTEST_DIVE and self.lower + 1 < self.upper:
            if (ruin := self._begin(self.upper).run(steps)) is None:
                return
            self._record(ruin)

    def _record(self, ruin: Ints) -> None:
        confirm_ruin(self._game, ruin)
        self._ruin = ruin
        require_ordered(self.lower, self.upper)

    def _begin(self, limit: int) -> Frontier:
        self._clock.tick()
        sites = self._sites(self._chips, self._ladder.expected(limit))
        caps = limit * sites.astype(self._chips.dtype)
        gaps = self._tables.rows(self._game.gaps).ravel()
        frame = np.concatenate([exact_array([0, limit]), self._chips, caps, 0 * caps, gaps])
        return Frontier([frame], lambda: _Explorer(self._tables, frame), self._threads, self._clock)


def _greedy_ruin(game: LongEdgeGame, source: int) -> Ints:
    """Burn from the source. Where the fire stalls, take the fewest chips that let it go on."""
    tick()
    guards, ruin = list(game.chips), 0 * exact_array(game.chips)
    heap, is_burnt = sorted((c, v) for v, c in enumerate(guards)), [False] * len(guards)
    for v in _popped(source, heap):
        if not is_burnt[v]:
            is_burnt[v], ruin[v] = True, max(guards[v] + 1, 0)
            for edge, w in game.around[v]:
                if not game.gaps[edge] and not is_burnt[w]:
                    guards[w] -= 1
                    heapq.heappush(heap, (guards[w], w))
    return ruin


def _popped(first: int, heap: list[tuple[int, int]]) -> Iterator[int]:
    yield first
    while heap:
        yield heapq.heappop(heap)[1]


class _Explorer:
    def __init__(self, tables: LongTables, frame: Ints) -> None:
        self._tables, self._work = tables, tables.workspace()
        self.stack: Ints = np.zeros((_FIRST_FRAMES, len(frame)), dtype=frame.dtype)
        self.height = 0
        self.found: Ints | None = None

    def advance(self) -> int:
        from cocycle.kernels.interpreter import interpreted, quickest
        from cocycle.metric._overdraw import HEADER, search

        if self.height == len(self.stack):
            require_memory(3 * self.stack.nbytes, "the search")
            self.stack = np.concatenate([self.stack, self.stack])
        tables, n = self._tables, self._tables.skeleton.n
        is_huge = self.stack.dtype == object
        run = interpreted(search) if is_huge else quickest(search, n <= _SMALL_ORDER)
        visits = 1 + _ARCS_A_SLICE * n // (1 + 2 * tables.skeleton.m * tables.limbs)
        self.height, steps, is_ruined = run(
            tables.roads, self.stack, self.height, self._work,
            visits if run is search else _PLAIN_VISITS,
        )  # fmt: skip
        if is_ruined:
            self.found = self.stack[self.height, HEADER + 2 * n : HEADER + 3 * n].copy()
        return steps
