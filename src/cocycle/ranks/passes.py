"""One pass of the overdraw search: its start, its use of symmetry, and its threads."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

from cocycle.chips.reducer import Reducer
from cocycle.core.integers import Ints
from cocycle.core.skeleton import Skeleton
from cocycle.core.symmetry import orbits
from cocycle.ranks.determining import SiteChooser
from cocycle.ranks.overdraw import Overdraw, OverdrawExplorer, first_frame, split
from cocycle.ranks.representative import class_symmetries, spread_out
from cocycle.runtime.clock import Clock
from cocycle.runtime.frontier import Frontier
from cocycle.runtime.spreading import new_frontier


class Tree(NamedTuple):
    """A pass for ruins of up to `limit` chips, with all that it relies on."""

    limit: int
    chips: Ints
    sites: Ints | bool
    symmetries: list[tuple[Ints, Ints]]  # chips taken, and generators of a group that fixes them


class Pass(NamedTuple):
    frontier: Frontier
    tree: Tree | None  # unknown if the pass began in another process
    has_symmetry_left: bool


class _Share:
    """For a worker of a cluster."""

    def __init__(self, n: int, ends: Ints, degree: int, limit: int) -> None:
        explorer = partial(OverdrawExplorer, Overdraw(Skeleton(n, ends), degree), limit)
        self.frontier = Frontier([], explorer, 1, Clock())

    def work(self) -> Ints | None:
        return self.frontier.run(1)


class Passes:
    """Starts passes over the class of an effective divisor, with as much care as each is worth."""

    def __init__(self, reducer: Reducer, chips: Ints, threads: int, on_lists: bool = False) -> None:
        self.reducer, self.chips, self.threads, self._on_lists = reducer, chips, threads, on_lists
        self.sites: Ints | bool = True
        self._choose_sites = SiteChooser(reducer.skeleton)
        self._stabilisers: dict[bytes, tuple[Ints, Ints] | None] = {}

    @property
    def is_prepared(self) -> bool:
        return self.sites is not True

    def prepare(self, steps: float) -> None:
        """Choose the member of the class and the sites, for a pass of about so many steps."""
        skeleton = self.reducer.skeleton
        if isinstance(self.sites, bool):
            branching = skeleton.degrees > min(2, skeleton.degrees.max() - 1)
            self.chips = spread_out(self.reducer, self.chips, branching)
        self.sites = self._choose_sites(self.chips, steps)

    def begin(self, limit: int, splits: int) -> Pass:
        """`splits` is the number of frames whose stabilisers may be looked for."""
        tree = Tree(limit, self.chips, self.sites, [])

        def orbits_fixing(taken: Ints) -> Ints | None:
            self.reducer.clock.tick()
            if (key := taken.tobytes()) not in self._stabilisers:
                generators = self._symmetries(taken)
                self._stabilisers[key] = (
                    (generators, orbits(generators)) if len(generators) else None
                )
            if (found := self._stabilisers[key]) is None:
                return None
            tree.symmetries.append((taken, found[0]))
            return found[1]

        root = first_frame(self.chips, limit, self.sites)
        if not splits:
            return Pass(self._frontier(limit, root[None]), tree, True)
        frames, is_used_up = split(self.reducer.skeleton, root, limit, orbits_fixing, splits)
        return Pass(self._frontier(limit, frames), tree, not is_used_up)

    def resume(self, limit: int, frames: Ints) -> Pass:
        return Pass(self._frontier(limit, frames), None, False)

    def _frontier(self, limit: int, frames: Ints) -> Frontier:
        tables, clock = self._tables, self.reducer.clock
        skeleton = self.reducer.skeleton
        explorer = partial(OverdrawExplorer, tables, limit)
        recipe = partial(_Share, skeleton.n, skeleton.ends, int(self.chips.sum()), limit)
        share = None if self._on_lists else recipe
        return new_frontier(tables.padded(frames), explorer, self.threads, clock, share)

    @cached_property
    def _tables(self) -> Overdraw:
        return Overdraw(self.reducer.skeleton, int(self.chips.sum()), on_lists=self._on_lists)

    @cached_property
    def _symmetries(self) -> Callable[[Ints], Ints]:
        return class_symmetries(self.reducer, self.chips)
