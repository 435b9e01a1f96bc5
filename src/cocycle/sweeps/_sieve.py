"""A quick proof that the gonality of a small simple graph is at most ⌊(g + 3)/2⌋.

A chip on each vertex of a rank-determining set has positive rank. The set is chosen as in
`ranks.determining`, but on bits. That settles nearly all graphs of a census.
"""

from cocycle.core.arrays.integers import Ints
from cocycle.kernels.compiled import inline, kernel

MOST_VERTICES = 62  # graph6 has their number in one character
NEIGHBOURS, VALENCE, RIM, TREE = range(ROWS := 4)
_OFFSET, _BITS = 63, 6  # of a character of graph6


@inline
def _decode(line: Ints, n: int, rows: Ints) -> int:
    """The number of edges, or −1 if the line is not graph6."""
    for v in range(n):
        rows[NEIGHBOURS, v] = rows[VALENCE, v] = 0
    place, left, code, edges, seen = 0, 0, 0, 0, 0
    for v in range(1, n):
        own = count = 0
        for u in range(v):
            if not left:
                place, left = place + 1, _BITS
                code = int(line[place]) - _OFFSET
                seen |= code
            left -= 1
            bit = code >> left & 1
            rows[NEIGHBOURS, u] |= bit << v
            rows[VALENCE, u] += bit
            own, count = own | bit << u, count + bit
        rows[NEIGHBOURS, v], rows[VALENCE, v], edges = own, count, edges + count
    return -1 if seen >> _BITS or code & (1 << left) - 1 else edges


@inline
def _is_connected(n: int, rows: Ints) -> bool:
    reached, before, everyone = 1 << n - 1, 0, (1 << n) - 1
    while before != reached != everyone:
        before = reached
        for v in range(n - 1, -1, -1):
            reached |= rows[NEIGHBOURS, v] & -(reached >> v & 1)
    return reached == everyone


@inline
def _can_leave_out(n: int, rows: Ints, wanted: int) -> bool:
    """So many vertices, which form trees that have no neighbour twice. Low valences go first."""
    kept, trees = (1 << n) - 1, 0
    for valence in range(1, n):
        for v in range(n):
            if rows[VALENCE, v] != valence:
                continue
            around, bit = rows[NEIGHBOURS, v], 1 << v
            rim, twice, tree = around & kept, 0, bit
            for other in range(trees):
                if rows[TREE, other] & around:
                    twice |= rim & rows[RIM, other]
                    rim, tree = rim | rows[RIM, other] & ~bit, tree | rows[TREE, other]
            if twice or not rim:
                continue
            if (wanted := wanted - 1) == 0:
                return True
            for other in range(trees):
                rows[TREE, other] &= ~tree
            rows[RIM, trees], rows[TREE, trees] = rim, tree
            kept, trees = kept & ~bit, trees + 1
    return False


@kernel
def sieve(lines: Ints, n: int, rows: Ints, holds: Ints) -> None:
    """Each line has the length that graph6 needs for n vertices. False proves nothing."""
    for index in range(len(lines)):
        edges = _decode(lines[index], n, rows) if lines[index, 0] == n + _OFFSET else -1
        wanted = n - (edges - n + 4) // 2
        holds[index] = (
            edges >= 0
            and _is_connected(n, rows)
            and (wanted <= 0 or _can_leave_out(n, rows, wanted))
        )
