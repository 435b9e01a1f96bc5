"""Polytopes as `_simplex` keeps them, for a kernel that cuts them millions of times.

A *form* is an affine function of the unknowns: their coefficients, a multiple of an infinitesimal
ε, and a constant. The constant is written in limbs, lowest first, so it may have any size.
"""

from typing import Any, NamedTuple

from cocycle.core.arrays.integers import Ints

LIMB_BITS = 24  # leaves room in 64 bits for a limb times three small numbers
UNKNOWNS, DIMENSION, WALLS, DENOMINATOR = range(COUNTS := 4)  # the counts of a `Region`

FormSizes = Any
"""A named tuple with the `unknowns` and `width` of a form, and the `most_coefficient` and
`most_limb` with which a pivot cannot overflow; 0 for no bound."""

FormScratch = Any
"""A named tuple with room for a `form`, its `value` at a corner, and its `slopes`."""


class Region(NamedTuple):
    """A nonempty, relatively open polytope, with a corner of it shrunk by ε."""

    counts: Ints
    corner: Ints  # by unknown: its multiple of ε and its limbs, times the denominator
    rays: Ints  # the directions of the edges at that corner
    basis: Ints  # by ray: the wall that it leaves
    walls: Ints  # forms that are positive, or zero if the last entry says so
