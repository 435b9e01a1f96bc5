"""Linear-time searches of a graph."""

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Incidence
from cocycle.kernels.compiled import kernel


@kernel
def breadth_first(start: Ints, neighbour: Ints, source: int, distance: Ints, queue: Ints) -> None:
    """Fill in `distance`, which is −1 to begin with."""
    distance[source] = 0
    queue[0] = source
    head, tail = 0, 1
    while head < tail:
        v = queue[head]
        head += 1
        for slot in range(start[v], start[v + 1]):
            w = neighbour[slot]
            if distance[w] < 0:
                distance[w] = distance[v] + 1
                queue[tail] = w
                tail += 1


@kernel
def blocks(
    start: Ints,
    neighbour: Ints,
    edge: Ints,
    root: int,
    block: Ints,
    top: Ints,
    scratch: Ints,
    pending: Ints,
) -> int:
    """Hopcroft and Tarjan's search. `scratch` is five rows of zeros; returns the block count."""
    depth, low, cursor, path, entry = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    path[0], depth[root], low[root], entry[root] = root, 1, 1, -1
    height, waiting, count = 1, 0, 0
    while height:
        v = path[height - 1]
        slot = start[v] + cursor[v]
        if slot < start[v + 1]:
            cursor[v] += 1
            w = neighbour[slot]
            if edge[slot] == entry[v] or depth[w] > depth[v]:
                continue
            pending[waiting] = edge[slot]
            waiting += 1
            if depth[w]:
                low[v] = min(low[v], depth[w])
            else:
                path[height] = w
                height += 1
                depth[w], low[w], entry[w] = height, height, edge[slot]
            continue
        height -= 1
        if height:
            parent = path[height - 1]
            low[parent] = min(low[parent], low[v])
            if low[v] >= depth[parent]:
                while True:
                    waiting -= 1
                    block[pending[waiting]] = count
                    if pending[waiting] == entry[v]:
                        break
                top[count] = parent
                count += 1
    return count


@kernel
def reach(graph: Incidence, heads: Ints, seen: Ints, queue: Ints, tail: int) -> None:
    """Extend `seen`, whose vertices are `queue[:tail]`, along directed paths."""
    head = 0
    while head < tail:
        v = queue[head]
        head += 1
        for slot in range(graph.start[v], graph.start[v + 1]):
            w = graph.neighbour[slot]
            if heads[graph.edge[slot]] == w and not seen[w]:
                seen[w] = True
                queue[tail] = w
                tail += 1


@kernel
def peel_sources(graph: Incidence, heads: Ints, indegree: Ints, order: Ints) -> int:
    """Sort topologically as far as that goes, and count the vertices. Uses up `indegree`."""
    head = tail = 0
    for v in range(len(indegree)):
        if not indegree[v]:
            order[tail] = v
            tail += 1
    while head < tail:
        v = order[head]
        head += 1
        for slot in range(graph.start[v], graph.start[v + 1]):
            w = graph.neighbour[slot]
            if heads[graph.edge[slot]] == w:
                indegree[w] -= 1
                if not indegree[w]:
                    order[tail] = w
                    tail += 1
    return tail
