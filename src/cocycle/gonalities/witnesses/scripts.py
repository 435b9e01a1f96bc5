"""Witnesses from scripts.

For a script f, take the positive part of Δf, and a chip on each vertex whose neighbours all have
its value. That has positive rank: fire the levels of f from the top, and every other vertex sends
or gets a chip on the way.
"""

from collections.abc import Iterator

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import distances
from cocycle.runtime.clock import tick

_HOT, _COLD = 0.8, 0.3  # temperatures in chips, tuned on triangulations and random graphs
_VISITS_A_SLICE = 1_000_000


def divisor_of_script(skeleton: Skeleton, script: Ints) -> Ints:
    is_flat = np.ones(skeleton.n, dtype=bool)
    ends = skeleton.ends
    is_flat[ends[script[ends[:, 0]] != script[ends[:, 1]]]] = False
    chips: Ints = np.maximum(skeleton.laplacian_times(script), 0) + is_flat
    return chips


def sweeps_from(skeleton: Skeleton, source: int, others: list[int]) -> Iterator[Ints]:
    """The distance from a vertex; and for each other one, by how much nearer that is, halved."""
    yield (distance := distances(skeleton, source).astype(np.int64))
    for other in others:
        tick()
        yield (distance - distances(skeleton, other)) // 2


def annealed(skeleton: Skeleton, script: Ints, sweeps: int, seed: int) -> Ints:
    from cocycle.gonalities.witnesses import _scripts

    script, best = script.copy(), script.copy()
    scratch, state = np.empty((2, skeleton.n), dtype=np.int64), np.array([seed])
    slices = min(sweeps, 1 + sweeps * skeleton.m // _VISITS_A_SLICE)
    for some in np.array_split(np.geomspace(_HOT, _COLD, sweeps), slices):
        _scripts.anneal(skeleton.adjacency, script, best, some, scratch, state)
        tick()
    return best
