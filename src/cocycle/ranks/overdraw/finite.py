"""The overdraw search on a finite graph: on vectors, or if the graph is large, on lists."""

from functools import cached_property
from typing import Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import Contraction
from cocycle.core.codec import Json
from cocycle.kernels.vector_tables import Table, row_type, table
from cocycle.ranks.overdraw.frames import CAP, CHIPS, ROWS, TAKEN
from cocycle.ranks.overdraw.problem import Overdraw
from cocycle.search.problem import ArrayExplorer, Portable
from cocycle.search.tuning import tuning

_VISITS_A_SLICE, _BYTES_A_SLICE = 2_000_000, 2_000_000  # some milliseconds, on lists and on vectors
_VERTEX_STEPS_A_MILLISECOND, _FEWEST_VERTICES = 400_000, 16  # fewer make a step no quicker
_ROOM_ON_LISTS, _ROOM_ON_VECTORS = 2, 32  # frames above the top; those on lists are large

Row = np.dtype[Any]


class OverdrawTables(Portable):
    """For one graph, and for divisors of at most the given degree."""

    def __init__(
        self, skeleton: Skeleton, degree: int, row: Row | None = None, on_lists: bool = False
    ) -> None:
        self.skeleton, n, widest = skeleton, skeleton.n, tuning().vectors_up_to
        if row is None and n <= widest and not on_lists:
            row = row_type(n, degree + 1 + int(skeleton.degrees.max()))
        self.row = row if row is None or row["lanes"].shape[0] <= widest else None
        self.steps_a_millisecond = _VERTEX_STEPS_A_MILLISECOND / max(n, _FEWEST_VERTICES)

    @cached_property
    def laplacian(self) -> Table:
        """Its last row holds the degrees."""
        assert self.row is not None
        n = self.skeleton.n
        entries = (laplacian := table(n + 1, self.row))["lanes"]
        entries[:n, :n] = -self.skeleton.multiplicity_matrix()
        entries[np.arange(n), np.arange(n)] = entries[n, :n] = self.skeleton.degrees
        return laplacian

    def stack(self, height: int) -> Ints:
        if self.row is None:
            return np.zeros((height, ROWS, self.skeleton.n), dtype=np.int32)
        entries: Ints = table(ROWS * height, self.row)["lanes"]
        return entries.reshape(height, ROWS, entries.shape[1])


class FiniteOverdraw(Overdraw):
    """With a `contraction`, ruins and written frames are on the graph from before it."""

    def __init__(
        self,
        tables: OverdrawTables,
        chips: Ints,
        limit: int,
        sites: Ints | bool,
        contraction: Contraction | None = None,
    ) -> None:
        super().__init__(limit, sites)
        self.tables, self.chips = tables, chips
        self.steps_a_millisecond = tables.steps_a_millisecond
        self._contraction = contraction or Contraction.of_nothing(tables.skeleton)

    def root(self) -> Ints:
        frame = np.zeros((ROWS, len(self.chips)), dtype=np.int32)
        frame[CHIPS], frame[CAP] = self.chips, self.limit * self.sites
        return frame

    def rows(self, frame: Ints) -> Ints:
        return frame

    def branches(self, frame: Ints, orbit: Ints, budget: int, most: int) -> Ints:
        from cocycle.ranks.overdraw import _kernels

        graph, children = self.tables.skeleton, np.empty((most, *frame.shape), dtype=frame.dtype)
        queue = np.empty(graph.n + 1, dtype=np.int32)
        made = _kernels.branch(
            graph.adjacency, graph.degrees, queue, frame, orbit, budget, children
        )
        return children[:made].copy()

    def explorer(self) -> "OverdrawExplorer":
        return OverdrawExplorer(self)

    def write(self, frame: Ints) -> Json:
        return self._contraction.lift(frame).tolist()

    def read(self, data: Json) -> Ints:
        return self._contraction.push(np.array(data))


class OverdrawExplorer(ArrayExplorer):
    def __init__(self, problem: FiniteOverdraw) -> None:
        self._problem, tables, self._slices = problem, problem.tables, tuning().slices
        room = _ROOM_ON_LISTS if tables.row is None else _ROOM_ON_VECTORS
        super().__init__(tables.stack, tables.skeleton.n, room)
        self._queue = np.empty(tables.skeleton.n + 1, dtype=np.int32)

    def advance(self) -> tuple[int, list[Json]]:
        from cocycle.ranks.overdraw import _kernels

        self.make_room()
        tables, limit = self._problem.tables, self._problem.limit
        graph = tables.skeleton
        if tables.row is None:
            work = 1 + int(self._slices * _VISITS_A_SLICE)
            self.height, steps, is_ruined = _kernels.search_lists(
                graph.adjacency, graph.degrees, self._queue, self.stack, self.height, limit, work
            )
        else:
            rows, laplacian = self.stack.reshape(-1).view(tables.row), tables.laplacian
            work = 1 + int(self._slices * _BYTES_A_SLICE / rows.itemsize)
            self.height, steps, is_ruined = _kernels.search_vectors(
                laplacian, laplacian[:0], graph.bundle, rows, self.height, limit, work
            )
        if not is_ruined:
            return steps, []
        return steps, [self._problem.write(self.stack[self.height, TAKEN, : graph.n])]
