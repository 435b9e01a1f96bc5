"""All classes of a degree and rank on a finite graph, by the cut search."""

from collections.abc import Iterator

import numpy as np

from cocycle.chips.dhar import burning_order
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.symmetry import Automorphisms
from cocycle.gonalities.confirming import false_witness, is_confirmed
from cocycle.gonalities.finite import GraphFinder
from cocycle.runtime.clock import tick
from cocycle.runtime.memory import require_memory
from cocycle.search.checkpoint import Checkpoint
from cocycle.search.listing import Listing

BYTES_A_CHIP = 8


def reduced_solutions(
    finder: GraphFinder, degree: int, rank: int, file: Checkpoint
) -> Iterator[Ints]:
    """Each lies above an image of one that the search finds, and is reduced at the same root."""
    skeleton, n = finder.skeleton, finder.skeleton.n
    root, seen, images = int(skeleton.degrees.argmax()), set(), np.empty((0, n), dtype=np.int64)
    stack = [] if rank else [np.zeros(n, dtype=np.int64)]
    if rank:
        problem = finder.problem(degree, rank)
        with file.keeping(listing := Listing(problem, finder.resources), "classes"):
            stack = list(map(np.array, listing))
        # Another process may have used symmetry where this one has not.
        if problem.search.has_symmetry or finder.resources.cluster or finder.resources.checkpoint:
            images = Automorphisms(skeleton).generators(np.arange(n) == root)
    if not all(is_confirmed(finder.reducer, chips, rank, finder.resources) for chips in stack):
        raise false_witness(rank)
    while stack:
        chips = stack.pop()
        if chips.tobytes() not in seen and len(burning_order(skeleton, chips, root)) == n:
            tick()
            seen.add(chips.tobytes())
            if chips.sum() == degree:
                yield chips
                stack += list(chips[images])
            else:
                require_memory(BYTES_A_CHIP * n * (len(stack) + len(seen) + n), "the list")
                stack += list(chips + np.eye(n, dtype=np.int64))
