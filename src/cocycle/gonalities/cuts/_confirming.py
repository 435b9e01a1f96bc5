"""Confirming the witnesses of a batch by borrowing along lists of edges, with no vectors."""

from cocycle.core.arrays.integers import Ints
from cocycle.kernels.compiled import inline, kernel

_START, _CHIPS, _LAST_TARGET, _IS_REACHED, _DEBTORS = range(ROWS := 5)  # of the scratch table
_NOBODY = -1


@kernel
def first_false_witness(
    graphs: tuple[Ints, Ints, Ints], degrees: Ints, witnesses: Ints, rows: Ints, neighbour: Ints
) -> int:
    """Of the graphs with a positive entry in `degrees`; the number of graphs if none is false."""
    orders, offsets, ends = graphs
    for index in range(len(orders)):
        n, total, least = orders[index], 0, 0
        if degrees[index] <= 0:
            continue
        _list_neighbours(n, ends[offsets[index] : offsets[index + 1]], rows[_START], neighbour)
        for v in range(n):
            rows[_CHIPS, v] = rows[_IS_REACHED, v] = count = witnesses[index, v]
            rows[_LAST_TARGET, v], total, least = _NOBODY, total + count, min(least, count)
        if least < 0 or total != degrees[index]:
            return index
        for v in range(n):
            if not rows[_IS_REACHED, v] and not _reaches(n, v, rows, neighbour):
                return index
    return len(orders)


@inline
def _list_neighbours(n: int, ends: Ints, start: Ints, neighbour: Ints) -> None:
    """Those of v go to the places from `start[v]` up to `start[v + 1]`."""
    for v in range(n + 1):
        start[v] = 0
    for edge in range(len(ends)):
        start[ends[edge, 0]] += 1
        start[ends[edge, 1]] += 1
    for v in range(n):
        start[v + 1] += start[v]
    for edge in range(len(ends)):
        for side in range(2):
            start[ends[edge, side]] -= 1
            neighbour[start[ends[edge, side]]] = ends[edge, 1 - side]


@inline
def _reaches(n: int, target: int, rows: Ints, neighbour: Ints) -> bool:
    """Take a chip from a bare target, and borrow until it is paid or everyone has borrowed."""
    chips, debtors, height, borrowers = rows[_CHIPS], rows[_DEBTORS], 1, 0
    chips[target], debtors[0] = -1, target
    while height:
        height -= 1
        v = debtors[height]
        borrowers += rows[_LAST_TARGET, v] != target
        rows[_LAST_TARGET, v] = target
        if borrowers == n:
            return False
        while chips[v] < 0:
            for slot in range(rows[_START, v], rows[_START, v + 1]):
                debtors[height] = w = neighbour[slot]
                chips[w] -= 1
                height += chips[w] == -1
            chips[v] += rows[_START, v + 1] - rows[_START, v]
    chips[target] += 1
    for v in range(n):
        rows[_IS_REACHED, v] |= chips[v]
    return True
