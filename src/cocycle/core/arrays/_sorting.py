"""The counting sort behind a large skeleton's incidence lists."""

from cocycle.core.arrays.integers import Ints
from cocycle.kernels.compiled import kernel


@kernel
def assign_slots(ends: Ints, free: Ints, slots: Ints) -> None:
    """`free[v]` is the first slot of v, and is used up."""
    for half in range(len(ends)):
        slots[half] = free[ends[half]]
        free[ends[half]] += 1
