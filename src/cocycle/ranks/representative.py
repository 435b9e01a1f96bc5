"""Choosing the member of a class that the search starts from, and the symmetries of the class."""

from collections.abc import Callable

import numpy as np

from cocycle.chips.confirming import confirm_script, confirmed_reduction, is_confirmed_winnable
from cocycle.chips.reducer import Reducer
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.symmetry import Automorphisms
from cocycle.core.arrays.traversal import Contraction, contract_bridges
from cocycle.ranks.determining import BRANCHING

_FEW_VERTICES = 32  # a search on so few is over before the bridges are found
_DIGITS = 5  # to which currents are compared; integers confirm the result


def without_bridges(skeleton: Skeleton, chips: Ints) -> Contraction:
    """Where that is worth the while."""
    is_worthwhile = chips.sum() and skeleton.n > _FEW_VERTICES and skeleton.genus
    return contract_bridges(skeleton) if is_worthwhile else Contraction.of_nothing(skeleton)


def effective_form(reducer: Reducer, chips: Ints) -> Ints | None:
    """An equivalent effective divisor near `chips`, or None if there is none."""
    if chips.min() >= 0:
        return chips
    if chips.sum() <= 0:
        is_winnable = is_confirmed_winnable(reducer, chips)
        return np.zeros(len(chips), dtype=np.int64) if is_winnable else None
    reduced, _ = confirmed_reduction(reducer, chips, int(chips.argmin()))
    return reduced if reduced.min() >= 0 else None


def spread_out(reducer: Reducer, chips: Ints, allowed: Ints) -> Ints:
    """An equivalent effective divisor with few bare vertices among the `allowed` ones.

    Overdrawing costs one chip more than a vertex holds, so this keeps the search shallow.
    """
    skeleton = reducer.skeleton
    candidates = [chips]
    for weights in (np.ones(skeleton.n), allowed):
        near, leap, _ = reducer.jumper.jump(chips, weights * (chips.sum() / weights.sum()))
        script = exact_array(leap + reducer.clear_debts(near))
        confirm_script(skeleton, chips, script, near)
        candidates.append(near)
    return min(candidates, key=lambda member: (BRANCHING ** member[allowed]).sum())


def class_symmetries(reducer: Reducer, chips: Ints) -> Callable[[Ints], Ints]:
    """As `RankGap.symmetries`."""
    skeleton = reducer.skeleton
    # The currents that even out the chips are, modulo 1, the same throughout the class.
    h = reducer.jumper.solve(chips - chips.mean())
    colours = np.zeros(skeleton.n)
    for near, far in (skeleton.ends.T, skeleton.ends.T[::-1]):
        np.add.at(colours, near, np.sin(2 * np.pi * (h[near] - h[far]) + 1))
    guess = np.unique(colours.round(_DIGITS), return_inverse=True)[1]
    if guess.max() == skeleton.n - 1:
        return lambda _: np.empty((0, skeleton.n), dtype=np.int32)
    group = Automorphisms(skeleton)
    reduced, _ = reducer.reduce(chips, 0)
    fixed = all(
        np.array_equal(reducer.reduce(chips[images], 0)[0], reduced)
        for images in group.generators(guess)
    )
    shades = guess if fixed else chips
    return lambda taken: group.generators(shades + taken * (shades.max() + 1))
