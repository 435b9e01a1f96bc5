"""The rule of paths: each one from the fire to a held vertex that meets no idle chip costs a chip.

They are edge-disjoint, and are found as in Dinic's algorithm, from the held side outwards.
"""

from cocycle.gonalities.cuts._log import write
from cocycle.gonalities.cuts._reach import add_chips, neighbours
from cocycle.gonalities.cuts.tables import LONGEST_PATH, CutTables, ProofLog
from cocycle.kernels.compiled import inline
from cocycle.kernels.lanes import (
    Lanes,
    VertexSet,
    filled,
    first,
    load,
    nobody,
    only,
    restrict,
    store,
    total,
    where,
)


@inline
def count_paths(
    tables: CutTables,
    need: Lanes,
    held: VertexSet,
    undecided: VertexSet,
    spare: int,
    log: ProofLog | None,
) -> tuple[int, VertexSet, VertexSet]:
    """The chips left after paying for the paths; negative as soon as they are too many.

    If none are left, also the vertices that must burn and those that must be held, because
    otherwise there would be one more path.
    """
    inward, adjacency, path = tables.residual, tables.adjacency, tables.scratch
    touched = doomed = saved = nobody(held)
    held &= need > -1
    free = undecided & (need > -1)
    ends = free & (need > 0)
    if not held or total(restrict(need, ends)) < spare:
        return 1, doomed, saved
    before = spare + 1
    while 0 <= spare < before and (ends or not spare):
        before, saved = spare, nobody(held)
        seen = front = alive = held
        depth, level = filled(inward, 0), 0
        while front and spare >= 0 and level < LONGEST_PATH:
            around = neighbours(inward, front)
            front, level = (around & free) - seen, level + 1
            saved, seen, alive = saved | around, seen | front, alive | front
            depth = where(front, level, depth)
            while front & ends and spare >= 0:
                path[level] = first(front & ends)
                alive, is_found = _descend(tables, depth, alive, level)
                front &= alive
                if is_found:
                    for step in range(level):
                        v, u = path[step], path[step + 1]
                        store(inward, v, add_chips(load(inward, v), u, -1))
                        store(inward, u, add_chips(load(inward, u), v, 1))
                    touched |= _follow(tables, log, level, nobody(held))
                    spare, need = spare - 1, add_chips(need, path[level], -1)
                    ends &= need > 0
    front = doomed = nobody(held) if spare else ends
    while front:
        room = filled(inward, 0)
        for v in front:
            capacity = load(adjacency, v)
            room = max(room, capacity + capacity - load(inward, v))
        front = ((room > 0) & free) - doomed
        doomed |= front
    for v in touched:
        store(inward, v, load(adjacency, v))
    return spare, doomed, nobody(held) if spare else (saved & undecided) - doomed


@inline
def _descend(
    tables: CutTables, depth: Lanes, alive: VertexSet, level: int
) -> tuple[VertexSet, bool]:
    """Continue the path from its entry `level` down to a held vertex. Dead ends leave `alive`."""
    path, at = tables.scratch, level
    while 0 < at <= level:
        capacity = load(tables.adjacency, path[at])
        onward = alive & (depth == at - 1) & (load(tables.residual, path[at]) < capacity + capacity)
        if onward:
            at -= 1
            path[at] = first(onward)
        else:
            alive -= only(path[at], depth)
            at += 1
    return alive, at == 0


@inline
def _follow(tables: CutTables, log: ProofLog | None, length: int, visited: VertexSet) -> VertexSet:
    if log is not None:
        write(log, length)
    for step in range(length + 1):
        visited |= only(tables.scratch[step], visited)
        if log is not None:
            write(log, tables.scratch[step])
    return visited
