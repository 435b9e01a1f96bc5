"""The paper's algorithms, one linear-time round a call. Each change is a logged move."""

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Incidence
from cocycle.core.orientation import UNORIENTED
from cocycle.kernels.compiled import inline, kernel
from cocycle.orientations.state import (
    CASCADE,
    CUT,
    EPOCH,
    LOGGED,
    ORIENT,
    ORIENTED,
    PATH,
    PIVOT,
    UNORIENT,
    State,
)


@inline
def _write(s: State, number: int) -> None:
    s.log[s.counters[LOGGED]] = number
    s.counters[LOGGED] += 1


@inline
def _open(s: State, code: int) -> int:
    _write(s, code)
    _write(s, code)
    return int(s.counters[LOGGED])


@inline
def _close(s: State, body: int) -> None:
    s.log[body - 1] = s.counters[LOGGED] - body


@inline
def _point(s: State, edge: int, head: int) -> None:
    if s.heads[edge] != UNORIENTED:
        s.indegree[s.heads[edge]] -= 1
        s.counters[ORIENTED] -= 1
    if head != UNORIENTED:
        s.indegree[head] += 1
        s.counters[ORIENTED] += 1
    s.heads[edge] = head


@inline
def _pivot(s: State, v: int, released: int, claimed: int) -> None:
    body = _open(s, PIVOT)
    _write(s, v)
    _write(s, released)
    _write(s, claimed)
    _close(s, body)
    s.heads[released], s.heads[claimed] = UNORIENTED, v


@inline
def _set_edge(s: State, code: int, edge: int, v: int) -> None:
    body = _open(s, code)
    _write(s, edge)
    _write(s, v)
    _close(s, body)
    _point(s, edge, v if code == ORIENT else UNORIENTED)


@inline
def _slot_with_head(s: State, v: int, head: int) -> int:
    for slot in range(s.start[v], s.start[v + 1]):
        if s.heads[s.edge[slot]] == head:
            return slot
    return -1


@inline
def _join(s: State, v: int, size: int) -> int:
    s.joined[v] = s.counters[EPOCH]
    s.order[size] = v
    return size + 1


@kernel
def reverse_cut(s: State, begin: int, size: int) -> None:
    """Reverse the cut around X, all of whose edges meet `order[begin:size]`."""
    body = _open(s, CUT)
    for v in s.order[begin:size]:
        for slot in range(s.start[v], s.start[v + 1]):
            w, edge = s.neighbour[slot], s.edge[slot]
            if s.joined[w] != s.counters[EPOCH]:
                _write(s, edge)
                _point(s, edge, v + w - s.heads[edge])
    _close(s, body)


@kernel
def oriented_dhar(s: State, size: int, modified: bool) -> int:
    """Grow X from the sources `order[:size]`, by 4.2 or by one step of 4.6; return its size.

    A vertex joins once no edge enters it from outside X. In 4.6 it must also have an unoriented
    edge into X.
    """
    s.counters[EPOCH] += 1
    epoch = s.counters[EPOCH]
    for v in s.order[:size]:
        s.joined[v] = epoch
    done = 0
    while done < size:
        u = s.order[done]
        done += 1
        s.touched[u] = -epoch  # its edges now count as coming from X
        for unoriented in range(2):  # oriented edges first, so that `inner` is right for pivots
            for slot in range(s.start[u], s.start[u + 1]):
                v, edge = s.neighbour[slot], s.edge[slot]
                if s.joined[v] == epoch or (s.heads[edge] == UNORIENTED) != unoriented:
                    continue
                if s.touched[v] != epoch:
                    s.touched[v], s.inner[v], s.cursor[v] = epoch, s.indegree[v], s.start[v]
                if s.heads[edge] == UNORIENTED and s.inner[v]:
                    at = s.cursor[v]
                    while s.heads[s.edge[at]] != v or s.touched[s.neighbour[at]] == -epoch:
                        at += 1
                    s.cursor[v] = at
                    _pivot(s, v, s.edge[at], edge)
                s.inner[v] -= 1
                if s.inner[v] < (0 if modified else 1):
                    size = _join(s, v, size)
    return size


@kernel
def list_sources(s: State) -> int:
    size = 0
    for v in range(len(s.order)):
        if not s.indegree[v]:
            s.order[size] = v
            size += 1
    return size


