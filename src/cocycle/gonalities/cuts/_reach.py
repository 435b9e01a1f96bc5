"""Kernels that set a graph up, and find where a divisor falls short."""

from cocycle.core.arrays.integers import Ints
from cocycle.gonalities.cuts.tables import BEST, CURRENT, FAR, CutTables
from cocycle.kernels.compiled import inline, kernel
from cocycle.kernels.lanes import (
    Lanes,
    VertexSet,
    filled,
    first,
    largest,
    load,
    nobody,
    only,
    restrict,
    store,
    total,
    where,
    wrapped,
)
from cocycle.kernels.vector_tables import Table

_MULTIPLIERS = 6364136223846793005, 1442695040888963407  # of Knuth's generator for 64 bits


@inline
def valences(tables: CutTables) -> Lanes:
    return load(tables.laplacian, tables.state[0].order)


@inline
def vertices(tables: CutTables) -> VertexSet:
    return valences(tables) > 0


@inline
def entry(vector: Lanes, v: int) -> int:
    return int(largest(vector, only(v, vector)))


@inline
def add_chips(chips: Lanes, v: int, count: int) -> Lanes:
    return where(only(v, chips), chips + count, chips)


@inline
def neighbours(adjacency: Table, members: VertexSet) -> VertexSet:
    edges = filled(adjacency, 0)
    for v in members:
        edges = max(edges, load(adjacency, v))
    return edges > 0


@kernel
def load_graph(tables: CutTables, n: int, ends: Ints) -> bool:
    """Fill the tables and choose the root; False if the graph is disconnected."""
    adjacency, zero = tables.adjacency, filled(tables.adjacency, 0)
    for v in range(n):
        store(adjacency, v, zero)
    for edge in range(len(ends)):
        u, v = ends[edge, 0], ends[edge, 1]
        store(adjacency, u, add_chips(load(adjacency, u), v, 1))
        store(adjacency, v, add_chips(load(adjacency, v), u, 1))
    degrees, connected = zero, True
    for v in range(n):
        degrees += load(adjacency, v)
    for v in range(n):
        store(tables.residual, v, load(adjacency, v))
        store(tables.laplacian, v, where(only(v, zero), degrees, zero - load(adjacency, v)))
        distance, level = zero, 0
        seen = front = only(v, zero)
        while front:
            distance = where(front, min(level, FAR), distance)
            front = neighbours(adjacency, front) - seen
            seen |= front
            level += 1
        store(tables.distance, v, distance)
        connected &= seen == (degrees > 0)
    store(tables.laplacian, n, degrees)
    tables.state[0].order = n
    tables.state[0].root = first(degrees == largest(degrees, degrees > 0))
    return connected


@inline
def wave(laplacian: Table, chips: Lanes, v: int) -> tuple[Lanes, VertexSet]:
    """Dhar's fire from v: the chips after all that burns has borrowed, and what burnt."""
    burnt = front = only(v, chips)
    while front:
        for w in front:
            chips += load(laplacian, w)
        front = (chips < 0) - burnt
        burnt |= front
    return chips, burnt


@inline
def is_reduced(tables: CutTables, chips: Lanes) -> bool:
    return bool(wave(tables.laplacian, chips, tables.state[0].root)[1] == vertices(tables))


@inline
def unreachable(tables: CutTables, chips: Lanes) -> tuple[int, Lanes]:
    """A far vertex that an effective divisor cannot put a chip on, and the divisor reduced there.

    The vertex is −1 if the divisor has positive rank.
    """
    everyone, nearest = vertices(tables), filled(tables.distance, FAR)
    reached, fresh = nobody(chips), chips > 0
    while True:
        for v in fresh:
            nearest = min(nearest, load(tables.distance, v))
        reached |= fresh
        if reached == everyone:
            return -1, chips
        left, hardness = everyone - reached, nearest + valences(tables)
        target, best = 0, -1
        for v in left & (hardness == largest(hardness, left)):
            remoteness = total(restrict(load(tables.distance, v), reached))
            if remoteness > best:
                target, best = v, remoteness
        fresh = nobody(chips)
        while not fresh & only(target, chips):
            chips, burnt = wave(tables.laplacian, chips, target)
            if burnt == everyone:
                return target, chips
            fresh |= (chips > 0) - reached


@kernel
def thin_out(tables: CutTables, walk: Table, begin: int, end: int) -> None:
    """Steps `begin` to `end` of a pseudorandom walk among small divisors of positive rank.

    A step removes a chip if the rank stays positive. After each round of the vertices, the divisor
    is fired towards one of them and may gain a chip.
    """
    n = int(tables.state[0].order)
    chips = load(walk, CURRENT)
    for step in range(begin, end):
        seed = wrapped(step // n * _MULTIPLIERS[0])
        seed = wrapped((seed ^ seed >> 29) * _MULTIPLIERS[1])
        v = ((seed >> 20 & 0xFFFFF) + step) % n
        fewer = add_chips(chips, v, -1)
        if only(v, chips) & (chips > 0) and unreachable(tables, fewer)[0] < 0:
            chips = fewer
            if total(chips) < total(load(walk, BEST)):
                store(walk, BEST, chips)
        if step % n == n - 1:
            chips = wave(tables.laplacian, chips, (seed >> 40 & 0xFFFFF) % n)[0]
            if total(chips) <= total(load(walk, BEST)) + 1:
                chips = add_chips(chips, v, 1)
    store(walk, CURRENT, chips)
