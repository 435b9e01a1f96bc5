"""Gonalities, and what is derived from them."""

from collections.abc import Callable
from typing import Unpack

from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.gonalities.bounds import GonalityBounds, find_divisor_chips
from cocycle.gonalities.finder import DivisorFinder, SearchOptions, search_clock
from cocycle.gonalities.questions import find_exactly, new_finder, solved_bounds, subdivided
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.checkpoint import resumption
from cocycle.runtime.clock import Clock
from cocycle.runtime.errors import TimeLimitError
from cocycle.runtime.files import PathLike


def gonality_witness(
    graph: Graph,
    r: int = 1,
    *,
    subdivision: int = 1,
    multiplicity_free: bool = False,
    witness: Divisor | None = None,
    lower_bound: int = 0,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    **options: Unpack[SearchOptions],
) -> Divisor:
    """An effective divisor of rank `r` and the least possible degree.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        r: The rank to reach; also called `rank`.
        subdivision: Each edge is first cut into so many parts.
        multiplicity_free: Whether to allow only 0 or 1 chips on each vertex.
        witness: A known divisor of that rank. It is checked, and only lower degrees are searched.
        lower_bound: It is taken on trust.
        checkpoint: A file to save the search to every few seconds, and to resume from.
        recheck: Whether to prove again the bounds in it that are unconfirmed.
        **options: Those of `gonality`.

    Cost: That of `gonality`.
    Source: The manual, under "How the bounds are found".

    >>> cc.gonality_witness(cc.families.complete(4)).degree
    3
    """
    with search_clock("gonality_witness", "gonality", options) as clock:
        finder = new_finder(subdivided(graph, subdivision), multiplicity_free, clock, options)
        return finder.divisor(
            solved_bounds(finder, r, resumption(checkpoint, recheck), witness, lower_bound).witness
        )


def gonality(
    graph: Graph,
    r: int = 1,
    *,
    subdivision: int = 1,
    multiplicity_free: bool = False,
    witness: Divisor | None = None,
    lower_bound: int = 0,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    **options: Unpack[SearchOptions],
) -> int:
    """The least degree of a divisor of rank `r`.

    A `TimeLimitError` carries proven bounds and the best witness. `gonality_witness` gives the
    divisor.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        r: The rank to reach; also called `rank`.
        subdivision: Each edge is first cut into so many parts.
        multiplicity_free: Whether to allow only 0 or 1 chips on each vertex.
        witness: A known divisor of that rank. It is checked, and only lower degrees are searched.
        lower_bound: It is taken on trust.
        checkpoint: A file to save the search to every few seconds, and to resume from.
        recheck: Whether to prove again the bounds in it that are unconfirmed.
        **options: `time_limit`, `progress`, `threads` and `scheduler`, as for `rank`;
            `memory_limit`, in bytes, past which the search forgets the divisors that it has seen
            and slows down; and `symmetry=False`, which leaves automorphisms unused.

    Cost: Exponential in the degree, unless the bounds from structure meet.
    Source: The manual, under "How the bounds are found".

    >>> cc.gonality(cc.families.petersen()), cc.gonality(cc.families.petersen(), r=2)
    (4, 6)
    >>> wheel = cc.families.wheel(12)
    >>> cc.gonality(wheel), cc.gonality(wheel, multiplicity_free=True)
    (6, 7)
    """
    with search_clock("gonality", "gonality", options) as clock:
        finder = new_finder(subdivided(graph, subdivision), multiplicity_free, clock, options)
        return solved_bounds(finder, r, resumption(checkpoint, recheck), witness, lower_bound).upper


def find_divisor(
    graph: Graph, degree: int, rank: int, **options: Unpack[SearchOptions]
) -> Divisor | None:
    """A divisor of this degree and at least this rank, or None.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        degree: The number of chips.
        rank: The least rank; also called `r`.
        **options: Those of `gonality`.

    Cost: Exponential in the degree, unless the bounds from structure meet.
    Source: The manual, under "How the bounds are found".

    >>> cc.find_divisor(cc.families.petersen(), degree=3, rank=1) is None
    True
    """
    degree, rank = as_integer(degree, "the degree"), as_integer(rank, "the rank")
    with search_clock("find_divisor", "the answer", options) as clock:
        return find_exactly(DivisorFinder(graph, clock, options), degree, rank)


def gonality_sequence(
    graph: Graph, length: int | None = None, **options: Unpack[SearchOptions]
) -> tuple[int, ...]:
    """The gonalities for r = 1, 2, ..., by default up to the genus; from there on they are g + r.

    A `TimeLimitError` has the terms that were found as `finished`, and bounds on the next.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        length: The number of terms; by default the genus.
        **options: Those of `gonality`.

    Cost: At most that of one `gonality` for each term.
    Source: The manual, under "How the bounds are found".

    >>> cc.gonality_sequence(cc.families.complete(5))
    (4, 5, 8, 9, 10, 12)
    """
    with search_clock("gonality_sequence", "gonality", options) as clock:
        finder = DivisorFinder(graph, clock, options)

        def least(rank: int, lower: int) -> int:
            bounds = GonalityBounds(finder, rank, lower)
            if rank > 1:
                clock.tick()
            bounds.solve()
            return bounds.upper

        return rising_gonalities(graph.genus, length, least, clock)


def rising_gonalities(
    genus: int, length: int | None, least: Callable[[int, int], int], clock: Clock
) -> tuple[int, ...]:
    """`least(r, lower)` is the gonality for rank r, which is known to be at least `lower`."""
    sequence = [0]
    count = max(genus, 1) if length is None else as_integer(length, "the length", 0)
    try:
        for r in range(1, count + 1):
            clock.quantity = f"gonality for r = {r}"
            sequence.append(least(r, sequence[-1] + 1))
    except TimeLimitError as error:
        raise error._after(tuple(sequence[1:]), "the terms before it are") from None
    return tuple(sequence[1:])


def clifford_index(graph: Graph, **options: Unpack[SearchOptions]) -> int | None:
    """The least deg(D) − 2r(D) with r(D) and r(K − D) both positive; None if there is no such D.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        **options: Those of `gonality`.

    Cost: That of `gonality_sequence`.
    Source: The manual, under "Gonality and Brill–Noether tables".

    >>> cc.clifford_index(cc.families.petersen())
    2
    """
    with search_clock("clifford_index", "Clifford index", options) as clock:
        finder = DivisorFinder(graph, clock, options)

        def least(degree: int, rank: int) -> int | None:
            chips = find_divisor_chips(finder, degree, rank)
            return None if chips is None else int(chips.sum())

        return least_clifford_index(graph.genus, least, clock)


def least_clifford_index(
    genus: int, degree_found: Callable[[int, int], int | None], clock: Clock
) -> int | None:
    """`degree_found(d, r)` is the degree of some divisor of rank r and degree at most d."""
    best, r, clock.lower = None, 1, 0
    while 2 * r < genus:
        # K − D has the same index, so the degree may be taken below g.
        degree = genus - 1 if best is None else min(genus - 1, best + 2 * r - 1)
        if (found := degree_found(degree, r)) is not None:
            best = clock.upper = found - 2 * r
        elif degree == genus - 1:
            break
        else:
            r += 1
    return best


def clifford_index_of(sequence: tuple[int, ...], genus: int) -> int | None:
    """From the gonality sequence up to the genus. K − D has the same index, so deg(D) < g."""
    return min((d - 2 * r for r, d in enumerate(sequence, 1) if d < genus), default=None)
