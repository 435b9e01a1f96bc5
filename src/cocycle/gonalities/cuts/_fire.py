"""The fire that looks for the next set to fire. docs/proofs/checker.md proves each rule."""

from cocycle.gonalities.cuts._log import write, write_set
from cocycle.gonalities.cuts._paths import count_paths
from cocycle.gonalities.cuts._reach import neighbours, valences, vertices
from cocycle.gonalities.cuts.tables import (
    BASE,
    BURNT,
    FRAME_ROWS,
    HELD,
    MOVED,
    NEED,
    STATUS,
    TIES,
    CutTables,
    ProofLog,
)
from cocycle.kernels.compiled import inline, merged
from cocycle.kernels.lanes import (
    Lanes,
    VertexSet,
    filled,
    first,
    largest,
    load,
    only,
    restrict,
    store,
    total,
    where,
)
from cocycle.kernels.vector_tables import Table

PUT_OUT, GOES_ON, FORKED, NEW_BASE = range(4)  # what becomes of a fire
_NO_PIVOT = -1


@inline
def start_fire(
    tables: CutTables, stack: Table, row: int, base: Lanes, target: int, moved: Lanes
) -> bool:
    """Put the fire from the target at `row`; False if no set can fire."""
    root, zero = tables.state[0].root, filled(stack, 0)
    status, ties = where(only(target, base), BURNT, zero), zero
    if _anchors(tables, base, moved) == only(root, base):
        if target == root:
            return False
        status, ties = where(only(root, base), HELD, status), load(tables.adjacency, root)
    store(stack, row + BASE, base)
    store(stack, row + MOVED, moved)
    store(stack, row + NEED, load(tables.adjacency, target) - moved)
    store(stack, row + TIES, ties)
    store(stack, row + STATUS, status)
    return True


@merged
def spread_fire(tables: CutTables, stack: Table, row: int, log: ProofLog | None) -> tuple[int, int]:
    """Replace a fire by what becomes of it. A fork also gives its pivot, to be logged."""
    base, moved = load(stack, row + BASE), load(stack, row + MOVED)
    need, ties, status = load(stack, row + NEED), load(stack, row + TIES), load(stack, row + STATUS)
    adjacency = tables.adjacency
    held, free = status == HELD, vertices(tables) & (status == 0)
    allowance = tables.state[0].degree - total(base)
    spare, need, free = _burn_unaffordable(tables, base, need, held, free, allowance)
    if spare < 0:
        return PUT_OUT, _NO_PIVOT
    piece = _connected_piece(tables, held, free)
    free &= piece
    if held - piece or not _anchors(tables, base, moved) & (held | free):
        return PUT_OUT, _NO_PIVOT
    if not free & (need > 0):
        store(stack, row + BASE, base + restrict(need, held & (need > 0)))
        return NEW_BASE if spare < allowance else PUT_OUT, _NO_PIVOT
    slack, doomed, saved = _pay_for_paths(tables, need, held, free, spare, log)
    if slack < 0:
        return PUT_OUT, _NO_PIVOT
    for v in doomed:
        need += load(adjacency, v)
    for v in saved:
        ties += load(adjacency, v)
    held, free = held | saved, free - doomed - saved
    status = where(held, HELD, where(free, 0, filled(stack, BURNT)))
    threatened = free & (need > 0)
    if not threatened:
        store(stack, row + NEED, need)
        store(stack, row + TIES, ties)
        store(stack, row + STATUS, status)
        return GOES_ON, _NO_PIVOT
    pivot = _pivot(tables, need, ties, threatened)
    store(stack, row + NEED, need + load(adjacency, pivot))
    store(stack, row + TIES, ties)
    store(stack, row + STATUS, where(only(pivot, base), BURNT, status))
    row += FRAME_ROWS
    store(stack, row + BASE, base)
    store(stack, row + MOVED, moved)
    store(stack, row + NEED, need)
    store(stack, row + TIES, ties + load(adjacency, pivot))
    store(stack, row + STATUS, where(only(pivot, base), HELD, status))
    return FORKED, pivot


@merged
def _burn_unaffordable(
    tables: CutTables, base: Lanes, need: Lanes, held: VertexSet, free: VertexSet, allowance: int
) -> tuple[int, Lanes, VertexSet]:
    """A held vertex must get the chips that it needs, so one that needs more than are left burns.

    Returns the chips to spare, which are negative if the held vertices cannot have theirs.
    """
    while True:
        spare = allowance - total(restrict(need, held & (need > 0)))
        doomed = free & (need > spare)
        if tables.state[0].is_multiplicity_free:  # then no vertex may get a second chip
            spare = -1 if held & (need + base > 1) else spare
            doomed |= free & (need + base > 1)
        if spare < 0 or not doomed:
            return spare, need, free
        free -= doomed
        for v in doomed:
            need += load(tables.adjacency, v)


@merged
def _connected_piece(tables: CutTables, held: VertexSet, free: VertexSet) -> VertexSet:
    """The set that fires is connected, so it lies in one piece of what has not burnt."""
    if not held:
        return free
    piece = front = only(first(held), held)
    while front:
        front = (neighbours(tables.adjacency, front) & (held | free)) - piece
        piece |= front
    return piece


@inline
def _anchors(tables: CutTables, base: Lanes, moved: Lanes) -> VertexSet:
    """A reduced divisor can fire no set without the root, so the set holds that or a gainer."""
    if tables.state[0].is_multiplicity_free:
        return vertices(tables)
    return (moved > base) | only(tables.state[0].root, base)


@merged
def _pay_for_paths(
    tables: CutTables,
    need: Lanes,
    held: VertexSet,
    free: VertexSet,
    spare: int,
    log: ProofLog | None,
) -> tuple[int, VertexSet, VertexSet]:
    """Each path from the fire to a held vertex costs a chip. They are logged if that shows much."""
    if log is not None:
        mark = log.state[0].size
    slack, doomed, saved = count_paths(tables, need, held, free, spare, log)
    if log is not None:
        is_forced = slack == 0 and bool(doomed | saved)
        if slack >= 0 and not is_forced:
            log.state[0].size = mark
        write(log, 0)
        if is_forced:
            write_set(log, doomed)
            write_set(log, saved)
    return slack, doomed, saved


@merged
def _pivot(tables: CutTables, need: Lanes, ties: Lanes, threatened: VertexSet) -> int:
    """Tuned on cubes, tori and random graphs: one that is tied to the held set is dear to burn."""
    score = ties + ties + valences(tables) - need - load(tables.distance, tables.state[0].root)
    chosen: int = first(threatened & (score == largest(score, threatened)))
    return chosen
