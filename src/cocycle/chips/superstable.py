"""Listing the superstable configurations, and with them the divisor classes."""

from collections.abc import Callable, Iterator

import numpy as np

from cocycle.chips.dhar import burning_order
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime.clock import tick


def superstable_chips(skeleton: Skeleton, q: int) -> Iterator[Ints]:
    """Every q-reduced vector with no chips at q."""
    n = skeleton.n
    return closed_downward(n, q, lambda chips: len(burning_order(skeleton, chips, q)) == n)


def closed_downward(n: int, q: int, holds: Callable[[Ints], bool]) -> Iterator[Ints]:
    """The vectors with no chips at q that pass a test, in lexicographic order.

    Removing a chip must keep it passed. Then they can be counted through like an odometer.
    """
    chips = np.zeros(n, dtype=np.int64)
    digits = [v for v in reversed(range(n)) if v != q]
    while True:
        yield chips.copy()
        for v in digits:
            tick()
            chips[v] += 1
            if holds(chips):
                break
            chips[v] = 0
        else:
            return
