"""One degree of the table of ranks from the one below."""

from cocycle.core.arrays.integers import Ints
from cocycle.kernels.compiled import kernel
from cocycle.kernels.lanes import load, restrict, store, window
from cocycle.kernels.vector_tables import Table


@kernel
def next_degree(
    below: Ints,
    above: Ints,
    shape: Ints,
    shifts: Ints,
    rows: tuple[int, int],
    counts: Ints,
    scratch: Ints,
    vector: Table,
    entries: Ints,
) -> None:
    """Fill a range of rows of `above`, and count their entries, which are ranks plus one.

    A row runs along the last coordinate, and is followed by up to 64 of its own first entries, so
    that any cyclic shift of it can be read as one vector. `entries` is a view of `vector`.
    """
    outer, length = len(shape) - 1, shape[len(shape) - 1]
    stride = length + min(length, 64)
    digits, sources = scratch[:outer], scratch[outer:]
    for row in range(rows[0], rows[1]):
        rest = row
        for axis in range(outer - 1, -1, -1):
            rest, digits[axis] = rest // shape[axis], rest % shape[axis]
        for v in range(len(shifts)):
            source = 0
            for axis in range(outer):
                digit = digits[axis] - shifts[v, axis]
                source = source * shape[axis] + digit + shape[axis] * (digit < 0)
            sources[v] = source * stride
        for begin in range(0, length, 64):
            low = high = load(vector, 0)
            for v in range(len(shifts)):
                column = begin - shifts[v, outer]
                ranks = window(below, sources[v] + column + length * (column < 0), vector)
                low, high = (min(low, ranks), max(high, ranks)) if v else (ranks, ranks)
            store(vector, 0, restrict(low + 1, high > 0))
            for column in range(min(64, length - begin)):
                above[row * stride + begin + column] = entries[column]
                counts[column & 3, entries[column]] += 1
        for column in range(stride - length):
            above[row * stride + length + column] = above[row * stride + column]
