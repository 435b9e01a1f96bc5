"""Pseudorandom choices for local searches. The same seed gives the same choices everywhere."""

import math

from cocycle.kernels.compiled import inline
from cocycle.kernels.lanes import wrapped
from cocycle.kernels.vector_tables import Table

_MULTIPLIER, _INCREMENT = 6364136223846793005, 1442695040888963407  # Knuth's, for 64 bits
_BITS = 31  # the high ones, which are the good ones


@inline
def draw(seed: Table, count: int) -> int:
    """One of 0 to `count` − 1, for a count up to 2^31. It changes `seed[0]`."""
    seed[0] = wrapped(wrapped(seed[0]) * _MULTIPLIER + _INCREMENT)
    return int((seed[0] >> 64 - _BITS & (1 << _BITS) - 1) * count >> _BITS)


@inline
def accepts(seed: Table, loss: float, temperature: float) -> bool:
    """The rule of Metropolis."""
    return loss <= 0 or draw(seed, 1 << _BITS) < math.exp(-loss / temperature) * (1 << _BITS)
