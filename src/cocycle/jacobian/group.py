"""Divisor classes, and the Jacobian: the finite abelian group of those of degree zero."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from random import Random
from typing import Any, ClassVar

import numpy as np

from cocycle.chips.reduction import reduced_form
from cocycle.chips.superstable import superstable_chips
from cocycle.core.arguments.checks import require
from cocycle.core.arguments.given import in_order
from cocycle.core.divisor import Divisor, require_degree
from cocycle.core.graph import Graph, require_same_graph
from cocycle.core.labels import Vertex
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.value import PlainValue
from cocycle.jacobian.presentation import Presentation
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.errors import InputError, WrongLengthError

Seed = int | Random | None


class DivisorClass(PlainValue):
    """The linear equivalence class of a divisor. Classes add, subtract and scale.

    `divisor` is the member that is reduced at the first vertex.

    >>> step = cc.DivisorClass(cc.Divisor(cc.families.cycle(3), [-1, 1, 0]))
    >>> 3 * step == step - step
    True
    """

    divisor: Divisor
    __array_ufunc__: ClassVar[None] = None

    def __init__(self, divisor: Divisor) -> None:
        vars(self).update(divisor=reduced_form(divisor))

    def _arguments(self) -> tuple[Any, ...]:
        return (self.divisor,)

    @property
    def degree(self) -> int:
        """The degree of every member."""
        return self.divisor.degree

    def __contains__(self, divisor: Divisor) -> bool:
        return DivisorClass(divisor) == self

    def __add__(self, other: "DivisorClass") -> "DivisorClass":
        if not isinstance(other, DivisorClass):
            return NotImplemented
        return DivisorClass(self.divisor + other.divisor)

    def __sub__(self, other: "DivisorClass") -> "DivisorClass":
        return self + -other

    def __mul__(self, factor: int) -> "DivisorClass":
        return DivisorClass(self.divisor * factor)

    __rmul__ = __mul__

    def __neg__(self) -> "DivisorClass":
        return self * -1

    def __repr__(self) -> str:
        return f"DivisorClass({self.divisor!r})"


def generator(seed: Seed) -> Random:
    if isinstance(seed, Random):
        return seed
    return Random(None if seed is None else as_integer(seed, "the seed"))


def member(given: Divisor | DivisorClass) -> Divisor:
    divisor = given.divisor if isinstance(given, DivisorClass) else given
    require(divisor, Divisor)
    return divisor


class Jacobian(PlainValue):
    """Jac(G) = Pic⁰(G), also called the critical or sandpile group, with the base vertex q.

    Methods take divisors or `DivisorClass`es, and return q-reduced divisors. Nothing is computed
    until it is asked for; `time_limit` and `progress` apply to each such question.

    >>> J = cc.Jacobian(cc.families.petersen())
    >>> J.order, J.invariant_factors
    (2000, (2, 10, 10, 10))
    >>> J.coordinates(3 * J.generators[1] - J.generators[0])
    (1, 3, 0, 0)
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
        if isinstance(graph, MetricGraph):
            raise InputError("expected a cocycle.Graph; a metric graph has a MetricJacobian")
        require(graph, Graph)
        clock = partial(Clock, "the Jacobian", time_limit, progress)
        clock()  # checks the limits here
        vars(self).update(graph=graph, q=graph._labels[graph._root(q)], _clock=clock)

    def _arguments(self) -> tuple[Any, ...]:
        return self.graph, self.q

    @cached_property
    def _presentation(self) -> Presentation:
        return Presentation(self.graph._skeleton.adjacency, self.graph.index(self.q))

    @property
    def order(self) -> int:
        """The number of classes of each degree, which is the number of spanning trees."""
        with self._clock():
            return self._presentation.order

    @property
    def invariant_factors(self) -> tuple[int, ...]:
        """Those above 1, ascending; each divides the next."""
        with self._clock():
            return self._presentation.factors

    @cached_property
    def generators(self) -> tuple[Divisor, ...]:
        """One divisor of degree zero for each invariant factor, with that order."""
        with self._clock():
            words = self._presentation.basis_words
            return tuple(reduced_form(self._of_word(word, 0), self.q) for word in words)

    def _with_degree(self, chips: list[int], degree: int) -> Divisor:
        chips[self.graph.index(self.q)] += degree - sum(chips)
        return Divisor._trusted(self.graph, chips)

    def _of_word(self, word: Iterable[int], degree: int) -> Divisor:
        chips = [0] * self.graph._skeleton.n
        for v, count in zip(self._presentation.generators, word, strict=True):
            chips[v] = count
        return self._with_degree(chips, as_integer(degree, "the degree"))

    def coordinates(self, divisor: Divisor | DivisorClass) -> tuple[int, ...]:
        """The Abel–Jacobi map: D − deg(D)·(q) in terms of `generators`."""
        with self._clock():
            divisor = member(divisor)
            require_same_graph(self.graph, divisor.graph)
            return self._presentation.coordinates_of(divisor.values)

    def divisor(self, coordinates: Iterable[int], degree: int = 0) -> Divisor:
        """The divisor of this degree with these coordinates."""
        with self._clock():
            counts = [as_integer(x, "a coordinate") for x in in_order(coordinates, "coordinates")]
            if len(counts) != (expected := len(self.invariant_factors)):
                raise WrongLengthError(f"expected {expected} coordinates, not {len(counts)}")
            word = np.array(counts, dtype=object) @ self._presentation.basis_words
            return reduced_form(self._of_word(word, degree), self.q)

    def order_of(self, divisor: Divisor | DivisorClass) -> int:
        """The order of a class of degree zero."""
        with self._clock():
            require_degree(member(divisor), 0)
            return self._presentation.order_of(self.coordinates(divisor))

    def classes(self, degree: int = 0) -> Iterator[Divisor]:
        """Pic^degree: one divisor from each class, lazily."""
        total = as_integer(degree, "the degree")
        listed = superstable_chips(self.graph._skeleton, self.graph.index(self.q))
        return (self._with_degree(chips.tolist(), total) for chips in listed)

    def _random_member(self, degree: int, seed: Seed) -> Divisor:
        # The generators' multiples modulo the order cover every class equally often.
        random = generator(seed)
        word = [random.randrange(self.order) for _ in self._presentation.generators]
        return self._of_word(word, degree)

    def random_divisor(self, degree: int = 0, *, seed: Seed = None) -> Divisor:
        """A divisor in an exactly uniform class. `seed` is an int or a `random.Random`."""
        with self._clock():
            return reduced_form(self._random_member(degree, seed), self.q)

    def __repr__(self) -> str:
        return f"Jacobian({self.graph!r})"
