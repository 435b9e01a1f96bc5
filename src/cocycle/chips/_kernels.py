"""Dhar's fire and greedy borrowing, on adjacency lists."""

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Adjacency
from cocycle.kernels.compiled import inline, kernel


@kernel
def burn(graph: Adjacency, chips: Ints, q: int, order: Ints) -> int:
    """List the vertices that a fire from q burns, and count them. Uses up `chips`."""
    start, neighbour, multiplicity = graph
    chips[q] = -1
    order[0] = q
    head, tail = 0, 1
    while head < tail:
        v = order[head]
        head += 1
        for slot in range(start[v], start[v + 1]):
            w = neighbour[slot]
            if 0 <= chips[w] < multiplicity[slot]:
                order[tail] = w
                tail += 1
            chips[w] -= multiplicity[slot]
    return tail


@inline
def wave(graph: Adjacency, degrees: Ints, chips: Ints, q: int, queue: Ints) -> int:
    """Let q borrow, and then every vertex that this puts in debt: the ones that Dhar's fire burns.

    Lists them in `queue`, which has a spare entry, and counts them.
    """
    start, neighbour, multiplicity = graph
    queue[0] = q
    head, tail = 0, 1
    while head < tail:
        v = queue[head]
        head += 1
        chips[v] += degrees[v]
        for slot in range(start[v], start[v + 1]):
            w = neighbour[slot]
            before = chips[w]
            chips[w] = before - multiplicity[slot]
            queue[tail] = w
            tail += (before >= 0) & (before < multiplicity[slot]) & (w != q)
    return tail


@kernel
def borrow(
    graph: Adjacency, degrees: Ints, chips: Ints, script: Ints, q: int, queue: Ints, work: int
) -> bool:
    """Let vertices other than q borrow until none is in debt (True) or `work` runs out."""
    start, neighbour, multiplicity = graph
    head = tail = 0
    for v in range(len(chips)):
        if chips[v] < 0 and v != q:
            queue[tail] = v
            tail += 1
    while head != tail and work > 0:
        v = queue[head]
        head = head + 1 if head + 1 < len(queue) else 0
        times = 1 if -chips[v] <= degrees[v] else (degrees[v] - 1 - chips[v]) // degrees[v]
        script[v] -= times
        chips[v] += times * degrees[v]
        work -= start[v + 1] - start[v]
        for slot in range(start[v], start[v + 1]):
            w = neighbour[slot]
            before = chips[w]
            chips[w] = after = before - times * multiplicity[slot]
            queue[tail] = w
            tail += (before >= 0) & (after < 0) & (w != q)
            tail = tail if tail < len(queue) else 0
    return head == tail


@kernel
def sweep(graph: Adjacency, degrees: Ints, chips: Ints, script: Ints, q: int) -> int:
    """Let each vertex in turn borrow if it must, and count those that did.

    It reads memory in order and guesses no branch, so it beats a queue while many are in debt.
    """
    start, neighbour, multiplicity = graph
    count = 0
    for v in range(len(chips)):
        times = int((chips[v] < 0) & (v != q))
        count += times
        if -chips[v] > degrees[v] and v != q:
            times = (degrees[v] - 1 - chips[v]) // degrees[v]
        script[v] -= times
        chips[v] += times * degrees[v]
        for slot in range(start[v], start[v + 1]):
            chips[np.uint32(neighbour[np.uint64(slot)])] -= times * multiplicity[np.uint64(slot)]
    return count


@kernel
def drain(
    graph: Adjacency, degrees: Ints, chips: Ints, script: Ints, q: int, queue: Ints, work: int
) -> bool:
    """Send waves from q until one burns everything (True) or `work` runs out."""
    while work > 0:
        count = wave(graph, degrees, chips, q, queue)
        if count == len(chips):
            return True
        for v in queue[:count]:
            script[v] -= 1
            work -= graph.start[v + 1] - graph.start[v]
    return False