@kernel
def grow(s: State, q: int, owed: Ints, goal: int, borrowed: Ints) -> int:
    """Grow the set that q reaches, reversing its cut whenever it is stuck; return where it ends.

    Goal 0 is every vertex, by pivots too (5.1, 5.6). Goal 1 is a vertex with an unoriented edge,
    and goal 2 one with `owed` below zero (cases 1 and 2 of 4.7). `borrowed` receives, for each
    vertex reached, the number of cuts reversed before.
    """
    s.counters[EPOCH] += 1
    size = _join(s, q, 0)
    done = begin = cuts = 0
    while True:
        while done < size:
            u = s.order[done]
            done += 1
            if goal == 0:
                borrowed[u] = cuts
            elif (goal == 2 and owed[u] < 0) or (
                goal == 1 and _slot_with_head(s, u, UNORIENTED) >= 0
            ):
                return int(u)
            size = _extend(s, u, size)
        if size == len(s.order):
            return -1
        reverse_cut(s, begin, size)
        cuts += 1
        for place in range(begin, done):
            size = _extend(s, s.order[place], size)
        begin = done


@inline
def _extend(s: State, u: int, size: int) -> int:
    for slot in range(s.start[u], s.start[u + 1]):
        v, edge = s.neighbour[slot], s.edge[slot]
        if s.joined[v] != s.counters[EPOCH] and s.heads[edge] != u:
            if s.heads[edge] == UNORIENTED:
                _pivot(s, v, s.edge[_slot_with_head(s, v, v)], edge)
            s.parent[v], s.behind[v] = slot, u
            size = _join(s, v, size)
    return size


@inline
def _turn_back(s: State, code: int, q: int, end: int) -> int:
    """Reverse the path by which `end` was reached from q, and begin its record."""
    body = _open(s, code)
    while end != q:
        _write(s, s.edge[s.parent[end]])
        _point(s, s.edge[s.parent[end]], s.behind[end])
        end = s.behind[end]
    low, high = body, s.counters[LOGGED] - 1
    while low < high:
        s.log[low], s.log[high] = s.log[high], s.log[low]
        low, high = low + 1, high - 1
    return body


@kernel
def reverse_path(s: State, q: int, end: int) -> None:
    """Reverse the path that the last `grow` from q found."""
    _close(s, _turn_back(s, PATH, q, end))


@kernel
def deliver(s: State, owed: Ints, v: int, room: int) -> int:
    """Cases 1 and 2 of 4.7, from vertex v on; return the first vertex that may still be owed."""
    first = s.counters[EPOCH]
    while v < len(owed) and s.counters[LOGGED] < room and s.counters[EPOCH] < first + 256:
        if owed[v] <= 0:
            v += 1
            continue
        owed[v] -= 1
        full = s.counters[ORIENTED] == len(s.heads)
        end = grow(s, v, owed, 1 + full, owed)
        if full:
            owed[end] += 1
            reverse_path(s, v, end)
            continue
        free = s.edge[_slot_with_head(s, end, UNORIENTED)]
        if end != v:
            body = _turn_back(s, CASCADE, v, end)
            _write(s, free)
            _close(s, body)
            _point(s, free, end)
            free = s.log[body]
            _point(s, free, UNORIENTED)
        _set_edge(s, ORIENT, free, v)
    return v


@kernel
def collect(s: State, owed: Ints) -> int:
    """Unorient edges into vertices with `owed` below zero; return one still below, or −1."""
    left = -1
    for v in range(len(owed)):
        if owed[v] < 0:
            for slot in range(s.start[v], s.start[v + 1]):
                if owed[v] < 0 and s.heads[s.edge[slot]] == v:
                    _set_edge(s, UNORIENT, s.edge[slot], v)
                    owed[v] += 1
            if owed[v] < 0 and left < 0:
                left = v
    return left


@kernel
def find_records(stream: Ints, starts: Ints) -> int:
    at = count = 0
    while at < len(stream):
        starts[count] = at
        count += 1
        at += 2 + stream[at + 1]
    return count


@kernel
def two_sides(graph: Incidence, crosses: Ints, side: Ints, queue: Ints) -> None:
    """Mark the sides of a cut 0 and 1; `side` is −1 to begin with."""
    side[0] = queue[0] = 0
    head, tail = 0, 1
    while head < tail:
        v = queue[head]
        head += 1
        for slot in range(graph.start[v], graph.start[v + 1]):
            w = graph.neighbour[slot]
            if side[w] < 0:
                side[w] = side[v] ^ crosses[graph.edge[slot]]
                queue[tail] = w
                tail += 1
