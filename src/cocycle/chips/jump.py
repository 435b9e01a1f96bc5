"""The Laplacian jump: one big firing script that makes chips of any size small.

Each round solves for the script in floats, fires its leading digits in exact arithmetic, and
repeats on what is left. After Baker and Shokrieh, "Chip-firing games, potential theory on graphs,
and spanning trees" (2013).
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cocycle.core.arrays.integers import Ints, exact_array, magnitude
from cocycle.core.arrays.potential import Floats, Solver, laplacian_solver
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime.clock import current_clock
from cocycle.runtime.errors import CocycleError

_FLOAT_BITS = 52


class Landing(NamedTuple):
    chips: Ints  # int64, and within about deg(v) of the target
    script: Ints
    potential: Floats  # h with Δh ≈ chips − target, and entries of about 1/2 at most


class Jumper:
    """Keeps one factorisation of the Laplacian for any number of jumps."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton, self.clock = skeleton, current_clock()

    @cached_property
    def solve(self) -> Solver:
        return laplacian_solver(self.skeleton, self.clock)

    def jump(self, chips: Ints, target: Floats | float = 0.0) -> Landing:
        """Move `chips` close to a small real `target` with the same sum."""
        script = np.zeros(self.skeleton.n, dtype=np.int64)
        previous = math.inf
        while True:
            self.clock.tick()
            shift = max(0, magnitude(chips).bit_length() - _FLOAT_BITS)
            h = self.solve((chips >> shift).astype(float) - (0.0 if shift else target))
            h -= h[0]
            peak = float(np.abs(h).max())
            bits = shift + math.log2(max(peak, 0.5))
            if not shift and (peak < 0.75 or bits >= previous):
                return Landing(chips.astype(np.int64), script, h)
            if not bits < previous:
                raise CocycleError("the Laplacian is too badly conditioned to shrink these chips")
            previous = bits
            scale = max(0, math.ceil(bits) - _FLOAT_BITS)
            step = np.rint(np.ldexp(h, shift - scale)).astype(np.int64)
            chips = exact_array(chips - _shifted(self.skeleton.laplacian_times(step), scale))
            script = exact_array(script + _shifted(exact_array(step), scale))

    def script_for(self, chips: Ints) -> Ints | None:
        """The f with Δf = `chips` and f(0) = 0, or None if there is no such integer vector."""
        if chips.sum():
            return None
        chips, script, _ = self.jump(chips)
        # If Δy = S·chips − e, then y/S is within (n − 1)·|e|₁/S of the real solution, because no
        # effective resistance exceeds n − 1. Once that is below 1/2, rounding cannot miss.
        scale = 1
        error, y = chips, np.zeros_like(chips)
        while 2 * self.skeleton.n * int(np.abs(error).sum()) >= scale:
            scale <<= 24
            error, step, _ = self.jump(exact_array(_shifted(error, 24)))
            y = exact_array(_shifted(y, 24) + step)
        wide = y if scale < 2**61 else y.astype(object)
        rest = exact_array((wide + scale // 2) // scale)
        if (self.skeleton.laplacian_times(rest) != chips).any():
            return None
        return exact_array(script + rest)


def _shifted(values: Ints, bits: int) -> Ints:
    if not bits:
        return values
    fits = magnitude(values).bit_length() + bits <= 61
    return (values if fits else values.astype(object)) << bits
