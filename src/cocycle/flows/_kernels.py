"""Push–relabel on an orientation: pushing a unit along an edge reverses it.

`residual[slot]` counts the parallel edges that leave by that slot, and `mate[slot]` is the slot
at their other end.
"""

from cocycle.core.arrays.integers import Ints
from cocycle.kernels.compiled import kernel


@kernel
def relabel(
    start: Ints, neighbour: Ints, mate: Ints, residual: Ints, excess: Ints, level: Ints, queue: Ints
) -> bool:
    """Set each level to the distance to a deficit, or n; True if some excess can still move."""
    n, head, tail = len(excess), 0, 0
    for v in range(n):
        level[v] = n
        if excess[v] < 0:
            level[v] = 0
            queue[tail] = v
            tail += 1
    movable = False
    while head < tail:
        v = queue[head]
        head += 1
        movable |= excess[v] > 0
        for slot in range(start[v], start[v + 1]):
            w = neighbour[slot]
            if level[w] == n and residual[mate[slot]]:
                level[w] = level[v] + 1
                queue[tail] = w
                tail += 1
    return movable


@kernel
def push(
    start: Ints, neighbour: Ints, mate: Ints, residual: Ints, excess: Ints, level: Ints, queue: Ints
) -> None:
    """Discharge vertices first in, first out, for about as long as a `relabel` takes."""
    n, head, tail = len(excess), 0, 0
    for v in range(n):
        if excess[v] > 0 and level[v] < n:
            queue[tail] = v
            tail += 1
    work = 2 * len(neighbour) + 100
    while head != tail and work > 0:
        v = queue[head]
        head = head + 1 if head < n else 0
        while excess[v] > 0 and level[v] < n:
            lowest = n
            work -= start[v + 1] - start[v]
            for slot in range(start[v], start[v + 1]):
                if residual[slot]:
                    w = neighbour[slot]
                    if level[w] >= level[v]:
                        lowest = min(lowest, level[w] + 1)
                        continue
                    amount = min(excess[v], residual[slot])
                    if excess[w] <= 0 < excess[w] + amount:
                        queue[tail] = w
                        tail = tail + 1 if tail < n else 0
                    residual[slot] -= amount
                    residual[mate[slot]] += amount
                    excess[v] -= amount
                    excess[w] += amount
                    if not excess[v]:
                        break
            if excess[v]:
                level[v] = lowest


@kernel
def cheapest_set(
    start: Ints,
    neighbour: Ints,
    mate: Ints,
    residual: Ints,
    deficit: Ints,
    v: int,
    best: int,
    came: Ints,
    queue: Ints,
) -> int:
    """Find the set containing v with the fewest leaving edges plus deficit, if below `best`.

    Returns its size, and leaves it in `queue`; 0 if there is none. `came` is −1 throughout.
    """
    for _ in range(best - deficit[v]):
        queue[0], came[v] = v, len(neighbour)
        head, tail, end = 0, 1, -1
        while head < tail and end < 0:
            u = queue[head]
            head += 1
            for slot in range(start[u], start[u + 1]):
                w = neighbour[slot]
                if residual[slot] and came[w] < 0:
                    came[w] = mate[slot]
                    queue[tail] = w
                    tail += 1
                    if deficit[w]:
                        end = w
                        break
        if end >= 0:
            deficit[end] -= 1
            deficit[v] += 1
            w = end
            while w != v:
                residual[came[w]] += 1
                residual[mate[came[w]]] -= 1
                w = neighbour[came[w]]
        for w in queue[:tail]:
            came[w] = -1
        if end < 0:
            return tail
    return 0
