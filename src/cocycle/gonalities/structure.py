"""Lower bounds on a gonality that need no cut search: the spectrum, minors and scrambles."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from cocycle.core.arrays.skeleton import Skeleton
from cocycle.gonalities.finder import Finder
from cocycle.runtime.errors import SizeLimitError
from cocycle.scrambles.finding.gap import eggs_of_order
from cocycle.scrambles.finding.smoothing import Smoothing
from cocycle.scrambles.spectrum import spectral_bound
from cocycle.scrambles.tree_cuts import layered
from cocycle.search.bounds import Bounds
from cocycle.search.effort import Effort, Exhausted
from cocycle.search.gap import Gap
from cocycle.treewidths.elimination import minor_degree

_EFFORTS = 10, 40, 160  # times nk², which is about what one packing of order k takes
_MOST_STEPS = 10**8
_MOST_EDGES = 300_000  # for minors and scrambles, which are looked for in Python
_EDGES_A_MILLISECOND = 200


def scramble_bounds(
    finder: Finder[Any], skeleton: Skeleton, rank: int, gap: Gap[Any]
) -> Iterator[Bounds]:
    """Each is at most the scramble number, and so holds for any lengths.

    Without rank − 1 of its chips a witness has rank 1, so bounds for that carry over.
    """
    extra = rank - 1
    yield Bounds(extra + spectral_bound(skeleton, gap.lower - extra))
    if finder.shape._skeleton.m > _MOST_EDGES:
        return
    around = finder.shape._skeleton.adjacency.around()
    treewidth = minor_degree({v: set(row) for v, row in enumerate(around)})
    yield Bounds(extra + treewidth, milliseconds=skeleton.m / _EDGES_A_MILLISECOND)
    with suppress(SizeLimitError):  # the cut search may still settle it
        yield from _scrambles(finder, extra, gap)


def _scrambles(finder: Finder[Any], extra: int, gap: Gap[Any]) -> Iterator[Bounds]:
    """The order that would close the gap is tried first, and then those between."""
    smoothing, effort = Smoothing(finder.shape), Effort()
    core = smoothing.core
    ceiling = min(tree.width for tree in layered(core, gap.lower - extra, effort))
    yield Bounds(milliseconds=effort.milliseconds)
    for factor in _EFFORTS:
        order = hopeful = min(ceiling, gap.top - extra)
        while order > gap.lower - extra:
            effort, eggs = Effort(min(factor * core.n * order**2, _MOST_STEPS)), None
            with suppress(Exhausted):
                eggs = eggs_of_order(core, order, effort, seed=factor)
                ceiling = order - 1 if eggs is None else ceiling
            if eggs is None:
                hopeful = order - 1
            else:
                finder.scrambles[order] = smoothing.lift(eggs)
            yield Bounds(0 if eggs is None else order + extra, milliseconds=effort.milliseconds)
            hopeful = min(hopeful, gap.top - extra)
            order = min(hopeful, (gap.lower - extra + hopeful + 1) // 2)
