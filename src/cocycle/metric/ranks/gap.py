"""The rank on a game with long edges: the methods that narrow its bounds."""

import heapq
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.symmetry import Automorphisms, colour_numbers
from cocycle.metric.confirming import reduce_confirmed, reduced_without
from cocycle.metric.ranks.problem import LongOverdraw
from cocycle.metric_firing.game import LongEdgeGame
from cocycle.metric_firing.tables import LongTables
from cocycle.ranks.confirming import false_ruin
from cocycle.ranks.determining import SiteChooser
from cocycle.ranks.gap import RankGap
from cocycle.runtime.clock import tick
from cocycle.search.bounds import Bounds, SideSearch
from cocycle.search.passes import Pass
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuning

_GREEDY_ARCS = 3000  # for all greedy orders together, unless one has more
_DIVING_SHARE, _SHORTEST_DIVE = 1 / 8, 200  # of the passes' time; and steps


class LongRankGap(RankGap):
    """`side` is the game of D, or with a positive `shift` that of K − D.

    With a mask of `sites`, it is the rank when chips are taken only from those.
    """

    def __init__(
        self, side: LongEdgeGame, shift: int | None, resources: Resources, sites: Ints | None = None
    ) -> None:
        self._side, self._only, n = side, sites, len(side.chips)
        self._skeleton = Skeleton(n, np.array(side.ends))
        self._q = 0 if sites is None else int(sites.argmax())
        degree = sum(side.chips) + sum(map(bool, side.gaps)) + 2 * (shift or 0)
        super().__init__(resources, n, degree, shift, self._q)
        self._choose_sites, self._expected = SiteChooser(self._skeleton), 0.0

    @cached_property
    def _game(self) -> LongEdgeGame:
        """It is effective if it can be."""
        if min((game := self._side.copy()).chips) < 0:
            reduce_confirmed(game, self._q)
        return game

    @cached_property
    def _tables(self) -> LongTables:
        return LongTables(self._skeleton, self._side.lengths)

    def _sites(self) -> Ints:
        chips = exact_array(self._game.chips)
        return self._choose_sites(chips, self._expected) if self._only is None else self._only

    def prepare(self, steps: float) -> None:
        self._expected = steps

    def overdraw(self, limit: int) -> LongOverdraw:
        return LongOverdraw(self._tables, self._game, limit, self._sites())

    def symmetries(self) -> Callable[[Ints], Ints]:
        """Each edge gets two inner vertices, coloured by its length and the place of its chip."""
        side, n = self._side, self._skeleton.n
        pairs = zip(side.lengths, side.gaps, strict=True)
        edges = [(length, x) for length, gap in pairs for x in (-gap % length, gap)]
        group = Automorphisms(self._skeleton.subdivided(3))
        sites = [True] * n if self._only is None else self._only.tolist()
        return lambda taken: group.generators(
            colour_numbers([*zip(side.chips, sites, taken.tolist(), strict=True), *edges])
        )[:, :n]

    def dual_ruin(self, ruin: Ints) -> Ints:
        """The fire's orientation points to a chip inside an edge from both ends."""
        rest = reduced_without(self._game, ruin, 0)
        bare = Skeleton(len(ruin), self._skeleton.ends[[not gap for gap in rest.gaps]])
        heads = bare.forward_heads(np.array(rest.burn(0)))
        return exact_array(bare.divisor_of(heads) - exact_array(rest.chips))

    def confirm(self, witness: Ints, hint: None) -> None:
        q = int(witness.argmax())
        if witness.min() < 0 or reduced_without(self._game, witness, q).chips[q] >= 0:
            raise false_ruin()

    def first_bounds(self) -> Iterator[Bounds]:
        if (chips := exact_array(self._game.chips)).min() < 0:
            yield Bounds(witness=np.zeros_like(self.witness))
            return
        yield Bounds(self.shift + int(chips[self._sites()].min()))
        if self._only is None and tuning().guesses:  # these ruins may take chips anywhere
            count = max(1, _GREEDY_ARCS // (1 + 2 * self._skeleton.m))
            sources = np.argsort(chips, kind="stable")[:count].tolist()
            yield Bounds(witness=min((_greedy_ruin(self._game, v) for v in sources), key=np.sum))

    def side_searches(self) -> list[SideSearch]:
        delay = _SHORTEST_DIVE / self.overdraw(0).steps_a_millisecond
        return [SideSearch(self._dives(), -delay, _DIVING_SHARE)]

    def _dives(self) -> Iterator[Bounds]:
        """With chips to spare, a pass soon comes upon a smaller ruin."""
        while self.lower + 1 < (upper := self.upper):
            dive = Pass(self.overdraw(upper - self.shift), self.resources)
            while self.lower + 1 < self.upper == upper:
                before = dive.milliseconds
                dive.take_turn(max(_SHORTEST_DIVE, dive.steps))
                ruin = exact_array(dive.found[0]) if dive.found else None
                lower = upper if dive.is_exhausted and ruin is None else self.lower
                yield Bounds(lower, witness=ruin, milliseconds=dive.milliseconds - before)


def _greedy_ruin(game: LongEdgeGame, source: int) -> Ints:
    """Burn from the source. Where the fire stalls, take the fewest chips that let it go on."""
    tick()
    guards, ruin = list(game.chips), 0 * exact_array(game.chips)
    is_burnt = [False] * len(guards)
    heap = [(min(guards) - 1, source), *sorted((c, v) for v, c in enumerate(guards))]
    while heap:
        _, v = heapq.heappop(heap)
        if not is_burnt[v]:
            is_burnt[v], ruin[v] = True, max(guards[v] + 1, 0)
            for edge, w in game.around[v]:
                if not game.gaps[edge] and not is_burnt[w]:
                    guards[w] -= 1
                    heapq.heappush(heap, (guards[w], w))
    return ruin
