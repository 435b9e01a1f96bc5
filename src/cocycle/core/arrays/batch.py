"""Many small unlabelled graphs in three arrays, so that no Python object is made for each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton


class Batch(NamedTuple):
    """Graph i has `orders[i]` vertices, and the edges `ends[offsets[i]:offsets[i + 1]]`."""

    orders: Ints  # int64
    offsets: Ints  # int64
    ends: Ints  # int32

    @staticmethod
    def build(orders: Sequence[int] | Ints, sizes: Sequence[int] | Ints, ends: Ints) -> "Batch":
        offsets = np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])
        flat = np.ascontiguousarray(ends, dtype=np.int32).reshape(-1, 2)
        return Batch(np.array(orders, dtype=np.int64), offsets, flat)

    @staticmethod
    def of(skeletons: Sequence[Skeleton]) -> "Batch":
        ends = np.concatenate([np.empty((0, 2), dtype=np.int32), *(s.ends for s in skeletons)])
        return Batch.build([s.n for s in skeletons], [s.m for s in skeletons], ends)

    @property
    def sizes(self) -> Ints:
        return np.diff(self.offsets)

    @property
    def owners(self) -> Ints:
        """For each edge, its graph."""
        return np.repeat(np.arange(len(self.orders)), self.sizes)

    def only(self, kept: Ints) -> "Batch":
        """The same places, with the graphs outside a mask replaced by ones with no vertices."""
        return Batch.build(self.orders * kept, self.sizes * kept, self.ends[kept[self.owners]])

    def subdivided(self, k: int) -> "Batch":
        """Numbered as `Skeleton.subdivided` numbers each graph."""
        owners = self.owners
        first = self.orders[owners] + (np.arange(len(owners)) - self.offsets[owners]) * (k - 1)
        paths = np.hstack([self.ends[:, :1], first[:, None] + np.arange(k - 1), self.ends[:, 1:]])
        ends = np.stack([paths[:, :-1], paths[:, 1:]], axis=2)
        return Batch.build(self.orders + self.sizes * (k - 1), self.sizes * k, ends)
