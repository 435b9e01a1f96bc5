"""The Brill–Noether loci W^r_d."""

from collections.abc import Iterator
from typing import Literal, Unpack

import numpy as np

from cocycle.chips.dhar import burning_order
from cocycle.chips.reduction import q_reduce
from cocycle.core.checks import require_choice
from cocycle.core.divisor import Divisor, canonical_divisor
from cocycle.core.graph import Graph
from cocycle.core.integers import Ints
from cocycle.gonalities.confirming import confirm_witness
from cocycle.gonalities.finder import DivisorFinder, SearchOptions, search_clock
from cocycle.jacobian.group import Jacobian
from cocycle.runtime.arguments import as_integer, r_or_rank
from cocycle.runtime.memory import require_memory
from cocycle.tables.rank_array import RankArray

_BYTES_A_CHIP = 8

Method = Literal["search", "table"]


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
    g, r, d = (
        as_integer(genus, "the genus", 0),
        as_integer(rank, "the rank"),
        as_integer(degree, "the degree"),
    )
    return g - (r + 1) * (g - d + r)


@r_or_rank
def brill_noether_classes(
    graph: Graph,
    degree: int,
    rank: int,
    *,
    method: Method = "search",
    **options: Unpack[SearchOptions],
) -> list[Divisor]:
    """W^r_d: every class of this degree and at least this rank, as reduced divisors in order.

    "search" suits few classes on any graph, and "table" many classes on a graph whose Jacobian fits
    in memory.

    Args:
        graph: A `Graph`.
        degree: The number of chips.
        rank: The least rank; also called `r`.
        method: "search" or "table".
        **options: Those of `gonality`.

    Cost: Exponential in the degree; by the table, linear in the order of the Jacobian.
    Source: The manual, under "Gonality and Brill–Noether tables".

    >>> len(cc.brill_noether_classes(cc.families.petersen(), 5, 1))
    86
    """
    require_choice(method, Method, "the method")
    degree, rank = as_integer(degree, "the degree"), as_integer(rank, "the rank")
    with search_clock("brill_noether_classes", "the locus", options) as clock:
        finder = DivisorFinder(graph, clock, options | {"symmetry": False})
        low, needed = finder.dual(degree, rank)
        if needed < 0:
            require_memory(_BYTES_A_CHIP * finder.skeleton.n * Jacobian(graph).order, "the list")
            found = Jacobian(graph).classes(low)
        elif low < 2 * needed:
            found = iter(())
        elif method == "table":
            array = RankArray(graph, clock, options.get("threads"), options.get("memory_limit"))
            while array.degree < low:
                array.advance()
            found = (array.group.divisor(point, low) for point in array.coordinates(needed))
        else:
            found = map(finder.divisor, _by_search(finder, low, needed))
        classes, canonical = [], canonical_divisor(graph)
        for divisor in found:
            clock.tick()
            classes.append(q_reduce(divisor if low == degree else canonical - divisor))
    return sorted(classes, key=lambda divisor: divisor.values)


def _by_search(finder: DivisorFinder, degree: int, rank: int) -> Iterator[Ints]:
    """Every solution lies above one that the search finds, and is reduced at the same root."""
    skeleton, is_searched = finder.skeleton, finder.settled(degree, rank) is None
    root, seen = int(skeleton.degrees.argmax()), set()
    for found in finder.begin(degree, rank).solutions() if is_searched else [finder.pile(0)]:
        confirm_witness(finder.reducer, found, rank, finder.threads)
        stack = [found]
        while stack:
            chips = stack.pop()
            if (
                chips.tobytes() not in seen
                and len(burning_order(skeleton, chips, root)) == skeleton.n
            ):
                finder.clock.tick()
                seen.add(chips.tobytes())
                if chips.sum() == degree:
                    yield chips
                else:
                    require_memory(
                        _BYTES_A_CHIP * skeleton.n * (len(stack) + len(seen) + skeleton.n),
                        "the list",
                    )
                    stack += list(chips + np.eye(skeleton.n, dtype=np.int64))
