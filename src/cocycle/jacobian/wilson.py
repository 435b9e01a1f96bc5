"""Wilson's algorithm: an exactly uniform spanning tree from loop-erased random walks."""

from random import Random

from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime.clock import tick

_STEPS_A_TICK = 1 << 14


def wilson_tree(skeleton: Skeleton, random: Random) -> tuple[int, ...]:
    """From each vertex, walk until the tree is met. The last exits form the new branch."""
    start, neighbour, edge = (array.tolist() for array in skeleton.incidence)
    in_tree, last_exit, steps = [False] * skeleton.n, [-1] * skeleton.n, 0
    in_tree[skeleton.degrees.argmax()] = True  # any root will do, and a busy one is met soonest
    for first in range(skeleton.n):
        v = first
        while not in_tree[v]:
            last_exit[v] = slot = random.randrange(start[v], start[v + 1])
            v, steps = neighbour[slot], steps + 1
            if not steps % _STEPS_A_TICK:
                tick(_STEPS_A_TICK)
        v = first
        while not in_tree[v]:
            in_tree[v], v = True, neighbour[last_exit[v]]
    return tuple(sorted(edge[slot] for slot in last_exit if slot >= 0))
