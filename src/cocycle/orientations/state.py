"""The arrays on which kernels make moves."""

from typing import NamedTuple

from cocycle.core.arrays.integers import Ints

# The codes of moves in a log.
PIVOT, CUT, CASCADE, PATH, CYCLE, ORIENT, UNORIENT = range(7)

LOGGED, EPOCH, ORIENTED = range(3)


class State(NamedTuple):
    start: Ints
    neighbour: Ints
    edge: Ints
    heads: Ints
    indegree: Ints
    order: Ints  # the vertices of the growing set X, as they joined
    joined: Ints  # equals the epoch for the vertices of X, so that emptying X costs nothing
    touched: Ints  # equals the epoch where `inner` and `cursor` are current
    inner: Ints  # edges that enter a vertex from outside X
    cursor: Ints  # the slot at which to look for the next of those
    parent: Ints  # the slot by which a vertex was reached
    behind: Ints  # the vertex from which it was reached
    log: Ints
    counters: Ints  # indexed by LOGGED, EPOCH and ORIENTED
