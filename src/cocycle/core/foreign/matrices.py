"""Edges out of a multiplicity matrix, dense or sparse."""

from numbers import Number
from typing import Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.foreign.notices import warn
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.errors import InputError
from cocycle.runtime.limits import check_size


def matrix_edges(matrix: Any) -> tuple[int, Ints]:
    """The order of a symmetric multiplicity matrix, and its edges row by row."""
    sparse = hasattr(matrix, "tocoo")
    if not sparse:
        try:
            matrix = np.asarray(matrix)
        except ValueError:
            raise InputError("the rows of the matrix differ in length") from None
    if matrix.shape == (0,):
        return 0, np.empty((0, 2), dtype=np.int32)
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a multiplicity matrix must be square, not of shape {matrix.shape}")
    n = matrix.shape[0]
    check_size(n, 0)
    if sparse:
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        entries.eliminate_zeros()
        rows, columns, counts = entries.row, entries.col, entries.data
    else:
        rows, columns = np.nonzero(matrix != 0)
        counts = matrix[rows, columns]
    counts = _multiplicities(rows, columns, counts)
    _require_symmetric(n, rows.astype(np.int64), columns.astype(np.int64), counts)
    upper = np.flatnonzero(rows <= columns)
    upper = upper[np.lexsort((columns[upper], rows[upper]))]
    check_size(n, int(counts[upper].sum()))
    return n, np.repeat(np.stack([rows[upper], columns[upper]], axis=1), counts[upper], axis=0)


def _multiplicities(rows: Ints, columns: Ints, counts: Ints) -> Ints:
    if counts.dtype.kind not in "iub" or (counts < 0).any():
        entries = zip(rows.tolist(), columns.tolist(), counts.tolist(), strict=True)
        checked = [as_integer(x, f"the matrix entry ({i}, {j})", 0) for i, j, x in entries]
        counts = np.array(checked, dtype=object)
    check_size(0, int(counts.max(initial=0)))
    return counts.astype(np.int64)


def _require_symmetric(n: int, rows: Ints, columns: Ints, counts: Ints) -> None:
    both_ways = np.concatenate([rows * n + columns, columns * n + rows])
    places, slot = np.unique(both_ways, return_inverse=True)
    unequal = np.flatnonzero(np.bincount(slot, np.concatenate([counts, -counts])))
    if unequal.size:
        i, j = divmod(int(places[unequal[0]]), n)
        raise InputError(f"the matrix is not symmetric: entries ({i}, {j}) and ({j}, {i}) differ")


def doubt_small_matrix(rows: Any, noun: str) -> None:
    """Two pairs or three triples have the shape of a matrix. Tuples are never meant as one."""
    is_table = isinstance(rows, list | np.ndarray) and getattr(rows, "ndim", 2) == 2
    if not is_table or len(rows) not in (2, 3):
        return
    if not all(isinstance(row, list | np.ndarray) and len(row) == len(rows) for row in rows):
        return
    if not all(isinstance(entry, Number) for row in rows for entry in row):
        return
    doubt = f"these {len(rows)}x{len(rows)} numbers may be {noun} (give tuples) or a matrix"
    how = "(use Graph.from_matrix, or for arcs NetworkX's from_numpy_array)"
    is_hollow = not any(row[i] for i, row in enumerate(rows))
    if is_hollow and len(rows) == 3:  # as a triple, the last would have the weight 0
        raise InputError(f"{doubt} {how}")
    if is_hollow:
        warn(f"{doubt} {how}; they are read as {noun}")
