"""Writing a proof: numbers of any size, seven bits a byte, with the low ones first."""

from cocycle.gonalities.cuts._reach import entry, vertices, wave
from cocycle.gonalities.cuts.tables import BASE, HELD, MOVED, STATUS, CutTables, ProofLog
from cocycle.kernels.compiled import inline
from cocycle.kernels.lanes import Lanes, VertexSet, load
from cocycle.kernels.vector_tables import Table


@inline
def is_kept(log: ProofLog) -> bool:
    return len(log.data) > 0


@inline
def write(log: ProofLog, number: int) -> None:
    if not is_kept(log):
        return
    size = log.state[0].size
    while number > 127:
        log.data[size] = number & 127 | 128
        size, number = size + 1, number >> 7
    log.data[size] = number
    log.state[0].size = size + 1


@inline
def write_set(log: ProofLog, members: VertexSet) -> None:
    """Each vertex plus one, and then 0."""
    for v in members:
        write(log, v + 1)
    write(log, 0)


@inline
def _write_divisor(log: ProofLog, chips: Lanes) -> None:
    """Its support, and then the chips on each of those vertices."""
    write_set(log, chips > 0)
    for v in chips > 0:
        write(log, entry(chips, v))


@inline
def write_base(tables: CutTables, log: ProofLog, base: Lanes, taken: Lanes, target: int) -> None:
    """With how often each vertex borrows, to reduce the base less `taken` at the target."""
    if not is_kept(log):
        return
    _write_divisor(log, base)
    _write_divisor(log, taken)
    write(log, target)
    everyone, chips, script = vertices(tables), base - taken, tables.scratch
    for v in everyone:
        script[v] = 0
    while True:
        borrowers = chips < 0
        if borrowers:
            for v in borrowers:
                chips += load(tables.laplacian, v)
        else:
            chips, borrowers = wave(tables.laplacian, chips, target)
            if borrowers == everyone:
                break
        for v in borrowers:
            script[v] += 1
    for v in everyone:
        write(log, script[v])


@inline
def write_fire(tables: CutTables, log: ProofLog, stack: Table, row: int) -> None:
    """The head of a record that goes on with a fire. No base begins with 0, since none is empty."""
    write(log, 0)
    for part in (BASE, MOVED):
        _write_divisor(log, load(stack, row + part))
    for state in (HELD, 0):
        write_set(log, vertices(tables) & (load(stack, row + STATUS) == state))
