"""Divisors and firing scripts: the two kinds of integer function on a graph's vertices."""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import Any, ClassVar, Self, SupportsIndex

import numpy as np

from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.boards import board_text, require_squares
from cocycle.core.graph import Graph, require_same_graph
from cocycle.core.labels import Vertex, label_text
from cocycle.core.value import Value
from cocycle.runtime.arguments import as_integer, brief, integer_text
from cocycle.runtime.errors import DegreeError

Entries = Mapping[Vertex, Any] | Iterable[Any]

_TERMS_IN_REPR = 30


class _VertexFunction(Value):
    graph: Graph
    values: tuple[int, ...]
    _entry: ClassVar[str]

    # Indexing is by label, so Python must not fall back on it to iterate.
    __iter__: ClassVar[None] = None
    # Makes NumPy integers defer to __rmul__.
    __array_ufunc__: ClassVar[None] = None

    def __init__(self, graph: Graph, values: "Entries | _VertexFunction | None" = None) -> None:
        require(graph, Graph)
        if isinstance(values, _VertexFunction):
            values = {vertex: value for vertex, value in values.items() if value}
        entries = graph._each({} if values is None else values)
        if set(map(type, entries)) != {int}:
            entries = [
                as_integer(entry, f"the {self._entry} at {brief(label)}")
                for label, entry in zip(graph._labels, entries, strict=True)
            ]
        vars(self).update(graph=graph, values=tuple(entries))

    @classmethod
    def _trusted(cls, graph: Graph, values: Iterable[int] | Ints) -> Self:
        """Wrap one integer for each vertex, unchecked."""
        function = object.__new__(cls)
        entries = values.tolist() if isinstance(values, np.ndarray) else values
        vars(function).update(graph=graph, values=tuple(entries))
        return function

    def _array(self) -> Ints:
        return exact_array(self.values)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Ints:
        """The values in order: as int64, or as Python ints if their sum might overflow."""
        if copy is False:
            raise ValueError(f"a {type(self).__name__} holds no array that could be shared")
        return np.asarray(self._array(), dtype)

    def __getitem__(self, vertex: Vertex) -> int:
        return self.values[self.graph.index(vertex)]

    def items(self) -> Iterator[tuple[Vertex, int]]:
        """Each vertex with its value, zeros included."""
        return zip(self.graph._labels, self.values, strict=True)

    @property
    def support(self) -> tuple[Vertex, ...]:
        """The vertices with a nonzero value, in order."""
        return tuple(vertex for vertex, value in self.items() if value)

    def board(self) -> str:
        """The values by row and column, on a graph with `squares`. A dot is 0.

        >>> print(cc.Divisor(cc.families.king(2, 3), {0: 2, 4: -1}).board())
         2  .  .
         . -1  .
        """
        entries = [value or None for value in self.values]
        return board_text(require_squares(self.graph._places), self.graph._labels, entries)

    def _pointwise(self, operation: Callable[[int, int], Any], other: Self) -> Iterator[Any]:
        require_same_graph(self.graph, other.graph)
        return map(operation, self.values, other.values)

    def __add__(self, other: Self) -> Self:
        if type(other) is not type(self):
            return NotImplemented
        return self._trusted(self.graph, self._pointwise(operator.add, other))

    def __radd__(self, other: int) -> Self:
        return self if isinstance(other, int) and other == 0 else NotImplemented  # for sum()

    def __sub__(self, other: Self) -> Self:
        if type(other) is not type(self):
            return NotImplemented
        return self._trusted(self.graph, self._pointwise(operator.sub, other))

    def __mul__(self, factor: SupportsIndex) -> Self:
        times = as_integer(factor, "a factor")
        return self._trusted(self.graph, (times * value for value in self.values))

    __rmul__ = __mul__

    def __neg__(self) -> Self:
        return self * -1

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self.values == other.values and self.graph == other.graph

    def __hash__(self) -> int:
        return hash((self.graph, self.values))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.graph, self.values)

    def _sum(self, most: int | None = None) -> str:
        terms = ((f"({label_text(vertex)})", value) for vertex, value in self.items() if value)
        return formal_sum(terms, most)

    def __str__(self) -> str:
        return self._sum()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._sum(_TERMS_IN_REPR)})"


class FiringScript(_VertexFunction):
    """How many times each vertex fires; a negative entry borrows. Built like a `Divisor`."""

    _entry = "number of firings"


