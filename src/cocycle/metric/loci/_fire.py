"""Luo's fire on a type: the chips on the vertices, and which edges hold one."""

from cocycle.core.arrays.integers import Ints
from cocycle.kernels.compiled import inline, merged, shared
from cocycle.metric.loci.frames import NOWHERE, ROOT, Position, Tables

# The rows of a fire. A vertex burns when it has no guards left, and one more edge hits it.
GUARDS, QUEUE, STATE, CHOICES, MARKS = range(ROWS := 5)
_UNDECIDED, _BURNT, _HELD = range(3)
_HEAD, _TAIL, _BUDGET = range(MARK_COUNT := 3)
_VERTICES_A_BURN = 8  # that are copied or scanned in the time that one takes to burn


@shared
def burn(tables: Tables, chips: Ints, source: int, fire: Ints) -> int:
    """How many vertices burn. They begin the queue, and their guards are negative."""
    n = len(tables.start) - 1
    for v in range(n):
        fire[GUARDS, v] = chips[v]
    fire[GUARDS, source], fire[QUEUE, 0] = -1, source
    head, tail = 0, 1
    while head < tail:
        v = fire[QUEUE, head]
        head += 1
        for arc in range(tables.start[v], tables.start[v + 1]):
            if not chips[n + tables.edge[arc]]:
                w = tables.neighbour[arc]
                fire[GUARDS, w] -= 1
                if fire[GUARDS, w] == -1:
                    fire[QUEUE, tail] = w
                    tail += 1
    return tail


@merged
def unreachable(tables: Tables, chips: Ints, fire: Ints) -> int:
    """A vertex without chips from which everything burns, so that none can get there."""
    n = len(tables.start) - 1
    for v in range(n):
        fire[STATE, v] = chips[v]
    for v in range(n - 1, -1, -1):
        if not fire[STATE, v]:
            count = burn(tables, chips, v, fire)
            if count == n:
                return v
            for i in range(count):  # no more burns from these than from v
                fire[STATE, fire[QUEUE, i]] = 1
    return NOWHERE


@merged
def hardest_site(tables: Tables, chips: Ints, sites: Ints, fire: Ints) -> int:
    """One with chips, or else the one from which most burns: that is the likeliest to fail."""
    n = len(tables.start) - 1
    best, most = NOWHERE, 0
    for v in range(n):
        if sites[v] and chips[v] and (best == NOWHERE or chips[v] > chips[best]):
            best, most = v, n
        fire[STATE, v] = sites[v]
    for v in range(n - 1, -1, -1):
        if fire[STATE, v] and most < n:
            count = burn(tables, chips, v, fire)
            best, most = (v, count) if count > most else (best, most)
            for i in range(count):
                fire[STATE, fire[QUEUE, i]] = 0
    return best


@inline
def _spread(tables: Tables, position: Position, v: int, fire: Ints) -> bool:
    """Burn v. False if a vertex that is held can no longer get the chips it needs."""
    n = len(tables.start) - 1
    fire[STATE, v] = _BURNT
    for arc in range(tables.start[v], tables.start[v + 1]):
        place, w = n + tables.edge[arc], tables.neighbour[arc]
        if position.moved[place] or fire[STATE, w] == _BURNT:
            continue
        fire[GUARDS, w] -= 1
        fire[CHOICES, w] += not position.closed[place]
        if fire[STATE, w] == _HELD:
            fire[MARKS, _BUDGET] -= 1
            if fire[MARKS, _BUDGET] < 0 or fire[CHOICES, w] + fire[GUARDS, w] < 0:
                return False
        elif fire[GUARDS, w] == -1:
            fire[QUEUE, fire[MARKS, _TAIL]] = w
            fire[MARKS, _TAIL] += 1
    return True


@inline
def _open_guard(tables: Tables, position: Position, fire: Ints) -> int:
    """Where the fire has stopped: a place that may take one of the chips which stop it.

    The base stays reduced, so the new chips alone cannot fire a set that avoids the root.
    """
    n = len(tables.start) - 1
    is_possible, found = fire[STATE, ROOT] != _BURNT, NOWHERE
    for v in range(n):
        if fire[STATE, v] == _BURNT:
            continue
        is_possible |= position.moved[v] > 0
        if fire[STATE, v] == _HELD and not position.closed[v]:
            found = v
        for arc in range(tables.start[v], tables.start[v + 1]):
            place = n + tables.edge[arc]
            if fire[STATE, tables.neighbour[arc]] != _BURNT:
                continue
            if position.moved[place]:
                is_possible = True
            elif fire[STATE, v] == _HELD and not position.closed[place]:
                found = place
    return found if is_possible else NOWHERE


@merged
def helpful_place(
    tables: Tables, position: Position, target: int, budget: int, fires: Ints, work: int
) -> tuple[int, int]:
    """An open place among at most `budget` whose chips would let something move to the target.

    Each vertex that is about to burn is first held, at the price of the chips that it lacks. Also
    returns the work left; if that runs out, any open place is returned, which is never wrong.
    """
    n, closed = len(tables.start) - 1, position.closed
    if not closed[target]:
        return target, work
    for place in range(n, len(closed)):
        if position.moved[place] and not closed[place]:  # two chips in an edge move apart
            return place, work
    depth, fire = 0, fires[0]
    for v in range(n):
        fire[GUARDS, v], fire[STATE, v] = position.moved[v], _UNDECIDED
        fire[CHOICES, v] = 0 if closed[v] else budget
    fire[MARKS, _HEAD], fire[MARKS, _TAIL], fire[MARKS, _BUDGET] = 0, 0, budget
    v = target
    while work > 0:
        work -= 1
        is_alive = v == NOWHERE or _spread(tables, position, v, fire)
        if is_alive and fire[MARKS, _HEAD] == fire[MARKS, _TAIL]:
            work -= n // _VERTICES_A_BURN
            place = _open_guard(tables, position, fire)
            if place != NOWHERE:
                return place, work
            is_alive = False
        if not is_alive:
            if depth == 0:
                return NOWHERE, work
            depth -= 1
            fire = fires[depth]
            v = fire[QUEUE, fire[MARKS, _HEAD] - 1]
            continue
        v = fire[QUEUE, fire[MARKS, _HEAD]]
        fire[MARKS, _HEAD] += 1
        if -fire[GUARDS, v] <= min(fire[MARKS, _BUDGET], fire[CHOICES, v]):
            depth, work = depth + 1, work - n // _VERTICES_A_BURN
            for row in range(ROWS):
                for column in range(fire.shape[1]):
                    fires[depth, row, column] = fire[row, column]
            fire = fires[depth]
            fire[STATE, v] = _HELD
            fire[MARKS, _BUDGET] += fire[GUARDS, v]
            v = NOWHERE
    return first_open(closed), work


@inline
def first_open(closed: Ints) -> int:
    for place in range(len(closed)):
        if not closed[place]:
            return place
    return NOWHERE
