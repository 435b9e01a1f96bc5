"""One big firing on a graph with long edges, which takes the chips close to a target."""

import math
from functools import cached_property

import numpy as np

from cocycle.core.arrays.potential import Floats, Solver, weighted_solver
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.metric_firing.game import Ends, LongEdgeGame
from cocycle.runtime.apart import in_process
from cocycle.runtime.clock import current_clock, tick
from cocycle.runtime.memory import require_memory

_FLOAT_BITS = 52
_WIDEST_RATIO = 2**400  # of two lengths; with more, a float may not hold the heights
_QUICK_SOLVE = 10**9  # vertices cubed times the bits of the lengths: a fraction of a second
_BYTES_AN_ENTRY = 64  # of FLINT's dense matrices, before the numbers grow


def exact_jump(game: LongEdgeGame, q: int) -> None:
    """Leave a few chips and no debt on each vertex but q, by one dense solve.

    Rounding the heights and then the slopes costs a vertex less than 2 chips an edge.
    """
    n, bits = len(game.chips), sum(length.bit_length() for length in set(game.lengths))
    require_memory(_BYTES_AN_ENTRY * n**2, f"an exact solve on {n:,} branch points")
    excess = [(v != q) * (game.chips[v] - 2 * len(game.around[v])) for v in range(n)]
    is_long = n**3 * (64 + bits) > _QUICK_SOLVE
    game.fire(in_process(is_long, _potential, game.ends, game.lengths, excess, q))


def _potential(ends: Ends, lengths: list[int], excess: list[int], q: int) -> list[int]:
    """The heights, rounded down, that send the excess to q."""
    from flint import fmpq, fmpq_mat

    laplacian = fmpq_mat(n := len(excess), n)
    for (u, v), length in zip(ends, lengths, strict=True):
        for a, b in ((u, v), (v, u)):
            if a != q:
                laplacian[a, a] += fmpq(1, length)
                laplacian[a, b] -= fmpq(1, length)
    laplacian[q, q] = 1
    return [int(h.floor()) for h in laplacian.solve(fmpq_mat(n, 1, excess)).entries()]


class SparseJumper:
    """As `jump.Jumper`: floats guess the leading digits of the heights, and integers fire them."""

    def __init__(self, skeleton: Skeleton, lengths: list[int], q: int) -> None:
        self._skeleton, self._lengths, self._q = skeleton, lengths, q
        self._shortest = min(lengths)

    @cached_property
    def _solve(self) -> Solver | None:
        if max(self._lengths) > _WIDEST_RATIO * self._shortest:
            return None
        conductances = np.array([self._shortest / length for length in self._lengths])
        return weighted_solver(self._skeleton, conductances, current_clock())

    def jump(self, game: LongEdgeGame, target: Floats) -> None:
        """Until that gains no more, which with very unequal lengths may be at once."""
        best, previous = game.copy(), math.inf
        while self._solve:
            tick()
            excess, shift = self._excess(game, target)
            bits = shift + math.log2(np.abs(excess).max() + math.ulp(0))
            if not bits < previous - 1:
                break
            best, previous = game.copy(), bits
            heights = self._solve(excess)
            heights -= heights[self._q]
            if not np.isfinite(heights).all():
                break
            scale = self._shortest << shift
            ratios = map(float.as_integer_ratio, heights.tolist())
            game.fire([(2 * top * scale + bottom) // (2 * bottom) for top, bottom in ratios])
        vars(game).update(vars(best))

    def _excess(self, game: LongEdgeGame, target: Floats) -> tuple[Floats, int]:
        """Divided by a power of two. A chip inside an edge is shared by its ends, as a current."""
        chips = [count * (v != self._q) for v, count in enumerate(game.chips)]
        shift = max(0, max(map(abs, chips)).bit_length() - _FLOAT_BITS)
        excess = np.array([count >> shift for count in chips], dtype=float)
        if not shift:
            shares = np.array([gap / x for gap, x in zip(game.gaps, self._lengths, strict=True)])
            np.add.at(excess, self._skeleton.ends[:, 0], shares)
            np.add.at(excess, self._skeleton.ends[:, 1], np.where(shares > 0, 1 - shares, 0))
            excess -= target
        excess[self._q] -= excess.sum()
        return excess, shift
