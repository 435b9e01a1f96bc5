"""Small sets of vertices that meet every egg, by branch and bound."""

import heapq
from collections.abc import Iterator, Sequence

from cocycle.core.arrays.bits import holders, members
from cocycle.search.effort import Effort

_STEPS_PER_NODE = 10  # besides the pass over the eggs


def hitting_sets(eggs: Sequence[int], limit: int, effort: Effort) -> Iterator[int]:
    """Hitting sets of fewer than `limit` vertices, among them every minimal one.

    The caller may answer a set by appending an egg that it misses, and the search goes on.
    """
    stack = [(0, 0)]
    while stack:
        chosen, banned = stack.pop()
        effort.spend(_STEPS_PER_NODE + len(eggs) // 2)
        missed = sorted([egg & ~banned for egg in eggs if not egg & chosen], key=int.bit_count)
        if chosen.bit_count() + disjoint_count(missed) >= limit:
            continue
        if not missed:
            known = len(eggs)
            yield chosen
            if len(eggs) > known:
                stack.append((chosen, banned))
            continue
        untried = missed[0]
        for v in members(untried):
            untried ^= 1 << v
            stack.append((chosen | 1 << v, banned | untried))


def disjoint_count(eggs: Sequence[int]) -> int:
    """A lower bound on the hitting number: the size of a greedy packing."""
    count = used = 0
    for egg in eggs:
        if not egg & used:
            count, used = count + 1, used | egg
    return count


def greedy_hitting_set(eggs: Sequence[int], effort: Effort) -> int:
    """Always a vertex in the most eggs that are still missed."""
    if len(eggs) == 1:
        return eggs[0] & -eggs[0]
    held = holders(max(eggs).bit_length(), eggs)
    chosen, missed = 0, (1 << len(eggs)) - 1
    heap = sorted((-row.bit_count(), v) for v, row in enumerate(held) if row)
    while missed:
        effort.spend(1 + len(eggs) // 64)
        old, v = heapq.heappop(heap)
        if (count := (held[v] & missed).bit_count()) == -old:
            chosen, missed = chosen | 1 << v, missed & ~held[v]
        else:
            heapq.heappush(heap, (-count, v))
    return chosen


def overlapping_groups(eggs: Sequence[int], effort: Effort) -> list[list[int]]:
    """The eggs in the most groups that share no vertex. Hitting numbers add over these."""
    groups: dict[int, list[int]] = {}
    for egg in eggs:
        effort.spend(1 + len(groups))
        meeting = [support for support in groups if support & egg]
        merged = groups.pop(meeting[0]) if meeting else []
        for support in meeting[1:]:
            merged += groups.pop(support)
        merged.append(egg)
        groups[sum(meeting) | egg] = merged
    return list(groups.values())


class HittingSearch:
    """Holds a hitting set `best`, and a proven `lower` bound on the size of any."""

    def __init__(self, eggs: Sequence[int], effort: Effort) -> None:
        self._effort = effort
        self._groups = sorted(overlapping_groups(eggs, effort), key=len)
        self._sets = [greedy_hitting_set(group, effort) for group in self._groups]
        self._bounds = [disjoint_count(group) for group in self._groups]
        self.best, self.lower = sum(self._sets), sum(self._bounds)

    def improve(self, enough: int) -> Iterator[None]:
        """Yields after each gain, until `best` is smallest or `lower` is `enough`."""
        for position, group in enumerate(self._groups):
            while self.lower < enough and self._bounds[position] < self._sets[position].bit_count():
                limit = self._bounds[position] + 1
                found = next(hitting_sets(group, limit, self._effort), None)
                if found is None:
                    self._bounds[position] += 1
                    self.lower += 1
                else:
                    self.best ^= self._sets[position] ^ found
                    self._sets[position] = found
                yield
