"""The arrays that the cut search works on, and what their rows mean."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import distances
from cocycle.kernels.vector_tables import Table, named_integers, table
from cocycle.runtime.clock import tick

# The rows of a frame. A frame with nothing burnt stands for all completions of its base.
BASE = 0  # the partial divisor
MOVED = 1  # equivalent to the base minus a ruin, and reduced where the fire starts
NEED = 2  # edges into the fire, minus the moved chips
TIES = 3  # edges into the held vertices
STATUS = 4  # BURNT, HELD or 0
FRAME_ROWS = 5
BURNT, HELD = 1, 2

# Answers of a batch, other than a degree.
NONE_SO_SMALL, UNANSWERED = 0, -1

BEST, CURRENT = range(2)  # the rows of a walk among divisors of positive rank
SITES, SEARCHED = -2, -1  # the last rows of a `RuinSearch`

HASHES_AT_ONCE = 64
MOST_AUTOMORPHISMS = 4096  # any subset is sound, and each costs time at every base
MOST_CHILDREN = 128  # of one record; they wait on the stack, and so go into checkpoints
FAR = 80  # distances are cut off, so that the narrowest entries hold one and a valence
LONGEST_PATH = 100  # depths must fit the narrowest entries


class CutTables(NamedTuple):
    """One thread's view of the question: is there a divisor of this degree and rank?"""

    state: Any
    """The order, root, rank and degree; how many bases this thread has stored; and whether the
    divisor must be multiplicity-free, in place of being reduced at the root."""
    adjacency: Table
    laplacian: Table  # its row n holds the degrees
    distance: Table
    residual: Table  # scratch for flows; equal to `adjacency` between uses
    children: Table  # of the record at hand
    scratch: Ints  # a number for each vertex
    fixing: Ints  # positions of automorphisms that may fix the record's fires
    symmetries: Ints  # for each of its fires, how many of those


class RuinSearch(NamedTuple):
    """The overdraw search for a smallest ruin of a base, which ranks from 2 on need."""

    state: Any  # the chips that it may take, and its height; that is 0 unless it is paused
    stack: Table  # then a rank-determining set, and the base that is being searched


class SeenBases(NamedTuple):
    """The partial divisors seen by any thread, each stored as one of its symmetric images."""

    tags: Ints
    keys: Table
    images: Ints  # automorphisms that fix the root, one a row; the first is the identity
    weights: Table  # row b·n + v: a random number for the image of v under a block of them
    twins: Table  # for each vertex, the others that it can be swapped with; or no rows


class ProofLog(NamedTuple):
    """What one thread has written of a proof. docs/proofs/checker.md gives the format."""

    state: Any
    """The `size` so far, and that at which it is `full`; the `overtime` that a record may take to
    stay whole; and whether it ends inside a fire."""
    data: Ints  # empty in a log that keeps nothing


def new_tables(n: int, rank: int, row: np.dtype[Any]) -> CutTables:
    state = named_integers("order", "root", "rank", "degree", "stored", "is_multiplicity_free")
    state["order"], state["rank"] = n, rank
    rows = table(4 * n + 1 + MOST_CHILDREN, row)
    tables = (rows[a:b] for a, b in pairwise([0, n, 2 * n + 1, 3 * n + 1, 4 * n + 1, len(rows)]))
    numbers = (np.empty(size, np.int64) for size in (n + 1, MOST_AUTOMORPHISMS, n + 1))
    return CutTables(state, *tables, *numbers)


def fill_tables(tables: CutTables, skeleton: Skeleton) -> None:
    """What the kernel `load_graph` does for the smallest graphs."""
    n, (start, neighbour, multiplicity) = skeleton.n, skeleton.adjacency
    edges, degrees = (np.repeat(np.arange(n), np.diff(start)), neighbour), skeleton.degrees
    tables.adjacency["lanes"][edges] = tables.residual["lanes"][edges] = multiplicity
    laplacian = tables.laplacian["lanes"]
    laplacian[edges] = -multiplicity
    laplacian[np.arange(n), np.arange(n)] = laplacian[n, :n] = degrees
    for v in range(n):
        tick()
        tables.distance["lanes"][v, :n] = np.minimum(distances(skeleton, v), FAR)
    tables.state["root"] = degrees.argmax()


def new_ruin_search(rank: int, row: np.dtype[Any], sites: Ints, bundle: int) -> RuinSearch:
    """No two vertices have more than `bundle` edges between them."""
    stack = table(3 * rank + 8, row)
    stack["lanes"][SITES, : len(sites)] = sites
    state = named_integers("chips", "height", "bundle")
    state["bundle"] = bundle
    return RuinSearch(state, stack)


def new_seen_bases(slots: int, row: np.dtype[Any], images: Ints, twins: Table) -> SeenBases:
    """`slots` is zero or a power of two."""
    count, n = images.shape
    blocks = -(-count // HASHES_AT_ONCE) if count > 1 else 0
    weights = table(blocks * n, np.dtype([("lanes", np.int32, (HASHES_AT_ONCE,))]))
    if blocks:
        random = np.random.default_rng(0).integers(-(2**31), 2**31, (n,), dtype=np.int32)
        padded = images[np.arange(HASHES_AT_ONCE * blocks) % count]
        by_block = random[padded].reshape(blocks, HASHES_AT_ONCE, n).transpose(0, 2, 1)
        weights["lanes"] = by_block.reshape(-1, HASHES_AT_ONCE)
    return SeenBases(np.zeros(slots, dtype=np.int64), table(slots, row), images, weights, twins)


def new_proof_log(full: int, room: int, overtime: int) -> ProofLog:
    """`room` is the most that can be written between two looks at the size."""
    state = named_integers("size", "full", "overtime", "is_inside_fire")
    state["full"], state["overtime"] = full, overtime
    return ProofLog(state, np.empty(full + room, np.uint8))


def entry_bound(degree: Any, valence: Any) -> Any:
    """No entry of any vector in a search passes this, given the largest valence."""
    return np.maximum(3 * valence, degree + valence + 3)
