"""The overdraw search: can taking `limit` chips ruin an effective divisor?

A *ruin* of D is an effective E with D − E unwinnable. It must take more than D(v) at some v. So
the search branches on v, takes D(v) + 1 chips there, pays the debt by firing, and goes on from
the result; later branches may take at most D(v) at v.
"""

from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np

from cocycle.core.integers import Ints
from cocycle.core.skeleton import Skeleton
from cocycle.core.symmetry import orbits
from cocycle.kernels.vector_tables import row_type, table
from cocycle.ranks.frames import CAP, CHIPS, ROWS, TAKEN

VECTORS_UP_TO = 256  # vertices
_MOST_SPLIT_BYTES = 50e6  # of the frames that splitting leaves
_LEAST_SPLIT_BUDGET = 3  # a shallower tree is searched sooner than its stabiliser is found
_VISITS_A_SLICE, _BYTES_A_SLICE = 2_000_000, 1_000_000  # some milliseconds, on lists and on vectors
_FIRST_LISTS, _FIRST_VECTORS = 4, 32  # frames on a new stack


class Overdraw:
    """The tables for one graph, and for divisors of at most the given degree."""

    def __init__(self, skeleton: Skeleton, degree: int, row: np.dtype[Any] | None = None) -> None:
        self.skeleton = skeleton
        n = skeleton.n
        self.row = None
        if n <= VECTORS_UP_TO:
            self.row = row_type(n, degree + 1 + int(skeleton.degrees.max())) if row is None else row
            self.laplacian = table(n + 1, self.row)
            entries = self.laplacian["lanes"]
            entries[:n, :n] = -skeleton.multiplicity_matrix()
            entries[np.arange(n), np.arange(n)] = entries[n, :n] = skeleton.degrees

    def stack(self, height: int) -> Ints:
        if self.row is None:
            return np.zeros((height, ROWS, self.skeleton.n), dtype=np.int64)
        entries: Ints = table(ROWS * height, self.row)["lanes"]
        return entries.reshape(height, ROWS, -1)

    def root(self, chips: Ints, limit: int, allowed: Ints | bool = True) -> Ints:
        frame: Ints = self.stack(1)[0]
        frame[CHIPS, : len(chips)] = chips
        frame[CAP, : len(chips)] = limit * allowed
        return frame

    def split(
        self, root: Ints, limit: int, symmetries: Callable[[Ints], Ints], most: int
    ) -> tuple[list[Ints], bool]:
        """Branch on the first `most` frames that have symmetry, once for each orbit.

        `symmetries(taken)` generates a group that fixes `taken` and the class. When a branch has
        no ruin, nor have its images, so its cap holds on its whole orbit. Returns the frames left,
        and whether all symmetry was used up.
        """
        n = self.skeleton.n
        waiting, plain = deque([root]), list[Ints]()
        while waiting and most and (len(waiting) + len(plain)) * root.nbytes < _MOST_SPLIT_BYTES:
            frame = waiting.popleft()
            chips, cap, taken = frame[:, :n]
            budget = limit - int(taken.sum())
            if (
                budget < _LEAST_SPLIT_BUDGET
                or chips.min() < 0
                or not len(generators := symmetries(taken))
            ):
                plain.append(frame)
                continue
            most -= 1
            orbit, frame = orbits(generators), frame.copy()
            cap = frame[CAP, :n]
            for v in np.argsort(chips, kind="stable").tolist():
                held = int(chips[v])
                if held < min(budget, cap[v]):
                    child = frame.copy()
                    child[:, v] += np.array([-1, -1, 1], dtype=child.dtype) * (held + 1)
                    self.pay(child, v)
                    waiting.append(child)
                    cap[(orbit == orbit[v]) & (cap > held)] = held
        return [*plain, *waiting][::-1], not waiting

    def pay(self, frame: Ints, v: int) -> None:
        """Pay the debt at v; it stays if it cannot be paid."""
        from cocycle.ranks import _kernels

        n = self.skeleton.n
        chips = frame[CHIPS, :n].astype(np.int64)
        queue = np.empty(n + 1, dtype=np.int32)
        _kernels.pay_at(self.skeleton.adjacency, self.skeleton.degrees, chips, v, queue)
        frame[CHIPS, :n] = chips


class OverdrawExplorer:
    def __init__(self, tables: Overdraw, limit: int) -> None:
        self.tables = tables
        self.limit = limit
        self.stack = tables.stack(
            min(limit + 2, _FIRST_LISTS if tables.row is None else _FIRST_VECTORS)
        )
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
                tables.laplacian,
                tables.laplacian[:0],
                rows,
                self.height,
                self.limit,
                _BYTES_A_SLICE // rows.itemsize,
            )
        if ruined:
            self.found = self.stack[self.height, TAKEN, : skeleton.n].astype(np.int64)
        return steps
