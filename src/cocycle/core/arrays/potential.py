"""Solving Δh = b in floating point. The result is only ever a guess, which integers confirm."""

from collections.abc import Callable
from functools import partial
from operator import methodcaller
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import distances
from cocycle.runtime.apart import InThread
from cocycle.runtime.clock import Clock

Floats = NDArray[np.float64]
Solver = Callable[[Floats], Floats]
"""Takes b, whose entries sum to about zero, and returns h up to a constant."""

DENSE_UP_TO = 200  # vertices; this path does not import SciPy
_FACTORED_AT_ONCE = 20_000  # vertices; a time limit can wait for so few


def laplacian_solver(skeleton: Skeleton, clock: Clock) -> Solver:
    if skeleton.n <= DENSE_UP_TO:
        return _by_inverse(skeleton)
    return _sparse_solver(skeleton, skeleton.laplacian().astype(float), clock)


def weighted_solver(skeleton: Skeleton, conductances: Floats, clock: Clock) -> Solver | None:
    """None if they are so unequal that the matrix is singular in floats."""
    from scipy import sparse

    edges = np.repeat(np.arange(skeleton.m), 2)
    entries = np.tile([1.0, -1.0], skeleton.m), (edges, skeleton.ends.ravel())
    boundary = sparse.csr_array(entries, shape=(skeleton.m, skeleton.n))
    laplacian = (boundary.T @ sparse.diags_array(conductances) @ boundary).tocsr()
    try:
        (solve := _sparse_solver(skeleton, laplacian, clock))(np.zeros(skeleton.n))
    except RuntimeError:
        return None
    return solve


def _sparse_solver(skeleton: Skeleton, laplacian: Any, clock: Clock) -> Solver:
    if _has_small_separators(skeleton):
        return _by_factoring(skeleton, laplacian)
    return _by_conjugate_gradients(laplacian, clock)


def _has_small_separators(skeleton: Skeleton) -> bool:
    """Whether LU stays sparse. Where it does not, the graph expands and iteration is quick."""
    if skeleton.genus <= 1000:
        return True
    corner = int(distances(skeleton, 0).argmax())
    widest = int(np.bincount(distances(skeleton, corner)).max())
    return widest**2 <= 16 * skeleton.n


def _by_inverse(skeleton: Skeleton) -> Solver:
    # Adding a constant makes Δ invertible, and changes nothing on vectors that sum to zero.
    inverse = np.linalg.inv(np.diag(skeleton.degrees) - skeleton.multiplicity_matrix() + 1.0)
    return lambda b: inverse @ b


def _by_factoring(skeleton: Skeleton, laplacian: Any) -> Solver:
    from scipy.sparse.linalg import splu

    # Leaving out the busiest vertex spares the ordering its worst row.
    rest = np.delete(np.arange(skeleton.n), skeleton.degrees.argmax())
    reduced = laplacian[rest][:, rest].T
    # Narrow panels are a third faster on meshes than SuperLU's default.
    settings = {"diag_pivot_thresh": 0, "panel_size": 2, "options": {"SymmetricMode": True}}
    factorise = partial(splu, reduced, "MMD_AT_PLUS_A", **settings)
    factors = InThread(factorise) if skeleton.n > _FACTORED_AT_ONCE else factorise()

    def solve(b: Floats) -> Floats:
        h = np.zeros(skeleton.n)
        use = methodcaller("solve", b[rest])
        h[rest] = factors.call(use) if isinstance(factors, InThread) else use(factors)
        return h

    return solve


def _by_conjugate_gradients(laplacian: Any, clock: Clock) -> Solver:
    from scipy import sparse
    from scipy.sparse.linalg import cg

    jacobi = sparse.diags_array(1.0 / laplacian.diagonal())

    def solve(b: Floats) -> Floats:
        h, _ = cg(laplacian, b - b.mean(), rtol=1e-9, M=jacobi, callback=lambda _: clock.tick())
        return np.asarray(h)

    return solve
