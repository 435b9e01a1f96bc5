"""The cut search as a problem, and the tables that its passes share."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.codec import Json
from cocycle.gonalities.cuts import tables as arrays
from cocycle.gonalities.cuts.symmetries import symmetries_fixing
from cocycle.gonalities.cuts.tables import BASE, FRAME_ROWS, CutTables, ProofLog, SeenBases
from cocycle.kernels.vector_tables import NARROWEST, WIDEST_AHEAD, can_be_compiled, row_type, table
from cocycle.ranks.determining import determining_vertices
from cocycle.runtime.memory import memory_budget, require_memory
from cocycle.search.problem import ArrayExplorer, Problem
from cocycle.search.tuning import tuning

if TYPE_CHECKING:
    from cocycle.kernels.compiled import Function

_TABLES = 5  # with a row for each vertex
_STEPS_BEFORE_SYMMETRY = 30_000  # so long a search repays finding the group and hashing by it
_BYTES_A_SLICE = 20_000_000  # of rows read, in about a millisecond
_FIRST_SLOTS, _GROWTH = 1024, 16  # of the table of seen bases
_SMALL_ORDER = 12  # up to which a question of rank 1 is answered sooner than a kernel compiles
_INTERPRETED_STEPS = 16
_SHARE_OF_MEMORY = 12  # for seen bases; a larger table is slower to fill than to do without
_MOST_MEMORY = 2**40  # slots are chosen by 40 bits of a hash


def row_for(skeleton: Skeleton, degree: int) -> np.dtype[Any]:
    return row_type(skeleton.n, int(arrays.entry_bound(degree, skeleton.degrees.max())))


class CutSearch:
    """For a graph with at least two vertices, and the degrees that fit this type of `row`."""

    def __init__(
        self,
        skeleton: Skeleton,
        row: np.dtype[Any],
        memory: int | None = None,
        symmetry: bool = True,
        is_multiplicity_free: bool = False,
    ) -> None:
        self._arguments = skeleton, row, memory, symmetry, is_multiplicity_free
        self.skeleton, self.row, self._memory, self._may_have_symmetry, _ = self._arguments
        n, self._tuning = skeleton.n, tuning()
        self.can_be_compiled = can_be_compiled(row) and not self._tuning.interprets
        require_memory(_TABLES * n * row.itemsize, f"the cut search on {n:,} vertices")
        self.root, self.is_multiplicity_free = int(skeleton.degrees.argmax()), is_multiplicity_free
        size = self._tuning.slices * _BYTES_A_SLICE
        self.slice, self.steps = max(1, int(size / row.itemsize / max(NARROWEST, n))), 0
        self.is_small = n <= _SMALL_ORDER and skeleton.m <= _SMALL_ORDER**2
        self.images, self.twins = np.arange(n, dtype=np.int32)[None, :], table(0, row)
        self.seen: SeenBases
        self.owner: object = None  # the problem that `seen` belongs to

    def __reduce__(self) -> tuple[Any, ...]:
        return CutSearch, self._arguments

    @property
    def is_interpreted(self) -> bool:
        """Because it is wide. Then it runs on one thread, and may stop in the middle of a step."""
        is_early = self.steps < self._tuning.interpreted_steps
        return not self.can_be_compiled or (self.skeleton.n > WIDEST_AHEAD and is_early)

    def runner(self, kernel: "Function", may_be_quick: bool = True) -> "Function":
        from cocycle.kernels.interpreter import interpreted, quickest

        if self.is_interpreted:
            return interpreted(kernel, is_long=True)
        return quickest(kernel, self.is_small and may_be_quick)

    def tables(self, rank: int, degree: int) -> CutTables:
        from cocycle.gonalities.cuts import _reach

        tables = arrays.new_tables(self.skeleton.n, rank, self.row)
        if self.row["lanes"].shape == (NARROWEST,):
            self.runner(_reach.load_graph)(tables, self.skeleton.n, self.skeleton.ends)
        else:
            arrays.fill_tables(tables, self.skeleton)
        tables.state["degree"] = degree
        tables.state["is_multiplicity_free"] = self.is_multiplicity_free
        return tables

    @cached_property
    def idle_tables(self) -> CutTables:
        """For questions of positive rank outside a pass."""
        return self.tables(1, 0)

    def stack(self, height: int) -> Ints:
        entries: Ints = table(FRAME_ROWS * height, self.row)["lanes"]
        return entries.reshape(height, FRAME_ROWS, entries.shape[1])

    def forget(self, slots: int) -> None:
        """Start a fresh table of seen bases, of this many slots if the limit allows."""
        budget = min(memory_budget(self._memory, _SHARE_OF_MEMORY), _MOST_MEMORY)
        allowed = budget // (self.row.itemsize + 8)
        slots = min(slots, 1 << allowed.bit_length() >> 1)
        vars(self).pop("seen", None)  # so that the old and the new never coexist
        self.seen = arrays.new_seen_bases(slots, self.row, self.images, self.twins)

    def use_symmetry(self) -> bool:
        """Find the automorphisms that fix the root, if it is time to; True if there are any."""
        is_time = self.steps >= _STEPS_BEFORE_SYMMETRY * self._tuning.symmetry_after
        if not (self._may_have_symmetry and is_time):
            return False
        self._may_have_symmetry = False
        root = None if self.is_multiplicity_free else self.root
        self.images, self.twins = symmetries_fixing(self.skeleton, root, self.row)
        return self.has_symmetry

    @property
    def has_symmetry(self) -> bool:
        return len(self.images) > 1 or len(self.twins) > 0

    @cached_property
    def sites(self) -> Ints:
        """A rank-determining set."""
        return determining_vertices(self.skeleton, np.arange(self.skeleton.n) == self.root)


class CutProblem(Problem):
    """Its finds have the rank and at most the degree. Up to symmetry, all others lie above them."""

    def __init__(self, search: CutSearch, degree: int, rank: int) -> None:
        self.search, self.degree, self.rank = search, degree, rank
        self.is_compiled = search.can_be_compiled
        self.steps_a_millisecond = max(1, search.slice // rank**2)  # a ruin takes longer to find

    def first_frames(self) -> list[Ints]:
        frame = np.zeros((FRAME_ROWS, self.search.skeleton.n), dtype=np.int64)
        frame[BASE, self.search.root] = 0 if self.search.is_multiplicity_free else self.rank
        return [frame]

    def explorer(self) -> "CutExplorer":
        return CutExplorer(self)

    def write(self, frame: Ints) -> Json:
        return frame.tolist()

    def read(self, data: Json) -> Ints:
        return np.array(data)

    def before_turn(self, explorers: Sequence["CutExplorer"]) -> None:
        """Forgetting only repeats work, so a table of seen bases that is half full is replaced."""
        search, states = self.search, [explorer.tables.state for explorer in explorers]
        stored = sum(int(state["stored"][0]) for state in states)
        is_new, search.owner = search.owner is not self, self
        if search.use_symmetry() or is_new or 2 * stored > len(search.seen.tags):
            is_growing = not is_new and 4 * stored > _FIRST_SLOTS
            search.forget(_GROWTH * len(search.seen.tags) if is_growing else _FIRST_SLOTS)
            for state in states:
                state["stored"] = 0

    def release(self) -> None:
        self.search.owner = None
        vars(self.search).pop("seen", None)


class CutExplorer(ArrayExplorer):
    def __init__(self, problem: CutProblem, log: ProofLog | None = None) -> None:
        search, rank, n = problem.search, problem.rank, problem.search.skeleton.n
        room = n + arrays.MOST_CHILDREN + 1  # each fork decides a vertex
        super().__init__(search.stack, n, room)
        self._search, self.tables = search, search.tables(rank, problem.degree)
        # The kernel is compiled in two forms: a lean one with neither of these, and one with both.
        self._ruins, self._log, self._work = None, log, int(problem.steps_a_millisecond)
        if rank > 1 or log:
            sites = search.sites if rank > 1 else np.zeros(0, dtype=bool)
            self._ruins = arrays.new_ruin_search(rank, search.row, sites, search.skeleton.bundle)
            self._log = log or arrays.new_proof_log(0, 0, 0)

    def advance(self) -> tuple[int, list[Json]]:
        from cocycle.gonalities.cuts import _search

        self.make_room()
        search, stack = self._search, self.stack
        run, work = search.runner(_search.search, not self._log), self._work
        if run is not _search.search:  # a copy keeps the frames whole for a checkpoint
            stack, work = search.stack(len(stack)), _INTERPRETED_STEPS
            stack[: self.height] = self.stack[: self.height]
        rows = stack.reshape(-1).view(search.row)
        self.height, steps, is_solved = run(
            self.tables, search.seen, self._ruins, self._log, rows, self.height, work
        )
        self.stack, search.steps = stack, search.steps + steps
        return steps, [stack[self.height, BASE, : search.skeleton.n].tolist()] if is_solved else []
