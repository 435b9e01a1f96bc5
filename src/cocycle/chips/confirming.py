"""Confirming scripts and burnings. A kernel may propose them, but computes no part of the check."""

import numpy as np

from cocycle.chips.dhar import burning_order
from cocycle.chips.jump import Jumper
from cocycle.chips.reducer import Reducer
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime.errors import fault

_SOLVED_FROM = 200  # vertices; in degree 0 a solve then beats burning, which is slow on long cycles


def confirm_script(skeleton: Skeleton, before: Ints, script: Ints, after: Ints) -> None:
    if (exact_array(before) - skeleton.laplacian_times(script) != after).any():
        raise fault("a firing script does not lead to the divisor that was found with it")


def excess_over_order(skeleton: Skeleton, chips: Ints, order: Ints) -> Ints:
    """Where chips exceed the acyclic orientation along a vertex order. If nowhere, they lose."""
    if not np.array_equal(np.sort(order), np.arange(skeleton.n)):
        raise fault("a fire that must burn every vertex does not")
    return np.flatnonzero(chips > skeleton.divisor_of(skeleton.forward_heads(order)))


def confirmed_reduction(reducer: Reducer, chips: Ints, q: int) -> tuple[Ints, Ints]:
    """As `Reducer.reduce`."""
    skeleton, (reduced, script) = reducer.skeleton, reducer.reduce(chips, q)
    confirm_script(skeleton, chips, script, reduced)
    order = burning_order(skeleton, reduced, q)
    faulty = np.append(excess_over_order(skeleton, reduced, order), np.flatnonzero(reduced < 0))
    if order[0] != q or (faulty != q).any():
        raise fault("a divisor that was found to be reduced is not")
    return reduced, script


def confirmed_script(jumper: Jumper, chips: Ints) -> Ints | None:
    """As `Jumper.script_for`."""
    if (script := jumper.script_for(chips)) is not None:
        confirm_script(jumper.skeleton, chips, script, np.zeros_like(chips))
    return script


def is_confirmed_winnable(reducer: Reducer, chips: Ints) -> bool:
    degree, skeleton = int(chips.sum()), reducer.skeleton
    if degree < 0 or degree >= skeleton.genus or chips.min() >= 0:
        return degree >= 0
    if degree == 0 and skeleton.n > _SOLVED_FROM:
        return confirmed_script(reducer.jumper, chips) is not None
    return bool(confirmed_reduction(reducer, chips, int(chips.argmin()))[0].min() >= 0)
