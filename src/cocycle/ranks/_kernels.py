"""The overdraw search, once on SIMD vectors and once on adjacency lists.

Each kernel returns the new height of the stack, the steps it took, and whether `stack[height]` now
holds a ruin as its chips taken.
"""

from cocycle.chips._kernels import wave
from cocycle.core.integers import Ints
from cocycle.core.skeleton import Adjacency
from cocycle.kernels.compiled import inline, kernel
from cocycle.kernels.lanes import (
    Lanes,
    VertexSet,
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
from cocycle.ranks.frames import CAP, CHIPS, ROWS, TAKEN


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


@kernel
def search_vectors(
    laplacian: Table, twins: Table, stack: Table, height: int, limit: int, work: int
) -> tuple[int, int, bool]:
    """The last row of `laplacian` holds the degrees. `twins` is empty, or marks each vertex's."""
    everyone = load(laplacian, len(laplacian) - 1) > 0
    steps = 0
    while height and steps < work and ROWS * height < len(stack):
        row = ROWS * (height - 1)
        chips, cap, taken = (
            load(stack, row + CHIPS),
            load(stack, row + CAP),
            load(stack, row + TAKEN),
        )
        if chips < 0:  # a ruin from `Overdraw.split`
            return height - 1, steps, True
        budget = limit - total(taken)
        choices = (chips < budget) & (cap > chips)
        if budget == 1:
            # Each payment shows another member of the class, whose whole support is safe.
            height -= 1
            while choices:
                steps += 1
                here = only(first(choices), chips)
                chips = pay(laplacian, everyone, where(here, -1, chips))
                if chips < 0:
                    store(stack, row + TAKEN, where(here, taken + 1, taken))
                    return height, steps, True
                chips = where(here, chips + 1, chips)
                choices &= chips == 0
        elif choices:
            steps += 1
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
            height += budget > held + 1
        else:
            height -= 1
    return height, steps, False


@kernel
def search_lists(
    graph: Adjacency,
    degrees: Ints,
    queue: Ints,
    stack: Ints,
    height: int,
    limit: int,
    work: int,
) -> tuple[int, int, bool]:
    """The top frame may have a debt that is still being paid. `work` counts vertices visited."""
    n = len(degrees)
    steps = 0
    while height and work > 0 and height < len(stack):
        work -= n
        chips, cap, taken = (
            stack[height - 1, CHIPS],
            stack[height - 1, CAP],
            stack[height - 1, TAKEN],
        )
        budget, choice = limit, -1
        for v in range(n):
            budget -= taken[v]
            if chips[v] < cap[v] and (choice < 0 or chips[v] < chips[choice]):
                choice = v
        if choice >= 0 and chips[choice] < 0:
            while chips[choice] < 0 and work > -n:
                burnt = wave(graph, degrees, chips, choice, queue)
                if burnt == n:
                    return height - 1, steps, True
                work -= 4 * burnt
            if budget == 0 and height > 1 and chips[choice] >= 0:
                _spare_support(stack[height - 2], stack[height - 1], choice)
        elif choice < 0 or chips[choice] >= budget:
            height -= 1
        else:
            steps += 1
            held, child = chips[choice], stack[height]
            for v in range(n):
                child[CHIPS, v], child[CAP, v], child[TAKEN, v] = chips[v], cap[v], taken[v]
            child[CHIPS, choice] = -1
            child[CAP, choice] -= held + 1
            child[TAKEN, choice] += held + 1
            cap[choice] = held
            height += 1
    return height, steps, False


@inline
def _spare_support(parent: Ints, child: Ints, v: int) -> None:
    """If the child took one chip, give it back: the parent goes on from that divisor."""
    if child[TAKEN, v] == parent[TAKEN, v] + 1:
        for w in range(parent.shape[1]):
            parent[CHIPS, w] = child[CHIPS, w] + (w == v)
            if parent[CHIPS, w]:
                parent[CAP, w] = 0


@kernel
def pay_at(graph: Adjacency, degrees: Ints, chips: Ints, v: int, queue: Ints) -> None:
    """Pay the debt at v, or leave the divisor v-reduced."""
    while chips[v] < 0 and wave(graph, degrees, chips, v, queue) < len(chips):
        pass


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
