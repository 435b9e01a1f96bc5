"""The overdraw search, once on SIMD vectors and once on adjacency lists.

Each kernel returns the new height of the stack, the steps it took, and whether `stack[height]` now
holds a ruin as its chips taken.
"""

import numpy as np

from cocycle.chips._kernels import wave
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Adjacency
from cocycle.kernels.compiled import inline, kernel
from cocycle.kernels.lanes import (
    Lanes,
    VertexSet,
    filled,
    first,
    load,
    nobody,
    only,
    smallest,
    store,
    total,
    where,
)
from cocycle.kernels.vector_tables import Table
from cocycle.ranks.overdraw.frames import CAP, CHIPS, ROWS, TAKEN

_AT_ONCE = 8  # entries of a frame that are scanned in the time that one edge is visited
_NO_CHOICE = np.int32(2**31 - 1)
_MOST_WORK = 2**62


@inline
def pay(laplacian: Table, everyone: VertexSet, chips: Lanes) -> Lanes:
    """Borrow until there is no debt, or until everyone has borrowed and so it cannot be paid."""
    borrowed = nobody(chips)
    debtors = chips < 0
    while debtors:
        borrowed |= debtors
        if borrowed == everyone:
            break
        for v in debtors:
            chips += load(laplacian, v)
        debtors = chips < 0
    return chips


@inline
def _hard_to_pay(laplacian: Table, everyone: VertexSet, bundle: int, chips: Lanes) -> VertexSet:
    """Any other vertex pays a debt by borrowing once: each neighbour has a chip for each edge."""
    exposed = filled(laplacian, 0)
    for v in everyone & (chips < bundle):
        exposed = min(exposed, load(laplacian, v))
    return exposed < 0


@inline
def _still_poor(member: Lanes, budget: int) -> VertexSet:
    """Chips can be taken from any member of the class, so where it has enough, none ruin it."""
    return member < budget


@kernel
def search_vectors(
    laplacian: Table, twins: Table, bundle: int, stack: Table, height: int, limit: int, work: int
) -> tuple[int, int, bool]:
    """The last row of `laplacian` holds the degrees. `twins` is empty, or marks each vertex's.

    No two vertices have more than `bundle` edges between them.
    """
    everyone = load(laplacian, len(laplacian) - 1) > 0
    steps = 0
    while height and steps < work and ROWS * height < len(stack):
        row = ROWS * (height - 1)
        chips, cap = load(stack, row + CHIPS), load(stack, row + CAP)
        taken = load(stack, row + TAKEN)
        if chips < 0:  # only in a frame that was made on lists
            chips = pay(laplacian, everyone, chips)
            if chips < 0:
                return height - 1, steps, True
        budget = limit - total(taken)
        choices = (chips < budget) & (cap > chips)
        steps += 1
        if choices & (chips < budget - 1):
            held = smallest(chips, choices)
            v = first(choices & (chips == held))
            alike = here = only(v, chips)
            if len(twins):
                alike |= choices & (chips == held) & (load(twins, v) > 0)
            store(stack, row + CAP, where(alike, held, cap))
            chips = pay(laplacian, everyone, where(here, -1, chips))
            store(stack, row + ROWS + CHIPS, chips)
            store(stack, row + ROWS + CAP, where(here, cap - (held + 1), cap))
            store(stack, row + ROWS + TAKEN, where(here, taken + (held + 1), taken))
            if chips < 0:
                return height, steps, True
            height += 1
            continue
        # Each overdraft that is left takes the whole budget.
        height -= 1
        if choices:
            choices &= _hard_to_pay(laplacian, everyone, bundle, chips)
        while choices:
            steps += 1
            here = only(first(choices), chips)
            paid = pay(laplacian, everyone, where(here, -1, chips))
            if paid < 0:
                store(stack, row + TAKEN, where(here, taken + budget, taken))
                return height, steps, True
            paid = where(here, paid + budget, paid)
            choices &= _still_poor(paid, budget)
            if budget == 1:
                chips = paid
    return height, steps, False


@kernel
def search_lists(
    graph: Adjacency, degrees: Ints, queue: Ints, stack: Ints, height: int, limit: int, work: int
) -> tuple[int, int, bool]:
    """The top frame may have a debt that is still being paid. `work` counts vertices visited."""
    n, steps = len(degrees), 0
    while height and work > 0 and height < len(stack):
        frame, child = stack[height - 1], stack[height]
        chips, cap = frame[CHIPS], frame[CAP]
        budget, held = limit - _sum(frame[TAKEN]), _fewest_chips(chips, cap)
        work, steps, v = work - n // _AT_ONCE - 1, steps + 1, 0
        if held >= budget:
            height -= 1
            continue
        while chips[v] != held or cap[v] <= held:
            v += 1
        if held < 0:
            work = _pay(graph, degrees, chips, v, queue, work)
            if chips[v] < 0 < work:
                return height - 1, steps, True
            continue
        if budget == 1:
            v, paid, work = _take_each_chip(graph, degrees, chips, cap, queue, work)
            steps += paid
            if v == n:
                height -= 1
                continue
        _overdraw(frame, v, child)
        cap[v] = held
        work = _pay(graph, degrees, child[CHIPS], v, queue, work)
        height += budget > held + 1 or child[CHIPS, v] < 0
    return height, steps, False