class Divisor(_VertexFunction):
    """An integer number of chips on each vertex of `graph`.

    `values` is a vector in the order of `graph.vertices`, or a mapping from vertices to chips; a
    pandas Series goes by its index. A divisor on another graph moves here by label, and may have no
    chips on a vertex that is missing. `D.values` is a tuple of Python ints, and `D[v]` reads one by
    label. Divisors add, subtract, scale by integers and compare vertex by vertex.

    >>> G = cc.Graph([("a", "b"), ("a", "b"), ("b", "c")])
    >>> D = cc.Divisor(G, {"a": 2, "c": -1})
    >>> D, D.degree, D.fire("a")
    (Divisor(2(a) - (c)), 1, Divisor(2(b) - (c)))
    """

    _entry, _script_type = "number of chips", FiringScript

    @staticmethod
    def _canonical(graph: Graph) -> "Divisor":
        return Divisor._trusted(graph, graph._skeleton.degrees - 2)

    def _stored(self) -> list[Any]:
        """As a checkpoint has it."""
        return list(self.values)

    @staticmethod
    def _from_stored(graph: Graph, data: list[Any]) -> "Divisor":
        return Divisor(graph, data)

    @cached_property
    def degree(self) -> int:
        """The total number of chips."""
        return sum(self.values)

    @property
    def degree_plus(self) -> int:
        """deg⁺: the chips on the vertices that are not in debt."""
        return sum(value for value in self.values if value > 0)

    @property
    def degree_minus(self) -> int:
        """deg⁻: the total debt, as a nonnegative number."""
        return self.degree_plus - self.degree

    @property
    def is_effective(self) -> bool:
        """Whether no vertex is in debt."""
        return min(self.values) >= 0

    def fire(self, vertex: Vertex, times: int = 1) -> "Divisor":
        """The divisor after `vertex` sends `times` chips along each edge; negative borrows."""
        self.graph.index(vertex)  # one vertex, never a mask
        return self.fire_set([vertex], times)

    def lend(self, vertex: Vertex, times: int = 1) -> "Divisor":
        """The lending move of the dollar game, which is `fire`.

        >>> cc.Divisor(cc.families.cycle(3)).lend(0)
        Divisor(-2(0) + (1) + (2))
        """
        return self.fire(vertex, times)

    def borrow(self, vertex: Vertex, times: int = 1) -> "Divisor":
        """The divisor after `vertex` takes `times` chips along each edge.

        >>> cc.Divisor(cc.families.cycle(3)).borrow(0)
        Divisor(2(0) - (1) - (2))
        """
        return self.fire(vertex, -as_integer(times, "the number of times"))

    def fire_set(self, vertices: Iterable[Vertex], times: int = 1) -> "Divisor":
        """The divisor after every vertex of a set fires `times` times."""
        return self.fire_script([times if fires else 0 for fires in self.graph._mask(vertices)])

    def fire_script(self, script: FiringScript | Entries) -> "Divisor":
        """D − Δf, for a `FiringScript` f or anything that builds one."""
        if not isinstance(script, FiringScript):
            script = FiringScript(self.graph, script)
        require_same_graph(self.graph, script.graph)
        lost = self.graph._skeleton.laplacian_times(script._array())
        return Divisor._trusted(self.graph, self._array() - lost)

    def __le__(self, other: "Divisor") -> bool:
        if not isinstance(other, Divisor):
            return NotImplemented
        return all(self._pointwise(operator.le, other))

    def __lt__(self, other: "Divisor") -> bool:
        if not isinstance(other, Divisor):
            return NotImplemented
        return self <= other and self.values != other.values


def require_degree(divisor: Any, needed: int, name: str = "", exactly: bool = True) -> None:
    if divisor.degree > needed or (exactly and divisor.degree < needed):
        wanted = ("" if exactly else "at most ") + (name and f"{name} = ") + str(needed)
        raise DegreeError(f"the degree must be {wanted}, but it is {brief(divisor.degree)}")


def formal_sum(terms: Iterable[tuple[str, int]], most: int | None = None) -> str:
    """The paper's notation, such as "2(a) - (c)", cut off after `most` terms."""
    words = []
    remaining = iter(terms)
    for place, count in islice(remaining, most):
        words += ["-" if count < 0 else "+", (integer_text(abs(count)) * (abs(count) != 1)) + place]
    if not words:
        return "0"
    if next(remaining, None):
        words += ["+", "..."]
    return ("-" if words[0] == "-" else "") + " ".join(words[1:])
