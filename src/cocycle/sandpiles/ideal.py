"""The toppling ideal of an undirected graph."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any, Unpack

import numpy as np

from cocycle.core.arguments.checks import require
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import distances
from cocycle.core.boards import aligned
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex
from cocycle.core.value import PlainValue
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import Clock, ProgressOption, tick, ticking
from cocycle.runtime.memory import memory_budget, require_memory
from cocycle.runtime.options import Limits, with_options
from cocycle.sandpiles.partitions import graded_betti_numbers

_BYTES_A_BINOMIAL, _BYTES_AN_EXPONENT = 600, 8


class TopplingIdeal(PlainValue):
    """The ideal of all x^D − x^E, where D and E are equivalent effective divisors.

    There is a variable for each vertex, and the base vertex q comes last in the term order. Nothing
    is computed until it is asked for; `time_limit` and `progress` apply to each such question.
    `Sandpile` has the h-vector and the Hilbert function.

    >>> ideal = cc.TopplingIdeal(cc.families.cycle(3))
    >>> ideal.groebner_basis[0]
    (Divisor(2(2)), Divisor((0) + (1)))
    >>> ideal.graded_betti_numbers
    {(0, 0): 1, (1, 2): 3, (2, 3): 2}
    """

    graph: Graph
    q: Vertex
    _clock: Callable[[], Clock]

    def __init__(
        self,
        graph: Graph,
        q: Vertex | None = None,
        *,
        time_limit: float | None = None,
        progress: ProgressOption = None,
    ) -> None:
        require(graph, Graph)
        clock = partial(Clock, "the toppling ideal", time_limit, progress)
        clock()  # checks the limits here
        vars(self).update(graph=graph, q=graph._labels[graph._root(q)], _clock=clock)

    def _arguments(self) -> tuple[Any, ...]:
        return self.graph, self.q

    def __repr__(self) -> str:
        return f"TopplingIdeal({self.graph!r})"

    @cached_property
    def _order(self) -> list[int]:
        """Of the variables, from the least."""
        steps = distances(self.graph._skeleton, self.graph.index(self.q))
        return list(np.argsort(steps, kind="stable").tolist())

    @property
    def variables(self) -> tuple[Vertex, ...]:
        """The vertices from the greatest variable to the least, which is farthest from q first."""
        return self.graph._named(self._order[::-1])

    @cached_property
    def groebner_basis(self) -> tuple[tuple[Divisor, Divisor], ...]:
        """A pair (D, E) for each binomial x^D − x^E, in the degree reverse lexicographic order.

        There is one for each cut with both sides connected: firing the side without q turns the
        leading D into E. They also generate the ideal minimally.
        """
        skeleton, basis, budget = self.graph._skeleton, [], memory_budget(None, 2)
        size = _BYTES_A_BINOMIAL + 2 * _BYTES_AN_EXPONENT * skeleton.n
        with self._clock():
            for side in _bonds(skeleton, self._order):
                inside = np.isin(np.arange(skeleton.n), list(side))
                ends = skeleton.ends[skeleton.cut(inside)]
                crossing = np.bincount(ends.ravel(), minlength=skeleton.n)
                lead, tail = (Divisor._trusted(self.graph, crossing * x) for x in (inside, ~inside))
                basis.append((lead, tail))
                require_memory(len(basis) * size, "the Gröbner basis", budget)
            return tuple(sorted(basis, key=lambda pair: (pair[0].degree, pair[0].values)))

    def _text(self, comment: str, name: str, ring: str, opening: str, closing: str) -> str:
        def monomial(divisor: Divisor) -> str:
            powers = ((name.format(v), power) for v, power in enumerate(divisor.values) if power)
            return "*".join(x if power == 1 else f"{x}^{power}" for x, power in powers)

        with self._clock():
            labels = () if isinstance(self.graph._labels, range) else enumerate(self.graph._labels)
            lines = [f"{comment} {name.format(v)} is {_in_comment(x)}" for v, x in labels]
            lines.append(ring.format(", ".join(map(name.format, self._order[::-1]))))
            basis = ticking(self.groebner_basis)
            binomials = [f"{monomial(lead)} - {monomial(tail)}" for lead, tail in basis]
            listed = ",\n  ".join(binomials) or f"0*{name.format(0)}"
            return "\n".join([*lines, f"{opening}\n  {listed}{closing}\n"])

    def macaulay2(self) -> str:
        """Input that defines the ring R and the ideal I. x_i belongs to `graph.vertices[i]`.

        >>> print(cc.TopplingIdeal(cc.families.banana(3)).macaulay2())
        R = QQ[x_1, x_0, MonomialOrder => GRevLex];
        I = ideal(
          x_1^3 - x_0^3);
        """
        return self._text("--", "x_{}", "R = QQ[{}, MonomialOrder => GRevLex];", "I = ideal(", ");")

    def singular(self) -> str:
        """The same for Singular, with x(i) for x_i.

        >>> print(cc.TopplingIdeal(cc.families.banana(3)).singular())
        ring R = 0, (x(1), x(0)), dp;
        ideal I =
          x(1)^3 - x(0)^3;
        """
        return self._text("//", "x({})", "ring R = 0, ({}), dp;", "ideal I =", ";")

    @property
    def graded_betti_numbers(self) -> dict[tuple[int, int], int]:
        """At (k, j), the number of generators of degree j in step k of the minimal resolution."""
        return dict(self._table)

    @cached_property
    def _table(self) -> dict[tuple[int, int], int]:
        with self._clock():
            return graded_betti_numbers(self.graph._skeleton)

    @property
    def betti_numbers(self) -> tuple[int, ...]:
        """The `graded_betti_numbers`, summed over all degrees."""
        totals = Counter[int]()
        for (k, _), count in self._table.items():
            totals[k] += count
        return tuple(totals[k] for k in range(len(totals)))

    def betti_table(self) -> str:
        """The graded numbers as Macaulay2 lays them out, with (k, j) in row j − k.

        >>> print(cc.TopplingIdeal(cc.families.cycle(3)).betti_table())
               0 1 2
        total: 1 3 2
            0: 1 . .
            1: . 3 2
        """
        steps, table = range(len(self.betti_numbers)), self._table
        rows: list[list[Any]] = [["", *steps], ["total:", *self.betti_numbers]]
        for row in sorted({j - k for k, j in table}):
            rows.append([f"{row}:", *(table.get((k, row + k), ".") for k in steps)])
        return aligned(rows, " ")


@with_options
def betti_numbers(graph: Graph, **options: Unpack[Limits]) -> tuple[int, ...]:
    """The ranks in the minimal free resolution of the quotient by the `TopplingIdeal`.

    The k-th counts the partitions into k + 1 connected parts, each with an acyclic orientation
    between them whose only source holds the first vertex.

    Args:
        graph: A `Graph`.

    Cost: At most 3ⁿ steps on a block of n vertices.
    Source: Manjunath, Schreyer and Wilmes, arXiv:1210.7569.

    >>> cc.betti_numbers(cc.families.complete(4))
    (1, 7, 12, 6)
    """
    return TopplingIdeal(graph, **options).betti_numbers


def _in_comment(label: Vertex) -> str:
    """One line of ASCII, with nothing that either system reads in a comment."""
    return re.sub(r"[^\w ,.'()+-]", "?", brief(label), flags=re.ASCII)


def _bonds(skeleton: Skeleton, order: list[int]) -> Iterator[set[int]]:
    """The connected sets without `order[0]` whose complements are connected, with no dead ends."""
    around, everything = skeleton.adjacency.around(), set(order)
    for k in range(1, len(order)):
        stack = [({order[k]}, set(order[:k]))]
        while stack:
            tick(1)
            side, barred = stack.pop()
            rest, reached = [order[0]], side | {order[0]}
            for v in rest:
                rest += (fresh := around[v].keys() - reached)
                reached |= fresh
            if barred.isdisjoint(side := everything.difference(rest)):
                for w in sorted({w for v in side for w in around[v]} - side - barred):
                    stack.append((side | {w}, barred))
                    barred = barred | {w}
                yield side
