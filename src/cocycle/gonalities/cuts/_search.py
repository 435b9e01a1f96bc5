"""The cut search for a divisor of a degree and rank. docs/proofs/checker.md proves it complete.

It works a *record* at a time: a base's fire is spread, and then its children go on the stack. A
long fire is cut off, and what is left of it stays below them. With a `log`, each choice that the
checker cannot make by itself is written down.
"""

from cocycle.gonalities.cuts._fire import FORKED, GOES_ON, NEW_BASE, spread_fire, start_fire
from cocycle.gonalities.cuts._log import is_kept, write, write_base, write_fire
from cocycle.gonalities.cuts._orbits import UNKNOWN, burn_orbit
from cocycle.gonalities.cuts._reach import add_chips, is_reduced
from cocycle.gonalities.cuts._seen import recall
from cocycle.gonalities.cuts._target import SUFFICES, UNDECIDED, find_target
from cocycle.gonalities.cuts.tables import (
    BASE,
    BURNT,
    FRAME_ROWS,
    MOST_CHILDREN,
    STATUS,
    CutTables,
    ProofLog,
    RuinSearch,
    SeenBases,
)
from cocycle.kernels.compiled import inline, kernel
from cocycle.kernels.lanes import Lanes, filled, load, store, total
from cocycle.kernels.vector_tables import Table


@kernel
def search(
    tables: CutTables,
    seen: SeenBases,
    ruins: RuinSearch | None,
    log: ProofLog | None,
    stack: Table,
    height: int,
    work: int,
) -> tuple[int, int, bool]:
    """Returns the height, the steps taken, and whether frame `height` now holds a solution."""
    state, steps = tables.state[0], 0
    room = len(stack) // FRAME_ROWS - state.order - MOST_CHILDREN
    while 0 < height < room and steps < work and not _is_full(log):
        bottom, children, last_step = height - 1, 0, steps + work
        row = FRAME_ROWS * bottom
        child = base = load(stack, row + BASE)
        has_child = False
        if load(stack, row + STATUS) == BURNT:
            if log is not None:
                write_fire(tables, log, stack, row)
        else:
            steps += 1
            target, taken, moved = find_target(tables, seen, ruins, base)
            if target == SUFFICES:
                return bottom, steps, True
            if target == UNDECIDED:
                return height, work, False
            if log is not None:
                write_base(tables, log, base, taken, target)
            height, short = bottom, state.rank - total(taken)
            has_child = state.degree - total(base) >= short
            if has_child:
                child = add_chips(base, target, short)
                height += start_fire(tables, stack, row, base, target, moved)
        if log is not None:
            last_step += log.state[0].overtime
        tables.symmetries[0], is_cut_off = UNKNOWN, False
        while True:
            if has_child:
                children += _admit(tables, seen, log, children, child)
            if height == bottom or is_cut_off:
                break
            steps, height = steps + 1, height - 1
            row = FRAME_ROWS * height
            outcome, pivot = spread_fire(tables, stack, row, log)
            has_child, child = outcome == NEW_BASE, load(stack, row + BASE)
            if outcome == FORKED:
                burn_orbit(tables, seen, log, stack, row, height - bottom, pivot)
            height += (outcome == GOES_ON) + 2 * (outcome == FORKED)
            is_cut_off = steps >= last_step or children + 1 >= MOST_CHILDREN or _is_full(log)
        if log is not None:
            log.state[0].is_inside_fire = height > bottom and is_kept(log)
        for place in range(children - 1, -1, -1):
            store(stack, FRAME_ROWS * height + BASE, load(tables.children, place))
            store(stack, FRAME_ROWS * height + STATUS, filled(stack, 0))
            height += 1
    return height, steps, False


@inline
def _is_full(log: ProofLog | None) -> bool:
    """A fire that is cut off must end its chunk."""
    if log is not None:
        return bool(log.state[0].size > log.state[0].full or log.state[0].is_inside_fire)
    return False


@inline
def _admit(
    tables: CutTables, seen: SeenBases, log: ProofLog | None, place: int, child: Lanes
) -> bool:
    """Whether a child needs a record of its own. If so, an image of it is kept at `place`."""
    is_free, choice = tables.state[0].is_multiplicity_free, -1
    is_needed = not child > 1 if is_free else is_reduced(tables, child)
    if is_needed:
        choice = 0
        if total(child) < tables.state[0].degree:
            is_known, choice, child = recall(tables, seen, child)
            is_needed = not is_known
        store(tables.children, place, child)
    if log is not None:
        write(log, choice + 1)
    return is_needed
