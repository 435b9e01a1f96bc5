"""A metric graph as a `Space`."""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from cocycle.certificates.certificate import curve_field
from cocycle.certificates.chunks import Chunks
from cocycle.chips.dhar import Burning
from cocycle.core.arrays.integers import Ints
from cocycle.core.codec import Json
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor, PiecewiseLinear
from cocycle.core.metric.graph import Point
from cocycle.core.metric.model import Model
from cocycle.flows.breaks import break_ends, find_break_divisor
from cocycle.metric.breaks import broken_game
from cocycle.metric.bridgeless import BridgelessModel
from cocycle.metric.evidence import curve_rank_evidence, pairs_field, points_field
from cocycle.metric.game import Game
from cocycle.metric.loci.finder import CurveFinder
from cocycle.metric.ranks.choice import curve_gap
from cocycle.metric.reduction import burn_on_curve, reduced_game
from cocycle.metric.systems.linear_system import LinearSystem
from cocycle.questions.spaces.space import Evidence, Space
from cocycle.ranks.gap import RankGap
from cocycle.ranks.proof import SMALL_TREE, Proof
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import Limits
from cocycle.scrambles.evidence import tight_evidence
from cocycle.scrambles.search import find_scramble
from cocycle.search.resources import Resources


class MetricSpace(Space[MetricDivisor, PiecewiseLinear, Game]):
    gonality_version, existence_version = 4, 3

    def _reduce(self, divisor: MetricDivisor, q: Point | None) -> Game:
        return reduced_game(divisor, q)

    def canonical(self) -> MetricDivisor:
        return MetricDivisor._canonical(self.graph)

    def base(self, q: Point | None) -> Point:
        return self.graph._root(q)

    def burn(self, divisor: MetricDivisor, q: Point) -> Burning[PiecewiseLinear]:
        return burn_on_curve(divisor, q)

    def reduced(self, divisor: MetricDivisor, q: Point | None = None) -> MetricDivisor:
        return self._reduction(divisor, q).divisor()

    def script_to_reduced(self, divisor: MetricDivisor, q: Point | None = None) -> PiecewiseLinear:
        return self._reduction(divisor, q).function()

    def linear_system(self, divisor: MetricDivisor, options: Limits) -> LinearSystem:
        return LinearSystem(divisor, **options)

    def broken(self, divisor: MetricDivisor) -> tuple[dict[str, Any], Callable[[], Json]]:
        game = broken_game(divisor)
        game.heights = [height - game.heights[0] for height in game.heights]
        broken = game.divisor()

        def ends() -> Json:
            model = Model(self.graph, broken.support)
            chips = np.array([broken[point] for point in model.points])
            return break_ends(find_break_divisor(Divisor(Graph._trusted(model.skeleton), chips)))

        return {"break_divisor": broken, "script": game.function()}, ends

    def rank_gap(
        self, divisor: MetricDivisor, resources: Resources, duality: bool = True
    ) -> tuple[RankGap, Callable[[Ints], MetricDivisor]]:
        model = BridgelessModel(self.graph, divisor.support)
        return curve_gap(model, divisor, resources, duality), model.lift

    def subdivided(self, parts: int) -> Any:
        if parts != 1:
            raise InputError(
                "a metric graph takes no subdivision: its chips may lie anywhere already"
            )
        return self.graph

    def finder(
        self, resources: Resources, multiplicity_free: bool = False, is_proving: bool = False
    ) -> CurveFinder:
        if multiplicity_free:
            raise InputError("a multiplicity-free gonality needs a finite graph")
        return CurveFinder(self.graph, resources)

    def stored(self, divisor: MetricDivisor) -> Json:
        return divisor._stored()

    def field(self) -> Json:
        return curve_field(self.graph)

    def write(self, value: MetricDivisor | PiecewiseLinear) -> Json:
        return pairs_field(value)

    def fire_field(self, reduced: MetricDivisor) -> Json:
        return points_field(self.graph, self.burn(reduced, self.base(None)).burnt)

    def rank_evidence(self, divisor: MetricDivisor, gap: RankGap, proof: Proof) -> tuple[Json, int]:
        size = {"auto": SMALL_TREE, "full": math.inf, "short": 0}[proof]
        return curve_rank_evidence(divisor, gap.lower, size), 1

    def witness_evidence(self, divisor: MetricDivisor, rank: int, resources: Resources) -> Json:
        return curve_rank_evidence(divisor, rank, math.inf)

    def absence(
        self, finder: CurveFinder, degree: int, rank: int, proof: Proof, is_assumed: bool
    ) -> Evidence:
        """The search leaves no log. If the proof is "full", no effort is spared on a scramble."""
        known = finder.scrambles.get(order := degree - rank + 2)
        if proof == "full" and (known := known or find_scramble(finder.shape, order)) is None:
            warnings.warn(
                "the proof is not complete: on a metric graph only a scramble can prove the lower "
                f"bound, and none has order {order}; the certificate proves the rest",
                RuntimeWarning,
                stacklevel=1,
            )
        elif proof != "short" and (eggs := tight_evidence(finder.shape, order, known)):
            return {"scramble": eggs}, Chunks()
        return "assumed" if is_assumed else "search", Chunks()
