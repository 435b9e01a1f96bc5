"""Weierstrass points, gaps and weights on a finite graph."""

from collections.abc import Iterable, Iterator
from typing import Unpack

from cocycle.core.arguments.checks import require
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex, label_text
from cocycle.questions.rank import rank
from cocycle.questions.reduction import canonical_divisor
from cocycle.questions.spaces import space_under
from cocycle.ranks.gap import RankGap
from cocycle.runtime.clock import Clock
from cocycle.runtime.memory import require_memory
from cocycle.runtime.options import Limits, with_options
from cocycle.runtime.threads import thread_count
from cocycle.search.resources import Resources

_BYTES_A_GAP = 50  # an int, in a list and in a tuple


def _divisor(graph: Graph | Divisor) -> Divisor:
    if isinstance(graph, Divisor):
        return graph
    require(graph, Graph)
    return canonical_divisor(graph)


def _less(divisor: Divisor, vertex: Vertex, chips: int, clock: Clock) -> RankGap:
    clock.quantity = f"r(D - {chips}({label_text(vertex)}))" if chips else "r(D)"
    clock.lower = clock.upper = None
    clock.tick()
    less = divisor - Divisor(divisor.graph, {vertex: chips})
    resources = Resources(clock, thread_count(None))
    (gap := space_under(less).rank_gap(less, resources)[0]).show()
    return gap


def _rank(divisor: Divisor) -> int:
    """That of K needs no search."""
    is_canonical = divisor == canonical_divisor(divisor.graph)
    return divisor.graph.genus - 1 if is_canonical else rank(divisor)


def gaps_on(
    clock: Clock, divisor: Divisor, vertices: Iterable[Vertex]
) -> Iterator[tuple[int, ...]]:
    top, special = _rank(divisor), 2 * divisor.graph.genus - 1
    require_memory(_BYTES_A_GAP * top, "the list of gaps")
    for vertex in vertices:
        divisor.graph.index(vertex)
        # Down to degree 2g − 1, every chip that is taken lowers the rank.
        chips = min(max(0, divisor.degree - special), top + 1)
        gaps = list(range(1, chips + 1))
        while len(gaps) <= top:
            chips += 1
            if not _less(divisor, vertex, chips, clock).is_at_least(top - len(gaps)):
                gaps.append(chips)
        yield tuple(gaps)


def weight_of(gaps: tuple[int, ...]) -> int:
    return sum(gap - place for place, gap in enumerate(gaps, 1))


@with_options
def gap_sequence(
    graph: Graph | Divisor, vertex: Vertex, **options: Unpack[Limits]
) -> tuple[int, ...]:
    """For a divisor D, the r(D) + 1 numbers k ≥ 1 with r(D − k(v)) < r(D − (k − 1)(v)).

    A graph stands for its K. Then they are the g numbers with r(k(v)) = r((k − 1)(v)).

    Args:
        graph: A `Divisor`, or a `Graph` for its canonical one.
        vertex: The label of a vertex.

    Cost: One `rank`, and up to 2g calls of `rank_at_least`.
    Source: The manual, under "Gonality and Brill–Noether tables".

    >>> K4 = cc.families.complete(4)
    >>> cc.gap_sequence(K4, 0), cc.gap_sequence(cc.Divisor(K4, {1: 3}), 0)
    ((1, 2, 5), (1, 2))
    """
    with Clock("rank", **options) as clock:
        return next(gaps_on(clock, _divisor(graph), [vertex]))


@with_options
def weierstrass_weight(graph: Graph | Divisor, vertex: Vertex, **options: Unpack[Limits]) -> int:
    """How far the `gap_sequence` exceeds 1, 2, 3, .... It is positive at Weierstrass points.

    Args:
        graph: A `Divisor`, or a `Graph` for its canonical one.
        vertex: The label of a vertex.

    Cost: That of `gap_sequence`.
    Source: The manual, under "Gonality and Brill–Noether tables".

    >>> cc.weierstrass_weight(cc.families.complete(4), 0)
    2
    """
    return weight_of(gap_sequence(graph, vertex, **options))


@with_options
def weierstrass_points(graph: Graph | Divisor, **options: Unpack[Limits]) -> tuple[Vertex, ...]:
    """The vertices v for which D − (r(D) + 1)(v) is winnable.

    A graph stands for its K. Then they are those with r(g(v)) ≥ 1.

    Args:
        graph: A `Divisor`, or a `Graph` for its canonical one.

    Cost: One `rank`, and a reduction for each vertex.
    Source: The manual, under "Gonality and Brill–Noether tables".

    >>> cc.weierstrass_points(cc.families.complete(4)), cc.weierstrass_points(cc.families.banana(4))
    ((0, 1, 2, 3), ())
    """
    with Clock("rank", **options) as clock:
        chips = _rank(D := _divisor(graph)) + 1
        return tuple(v for v in D.graph.vertices if _less(D, v, chips, clock).is_at_least(0))
