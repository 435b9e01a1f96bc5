"""The target of a base: a vertex at which it falls short of the rank."""

from cocycle.gonalities.cuts._reach import add_chips, unreachable, vertices, wave
from cocycle.gonalities.cuts.tables import SEARCHED, SITES, CutTables, RuinSearch, SeenBases
from cocycle.kernels.compiled import inline
from cocycle.kernels.lanes import Lanes, filled, first, load, restrict, same, store
from cocycle.kernels.vector_tables import NARROWEST
from cocycle.ranks.overdraw._kernels import pay, search_vectors
from cocycle.ranks.overdraw.frames import CAP, CHIPS, ROWS, TAKEN

SUFFICES, UNDECIDED = -1, -2  # in place of a target
_STEPS_BEFORE_PAUSE = 20_000  # about a millisecond on the narrowest rows


@inline
def find_target(
    tables: CutTables, seen: SeenBases, ruins: RuinSearch | None, base: Lanes
) -> tuple[int, Lanes, Lanes]:
    """A vertex u of a smallest ruin E; E − (u); and the base less that, reduced at u."""
    target, moved = unreachable(tables, base)
    if ruins is not None:  # noqa: SIM102 (Numba compiles no branch that a bare None rules out)
        if target == SUFFICES:
            return _find_ruin(tables, seen, ruins, base)
    return target, filled(tables.adjacency, 0), moved


@inline
def _find_ruin(
    tables: CutTables, seen: SeenBases, ruins: RuinSearch, base: Lanes
) -> tuple[int, Lanes, Lanes]:
    """For a base of positive rank. A search that was paused on this base goes on."""
    state, stack, everyone = ruins.state[0], ruins.stack, vertices(tables)
    laplacian = tables.laplacian[: tables.state[0].order + 1]
    sites = load(stack, len(stack) + SITES) > 0
    work = 1 + _STEPS_BEFORE_PAUSE // (1 + tables.state[0].order // NARROWEST) ** 2
    if not state.height or not same(load(stack, len(stack) + SEARCHED), base):
        state.chips, state.height = 1, 0
        store(stack, len(stack) + SEARCHED, base)
    height, state.height = state.height, 0
    while True:
        if not height:
            if state.chips == tables.state[0].rank:
                return SUFFICES, base, base
            state.chips += 1
            store(stack, CHIPS, base)
            store(stack, CAP, restrict(filled(stack, state.chips), sites))
            store(stack, TAKEN, filled(stack, 0))
            height = 1
        height, _, ruined = search_vectors(
            laplacian, seen.twins, state.bundle, stack, height, state.chips, work
        )
        if ruined:
            break
        if height:
            state.height = height
            return UNDECIDED, base, base
    ruin = load(stack, ROWS * height + TAKEN)
    target = first(ruin > 0)
    taken = add_chips(ruin, target, -1)
    moved, burnt = wave(laplacian, pay(laplacian, everyone, base - taken), target)
    while burnt != everyone:
        moved, burnt = wave(laplacian, moved, target)
    return target, taken, moved
