"""The group that a square matrix of relations presents, by FLINT."""

import math
from typing import Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.runtime import stopwatch


def _matrix(rows: list[list[int]]) -> Any:
    with stopwatch.paused():
        from flint import fmpz_mat
    return fmpz_mat(len(rows), len(rows), [x for row in rows for x in row])


def _array(matrix: Any) -> Ints:
    entries = np.array(list(map(int, matrix.entries())), dtype=object)
    return entries.reshape(matrix.nrows(), matrix.ncols())


def order(relations: list[list[int]]) -> int:
    return abs(int(_matrix(relations).det()))


def normal_form(relations: list[list[int]]) -> tuple[list[int], Ints]:
    """The invariant factors, with the 1s, and the change of basis that acts on words."""
    form, size = _matrix(relations), len(relations)
    change = form**0
    # Row operations need no record. FLINT has no transform for Smith forms, but for Hermite's.
    while size and not (form := form.hnf()).is_diagonal():
        turned, step = form.transpose().hnf(transform=True)
        form, change = turned.transpose(), change * step.transpose()
    factors, basis = [int(form[i, i]) for i in range(size)], _array(change)
    for i in range(size):
        for j in range(i + 1, size):
            if factors[j] % factors[i]:
                a, b = factors[i], factors[j]
                g = math.gcd(a, b)
                sa = pow(a // g, -1, b // g) * (a // g)
                basis[:, [i, j]] = basis[:, [i, j]] @ np.array([[1, sa - 1], [1, sa]], dtype=object)
                factors[i], factors[j] = g, a // g * b
    return factors, basis


def inverse(unimodular: list[list[int]]) -> Ints:
    return _array(_matrix(unimodular).inv().numer_denom()[0])


def null_vector(rows: list[list[int]]) -> list[int]:
    """Of a matrix whose kernel is a line."""
    return list(_array(_matrix(rows).nullspace()[0])[:, 0])
