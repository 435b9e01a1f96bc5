"""Ranks that need less than a search of the whole graph: complete graphs, and cut vertices."""

from collections import Counter
from collections.abc import Callable
from functools import cache

import numpy as np

from cocycle.chips.reducer import Reducer
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.traversal import Block, blocks
from cocycle.runtime.clock import tick
from cocycle.search.tuning import tuning

SmallestRuin = Callable[[Reducer, Ints, int], Ints | None]
"""A smallest ruin of a divisor, if it has fewer than the given number of chips."""

_Transfers = frozenset[tuple[int, int]]


class NoShortcut(Exception):
    """Searching the whole graph is quicker."""


def ruin_by_shortcut(reducer: Reducer, chips: Ints, bound: int, solve: SmallestRuin) -> Ints | None:
    """A smallest ruin; or perhaps None, if it has at least `bound` chips."""
    skeleton = reducer.skeleton
    if skeleton.is_simple and 2 * skeleton.m == skeleton.n * (skeleton.n - 1):
        return ruin_on_complete_graph(reducer, chips)
    if len(pieces := blocks(skeleton)) == 1:
        raise NoShortcut
    return ruin_by_blocks(pieces, chips, bound, solve)


def ruin_on_complete_graph(reducer: Reducer, chips: Ints) -> Ints:
    """Taking a chip from a bare vertex is always best (Cori and Le Borgne, arXiv:1308.5325)."""
    ruin = np.zeros(len(chips), dtype=np.int64)
    while (chips := reducer.reduce(chips, 0)[0])[0] >= 0:
        tick()
        bare = 1 + int(chips[1:].argmin())
        chips[bare] -= 1
        ruin[bare] += 1
    return ruin


def ruin_by_blocks(
    blocks: list[Block], chips: Ints, bound: int, solve: SmallestRuin
) -> Ints | None:
    """A smallest ruin, if it has fewer than `bound` chips.

    Let v cut the graph in two, and D = D₁ + D₂. Then D is unwinnable exactly when D₁ + k(v) and
    D₂ − (k + 1)(v) both are, for some k. So leaf blocks are peeled off, keeping the cheapest way
    to leave each transfer of chips at the cut vertices.
    """
    states: dict[_Transfers, Counter[int]] = {frozenset(): Counter()}
    for block in blocks[:-1]:
        top, inner = block.vertices[0], block.vertices[1:]
        options = _leaf_options(Reducer(block.skeleton), solve, bound)
        peeled: dict[_Transfers, Counter[int]] = {}
        for transfers, taken in states.items():
            tick()
            rest = dict(transfers)
            local = tuple(int(chips[v]) + rest.pop(v, 0) for v in inner)
            for k, ruin in options(local):
                both = taken + Counter(dict(zip(block.vertices, ruin.tolist(), strict=True)))
                key = frozenset((rest | {top: rest.get(top, 0) - k - 1}).items())
                if both.total() < (peeled[key].total() if key in peeled else bound):
                    peeled[key] = both
        states = peeled
        if len(states) > tuning().most_transfers:
            raise NoShortcut
    root, best = blocks[-1], None
    reducer = Reducer(root.skeleton)
    for transfers, taken in states.items():
        rest = dict(transfers)
        last = chips[root.vertices] + [rest.get(v, 0) for v in root.vertices]
        found = solve(reducer, last, bound - taken.total())
        if found is not None:
            best = np.zeros_like(chips)
            best[list(taken)] = list(taken.values())
            best[root.vertices] += found
            bound = int(best.sum())
    return best


def _leaf_options(
    reducer: Reducer, solve: SmallestRuin, bound: int
) -> Callable[[tuple[int, ...]], list[tuple[int, Ints]]]:
    @cache
    def options(inner: tuple[int, ...]) -> list[tuple[int, Ints]]:
        """For each size of ruin, the most chips k on the cut vertex that it can overcome."""
        best: dict[int, tuple[int, Ints]] = {}
        # Past degree 2g − 1 each further chip here costs a chip, and saves at most one elsewhere.
        for degree in range(-1, 2 * reducer.skeleton.genus):
            k = degree - sum(inner)
            ruin = solve(reducer, np.array([k, *inner]), bound)
            if ruin is None:
                break
            best[int(ruin.sum())] = k, ruin
        return list(best.values())

    return options
