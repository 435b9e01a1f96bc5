"""The arrays from which kernels load `lanes` vectors, one vector a row."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Table = NDArray[Any]
"""`table["lanes"]` is its plain two-dimensional view."""

_CACHE_LINE = 64
NARROWEST = 64  # entries in a row; wider rows double
WIDEST_AHEAD = 1024  # a wider kernel takes from 20 s to compile, so it is first interpreted
WIDEST = 4096  # of a compiled row
ENTRIES = (np.int8, np.int16, np.int32)


class Row(NamedTuple):
    """A type of row. The kernels are compiled anew for each."""

    bits: int
    width: int

    def __str__(self) -> str:
        return f"rows of {self.width:,} entries of {self.bits} bits"

    @property
    def entry(self) -> np.dtype[Any]:
        return np.dtype(f"int{self.bits}")

    @property
    def dtype(self) -> np.dtype[Any]:
        return _dtype(self)


@cache
def _dtype(row: Row) -> np.dtype[Any]:
    return np.dtype([("lanes", row.entry, (row.width,))])


def row_type(n: int, largest: int) -> np.dtype[Any]:
    """Rows for `n` vertices and entries up to ±`largest`."""
    entry = next(t for t in ENTRIES if largest <= np.iinfo(t).max)
    width = max(NARROWEST, 1 << (n - 1).bit_length())
    # Entries of 32 bits are for 11,000 edges at a vertex: too rare to compile for every width.
    if entry is np.int32 and width > NARROWEST:
        width = max(width, WIDEST_AHEAD)
    return Row(np.iinfo(entry).bits, width).dtype


def can_be_compiled(row: np.dtype[Any]) -> bool:
    """In a few minutes. Kernels on any other row are interpreted."""
    return bool(
        row["lanes"].shape[0] <= (WIDEST_AHEAD if row["lanes"].base == np.int32 else WIDEST)
    )


def table(rows: int, row: np.dtype[Any]) -> Table:
    """Zeros, aligned so that no load straddles two cache lines."""
    size = rows * row.itemsize
    raw = np.zeros(size + _CACHE_LINE, dtype=np.uint8)
    skip = -raw.__array_interface__["data"][0] % _CACHE_LINE
    return raw[skip : skip + size].view(row)


def named_integers(*names: str) -> Any:
    """One record of named integers, which a kernel can change."""
    return np.zeros(1, dtype=np.dtype((np.record, [(name, np.int64) for name in names])))
