"""Passing between D and K − D, by the Riemann–Roch theorem."""

from cocycle.chips.confirming import confirmed_reduction
from cocycle.chips.dhar import burning_order
from cocycle.chips.reducer import Reducer
from cocycle.core.integers import Ints, exact_array
from cocycle.core.skeleton import Skeleton


def lower_side(skeleton: Skeleton, chips: Ints) -> tuple[Ints, int]:
    """D or K − D, whichever has degree below g, and by how much r(D) exceeds its rank."""
    excess = int(chips.sum()) - skeleton.genus + 1
    return (exact_array(skeleton.degrees - 2 - chips), excess) if excess > 0 else (chips, 0)


def dual_ruin(reducer: Reducer, chips: Ints, ruin: Ints) -> Ints:
    """From a ruin E of D, a ruin F of K − D. It is a smallest one if E is.

    If D − E + F ~ ν is nonspecial, so is K − ν ~ K − D + E − F; hence F ruins K − D.
    """
    skeleton = reducer.skeleton
    reduced, _ = confirmed_reduction(reducer, exact_array(chips - ruin), 0)
    heads = skeleton.forward_heads(burning_order(skeleton, reduced, 0))
    return exact_array(skeleton.divisor_of(heads) - reduced)
