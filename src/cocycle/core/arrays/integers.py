"""Exact integers of any size in arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
"""An integer array; `exact_array` says when one holds Python ints instead."""


def magnitude(values: Ints) -> int:
    """The largest absolute value."""
    return max(int(values.max()), -int(values.min())) if values.size else 0


def exact_array(values: Sequence[int] | Ints) -> Ints:
    """A new array: int64 if the absolute values sum to less than 2^61, otherwise of Python ints.

    So the sum of one such array, and the sum or difference of two, cannot overflow.
    """
    try:
        array = np.array(values, dtype=np.int64)
    except OverflowError:
        return np.array(values, dtype=object)
    return array if np.abs(array.astype(float)).sum() < 2.0**61 else array.astype(object)


def to_limbs(numbers: Sequence[int], count: int, bits: int) -> Ints:
    """For each number a row of `count` digits, lowest first, so that a kernel can hold it."""
    rows = [[x >> bits * k & (1 << bits) - 1 for k in range(count)] for x in numbers]
    return np.array(rows, dtype=np.int64).reshape(len(rows), count)


def from_limbs(limbs: Sequence[int], bits: int) -> int:
    return sum(limb << bits * k for k, limb in enumerate(limbs))


def digits_of(number: int, bits: int) -> list[int]:
    """In base 2^bits, lowest first. It takes linear time, unlike a shift for each."""
    text = format(number, "b")
    return [int(text[max(0, end - bits) : end], 2) for end in range(len(text), 0, -bits)]
