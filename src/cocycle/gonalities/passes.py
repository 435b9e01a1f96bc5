"""Running the cut search for one degree and rank: threads, memory and symmetry."""

from collections.abc import Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from cocycle.core.integers import Ints
from cocycle.core.skeleton import Skeleton
from cocycle.gonalities.board import (
    BASE,
    FRAME_ROWS,
    Board,
    ProofLog,
    SeenBases,
    entry_bound,
    fill_board,
    frames_needed,
    new_board,
    new_proof_log,
    new_ruin_search,
    new_seen_bases,
)
from cocycle.gonalities.symmetries import symmetries_fixing
from cocycle.kernels.vector_tables import NARROWEST, WIDEST_AHEAD, can_be_compiled, row_type, table
from cocycle.ranks.determining import determining_vertices
from cocycle.runtime.clock import Clock
from cocycle.runtime.memory import memory_budget, require_memory
from cocycle.runtime.spreading import Recipe, new_frontier

if TYPE_CHECKING:
    from cocycle.kernels.compiled import Function

COMPILED_UP_TO = WIDEST_AHEAD  # vertices; on more, the search is first interpreted
_STEPS_BEFORE_WIDE_KERNEL = 2000  # interpreting more would take longer than compiling
_TABLES = 5  # with a row for each vertex
STEPS_BEFORE_SYMMETRY = 30_000  # so long a search repays finding the group and hashing by it
_BYTES_A_SLICE = 20_000_000  # of rows read, in about a millisecond
_MOST_SLICES = 100  # between looks at the memory, the symmetry and the checkpoint
_FIRST_SLOTS, _GROWTH = 1024, 16  # of the table of seen bases
_SMALL_ORDER = 12  # up to which a question of rank 1 is answered sooner than a kernel compiles
_INTERPRETED_STEPS = 16
_SHARE_OF_MEMORY = 12  # for seen bases; a larger table is slower to fill than to do without
_MOST_MEMORY = 2**40  # slots are chosen by 40 bits of a hash


def row_for(skeleton: Skeleton, degree: int) -> np.dtype[Any]:
    return row_type(skeleton.n, int(entry_bound(degree, skeleton.degrees.max())))


class CutSearch:
    """For divisors of degree up to `degree`, on a graph with at least two vertices.

    A `row` is given only to have the kernels for it compiled.
    """

    def __init__(
        self,
        skeleton: Skeleton,
        degree: int,
        clock: Clock,
        threads: int,
        memory: int | None,
        symmetry: bool,
        row: np.dtype[Any] | None = None,
        is_multiplicity_free: bool = False,
    ) -> None:
        self.skeleton, self.clock, self.symmetry, n = skeleton, clock, symmetry, skeleton.n
        self.row = row_for(skeleton, degree) if row is None else row
        self._can_be_compiled = can_be_compiled(self.row)
        require_memory(_TABLES * n * self.row.itemsize, f"the cut search on {n:,} vertices")
        self.root, self.is_multiplicity_free = int(skeleton.degrees.argmax()), is_multiplicity_free
        self.slice = max(1, _BYTES_A_SLICE // (self.row.itemsize * max(NARROWEST, n)))
        self.is_small = row is None and n <= _SMALL_ORDER and skeleton.m <= _SMALL_ORDER**2
        self.images = np.arange(n, dtype=np.int32)[None, :]
        self.twins = table(0, self.row)
        self.seen: SeenBases
        self.owner: object = None
        """Marks the pass that `seen` belongs to."""
        self._threads, self.memory, self.has_symmetry = threads, memory, symmetry

    @property
    def is_interpreted(self) -> bool:
        """Because it is wide. Then it runs on one thread, and may stop in the middle of a step."""
        is_early = self.clock.steps < _STEPS_BEFORE_WIDE_KERNEL
        return not self._can_be_compiled or (self.skeleton.n > COMPILED_UP_TO and is_early)

    @property
    def threads(self) -> int:
        return self._threads if self._can_be_compiled else 1

    def runner(self, kernel: "Function", may_be_quick: bool = True) -> "Function":
        from cocycle.kernels.interpreter import interpreted, quickest

        if self.is_interpreted:
            return interpreted(kernel, is_long=True)
        return quickest(kernel, self.is_small and may_be_quick)

    def board(self, rank: int, degree: int) -> Board:
        from cocycle.gonalities import _reach

        board = new_board(self.skeleton.n, rank, self.row)
        if self.row["lanes"].shape == (NARROWEST,):
            self.runner(_reach.load_graph)(board, self.skeleton.n, self.skeleton.ends)
        else:
            fill_board(board, self.skeleton)
        board.state["degree"] = degree
        board.state["is_multiplicity_free"] = self.is_multiplicity_free
        return board

    @cached_property
    def idle_board(self) -> Board:
        """For questions of positive rank outside a pass."""
        return self.board(1, 0)

    def first_frames(self, rank: int) -> Ints:
        frames = np.zeros((1, FRAME_ROWS, self.skeleton.n), dtype=np.int64)
        frames[0, BASE, self.root] = 0 if self.is_multiplicity_free else rank
        return frames

    def stack(self, height: int) -> Ints:
        entries: Ints = table(FRAME_ROWS * height, self.row)["lanes"]
        return entries.reshape(height, FRAME_ROWS, entries.shape[1])

    def with_room(self, stack: Ints, height: int) -> Ints:
        """The stack, or a longer copy if no record would fit on it."""
        if frames_needed(self.skeleton.n, height) <= len(stack):
            return stack
        longer = self.stack(2 * frames_needed(self.skeleton.n, height))
        longer[:height] = stack[:height]
        return longer

    def rows(self, stack: Ints) -> Ints:
        return stack.reshape(-1).view(self.row)

    def forget(self, slots: int) -> None:
        """Start a fresh table of seen bases, of this many slots if the limit allows."""
        allowed = min(memory_budget(self.memory, _SHARE_OF_MEMORY), _MOST_MEMORY) // (
            self.row.itemsize + 8
        )
        slots = min(slots, 1 << allowed.bit_length() >> 1)
        vars(self).pop("seen", None)  # so that the old and the new never coexist
        self.seen = new_seen_bases(slots, self.row, self.images, self.twins)

    def release(self) -> None:
        """Free the table of seen bases now; the garbage collector may be long in coming."""
        self.owner = None
        vars(self).pop("seen", None)

    def use_symmetry(self) -> bool:
        """Find the automorphisms that fix the root, if it is time to; True if there are any."""
        if not self.symmetry or self.clock.steps < STEPS_BEFORE_SYMMETRY:
            return False
        self.symmetry = False
        root = None if self.is_multiplicity_free else self.root
        self.images, self.twins = symmetries_fixing(self.skeleton, root, self.row)
        return len(self.images) > 1 or len(self.twins) > 0

    @cached_property
    def sites(self) -> Ints:
        """A rank-determining set."""
        return determining_vertices(self.skeleton, np.arange(self.skeleton.n) == self.root)


