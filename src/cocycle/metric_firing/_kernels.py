"""Luo's moves on a graph with integer lengths, which are rows of limbs.

An edge holds at most one chip. Its *gap* is the distance from there to the second end, or 0.
"""

from typing import NamedTuple

from cocycle.core.arrays.integers import Ints
from cocycle.kernels.compiled import inline, kernel, merged, shared

LIMB_BITS = 62


class LongEdges(NamedTuple):
    start: Ints
    neighbour: Ints
    edge: Ints
    ends: Ints
    lengths: Ints


class Workspace(NamedTuple):
    hits: Ints  # by vertex: the burning edges, or −1 once it burns; all 0 between moves
    queue: Ints
    cut: Ints  # the edges out of the fire, each with its burnt end
    distances: Ints  # by edge of the cut: how far its chip has to go
    slopes: Ints  # by edge: the chips that its first end has gained from it


@inline
def _is_zero(rows: Ints, row: int) -> bool:
    total = 0
    for limb in range(rows.shape[1]):
        total |= rows[row, limb]
    return total == 0


@inline
def _is_less(rows: Ints, first: int, second: int) -> bool:
    limb = rows.shape[1] - 1
    while limb and rows[first, limb] == rows[second, limb]:
        limb -= 1
    return bool(rows[first, limb] < rows[second, limb])


@inline
def _subtract(out: Ints, row: int, larger: Ints, i: int, smaller: Ints, j: int) -> None:
    carry = 0
    for limb in range(out.shape[1]):
        total = larger[i, limb] - smaller[j, limb] + carry
        out[row, limb], carry = total & (1 << LIMB_BITS) - 1, total >> LIMB_BITS


@inline
def burns_alone(edges: LongEdges, chips: Ints, gaps: Ints, v: int, work: Workspace) -> bool:
    """Whether the fire from v stops at once, and before the end of the graph."""
    first, last = edges.start[v], edges.start[v + 1]
    is_alone = first < last
    for arc in range(first, last):
        w = edges.neighbour[arc]
        work.hits[w] += int(_is_zero(gaps, edges.edge[arc]))
        is_alone &= work.hits[w] <= chips[w]
    for arc in range(first, last):
        work.hits[edges.neighbour[arc]] = 0
    return bool(is_alone)


@merged
def _burn(
    edges: LongEdges, chips: Ints, gaps: Ints, source: int, bank: int, work: Workspace
) -> int:
    """How many burn. The bank never does."""
    hits, queue = work.hits, work.queue
    hits[source], queue[0] = -1, source
    head, tail = 0, 1
    while head < tail:
        v = queue[head]
        head += 1
        for arc in range(edges.start[v], edges.start[v + 1]):
            w = edges.neighbour[arc]
            if hits[w] >= 0 and _is_zero(gaps, edges.edge[arc]):
                hits[w] += 1
                if hits[w] > chips[w] and w != bank:
                    hits[w], queue[tail] = -1, w
                    tail += 1
    return tail


@merged
def _advance(edges: LongEdges, chips: Ints, gaps: Ints, burnt: int, work: Workspace) -> None:
    """Fire all that has not burnt, until a chip reaches a vertex that has."""
    hits, cut, distances, size, least = work.hits, work.cut, work.distances, 0, 0
    for i in range(burnt):
        v = work.queue[i]
        for arc in range(edges.start[v], edges.start[v + 1]):
            w, edge = edges.neighbour[arc], edges.edge[arc]
            if hits[w] < 0:
                continue
            hits[w], cut[size, 0], cut[size, 1] = 0, edge, v
            is_bare, is_forward = _is_zero(gaps, edge), edges.ends[edge, 1] == v
            chips[w] -= int(is_bare)
            work.slopes[edge] -= int(is_bare and is_forward)
            if is_bare or not is_forward:
                _subtract(distances, size, edges.lengths, edge, gaps, edge)
            else:
                for limb in range(gaps.shape[1]):
                    distances[size, limb] = gaps[edge, limb]
            least = size if _is_less(distances, size, least) else least
            size += 1
    for i in range(burnt):
        hits[work.queue[i]] = 0
    for i in range(size):
        edge, v = cut[i, 0], cut[i, 1]
        _subtract(gaps, edge, distances, i, distances, least)
        is_back = edges.ends[edge, 0] == v
        if _is_zero(gaps, edge):
            chips[v] += 1
            work.slopes[edge] += int(is_back)
        elif is_back:
            _subtract(gaps, edge, edges.lengths, edge, gaps, edge)


@shared
def draw_to(edges: LongEdges, chips: Ints, gaps: Ints, v: int, bank: int, work: Workspace) -> int:
    """One move towards v, which leaves no new debt but at the bank. Returns how many burnt."""
    burnt = _burn(edges, chips, gaps, v, bank, work)
    _advance(edges, chips, gaps, burnt, work)
    return burnt


@kernel
def reduce(edges: LongEdges, chips: Ints, gaps: Ints, q: int, work: Workspace, visits: int) -> bool:
    """Pay every debt from q, and then draw all that can come to q. False if that is not over."""
    n = len(chips)
    for v in range(n):
        while v != q and chips[v] < 0:
            if visits < 0:
                return False
            visits -= draw_to(edges, chips, gaps, v, q, work)
    while visits >= 0:
        burnt = draw_to(edges, chips, gaps, q, -1, work)
        if burnt == n:
            return True
        visits -= burnt
    return False