@inline
def _take_each_chip(
    graph: Adjacency, degrees: Ints, chips: Ints, cap: Ints, queue: Ints, work: int
) -> tuple[int, int, int]:
    """With a budget of one, every member of the class on the way makes its support safe.

    Returns a vertex that no chip has reached, or n; the payments; and the work left.
    """
    n, payments = len(chips), 0
    for v in range(n):
        cap[v] *= chips[v] == 0
    for v in range(n):
        payments += cap[v] > 0
        while cap[v]:
            burnt = wave(graph, degrees, chips, v, queue)
            work -= burnt * len(graph.neighbour) // n
            for w in queue[:burnt]:
                cap[w] *= chips[w] == 0
            if cap[v] and (burnt == n or work <= 0):
                return v, payments, work
    return n, payments, work


@inline
def _overdraw(frame: Ints, v: int, child: Ints) -> None:
    for row in range(ROWS):
        for w in range(frame.shape[1]):
            child[row, w] = frame[row, w]
    child[CHIPS, v] = -1
    child[CAP, v] -= frame[CHIPS, v] + 1
    child[TAKEN, v] += frame[CHIPS, v] + 1


@inline
def _sum(entries: Ints) -> int:
    found = np.int32(0)
    for v in range(len(entries)):
        found = np.int32(found + entries[v])
    return int(found)


@inline
def _fewest_chips(chips: Ints, cap: Ints) -> int:
    """On a vertex that may be overdrawn. Written so that it compiles to vector instructions."""
    fewest = _NO_CHOICE
    for v in range(len(chips)):
        fewest = min(fewest, chips[v] if chips[v] < cap[v] else _NO_CHOICE)
    return int(fewest)


@inline
def _pay(graph: Adjacency, degrees: Ints, chips: Ints, v: int, queue: Ints, work: int) -> int:
    """Returns the work left. If there is some and v is still in debt, that cannot be paid."""
    while chips[v] < 0:
        burnt = wave(graph, degrees, chips, v, queue)
        if burnt == len(chips):
            return max(work, 1)
        work -= burnt * len(graph.neighbour) // len(chips)
        if work <= 0:
            break
    return work


@kernel
def branch(
    graph: Adjacency,
    degrees: Ints,
    queue: Ints,
    frame: Ints,
    orbit: Ints,
    budget: int,
    children: Ints,
) -> int:
    """Write a child of the frame for each orbit that can be overdrawn, and count them.

    When a child has no ruin, nor have its images, so its cap holds on its whole orbit.
    """
    n, count = len(degrees), 0
    chips, cap = frame[CHIPS], frame[CAP]
    while count < len(children):
        held, v = _fewest_chips(chips, cap), 0
        if held >= budget:
            break
        while chips[v] != held or cap[v] <= held:
            v += 1
        child = children[count]
        _overdraw(frame, v, child)
        _pay(graph, degrees, child[CHIPS], v, queue, _MOST_WORK)
        count += 1
        for w in range(n):
            if orbit[w] == orbit[v]:
                cap[w] = min(cap[w], held)
    return count


@kernel
def burn_greedily(graph: Adjacency, guards: Ints, start: int, taken: Ints, queue: Ints) -> None:
    """Burn everything from `start`, taking the fewest chips whenever the fire stops.

    `guards` begins as the chips, and is used up. The burning order is an acyclic orientation that
    dominates the chips that are left.
    """
    n, head, tail = len(guards), 0, 0
    v = start
    while tail < n:
        taken[v] = guards[v] + 1
        guards[v] = -1
        queue[tail] = v
        tail += 1
        while head < tail:
            for slot in range(graph.start[queue[head]], graph.start[queue[head] + 1]):
                w = graph.neighbour[slot]
                if 0 <= guards[w] < graph.multiplicity[slot]:
                    queue[tail] = w
                    tail += 1
                guards[w] -= graph.multiplicity[slot]
            head += 1
        for burnt in queue[:tail]:
            for slot in range(graph.start[burnt], graph.start[burnt + 1]):
                w = graph.neighbour[slot]
                if guards[w] >= 0 and (guards[v] < 0 or guards[w] < guards[v]):
                    v = w
