"""The overdraw search: can taking `limit` chips ruin an effective divisor?

A *ruin* of D is an effective E with D − E unwinnable. It must take more than D(v) at some v. So
the search branches on v, takes D(v) + 1 chips there, pays the debt by firing, and goes on from
the result; later branches may take at most D(v) at v.
"""

import heapq
from collections.abc import Callable
from typing import Any

import numpy as np

from cocycle.core.integers import Ints
from cocycle.core.skeleton import Skeleton
from cocycle.kernels.vector_tables import row_type, table
from cocycle.ranks.frames import CAP, CHIPS, ROWS, TAKEN

VECTORS_UP_TO = 512  # vertices; on more, lists are as fast
_MOST_SPLIT_BYTES = 50e6  # of the frames that splitting leaves
_LEAST_SPLIT_BUDGET = 3  # a shallower tree is searched sooner than its stabiliser is found
_VISITS_A_SLICE, _BYTES_A_SLICE = 2_000_000, 2_000_000  # some milliseconds, on lists and on vectors
_FIRST_LISTS, _FIRST_VECTORS = 4, 64  # frames on a new stack


class Overdraw:
    """The tables for one graph, and for divisors of at most the given degree."""

    def __init__(
        self,
        skeleton: Skeleton,
        degree: int,
        row: np.dtype[Any] | None = None,
        on_lists: bool = False,
    ) -> None:
        self.skeleton = skeleton
        n = skeleton.n
        if row is None and n <= VECTORS_UP_TO and not on_lists:
            row = row_type(n, degree + 1 + int(skeleton.degrees.max()))
        self.row = row if row is None or row["lanes"].shape[0] <= VECTORS_UP_TO else None
        if self.row is not None:
            self.laplacian = table(n + 1, self.row)
            entries = self.laplacian["lanes"]
            entries[:n, :n] = -skeleton.multiplicity_matrix()
            entries[np.arange(n), np.arange(n)] = entries[n, :n] = skeleton.degrees

    def stack(self, height: int) -> Ints:
        if self.row is None:
            return np.zeros((height, ROWS, self.skeleton.n), dtype=np.int32)
        entries: Ints = table(ROWS * height, self.row)["lanes"]
        return entries.reshape(height, ROWS, entries.shape[1])

    def padded(self, frames: Ints) -> Ints:
        stack = self.stack(len(frames))
        stack[:, :, : self.skeleton.n] = frames
        return stack


def first_frame(chips: Ints, limit: int, sites: Ints | bool) -> Ints:
    frame = np.zeros((ROWS, len(chips)), dtype=np.int32)
    frame[CHIPS], frame[CAP] = chips, limit * sites
    return frame


def split(
    skeleton: Skeleton, root: Ints, limit: int, orbits: Callable[[Ints], Ints | None], most: int
) -> tuple[Ints, bool]:
    """Branch once for each orbit, on the `most` frames with symmetry that have the largest budgets.

    `orbits(taken)` are those of a group that fixes `taken` and the class; None if it is trivial.
    Returns the frames left, and whether all symmetry was used up.
    """
    from cocycle.ranks import _kernels

    room = int(_MOST_SPLIT_BYTES // root.nbytes)
    children = np.empty((min(skeleton.n, room + 1), *root.shape), dtype=root.dtype)
    queue = np.empty(skeleton.n + 1, dtype=np.int32)
    waiting, plain, count = [(0, 0, root)], list[Ints](), 1
    while waiting and most and len(waiting) + len(plain) < room:
        taken, _, frame = heapq.heappop(waiting)
        if limit - taken < _LEAST_SPLIT_BUDGET or frame[CHIPS].min() < 0:
            plain.append(frame)
            continue
        most -= 1
        if (orbit := orbits(frame[TAKEN])) is None:
            plain.append(frame)
            continue
        made = _kernels.branch(
            skeleton.adjacency, skeleton.degrees, queue, frame, orbit, limit - taken, children
        )
        plain += [frame] * (made == len(children))  # there may be more children
        for child, size in zip(
            children[:made].copy(), children[:made, TAKEN].sum(axis=1).tolist(), strict=True
        ):
            heapq.heappush(waiting, (size, count := count + 1, child))
    frames = plain + [frame for _, _, frame in sorted(waiting)]
    return np.array(frames[::-1], dtype=root.dtype).reshape(-1, *root.shape), not waiting


class OverdrawExplorer:
    def __init__(self, tables: Overdraw, limit: int) -> None:
        self.tables = tables
        self.limit = limit
        self.stack = tables.stack(_FIRST_LISTS if tables.row is None else _FIRST_VECTORS)
        self.height = 0
        self.found: Ints | None = None
        self._queue = np.empty(tables.skeleton.n + 1, dtype=np.int32)

    def advance(self) -> int:
        from cocycle.ranks import _kernels

        tables, skeleton = self.tables, self.tables.skeleton
        if self.height == len(self.stack):
            self.stack = np.concatenate([self.stack, self.stack], out=tables.stack(2 * self.height))
        if tables.row is None:
            self.height, steps, ruined = _kernels.search_lists(
                skeleton.adjacency, skeleton.degrees, self._queue, self.stack, self.height,
                self.limit, _VISITS_A_SLICE,
            )  # fmt: skip
        else:
            rows = self.stack.reshape(-1).view(tables.row)
            self.height, steps, ruined = _kernels.search_vectors(
                tables.laplacian, tables.laplacian[:0], skeleton.bundle, rows, self.height,
                self.limit, _BYTES_A_SLICE // rows.itemsize,
            )  # fmt: skip
        if ruined:
            self.found = self.stack[self.height, TAKEN, : skeleton.n].astype(np.int64)
        return steps
