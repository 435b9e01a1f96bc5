"""Confirming a witness: that an effective divisor has the rank that it was found to have."""

from contextlib import suppress

import numpy as np

from cocycle.chips.confirming import confirmed_reduction
from cocycle.chips.reducer import Reducer
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.traversal import distances
from cocycle.kernels.vector_tables import NARROWEST
from cocycle.ranks.confirming import Borrowing, Leaping, TooLong, has_rank, passed_vertices
from cocycle.ranks.finite import FiniteRankGap, lower_side
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FaultError, fault
from cocycle.search.resources import Resources


def false_witness(rank: int) -> FaultError:
    return fault(f"a divisor that was found to have rank {brief(rank)} has a lower one")


def is_confirmed(
    reducer: Reducer, chips: Ints, rank: int, resources: Resources, script: Ints | None = None
) -> bool:
    """A `script` that moves the chips over every vertex confirms rank 1 at once."""
    if chips.min() < 0:
        return False
    is_covering = rank == 1 and script is not None and _covers(reducer, chips, script)
    return is_covering or _has_rank(reducer, chips, rank, resources)


def _covers(reducer: Reducer, chips: Ints, script: Ints) -> bool:
    """Whether every vertex holds a chip at some time while the script fires."""
    if (chips - reducer.skeleton.laplacian_times(script)).min() < 0:
        return False
    is_reached = chips > 0
    is_reached[passed_vertices(reducer.skeleton, script)] = True
    return bool(is_reached.all())


def _has_rank(reducer: Reducer, chips: Ints, rank: int, resources: Resources) -> bool:
    skeleton = reducer.skeleton
    if rank <= max(int(chips.min()), int(chips.sum()) - skeleton.genus):  # Riemann's inequality
        return True
    if rank == 1:
        return _has_positive_rank(reducer, chips)
    parts = exact_array([count // rank for count in chips.tolist()])
    if parts.any() and _has_positive_rank(reducer, parts):  # ranks add up
        return True
    side, shift = lower_side(skeleton, chips)
    side = confirmed_reduction(reducer, side, 0)[0] if side.min() < 0 else side
    if side.min() < 0 or rank == shift:
        return bool(side.min() >= 0)
    with suppress(TooLong):
        return has_rank(Borrowing(reducer, side), rank - shift, range(skeleton.n))
    return FiniteRankGap(reducer, side, resources, on_lists=True).is_at_least(rank - shift)


def _has_positive_rank(reducer: Reducer, chips: Ints) -> bool:
    """The chips pass most vertices of a large graph on their way to the farthest."""
    skeleton, sites = reducer.skeleton, list(range(reducer.skeleton.n))
    if skeleton.n > NARROWEST:
        sites = np.argsort(-distances(skeleton, int(chips.argmax())), kind="stable").tolist()
    return has_rank(Leaping(reducer, chips), 1, sites)
