"""Symmetry inside a fire: once a vertex has been held, its whole orbit may burn."""

from cocycle.gonalities.cuts._log import write
from cocycle.gonalities.cuts._reach import entry, vertices
from cocycle.gonalities.cuts.tables import (
    BASE,
    BURNT,
    HASHES_AT_ONCE,
    HELD,
    MOVED,
    NEED,
    STATUS,
    CutTables,
    ProofLog,
    SeenBases,
)
from cocycle.kernels.compiled import inline, merged
from cocycle.kernels.lanes import (
    Lanes,
    VertexSet,
    filled,
    load,
    nobody,
    only,
    restrict,
    store,
    total,
    where,
)
from cocycle.kernels.vector_tables import Table

UNKNOWN = -1  # in place of a number of automorphisms
_LEAST_SPARE = 3  # a fire with fewer chips to spare is over before its symmetries are found
_COLOUR_BITS = 30  # hold any number of chips
_END, _TWINS, _FIRST_AUTOMORPHISM = range(3)  # in the log


@merged
def burn_orbit(
    tables: CutTables,
    seen: SeenBases,
    log: ProofLog | None,
    stack: Table,
    row: int,
    level: int,
    pivot: int,
) -> None:
    """After a fork. The fire at `row`, which is `level` above its record's first, burns the pivot.

    The first `tables.symmetries[level]` of `tables.fixing` may fix that fire. Those that do are
    moved to the front, and so the fires below it lose none of theirs.
    """
    base, moved = load(stack, row + BASE), load(stack, row + MOVED)
    status = restrict(load(stack, row + STATUS), vertices(tables) - only(pivot, base))
    twins, count = nobody(base), tables.symmetries[level]
    if len(seen.twins):
        twins = (load(seen.twins, pivot) > 0) & (status == 0)
        twins &= (base == entry(base, pivot)) & (moved == entry(moved, pivot))
    if count == UNKNOWN:
        count = 0
        if len(seen.weights) and tables.state[0].degree - total(base) >= _LEAST_SPARE:
            count = _likely_fixing(tables, seen, status == BURNT)
    if count:
        count = _keep_fixing(tables, seen, count, base, moved, status)
    tables.symmetries[level] = tables.symmetries[level + 1] = count
    if not count and not twins:
        if log is not None:
            write(log, pivot)
        return
    if log is not None:
        write(log, tables.state[0].order + pivot)
        if twins:
            write(log, _TWINS)
    orbit = twins | only(pivot, base)
    for place in range(count):
        image = only(seen.images[tables.fixing[place], pivot], base)
        if not image & orbit:
            orbit |= image
            if log is not None:
                write(log, _FIRST_AUTOMORPHISM + tables.fixing[place])
    if log is not None:
        write(log, _END)
    need = load(stack, row + NEED)
    for v in orbit - only(pivot, base):
        need += load(tables.adjacency, v)
    store(stack, row + NEED, need)
    store(stack, row + STATUS, where(orbit, BURNT, status))


@inline
def _likely_fixing(tables: CutTables, seen: SeenBases, burnt: VertexSet) -> int:
    """List the automorphisms, but for the identity, that keep the hash of the burnt set."""
    n, count, own = tables.state[0].order, 0, 0
    for block in range(len(seen.weights) // n):
        hashes = filled(seen.weights, 0)
        for v in burnt:
            hashes += load(seen.weights, block * n + v)
        if not block:
            own = entry(hashes, 0)
        for place in hashes == own:
            choice = HASHES_AT_ONCE * block + place
            if choice and choice < len(seen.images):
                tables.fixing[count] = choice
                count += 1
    return count


@inline
def _keep_fixing(
    tables: CutTables, seen: SeenBases, count: int, base: Lanes, moved: Lanes, status: Lanes
) -> int:
    colours, fixing, kept = tables.scratch, tables.fixing, 0
    marked = (status > 0) | (base > 0) | (moved > 0)
    for v in vertices(tables):
        colours[v] = 0
    for v in marked:
        chips = entry(base, v) << _COLOUR_BITS | entry(moved, v)
        colours[v] = (HELD + 1) * chips + entry(status, v)
    for place in range(count):
        choice, is_fixing = fixing[place], True
        for v in marked:
            if colours[seen.images[choice, v]] != colours[v]:
                is_fixing = False
                break
        if is_fixing:
            fixing[place], fixing[kept] = fixing[kept], choice
            kept += 1
    return kept
