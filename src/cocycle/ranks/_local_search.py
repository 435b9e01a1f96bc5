"""Local searches that serve the overdraw search: for small ruins, and for few sites."""

from typing import Any

from cocycle.chips._kernels import wave
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Adjacency
from cocycle.kernels.chance import accepts, draw
from cocycle.kernels.compiled import inline, kernel
from cocycle.ranks.overdraw.frames import RuinWalk

_LARGEST_TREE = 400  # vertices, with its rim; it bounds the work of one move
_NO_MOVE = -1  # in place of a number of candidates


@kernel
def wander(graph: Adjacency, degrees: Ints, walk: RuinWalk, work: int) -> None:
    """Give back a random chip of a ruin, and take one from a random vertex that ruins it again.

    Whenever nothing needs to be taken, the ruin has become smaller.
    """
    state, chips, taken, candidates = walk.state[0], walk.chips, walk.taken, walk.candidates
    n = len(chips)
    while work > 0:
        if chips[state.debtor] < 0:
            burnt = wave(graph, degrees, chips, state.debtor, walk.queue)
            work -= burnt * len(graph.neighbour) // n
            if burnt < n:
                continue
            if state.size < state.best:
                state.best = state.size
                for v in range(n):
                    walk.best[v] = taken[v]
            if not state.size:
                return
            v, place = 0, draw(walk.seed, state.size)
            while place >= taken[v]:
                v, place = v + 1, place - taken[v]
            chips[v], taken[v] = chips[v] + 1, taken[v] - 1
            state.size, state.count = state.size - 1, _NO_MOVE
            continue
        if state.count == _NO_MOVE:
            for v in range(n):
                candidates[v] = v
            state.count = n
        else:
            chips[state.debtor] += 1
            taken[state.debtor] -= 1
            state.size -= 1
        count = 0  # a vertex is safe once any member of the class has had a chip on it
        for v in candidates[: state.count]:
            candidates[count] = v
            count += chips[v] == 0
        work -= state.count // 4 + 1
        state.debtor, state.count = candidates[draw(walk.seed, count)], count
        chips[state.debtor] -= 1
        taken[state.debtor] += 1
        state.size += 1


@kernel
def anneal_separator(
    graph: Adjacency,
    is_site: Ints,
    piles: Ints,
    weights: Any,
    order: Ints,
    temperatures: Any,
    scratch: Ints,
    seed: Ints,
) -> None:
    """A sweep through `order` at each temperature. See `determining.annealed_separator`."""
    for temperature in temperatures:
        for v in order:
            if is_site[v]:
                is_site[v] = not _can_leave(graph, is_site, piles, v, scratch)
            else:
                is_site[v] = accepts(seed, weights[v], temperature)


@inline
def _can_leave(graph: Adjacency, is_site: Ints, piles: Ints, root: int, scratch: Ints) -> bool:
    """Whether its component is then a tree, which no site has more edges to than its pile.

    `scratch[0]` is zero before and after.
    """
    times_met, met, parents = scratch[0], scratch[1], scratch[2]
    times_met[root], met[0], parents[0] = 1, root, root
    head, tail, is_fine, has_rim = 0, 1, True, False
    while is_fine and head < tail:
        v, parent = met[head], parents[head]
        head += 1
        if is_site[v] and v != root:
            has_rim = True
            continue
        is_fine = head <= _LARGEST_TREE
        for slot in range(graph.start[v], graph.start[v + 1]):
            w = graph.neighbour[slot]
            if w == parent:
                continue
            if not times_met[w]:
                met[tail], parents[tail] = w, v
                tail += 1
            times_met[w] += graph.multiplicity[slot]
            if times_met[w] > (piles[w] if is_site[w] and w != root else 1):
                is_fine = False
                break
    for v in met[:tail]:
        times_met[v] = 0
    return is_fine and has_rim
