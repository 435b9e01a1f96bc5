"""The arrays that the kernels of ranks work on, and what their rows mean."""

from typing import Any, NamedTuple

from cocycle.core.arrays.integers import Ints

# The rows of a frame of the overdraw search.
CHIPS = 0  # an effective divisor equivalent to D minus the chips taken
CAP = 1  # how many more may be taken at each vertex
TAKEN = 2
ROWS = 3
DEBTOR, BUDGET = range(HEADER := 2)  # before the rows, on a graph with long edges


class RuinWalk(NamedTuple):
    """A random walk among the ruins of D."""

    state: Any  # the `debtor`; the `size` of `taken`, and of the `best`; the `count` of candidates
    chips: Ints  # equivalent to D minus the chips taken, and in debt only at the debtor
    taken: Ints
    best: Ints  # the smallest ruin so far
    candidates: Ints  # vertices where one more chip may be enough
    queue: Ints
    seed: Ints
