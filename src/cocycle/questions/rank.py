"""The Baker–Norine rank, with a smallest ruin and a certificate."""

from collections.abc import Callable, Iterable
from typing import Any, Unpack

import numpy as np

from cocycle.certificates.certificate import Answer, Certificate, issue
from cocycle.core.arguments.checks import require_choice
from cocycle.core.arrays.integers import Ints
from cocycle.core.codec import encode_integer
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import Point
from cocycle.gonalities.finder import D
from cocycle.metric.determining import as_curve, find_special_open_set
from cocycle.metric.evidence import points_field
from cocycle.metric.game import Game
from cocycle.metric.ranks.gap import LongRankGap
from cocycle.questions.spaces import space_under
from cocycle.questions.spaces.space import AnyDivisor
from cocycle.ranks.gap import RankGap
from cocycle.ranks.proof import Proof
from cocycle.runtime.arguments import as_integer, r_or_rank
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import with_options
from cocycle.search.checkpoint import Checkpoint
from cocycle.search.resources import Resources, SearchOptions


def closed_gap(
    divisor: AnyDivisor, resources: Resources, at_least: int | None = None
) -> tuple[RankGap, Callable[[Ints], Any]]:
    """As `Space.rank_gap`, once the rank is known, or whether it is `at_least` so much."""
    space, least = space_under(divisor), None if at_least is None else hex(at_least)
    stored = None if resources.checkpoint is None else space.stored(divisor)
    file = Checkpoint(resources, "rank", space.graph, divisor=stored, at_least=least)
    gap, lift = space.rank_gap(divisor, resources)
    gap.show()
    with file.keeping(gap):
        gap.rank() if at_least is None else gap.is_at_least(at_least)
    return gap, lift


def find_rank(divisor: Any, proof: Proof, resources: Resources) -> tuple[Answer[int], RankGap]:
    require_choice(proof, Proof, "proof")
    space, (gap, lift) = space_under(divisor), closed_gap(divisor, resources)

    def certify() -> Certificate:
        ruin = lift(gap.ruin())
        unwinnable = space.unwinnable_evidence(divisor - ruin)
        upper = {"taken": space.write(ruin), "unwinnable": unwinnable}
        lower, version = space.rank_evidence(divisor, gap, proof)
        fields = {"divisor": space.write(divisor), "rank": encode_integer(gap.lower)}
        return issue("rank", space.field(), version=version, **fields, upper=upper, lower=lower)

    return Answer(gap.lower, certify), gap


@with_options
def rank(divisor: AnyDivisor, **options: Unpack[SearchOptions]) -> int:
    """The largest r such that `divisor` stays winnable whichever r chips are taken, or −1.

    On a metric graph, the chips may be taken from any points. A `TimeLimitError` has proven bounds.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.

    Cost: Exponential in the smaller of r(D) and r(K − D).
    Source: Baker and Norine, arXiv:math/0608360.

    >>> cc.rank(cc.Divisor(cc.families.complete(4), [3, 1, 0, 0]))
    1
    >>> cc.rank(cc.parse_divisor(cc.MetricGraph([(0, 0, 3)]), "(e0@1) + (e0@1/2)"))
    1
    """
    with Resources.of("rank", options) as resources:
        return closed_gap(divisor, resources)[0].lower


@r_or_rank
@with_options
def rank_at_least(divisor: AnyDivisor, k: int, **options: Unpack[SearchOptions]) -> bool:
    """Whether the rank is at least `k`. This searches only as deep as that needs.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        k: The rank to reach; also called `r` or `rank`.

    Cost: At most that of `rank`.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> K = cc.canonical_divisor(cc.families.complete(4))
    >>> cc.rank_at_least(K, 2), cc.rank_at_least(K, 3)
    (True, False)
    """
    space_under(divisor)
    with Resources.of("rank", options) as resources:
        return closed_gap(divisor, resources, k := as_integer(k, "k"))[0].lower >= k


@with_options
def smallest_ruin(divisor: D, **options: Unpack[SearchOptions]) -> D:
    """An effective E of degree r(D) + 1 such that D − E is unwinnable.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.

    Cost: That of `rank`.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, 0, 0])
    >>> E = cc.smallest_ruin(D)
    >>> E.degree, cc.is_winnable(D - E)
    (2, False)
    """
    with Resources.of("rank", options) as resources:
        gap, lift = closed_gap(divisor, resources)
        ruin: D = lift(gap.ruin())
        return ruin


@with_options
def certify_rank(
    divisor: AnyDivisor, *, proof: Proof = "auto", **options: Unpack[SearchOptions]
) -> Certificate:
    """A certificate whose field "rank" is the rank. The upper bound is always proved.

    The proof of the lower bound is a search, which `proof` includes if small ("auto"), always
    ("full"), or only if it does not branch ("short").

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        proof: "auto", "full" or "short".

    Cost: That of `rank`.
    Source: The manual, under "What the checker assumes".

    >>> certificate = cc.certify_rank(cc.canonical_divisor(cc.families.petersen()))
    >>> certificate.to_dict()["rank"], cc.verify(certificate).is_complete
    (5, True)
    """
    with Resources.of("rank", options) as resources:
        return find_rank(divisor, proof, resources)[0].certify()


@with_options
def restricted_rank(
    divisor: AnyDivisor, points: Iterable[Point], **options: Unpack[SearchOptions]
) -> int:
    """The rank when chips may be taken only from these points. It is never below the true rank.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        points: Vertices, or points from `MetricGraph.point`.

    Cost: Exponential in the answer.
    Source: Backman, arXiv:1401.3309, 6.1.

    >>> D = cc.MetricDivisor(cc.MetricGraph([(0, 0, 1)]), {0: 1})
    >>> cc.restricted_rank(D, [0]), cc.rank(D)
    (1, 0)
    """
    with Resources.of("restricted rank", options) as resources:
        curve, clock = as_curve(space_under(divisor).graph), resources.clock
        divisor = MetricDivisor(curve, dict(divisor.items()))
        if not (sites := curve._some(points)):
            raise InputError("a restricted rank needs at least one point to take chips from")
        clock.lower, clock.upper = -1, max(-1, divisor.degree)
        if divisor.degree >= curve.genus and find_special_open_set(curve, sites) is None:
            return closed_gap(divisor, resources)[0].lower
        game = Game(divisor, sites)
        mask = np.isin(np.arange(len(game.chips)), [game.model.index[p] for p in sites])
        question = {"divisor": divisor._stored(), "points": points_field(curve, sites)}
        (gap := LongRankGap(game, None, resources, mask)).show()
        with Checkpoint(resources, "restricted rank", curve, **question).keeping(gap):
            return gap.rank()
