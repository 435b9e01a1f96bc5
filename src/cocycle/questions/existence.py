"""The divisors of a given degree and rank: one of them, or all."""

from typing import Any, Literal, Unpack, overload

from cocycle.chips.reduction import reduced_form
from cocycle.core.arguments.checks import require, require_choice
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph
from cocycle.gonalities.classes import BYTES_A_CHIP, reduced_solutions
from cocycle.gonalities.finder import Finder
from cocycle.gonalities.finite import GraphFinder
from cocycle.gonalities.gap import smallest_found
from cocycle.jacobian.group import Jacobian
from cocycle.questions.spaces import space_of
from cocycle.questions.spaces.space import AnyGraph
from cocycle.runtime.arguments import as_integer, r_or_rank
from cocycle.runtime.errors import InputError
from cocycle.runtime.memory import require_memory
from cocycle.runtime.options import with_options
from cocycle.search.checkpoint import Checkpoint
from cocycle.search.resources import MemoryOptions, Resources
from cocycle.tables.rank_array import RankArray

Method = Literal["search", "table"]


def exactly(finder: Finder[Any], degree: int, rank: int) -> Any:
    """A divisor of this very degree and at least this rank, or None."""
    question = {"degree": hex(degree), "r": hex(rank)}
    file = Checkpoint(finder.resources, "existence", finder.graph, **question)
    found = smallest_found(finder, degree, rank, file)
    return None if found is None else found + finder.pile(degree - found.degree)


@overload
def find_divisor(
    graph: Graph, degree: int, rank: int, **options: Unpack[MemoryOptions]
) -> Divisor | None: ...
@overload
def find_divisor(
    graph: MetricGraph, degree: int, rank: int, **options: Unpack[MemoryOptions]
) -> MetricDivisor | None: ...
@r_or_rank
@with_options
def find_divisor(graph: AnyGraph, degree: int, rank: int, **options: Unpack[MemoryOptions]) -> Any:
    """A divisor of this degree and at least this rank, or None.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        degree: The number of chips.
        rank: The least rank; also called `r`.

    Cost: Exponential in the degree, unless the bounds from structure meet.
    Source: The manual, under "How the bounds are found".

    >>> cc.find_divisor(cc.families.petersen(), degree=3, rank=1) is None
    True
    """
    degree, rank = as_integer(degree, "the degree"), as_integer(rank, "the rank")
    with Resources.of("the answer", options) as resources:
        return exactly(space_of(graph).finder(resources), degree, rank)


@r_or_rank
def brill_noether_number(genus: int, rank: int, degree: int) -> int:
    """ρ = g − (r + 1)(g − d + r), the expected dimension of W^r_d.

    Args:
        genus: g.
        rank: r, which is also its name.
        degree: d.

    Cost: Constant.
    Source: The manual, under "Glossary".

    >>> cc.brill_noether_number(genus=4, rank=1, degree=3)
    0
    """
    g = as_integer(genus, "the genus", 0)
    r, d = as_integer(rank, "the rank"), as_integer(degree, "the degree")
    return g - (r + 1) * (g - d + r)


@r_or_rank
@with_options
def brill_noether_classes(
    graph: Graph,
    degree: int,
    rank: int,
    *,
    method: Method = "search",
    **options: Unpack[MemoryOptions],
) -> list[Divisor]:
    """W^r_d: every class of this degree and at least this rank, as reduced divisors in order.

    "search" suits few classes on any graph, and "table" many classes on a graph whose Jacobian fits
    in memory.

    Args:
        graph: A `Graph`.
        degree: The number of chips.
        rank: The least rank; also called `r`.
        method: "search" or "table".

    Cost: Exponential in the degree; by the table, linear in the order of the Jacobian.
    Source: The manual, under "Gonality and Brill–Noether tables".

    >>> len(cc.brill_noether_classes(cc.families.petersen(), 5, 1))
    86
    """
    require(graph, Graph)
    require_choice(method, Method, "the method")
    degree, rank = as_integer(degree, "the degree"), as_integer(rank, "the rank")
    if method == "table" and (options.get("checkpoint") or options.get("scheduler")):
        raise InputError('a checkpoint or a scheduler needs the method "search"')
    with Resources.of("the locus", options) as resources:
        finder = GraphFinder(graph, resources)
        low, needed = finder.dual(degree, rank)
        if needed < 0:
            require_memory(BYTES_A_CHIP * finder.order * Jacobian(graph).order, "the list")
            found = Jacobian(graph).classes(low)
        elif low < 2 * needed:
            found = iter(())
        elif method == "table":
            array = RankArray(graph, resources.threads, resources.memory_limit)
            while array.degree < low:
                array.advance()
            found = (array.group.divisor(point, low) for point in array.coordinates(needed))
        else:
            file = Checkpoint(resources, "classes", graph, degree=hex(degree), r=hex(rank))
            found = map(finder.lift, reduced_solutions(finder, low, needed, file))
        classes, canonical = [], Divisor._canonical(graph)
        for divisor in found:
            resources.clock.tick()
            classes.append(reduced_form(divisor if low == degree else canonical - divisor))
    return sorted(classes, key=lambda divisor: divisor.values)
