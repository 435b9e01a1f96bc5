"""The overdraw search of `ranks.overdraw`, on a graph with long edges.

A frame is a vertex in debt, the chips that may still be taken, the rows of `frames`, and the
gaps of the edges.
"""

from cocycle.core.arrays.integers import Ints
from cocycle.kernels.compiled import inline, kernel
from cocycle.metric_firing._kernels import LongEdges, Workspace, burns_alone, draw_to
from cocycle.ranks.overdraw.frames import BUDGET, DEBTOR, HEADER

_AT_ONCE = 8  # vertices of a frame that are copied or scanned in the time that one burns


@inline
def _rows(edges: LongEdges, frame: Ints) -> tuple[Ints, Ints, Ints]:
    """The chips, the caps and the gaps."""
    n = len(edges.start) - 1
    gaps = frame[HEADER + 3 * n :].reshape(edges.lengths.shape)
    return frame[HEADER : HEADER + n], frame[HEADER + n : HEADER + 2 * n], gaps


@inline
def _poorest(edges: LongEdges, frame: Ints, work: Workspace) -> int:
    """The vertex to overdraw next, or −1."""
    (chips, cap, gaps), budget = _rows(edges, frame), frame[BUDGET]
    fewest = budget
    for v in range(len(chips)):
        fewest = min(fewest, chips[v] if chips[v] < cap[v] else budget)
    for v in range(len(chips) if fewest < budget else 0):
        if chips[v] == fewest < cap[v]:
            if fewest + 1 < budget or not burns_alone(edges, chips, gaps, v, work):
                return v
            cap[v] = fewest  # it would take the whole budget, and one move would pay it
    return -1


@kernel
def search(
    edges: LongEdges, stack: Ints, height: int, work: Workspace, visits: int
) -> tuple[int, int, bool]:
    """Returns the height, the steps taken, and whether the frame just above is a ruin."""
    n, steps, cost = len(edges.start) - 1, 0, 0
    while 0 < height < len(stack) and visits > 0:
        frame = stack[height - 1]
        (chips, cap, gaps), debtor = _rows(edges, frame), frame[DEBTOR]
        while chips[debtor] < 0 < visits:
            burnt = draw_to(edges, chips, gaps, debtor, -1, work)
            if burnt == n:
                return height - 1, steps, True
            visits -= burnt
        if chips[debtor] < 0:
            break
        if cost and not frame[BUDGET]:
            # In this member of the parent's class, vertices with enough chips are safe too.
            above = _rows(edges, stack[height - 2])[1]
            for v in range(n):
                above[v] = 0 if chips[v] >= cost else above[v]
        v, cost = _poorest(edges, frame, work) if frame[BUDGET] else -1, 0
        if v < 0:
            height -= 1
            continue
        child, cost = stack[height], chips[v] + 1
        for word in range(len(frame)):
            child[word] = frame[word]
        child[DEBTOR], child[BUDGET], child[HEADER + v] = v, frame[BUDGET] - cost, -1
        child[HEADER + n + v] -= cost
        child[HEADER + 2 * n + v] += cost
        cap[v] = chips[v]
        height, steps, visits = height + 1, steps + 1, visits - 1 - n // _AT_ONCE
    return height, steps, False
