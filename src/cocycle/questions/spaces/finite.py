"""A finite graph as a `Space`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from cocycle.certificates.certificate import graph_field, vector
from cocycle.certificates.chunks import Chunks
from cocycle.chips.confirming import is_confirmed_winnable
from cocycle.chips.dhar import Burning, burn, burning_order
from cocycle.chips.linear_system import effective_members
from cocycle.chips.reducer import Reducer
from cocycle.chips.reduction import principal_script, reduction
from cocycle.core.arrays.integers import Ints
from cocycle.core.codec import Json
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.labels import Vertex
from cocycle.flows.breaks import break_ends, break_orientation, find_break_divisor
from cocycle.gonalities.evidence import logged_absence
from cocycle.gonalities.finite import GraphFinder
from cocycle.gonalities.multiplicity_free import MultiplicityFreeFinder
from cocycle.questions.spaces.space import Evidence, Space
from cocycle.ranks.finite import FiniteRankGap
from cocycle.ranks.gap import RankGap
from cocycle.ranks.proof import Proof, rank_evidence, witness_evidence
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import Limits
from cocycle.scrambles.evidence import tight_evidence
from cocycle.search.resources import Resources


class FiniteSpace(Space[Divisor, FiringScript, tuple[Divisor, FiringScript]]):
    gonality_version, existence_version = 3, 2

    def _reduce(self, divisor: Divisor, q: Vertex | None) -> tuple[Divisor, FiringScript]:
        return reduction(divisor, q)

    def canonical(self) -> Divisor:
        return Divisor._canonical(self.graph)

    def base(self, q: Vertex | None) -> Vertex:
        return self.graph._labels[self.graph._root(q)]

    def burn(self, divisor: Divisor, q: Vertex) -> Burning[FiringScript]:
        return burn(divisor, self.graph.index(q))

    def reduced(self, divisor: Divisor, q: Vertex | None = None) -> Divisor:
        return self._reduction(divisor, q)[0]

    def script_to_reduced(self, divisor: Divisor, q: Vertex | None = None) -> FiringScript:
        return self._reduction(divisor, q)[1]

    def linear_system(self, divisor: Divisor, options: Limits) -> Iterator[Divisor]:
        if options.get("time_limit") is not None or options.get("progress"):
            raise InputError("on a finite graph the members come one by one, with no time limit")
        return effective_members(self.reduced(divisor))

    def broken(self, divisor: Divisor) -> tuple[dict[str, Any], Callable[[], Json]]:
        found = find_break_divisor(divisor)
        parts = {"break_divisor": found.divisor, "script": found.script, "tree": found.tree}
        return parts, partial(break_ends, found)

    def is_break(self, divisor: Divisor) -> bool:
        return break_orientation(divisor) is not None

    def is_winnable(self, divisor: Divisor) -> bool:
        return is_confirmed_winnable(Reducer(self.graph._skeleton), divisor._array())

    def winning_script(self, divisor: Divisor) -> FiringScript | None:
        """With degree 0, a linear solve decides it."""
        is_solved = divisor.degree == 0 and not divisor.is_effective
        return principal_script(divisor) if is_solved else super().winning_script(divisor)

    def rank_gap(
        self, divisor: Divisor, resources: Resources, duality: bool = True
    ) -> tuple[RankGap, Callable[[Ints], Divisor]]:
        gap = FiniteRankGap(Reducer(self.graph._skeleton), divisor._array(), resources, duality)
        return gap, partial(Divisor._trusted, self.graph)

    def subdivided(self, parts: int) -> Any:
        return self.graph.subdivide(parts)

    def finder(
        self, resources: Resources, multiplicity_free: bool = False, is_proving: bool = False
    ) -> GraphFinder:
        kind = MultiplicityFreeFinder if multiplicity_free else GraphFinder
        return kind(self.graph, resources, is_proving)

    def stored(self, divisor: Divisor) -> Json:
        return list(map(hex, divisor.values))

    def field(self) -> Json:
        return graph_field(self.graph)

    def write(self, value: Divisor | FiringScript) -> Json:
        return vector(value.values)

    def fire_field(self, reduced: Divisor) -> Json:
        return burning_order(self.graph._skeleton, reduced._array(), 0).tolist()

    def rank_evidence(self, divisor: Divisor, gap: FiniteRankGap, proof: Proof) -> tuple[Json, int]:
        return rank_evidence(gap, proof)

    def witness_evidence(self, divisor: Divisor, rank: int, resources: Resources) -> Json:
        return witness_evidence(Reducer(self.graph._skeleton), divisor._array(), rank, resources)

    def absence(
        self, finder: GraphFinder, degree: int, rank: int, proof: Proof, is_assumed: bool
    ) -> Evidence:
        if is_assumed or proof == "short":
            return "assumed" if is_assumed else "search", Chunks()
        known = finder.scrambles.get(order := degree - rank + 2)
        if proof == "auto" and (eggs := tight_evidence(self.graph, order, known)):
            return {"scramble": eggs}, Chunks()
        return logged_absence(finder, degree, rank, proof == "full")
