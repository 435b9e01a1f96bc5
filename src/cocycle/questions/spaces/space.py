"""A graph of either kind, as the questions see it. One serves one call."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Generic, Protocol, TypeVar

from cocycle.certificates.chunks import Chunks
from cocycle.chips.dhar import Burning
from cocycle.core.arrays.integers import Ints
from cocycle.core.codec import Json
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph, Point
from cocycle.gonalities.finder import D, Finder
from cocycle.ranks.gap import RankGap
from cocycle.ranks.proof import Proof
from cocycle.runtime.options import Limits
from cocycle.search.resources import Resources

S = TypeVar("S")
R = TypeVar("R")
S_co = TypeVar("S_co", covariant=True)

AnyGraph = Graph | MetricGraph
AnyDivisor = Divisor | MetricDivisor
Evidence = tuple[Json, Chunks]  # with the steps of a logged search


class Fires(Protocol[S_co]):
    """A `Divisor` or a `MetricDivisor`, by the kind of script that it fires."""

    @property
    def _script_type(self) -> type[S_co]: ...


class Space(ABC, Generic[D, S, R]):
    """D is its kind of divisor, S its kind of firing script, and R a reduction that gives both."""

    gonality_version: int  # of its certificates
    existence_version: int

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self._last: tuple[D, Point | None, R] | None = None

    # Firing

    @abstractmethod
    def _reduce(self, divisor: D, q: Point | None) -> R: ...

    def _reduction(self, divisor: D, q: Point | None) -> R:
        """The last is kept, since a certificate asks again for what its answer needed."""
        if not (self._last and self._last[0] is divisor and self._last[1] is q):
            self._last = divisor, q, self._reduce(divisor, q)
        return self._last[2]

    @abstractmethod
    def canonical(self) -> D: ...

    @abstractmethod
    def base(self, q: Point | None) -> Point:
        """The point itself, or by default the first vertex."""

    @abstractmethod
    def burn(self, divisor: D, q: Point) -> Burning[S]: ...

    @abstractmethod
    def reduced(self, divisor: D, q: Point | None = None) -> D: ...

    @abstractmethod
    def script_to_reduced(self, divisor: D, q: Point | None = None) -> S:
        """After `reduced` with the same arguments, this repeats no work."""

    @abstractmethod
    def linear_system(self, divisor: D, options: Limits) -> Any: ...

    @abstractmethod
    def broken(self, divisor: D) -> tuple[dict[str, Any], Callable[[], Json]]:
        """The "break_divisor", its "script", and any more; and the way to the ends of the edges."""

    def is_break(self, divisor: D) -> bool:
        return bool(self.broken(divisor)[0]["break_divisor"] == divisor)

    def is_winnable(self, divisor: D) -> bool:
        return divisor.degree >= 0 and (divisor.is_effective or self.reduced(divisor).is_effective)

    def winning_script(self, divisor: D) -> S | None:
        if divisor.is_effective:
            return divisor._script_type(self.graph)  # type: ignore[return-value]
        is_won = divisor.degree >= 0 and self.reduced(divisor).is_effective
        return self.script_to_reduced(divisor) if is_won else None

    # Searching

    @abstractmethod
    def rank_gap(
        self, divisor: D, resources: Resources, duality: bool = True
    ) -> tuple[RankGap, Callable[[Ints], D]]:
        """With the function that makes a divisor of a ruin."""

    @abstractmethod
    def subdivided(self, parts: int) -> Any: ...

    @abstractmethod
    def finder(
        self, resources: Resources, multiplicity_free: bool = False, is_proving: bool = False
    ) -> Finder[D]: ...

    @abstractmethod
    def stored(self, divisor: D) -> Json:
        """As the question of a checkpoint has it."""

    # The fields of certificates

    @abstractmethod
    def field(self) -> Json: ...

    @abstractmethod
    def write(self, value: D | S) -> Json: ...

    @abstractmethod
    def fire_field(self, reduced: D) -> Json:
        """The order in which it burns."""

    @abstractmethod
    def rank_evidence(self, divisor: D, gap: Any, proof: Proof) -> tuple[Json, int]:
        """For the lower bound of a closed gap, with the version of certificate that it needs."""

    @abstractmethod
    def witness_evidence(self, divisor: D, rank: int, resources: Resources) -> Json: ...

    @abstractmethod
    def absence(
        self, finder: Any, degree: int, rank: int, proof: Proof, is_assumed: bool
    ) -> Evidence:
        """For a degree below the genus that Clifford's theorem allows, but no divisor has."""

    def unwinnable_evidence(self, divisor: D) -> Json:
        reduced, script = self.reduced(divisor), self.script_to_reduced(divisor)
        order = self.fire_field(reduced)
        return {"script": self.write(script), "result": self.write(reduced), "order": order}
