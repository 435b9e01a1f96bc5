"""Moves as a stream of integers, which is how kernels record them.

A record is its code, its length and its body. A cut is recorded by its edges, so that a log is
never much longer than the work that wrote it.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from cocycle.core import moves
from cocycle.core.arrays.integers import Ints
from cocycle.core.graph import Graph
from cocycle.orientations.state import CASCADE, CUT, CYCLE, ORIENT, PATH, PIVOT
from cocycle.runtime.clock import tick


class Log(Sequence[moves.Move]):
    def __init__(self, graph: Graph, pieces: list[Ints]) -> None:
        from cocycle.orientations import _kernels

        self._graph = graph
        self._stream = np.concatenate([np.empty(0, dtype=np.int32), *pieces])
        starts = np.empty(len(self._stream) // 3, dtype=np.int64)
        self._starts = starts[: _kernels.find_records(self._stream, starts)].copy()

    def __len__(self) -> int:
        return len(self._starts)

    def __iter__(self) -> Iterator[moves.Move]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: Any) -> Any:
        tick()
        at = int(self._starts[index])
        code, length = self._stream[at : at + 2].tolist()
        body, labels = self._stream[at + 2 : at + 2 + length].tolist(), self._graph._labels
        if code == PIVOT:
            return moves.EdgePivot(labels[body[0]], body[1], body[2])
        if code == CUT:
            return moves.CutReversal(frozenset(self._graph._named(self._smaller_side(body))))
        if code == CASCADE:
            return moves.Cascade(body[:-1], body[-1])
        if code in (PATH, CYCLE):
            return (moves.PathReversal if code == PATH else moves.CycleReversal)(body)
        kind = moves.OrientEdge if code == ORIENT else moves.UnorientEdge
        return kind(body[0], labels[body[1]])

    def _smaller_side(self, cut: list[int]) -> Ints:
        from cocycle.orientations import _kernels

        skeleton = self._graph._skeleton
        crosses = np.zeros(skeleton.m, dtype=np.int32)
        crosses[cut] = 1
        side = np.full(skeleton.n, -1, dtype=np.int32)
        _kernels.two_sides(skeleton.incidence, crosses, side, np.empty_like(side))
        return np.flatnonzero(side == (2 * side.sum() <= skeleton.n))
