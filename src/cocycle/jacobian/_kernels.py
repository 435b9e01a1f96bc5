"""Undoing Bernardi's tour, on an orientation."""

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Incidence
from cocycle.kernels.compiled import inline, kernel

UNSEEN, IN_TREE, CUT_OFF = range(3)


@inline
def _reverse_path(graph: Incidence, heads: Ints, v: int, w: int, scratch: Ints, stamp: int) -> int:
    """Reverse a path from v to w. Returns the work done, negated if there is no such path."""
    mark, came, behind, queue = scratch[0], scratch[1], scratch[2], scratch[3]
    mark[v], queue[0] = stamp, v
    head, tail = 0, 1
    while head < tail and mark[w] != stamp:
        u = queue[head]
        head += 1
        for slot in range(graph.start[u], graph.start[u + 1]):
            x = graph.neighbour[slot]
            if heads[graph.edge[slot]] == x and mark[x] != stamp:
                mark[x], came[x], behind[x], queue[tail] = stamp, graph.edge[slot], u, x
                tail += 1
    if mark[w] != stamp:
        return -tail
    while w != v:
        heads[came[w]] = behind[w]
        w = behind[w]
    return tail


@kernel
def untour(
    graph: Incidence, mate: Ints, heads: Ints, fate: Ints, scratch: Ints, slot: int, step: int
) -> tuple[int, int]:
    """Continue the tour for a while from `slot`; return the next slot and the steps made in all.

    `heads` stays connected from the current vertex v, and gives the remaining chips less (v). An
    edge can be cut off, taking a chip from v, exactly when it can be made to point to v.
    """
    work = 0
    while step < len(mate) and work < 2_000_000:
        step += 1
        edge, v, w = graph.edge[slot], graph.neighbour[mate[slot]], graph.neighbour[slot]
        if fate[edge] == UNSEEN:
            cost = 1 if heads[edge] == v else _reverse_path(graph, heads, w, v, scratch, 2 * step)
            work += abs(cost)
            fate[edge] = CUT_OFF if cost > 0 else IN_TREE
            if cost > 0:
                heads[edge] = -1
        if fate[edge] == IN_TREE:
            work += _reverse_path(graph, heads, v, w, scratch, 2 * step + 1)
            slot, v = mate[slot], w
        slot = slot + 1 if slot + 1 < graph.start[v + 1] else graph.start[v]
    return slot, step
