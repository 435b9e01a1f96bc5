"""The order of the scramble whose eggs are the edges, bounded by the Laplacian's eigenvalues.

Let λ and μ be the least positive and the largest eigenvalue. A set of s vertices has between
λs(n − s)/n and μs(n − s)/n edges to the rest. So an egg cut has at least 2λ(n − 2)/n edges. And a
hitting set, whose complement is independent, has at least δn/μ vertices, for the least valence δ.
"""

import math

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime.clock import tick

_MOST_VERTICES, _MOST_EDGES = 1500, 2**24  # a few seconds; and all entries are exact as floats
_ROUNDING = 1e-7  # a bound this close above an integer is taken for that integer
_SCALE = 2**30  # of a Cholesky factor, before it is rounded to integers


def spectral_bound(skeleton: Skeleton, known: int) -> int:
    """A lower bound on the scramble number; or `known`, if that is no worse."""
    n, valence = skeleton.n, int(skeleton.degrees.min())
    if not 4 <= n <= _MOST_VERTICES or skeleton.m > _MOST_EDGES or 2 * valence <= known:
        return known
    laplacian = np.diag(skeleton.degrees) - skeleton.multiplicity_matrix()
    values = np.linalg.eigvalsh(laplacian)
    order = math.ceil(min(2 * values[1] * (n - 2) / n, valence * n / values[-1]) - _ROUNDING)
    if order <= known:
        return known
    less, identity = order - 1, np.eye(n, dtype=np.int64)
    # Adding a constant to all entries lifts the eigenvalue 0, and moves no other.
    matrices = (
        2 * (n - 2) * laplacian + order - less * n * identity,
        valence * n * identity - less * laplacian,
    )
    return order if all(map(is_positive_definite, matrices)) else known


def is_positive_definite(matrix: Ints) -> bool:
    """True only with an exact proof: a multiple is a Gram matrix plus a diagonally dominant one."""
    from flint import fmpz_mat

    tick()
    margin = np.linalg.eigvalsh(matrix)[0] / 2
    try:
        factor = np.linalg.cholesky(matrix - margin * np.eye(len(matrix)))
    except np.linalg.LinAlgError:
        return False
    rounded = fmpz_mat(np.rint(factor * _SCALE).astype(np.int64).tolist())
    tick()
    rest = fmpz_mat(matrix.tolist()) * _SCALE**2 - rounded * rounded.transpose()
    return all(2 * row[v] > sum(map(abs, row)) for v, row in enumerate(rest.tolist()))
