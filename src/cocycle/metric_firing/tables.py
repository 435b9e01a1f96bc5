"""A game with long edges as the arrays that its kernels take."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from cocycle.core.arrays.integers import Ints, to_limbs
from cocycle.core.arrays.skeleton import Skeleton

if TYPE_CHECKING:
    from cocycle.metric_firing._kernels import Workspace


class LongTables:
    def __init__(self, skeleton: Skeleton, lengths: Sequence[int]) -> None:
        from cocycle.metric_firing._kernels import LIMB_BITS, LongEdges

        self.skeleton, self.bits = skeleton, LIMB_BITS
        self.limbs = max(1, -(-max(lengths, default=1).bit_length() // LIMB_BITS))
        self.edges: LongEdges = LongEdges(*skeleton.incidence, skeleton.ends, self.rows(lengths))

    def rows(self, numbers: Sequence[int]) -> Ints:
        return to_limbs(numbers, self.limbs, self.bits)

    def workspace(self) -> "Workspace":
        from cocycle.metric_firing._kernels import Workspace

        n, m = self.skeleton.n, self.skeleton.m
        shapes = n, n, (m, 2), (m, self.limbs), m
        return Workspace(*(np.zeros(shape, dtype=np.int64) for shape in shapes))
