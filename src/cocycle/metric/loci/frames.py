"""What the kernels of the search for a locus work on.

A *place* is a vertex v, or the inside of an edge e, which has the number n + e. The positions of
the chips inside edges are the unknowns of a `Region`.
"""

from typing import NamedTuple

from cocycle.core.arrays.integers import Ints

# The numbers of a `Position`.
PHASE, BUDGET, LEVEL, TARGET, LEADER, RIVAL, SIGN = range(NUMBERS := 7)
BURNING, RACING, MERGING, FILLING = range(4)

# The columns of a traveller.
EDGE, HEADING, ARRIVAL = range(TRAVEL := 3)
LATE, UNDECIDED, TIED = range(3)  # against the leader of a race; one that rests is late
NOWHERE, ROOT = -1, 0

# Why a kernel returns.
PAUSED, FOUND, TOO_LARGE, STACK_FULL = range(4)


class Sizes(NamedTuple):
    n: int
    places: int
    rank: int
    degree: int
    unknowns: int
    width: int  # of a form
    position_words: int  # of a frame, after which its region begins
    walls: int  # for which a frame has room
    most_coefficient: int  # with these two bounds, a pivot cannot overflow; 0 for none
    most_limb: int


class Tables(NamedTuple):
    """The graph. Vertex v has the edges `edge[start[v]:start[v + 1]]`, to those of `neighbour`."""

    start: Ints
    neighbour: Ints
    edge: Ints
    ends: Ints
    lengths: Ints  # as forms
    images: Ints  # of the places, under each of some automorphisms that fix the root


class Position(NamedTuple):
    """The chips placed so far, and where firing has taken them."""

    numbers: Ints
    base: Ints  # by place: the chips on a vertex, or 1 + the unknown for the chip in an edge
    closed: Ints  # by place: whether it may get no more chips
    moved: Ints  # by place: the chips on a vertex, or 1 + the traveller in an edge
    taken: Ints  # by level: the site that has lost a chip
    to_do: Ints  # by level and vertex: whether a chip must still be brought there
    travellers: Ints  # the chips inside edges
    offsets: Ints  # by traveller: its distance from the first end, as a form


class Scratch(NamedTuple):
    form: Ints
    value: Ints
    slopes: Ints
    fires: Ints  # for each depth, rows over the vertices
