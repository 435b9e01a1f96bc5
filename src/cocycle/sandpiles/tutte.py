"""The h-vector of a graph, which is T(1, y) backwards.

T(1, y) sums (y − 1)^genus over the connected spanning subgraphs. Sweeping across a narrow graph,
all that matters of the edges chosen so far is how they join the vertices on the front. A dense
graph does better with its Betti numbers, whose alternating sum is (1 − z)^(n−1) · h(z).
"""

import math
from collections import defaultdict
from itertools import accumulate

from cocycle.core.arrays.integers import digits_of
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import blocks
from cocycle.runtime.clock import tick, ticking
from cocycle.runtime.memory import require_memory
from cocycle.sandpiles import partitions

Around = list[dict[int, int]]
Front = tuple[int, ...]
"""For each vertex on the front, the first there that it is joined to."""
States = dict[Front, int]

_STARTS_TRIED = 20
_NARROW = 6  # so few have 203 partitions, which no other method can beat
_BYTES_A_STATE = 250


def h_vector(skeleton: Skeleton) -> tuple[int, ...]:
    from flint import fmpz_poly

    product = fmpz_poly([1])
    for block in ticking(blocks(skeleton)):
        product *= fmpz_poly(_of_block(block.skeleton))
    return tuple(map(int, product.coeffs()))


def _of_block(skeleton: Skeleton) -> list[int]:
    from flint import fmpz

    if skeleton.n == 2:
        return [1] * skeleton.m
    around, stride = skeleton.adjacency.around(), -(-skeleton.n // _STARTS_TRIED)
    width, order = min(_narrow_order(around, start) for start in range(0, skeleton.n, stride))
    if width > _NARROW and skeleton.n < width**2:
        twins = partitions.twins_off_the_root(skeleton)
        subsets = math.prod(math.comb(len(own) + 2, 2) for own in twins)
        if subsets < skeleton.m * int(fmpz.bell_number(width)):
            return from_betti_numbers(skeleton)
    return by_sweeping(around, order)


def from_betti_numbers(skeleton: Skeleton) -> list[int]:
    counts = [0] * (skeleton.m + 1)
    for (k, j), count in partitions.of_block(skeleton).items():
        counts[j] += (-1) ** k * count
    for _ in range(skeleton.n - 1):
        counts = list(accumulate(counts))
    return counts[: skeleton.genus + 1]


def _narrow_order(around: Around, start: int) -> tuple[int, list[int]]:
    """Greedily, with the most vertices that are ever on its front."""
    waiting = [len(neighbours) for neighbours in around]
    order, front, near, done, width = list[int](), set[int](), {start: 0}, set[int](), 0

    def growth(v: int) -> tuple[int, int, int]:
        leaving = sum(waiting[w] == 1 for w in around[v] if w in front)
        return bool(waiting[v]) - leaving, waiting[v] - len(around[v]), near[v]

    while near:
        tick()
        del near[v := min(near, key=growth)]
        order.append(v)
        done.add(v)
        for w in around[v]:
            waiting[w] -= 1
            if w not in done:
                near.setdefault(w, len(order))
        front = {w for w in (*front, v) if waiting[w]}
        width = max(width, len(front))
    return width, order


def by_sweeping(around: Around, order: list[int]) -> list[int]:
    """y is a power of two, larger than the number of spanning trees."""
    bits = math.prod(sum(neighbours.values()) for neighbours in around[1:]).bit_length()
    waiting, front, states = [len(x) for x in around], list[int](), States({(): 1})
    for v in order:
        states = {(*state, len(front)): value for state, value in states.items()}
        front.append(v)
        for w in [w for w in front if w in around[v]]:
            size = _BYTES_A_STATE + (max(states.values()).bit_length() + bits * around[v][w]) // 8
            require_memory(3 * len(states) * size, "the Tutte polynomial")
            states = _with_edges(states, front.index(w), front.index(v), around[v][w], bits)
            for end in (w, v):
                waiting[end] -= 1
                if not waiting[end] and len(front) > 1:
                    states = _without(states, front.index(end))
                    front.remove(end)
    return digits_of(sum(states.values()), bits)[::-1]


def _with_edges(states: States, i: int, j: int, count: int, bits: int) -> States:
    """Parallel edges weigh y^count if they close a cycle, or else 1 + y + ... if used."""
    after, joining = defaultdict[Front, int](int), ((1 << bits * count) - 1) // ((1 << bits) - 1)
    tick(len(states))
    for state, value in ticking(states.items()):
        low, high = sorted((state[i], state[j]))
        if low == high:
            after[state] += value << bits * count
        else:
            after[state] += value
            after[tuple(low if x == high else x for x in state)] += value * joining
    return after


def _without(states: States, i: int) -> States:
    """A vertex may leave the front only if another there is joined to it."""
    after = defaultdict[Front, int](int)
    for state, value in ticking(states.items()):
        if state[i] in (rest := state[:i] + state[i + 1 :]):
            after[tuple(map(rest.index, rest))] += value
    return after
