"""The two settings of a claim about divisors, behind one interface: finite and metric graphs.

A point is a vertex number, or (edge, offset). A divisor maps points to chips, and omits zeros.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from cocycle.certificates.plain import PlainGraph, demand, fields, listed, written
from cocycle.core.codec import Json, decode_fraction, decode_integer
from cocycle.runtime.arguments import brief

Chips = Counter[Any]


def minus(first: Chips, second: Chips) -> Chips:
    return Counter({p: c for p in first.keys() | second.keys() if (c := first[p] - second[p])})


def is_effective(chips: Chips) -> bool:
    return all(count >= 0 for count in chips.values())


def read_space(data: Json) -> "Space":
    return Curve(data) if isinstance(data, dict) and "lengths" in data else Finite(data)


class Space(ABC):
    graph: PlainGraph
    noun: str

    @abstractmethod
    def point(self, data: Json) -> Any: ...

    @abstractmethod
    def divisor(self, data: Json) -> Chips: ...

    @abstractmethod
    def laplacian(self, script: Json, sparse: bool = False) -> Chips:
        """The chips that each point loses to a script."""

    @abstractmethod
    def model(self, points: Iterable[Any]) -> tuple[list[Any], PlainGraph]:
        """A loopless graph with these points among its vertices, and the point of each vertex."""

    def name(self, point: Any) -> str:
        if isinstance(point, int):
            return self.graph.names[point]
        top, bottom = map(brief, point[1].as_integer_ratio())
        return f"e{point[0]}@{top}/{bottom}".removesuffix("/1")

    def fired(self, chips: Chips, script: Json, result: Json) -> Chips:
        """Check that a stored script leads to a stored result, and return that."""
        after = minus(chips, self.laplacian(script))
        demand(after == self.divisor(result), "the script does not give the result")
        return after

    def subject(self, **divisors: Chips) -> str:
        sums = []
        for symbol, chips in divisors.items():
            points = sorted(chips, key=lambda p: (-1, p) if isinstance(p, int) else p)
            sums.append(f"{symbol} = {written((self.name(p), chips[p]) for p in points)}")
        return "; ".join([self.graph.subject(self.noun), *sums])


class Finite(Space):
    noun = "graph"

    def __init__(self, data: Json) -> None:
        self.graph = data if isinstance(data, PlainGraph) else PlainGraph(data)

    def point(self, data: Json) -> int:
        return self.graph.vertex(data)

    def divisor(self, data: Json) -> Chips:
        return Counter({v: c for v, c in enumerate(self.graph.vector(data, "a vector")) if c})

    def laplacian(self, script: Json, sparse: bool = False) -> Chips:
        pairs = _pairs(script) if sparse else self.divisor(script).items()
        lost: Chips = Counter()
        for vertex, count in pairs:
            times = decode_integer(count)
            for w in self.graph.around[self.point(vertex)]:
                lost[vertex] += times
                lost[w] -= times
        return lost

    def model(self, points: Iterable[Any]) -> tuple[list[Any], PlainGraph]:
        return list(range(self.graph.n)), self.graph


class Curve(Space):
    noun = "metric graph"

    def __init__(self, data: Json) -> None:
        vertices, edges, lengths = fields(data, "vertices", "edges", "lengths")
        self.graph = PlainGraph({"vertices": vertices, "edges": edges}, loops=True)
        self.lengths = [decode_fraction(x) for x in listed(lengths, "the lengths", len(edges))]
        demand(all(length > 0 for length in self.lengths), "a length is not positive")

    def point(self, data: Json) -> Any:
        if not isinstance(data, list):
            return self.graph.vertex(data)
        edge, offset = listed(data, "a point", 2)
        offset = decode_fraction(offset)
        demand(0 < offset < self.lengths[self.graph.edge(edge)], "a point is not inside its edge")
        return edge, offset

    def _values(self, data: Json) -> dict[Any, Json]:
        values = {self.point(point): value for point, value in _pairs(data)}
        demand(len(values) == len(data), "a point is listed twice")
        return values

    def divisor(self, data: Json) -> Chips:
        return Counter({p: c for p, x in self._values(data).items() if (c := decode_integer(x))})

    def _pieces(self, points: Iterable[Any]) -> Iterable[tuple[Any, Any, Fraction]]:
        cuts: list[list[Fraction]] = [[] for _ in self.lengths]
        for edge, offset in sorted({point for point in points if not isinstance(point, int)}):
            cuts[edge].append(offset)
        for edge, (u, v) in enumerate(self.graph.edges):
            stops = [u, *((edge, offset) for offset in cuts[edge]), v]
            offsets = [Fraction(0), *cuts[edge], self.lengths[edge]]
            for i in range(len(stops) - 1):
                yield stops[i], stops[i + 1], offsets[i + 1] - offsets[i]

    def laplacian(self, script: Json, sparse: bool = False) -> Chips:
        height = {point: decode_fraction(value) for point, value in self._values(script).items()}
        demand(all(v in height for v in range(self.graph.n)), "a function omits a vertex")
        lost: Chips = Counter()
        for p, q, length in self._pieces(height):
            slope = (height[p] - height[q]) / length
            demand(slope.denominator == 1, "a function has a slope that is not an integer")
            lost[p] += slope.numerator
            lost[q] -= slope.numerator
        return lost

    def model(self, points: Iterable[Any]) -> tuple[list[Any], PlainGraph]:
        inner = {point for point in points if not isinstance(point, int)}
        cut = {edge for edge, _ in inner}
        loops = (e for e, (u, v) in enumerate(self.graph.edges) if u == v and e not in cut)
        stops = [*range(self.graph.n), *sorted(inner | {(e, self.lengths[e] / 2) for e in loops})]
        number = {point: i for i, point in enumerate(stops)}
        edges = [[number[p], number[q]] for p, q, _ in self._pieces(stops)]
        return stops, PlainGraph({"vertices": list(number.values()), "edges": edges})


def _pairs(data: Json) -> list[list[Json]]:
    return [listed(pair, "a point with its value", 2) for pair in listed(data, "a function")]
