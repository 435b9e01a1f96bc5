"""Graded Betti numbers, as a sum over the partitions of a graph into connected parts.

A partition with k + 1 parts and j edges between them adds to β_{k,j} the number of acyclic
orientations of its quotient that have one given source (Manjunath, Schreyer and Wilmes,
arXiv:1210.7569). Up to sign, that number is the linear term of the quotient's chromatic polynomial.

A colouring of a quotient is just a colouring of the graph, whose parts are the components of its
colours. So give a set S the weight W(S) = (−t)^components(S) · z^edges(S). The linear term of the
sum over colourings is then the logarithm F of W:

    W(S) = Σ F(A) · W(S − A), over the sets A ⊆ S that hold a fixed root.

F vanishes unless A is connected, and twins can be exchanged, so few sets are needed.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

from cocycle.core.arrays.integers import digits_of
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.symmetry import twin_classes
from cocycle.core.arrays.traversal import blocks
from cocycle.runtime.clock import tick, ticking
from cocycle.runtime.memory import memory_budget, require_memory

Table = dict[tuple[int, int], int]

_BYTES_A_SET = 300  # its mask, and its places in a list and two dicts


def graded_betti_numbers(skeleton: Skeleton) -> Table:
    """They multiply over the blocks."""
    table: Table = {(0, 0): 1}
    for block in blocks(skeleton):
        product = Counter[tuple[int, int]]()
        for (k, j), count in of_block(block.skeleton).items():
            tick()
            product.update({(k + a, j + b): count * other for (a, b), other in table.items()})
        table = product
    return dict(sorted(table.items()))


def twins_off_the_root(skeleton: Skeleton) -> list[list[int]]:
    """The classes of twins, without vertex 0."""
    classes = defaultdict[int, list[int]](list)
    for v, lowest in enumerate(twin_classes(skeleton)[1:].tolist(), 1):
        classes[lowest].append(v)
    return list(classes.values())


def of_block(skeleton: Skeleton) -> Table:
    """A polynomial is one integer, with a field of `bits` for each power of t and z."""
    if (n := skeleton.n) == 2:
        return {(0, 0): 1, (1, skeleton.m): 1}
    sets, bits, budget = _Sets(skeleton), (n**n).bit_length(), memory_budget(None, 2)
    what, size = "the table of Betti numbers", 0
    require_memory(bits * (n + 1) * (skeleton.m + 1) // 8, what, budget)

    @cache
    def weight(mask: int) -> tuple[int, int]:
        """Its sign and shift."""
        parts = sets.components(mask)
        return (-1) ** parts, bits * (parts + (n + 1) * sets.edges(mask))

    connected = []
    for mask in ticking(sets.connected((1 << n) - 1)):
        connected.append(mask)
        size += _BYTES_A_SET + bits * (n + 1) * sets.edges(mask) // 8
        require_memory(size, what, budget)
    logarithm: dict[int, int] = {}
    for whole in sorted(connected, key=int.bit_count):
        tick(1)
        total = -1 << weight(whole)[1]
        for part in ticking(sets.connected(whole)):
            if part != whole:
                sign, shift = weight(whole ^ part)
                total -= sign * sets.alike(part, whole) * logarithm[part] << shift
        logarithm[whole] = total
    counts = enumerate(digits_of(-logarithm[(1 << n) - 1], bits))
    return {(k % (n + 1) - 1, skeleton.m - k // (n + 1)): count for k, count in counts if count}


class _Sets:
    """Sets of vertices as bits. Of each class of twins, a set that is listed has the first few."""

    def __init__(self, skeleton: Skeleton) -> None:
        self._around = skeleton.adjacency.around()
        self._near = [sum(1 << w for w in neighbours) for neighbours in self._around]
        classes = twins_off_the_root(skeleton)
        self._classes = [sum(1 << v for v in own) for own in classes if len(own) > 1]
        self._later = {v: sum(1 << w for w in own if w >= v) for own in classes for v in own}

    def connected(self, within: int) -> Iterator[int]:
        """Those that hold 0."""
        stack = [(1, self._near[0], within ^ 1)]
        while stack:
            mask, near, free = stack.pop()
            yield mask
            while choices := near & free:
                v = (bit := choices & -choices).bit_length() - 1
                stack.append((mask | bit, near | self._near[v], free ^ bit))
                free &= ~self._later[v]

    def alike(self, part: int, whole: int) -> int:
        """The number of subsets that `part` stands for."""
        count = 1
        for own in self._classes:
            count *= math.comb((whole & own).bit_count(), (part & own).bit_count())
        return count

    def edges(self, mask: int) -> int:
        inside = (x for v, x in enumerate(self._around) if mask >> v & 1)
        return sum(count for x in inside for w, count in x.items() if mask >> w & 1) // 2

    def components(self, mask: int) -> int:
        count = 0
        while mask:
            count, front = count + 1, mask & -mask
            while front:
                mask ^= (bit := front & -front)
                front = (front | self._near[bit.bit_length() - 1]) & mask
        return count