class Explorer:
    """One thread's share of a pass."""

    def __init__(
        self, search: CutSearch, degree: int, rank: int, log: ProofLog | None = None
    ) -> None:
        self.search, self.board = search, search.board(rank, degree)
        # The kernel is compiled in two forms: a lean one with neither of these, and one with both.
        self.ruins, self.log = None, log
        if rank > 1 or log:
            sites = search.sites if rank > 1 else np.zeros(0, dtype=bool)
            self.ruins = new_ruin_search(rank, search.row, sites, search.skeleton.bundle)
            self.log = log or new_proof_log(0, 0, 0)
        self.work = max(1, search.slice // rank**2)  # a ruin takes longer to find
        self.stack = search.stack(1)
        self.height = 0
        self.found: Ints | None = None

    def advance(self) -> int:
        from cocycle.gonalities import _cut_search

        search = self.search
        self.stack = stack = search.with_room(self.stack, self.height)
        run, work = search.runner(_cut_search.search, not self.log), self.work
        if run is not _cut_search.search:  # a copy keeps the frames whole for a checkpoint
            stack, work = search.stack(len(stack)), _INTERPRETED_STEPS
            stack[: self.height] = self.stack[: self.height]
        self.height, steps, solved = run(
            self.board, search.seen, self.ruins, self.log, search.rows(stack), self.height, work
        )
        self.stack = stack
        if solved:
            self.found = self.stack[self.height].copy()
        return steps


class DegreePass:
    """One pass over the divisors of one degree. It can be paused, saved and continued."""

    def __init__(self, search: CutSearch, degree: int, rank: int, frames: Ints) -> None:
        self.search, self._question = search, (degree, rank)
        self.explorers: list[Explorer] = []

        def explorer() -> Explorer:
            self.explorers.append(self._new_explorer())
            return self.explorers[-1]

        padded = search.stack(len(frames))
        padded[:, :, : search.skeleton.n] = frames
        self.frontier = new_frontier(padded, explorer, search.threads, search.clock, self._recipe())
        self._mark = object()

    def _new_explorer(self) -> Explorer:
        return Explorer(self.search, *self._question)

    def _recipe(self) -> Recipe | None:
        search = self.search
        settings = search.memory, search.has_symmetry, search.row, search.is_multiplicity_free
        return partial(_share, search.skeleton.n, search.skeleton.ends, *self._question, *settings)

    @property
    def exhausted(self) -> bool:
        return self.frontier.exhausted

    @property
    def steps(self) -> int:
        return self.frontier.steps

    @property
    def milliseconds(self) -> float:
        """The work so far, as the time of a typical machine."""
        return self.frontier.own_steps / self.explorers[0].work

    def frames(self) -> Ints:
        """All that is left to do."""
        return np.array(self.frontier.unfinished())[:, :, : self.search.skeleton.n]

    def proceed(self) -> Ints | None:
        """A divisor of the rank and at most the degree; None if `exhausted`, or after a while."""
        frame = self.work()
        return None if frame is None else frame[BASE, : self.search.skeleton.n].astype(np.int64)

    def work(self) -> Ints | None:
        search, states = self.search, [explorer.board.state for explorer in self.explorers]
        stored = sum(int(state["stored"][0]) for state in states)
        is_new, search.owner = search.owner is not self._mark, self._mark
        # Forgetting only repeats work, so a table that is half full is simply replaced.
        if search.use_symmetry() or is_new or 2 * stored > len(search.seen.tags):
            is_growing = not is_new and 4 * stored > _FIRST_SLOTS
            search.forget(_GROWTH * len(search.seen.tags) if is_growing else _FIRST_SLOTS)
            for state in states:
                state["stored"] = 0
        steps = min(2 * search.slice + self.steps // 2, _MOST_SLICES * search.slice)
        return self.frontier.run(steps)

    def solutions(self) -> Iterator[Ints]:
        while not self.exhausted:
            if (found := self.proceed()) is not None:
                yield found


def _share(n: int, ends: Ints, degree: int, rank: int, *settings: Any) -> DegreePass:
    """For a worker of a cluster. The pass is known to be long."""
    clock = Clock()
    clock.steps = max(STEPS_BEFORE_SYMMETRY, _STEPS_BEFORE_WIDE_KERNEL)
    search = CutSearch(Skeleton(n, ends), degree, clock, 1, *settings)
    return DegreePass(search, degree, rank, search.first_frames(rank)[:0])
