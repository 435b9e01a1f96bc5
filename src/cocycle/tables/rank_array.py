"""The ranks of all classes at once.

In Smith coordinates, taking a chip from v is a cyclic shift of an array over the Jacobian. A
class has rank −1 if all n classes below it do, and otherwise one more than the least of theirs.
"""

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import distances
from cocycle.core.graph import Graph
from cocycle.jacobian.group import Jacobian
from cocycle.kernels.vector_tables import row_type, table
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import current_clock
from cocycle.runtime.memory import memory_budget, require_memory
from cocycle.runtime.threads import run_workers, thread_count

_QUICK_DETERMINANT = 100  # vertices up to which the exact count of classes takes no time


def few_spanning_trees(skeleton: Skeleton, enough: int) -> int:
    """A lower bound: in a connected order, each vertex may hang from any earlier neighbour."""
    heads = skeleton.forward_heads(np.argsort(distances(skeleton, 0), kind="stable"))
    count = 1
    for choices in np.bincount(heads).tolist():
        count *= max(choices, 1) if count <= enough else 1
    return count


class RankArray:
    """The ranks of all classes of one `degree`, which `advance` raises by one."""

    def __init__(self, graph: Graph, threads: int | None, memory_limit: int | None) -> None:
        self.group, self.threads = Jacobian(graph), thread_count(threads)
        self._row = row_type(64, graph.genus // 2 + 3)
        width, budget = self._row.itemsize // 64, memory_budget(memory_limit, 2)
        # Each estimate is slower and sharper than the one before it.
        if graph._skeleton.n > _QUICK_DETERMINANT:
            few = few_spanning_trees(graph._skeleton, budget)
            self._refuse_above(budget, 2 * width, few, "at least ")
        self._refuse_above(budget, 2 * width, self.group.order)
        self.shape = self.group.invariant_factors or (1,)
        length = self.shape[-1]
        self._rows, self._stride = self.group.order // length, length + min(length, 64)
        size = self._rows * self._stride + 64
        require_memory(2 * width * size, f"a table over {brief(self.group.order)} classes", budget)
        self._shifts = np.unique(self.group._presentation.shifts(), axis=0)
        self._now, self._next = np.zeros((2, size), dtype=self._row["lanes"].base)
        self._now[[0, length]] = 1
        self.degree = 0
        self.counts = {rank: count for rank, count in ((-1, self.group.order - 1), (0, 1)) if count}

    def _refuse_above(self, budget: int, each: int, classes: int, hedge: str = "") -> None:
        require_memory(each * classes, f"a table over {hedge}{brief(classes)} classes", budget)

    def advance(self) -> None:
        from cocycle.tables import _kernels

        shape = np.array(self.shape)
        chunk = max(1, 2_000_000 // (self._stride + 20 * len(self._shifts)))
        starts = iter(range(0, self._rows, chunk))
        threads = self.threads if self._rows > chunk else 1
        tallies = [np.zeros((4, self.degree // 2 + 24), dtype=np.int64) for _ in range(threads)]

        def step(worker: int) -> bool:
            if (start := next(starts, None)) is None:
                return False
            vector = table(1, self._row)
            scratch = np.empty(len(shape) + len(self._shifts), dtype=np.int64)
            _kernels.next_degree(
                self._now, self._next, shape, self._shifts, (start, min(start + chunk, self._rows)),
                tallies[worker], scratch, vector, vector["lanes"][0],
            )  # fmt: skip
            return True

        clock = current_clock()
        run_workers(step, threads, clock)
        self._now, self._next = self._next, self._now
        self.degree += 1
        clock.steps += self.group.order
        totals = np.sum(tallies, axis=(0, 1)).tolist()
        self.counts = {entry - 1: count for entry, count in enumerate(totals) if count}

    def coordinates(self, rank: int) -> Ints:
        """Of the classes of at least this rank."""
        ranks = self._now[:-64].reshape(*self.shape[:-1], self._stride)[..., : self.shape[-1]]
        return np.argwhere(ranks > rank)[:, : len(self.group.invariant_factors)]
