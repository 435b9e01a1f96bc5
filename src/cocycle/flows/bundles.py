"""A full orientation whose edges may be bundles of parallel ones, and maximum flows on it."""

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime.clock import tick


class Bundles:
    """Of edge e, `forward[e]` copies point to its second end and `backward[e]` to its first."""

    def __init__(self, skeleton: Skeleton, forward: Ints, backward: Ints) -> None:
        self.skeleton = skeleton
        start, neighbour, _ = skeleton.incidence
        self._first, self._second = skeleton.slots.T
        self.residual = np.empty(2 * skeleton.m, dtype=forward.dtype)
        self.arrays = start, neighbour, skeleton.mates, self.residual
        self.residual[self._first], self.residual[self._second] = forward, backward

    @staticmethod
    def of_heads(skeleton: Skeleton, heads: Ints) -> "Bundles":
        forward = (heads == skeleton.ends[:, 1]).astype(np.int8)
        return Bundles(skeleton, forward, 1 - forward)

    @property
    def forward(self) -> Ints:
        return np.asarray(self.residual[self._first])

    @property
    def heads(self) -> Ints:
        """For bundles of one edge."""
        return np.where(self.forward, self.skeleton.ends[:, 1], self.skeleton.ends[:, 0])

    def reverse(self, edges: Ints) -> None:
        first, second = self._first[edges], self._second[edges]
        self.residual[first], self.residual[second] = self.residual[second], self.residual[first]

    def balance(self, excess: Ints) -> Ints:
        """Reverse a maximum flow from positive `excess` to negative, and update that array.

        Reversing v>w raises the indegree of v, so excess is the indegree still wanted. Returns
        the mask of vertices that reach no deficit: no edge leaves it, and it holds all excess.
        """
        from cocycle.flows import _kernels

        n = self.skeleton.n
        level, queue = np.empty(n, dtype=np.int32), np.empty(n + 1, dtype=np.int32)
        while _kernels.relabel(*self.arrays, excess, level, queue):
            tick()
            _kernels.push(*self.arrays, excess, level, queue)
        return np.asarray(level == n)
