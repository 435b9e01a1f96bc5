"""The arrays from which kernels load `lanes` vectors, one vector a row."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Table = NDArray[Any]
"""`table["lanes"]` is its plain two-dimensional view."""

_CACHE_LINE = 64
NARROWEST = 64  # entries in a row; wider rows double
ENTRIES = (np.int8, np.int16, np.int32)


def row_type(n: int, largest: int) -> np.dtype[Any]:
    """Rows for `n` vertices and entries up to ±`largest`. Each new type is compiled anew."""
    entry = next(t for t in ENTRIES if largest <= np.iinfo(t).max)
    return _row_type(entry, max(NARROWEST, 1 << (n - 1).bit_length()))


@cache
def _row_type(entry: type, width: int) -> np.dtype[Any]:
    return np.dtype([("lanes", entry, (width,))])


def table(rows: int, row: np.dtype[Any]) -> Table:
    """Zeros, aligned so that no load straddles two cache lines."""
    size = rows * row.itemsize
    raw = np.zeros(size + _CACHE_LINE, dtype=np.uint8)
    skip = -raw.__array_interface__["data"][0] % _CACHE_LINE
    return raw[skip : skip + size].view(row)


def named_integers(*names: str) -> Any:
    """One record of named integers, which a kernel can change."""
    return np.zeros(1, dtype=np.dtype((np.record, [(name, np.int64) for name in names])))
