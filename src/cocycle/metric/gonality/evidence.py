"""Certificates of a metric gonality. The search leaves no log, so only scrambles prove absence."""

import math
import warnings
from typing import Unpack

from cocycle.certificates.certificate import Certificate, Finding, curve_field, issue
from cocycle.core.checks import require_choice
from cocycle.core.codec import Json, encode_integer
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph
from cocycle.gonalities.finder import SearchOptions
from cocycle.gonalities.questions import require_no_smaller
from cocycle.metric.evidence import pairs_field, rank_at_least_field
from cocycle.metric.gonality.bounds import CurveFinder
from cocycle.metric.gonality.questions import find_exactly, solved_bounds
from cocycle.metric.options import curve_clock, refuse_finite_options
from cocycle.ranks.evidence import Proof
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.checkpoint import Resumption, resumption
from cocycle.runtime.clock import Clock
from cocycle.runtime.files import PathLike
from cocycle.scrambles.evidence import tight_evidence
from cocycle.scrambles.search import find_scramble


def certify_gonality(
    graph: MetricGraph,
    r: int = 1,
    *,
    proof: Proof = "auto",
    subdivision: int = 1,
    witness: MetricDivisor | None = None,
    lower_bound: int = 0,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    **options: Unpack[SearchOptions],
) -> Certificate:
    """On a metric graph, the search leaves no log. "full" looks for a tight scramble without limit,
    and if there is none, the verdict says that the lower bound rests on the search.

    >>> theta = cc.MetricGraph([(0, 1, 1), (0, 1, 2), (0, 1, 3)])
    >>> cc.verify(cc.certify_gonality(theta)).proved[0]
    'gon_1 = 2'
    """
    refuse_finite_options(subdivision)
    with curve_clock("certify_gonality", "gonality", options) as clock:
        return find_gonality(
            graph, r, proof, resumption(checkpoint, recheck), witness, lower_bound, clock, options
        ).certify()


def certify_existence(
    graph: MetricGraph,
    degree: int,
    rank: int,
    *,
    proof: Proof = "auto",
    **options: Unpack[SearchOptions],
) -> Certificate:
    """On a metric graph, only Clifford's theorem or a scramble can prove that there is none.

    >>> theta = cc.MetricGraph([(0, 1, 1), (0, 1, 2), (0, 1, 3)])
    >>> cc.verify(cc.certify_existence(theta, 1, 1)).is_complete
    True
    """
    with curve_clock("certify_existence", "the answer", options) as clock:
        return find_existence(graph, degree, rank, proof, clock, options).certify()


def find_gonality(
    graph: MetricGraph,
    r: int,
    proof: Proof,
    checkpoint: Resumption | None,
    witness: MetricDivisor | None,
    lower_bound: int,
    clock: Clock,
    options: SearchOptions,
) -> Finding[MetricDivisor]:
    require_choice(proof, Proof, "proof")
    finder, assumed = CurveFinder(graph, clock, options), 0 if proof == "full" else lower_bound
    bounds = solved_bounds(finder, r, checkpoint, witness, assumed)
    least, rank = bounds.witness, bounds.rank
    require_no_smaller(least, rank, as_integer(lower_bound, "the lower bound", minimum=0))

    def certify() -> Certificate:
        absence = _absence(finder, least.degree - 1, rank, proof)
        return issue(
            "gonality",
            curve_field(graph),
            version=4,
            r=encode_integer(rank),
            gonality=encode_integer(least.degree),
            **_witness(least, rank),
            absence="assumed" if absence == "search" and bounds.lower < least.degree else absence,
            steps=[],
        )

    return Finding(least, certify)


def find_existence(
    graph: MetricGraph, degree: int, rank: int, proof: Proof, clock: Clock, options: SearchOptions
) -> Finding[MetricDivisor | None]:
    require_choice(proof, Proof, "proof")
    degree, rank = as_integer(degree, "the degree"), as_integer(rank, "the rank")
    found = find_exactly(finder := CurveFinder(graph, clock, options), degree, rank)

    def certify() -> Certificate:
        return issue(
            "existence",
            curve_field(graph),
            version=3,
            degree=encode_integer(degree),
            rank=encode_integer(rank),
            exists=found is not None,
            evidence=_absence(finder, degree, rank, proof)
            if found is None
            else _witness(found, rank),
            steps=[],
        )

    return Finding(found, certify)


def _witness(divisor: MetricDivisor, rank: int) -> dict[str, Json]:
    return {
        "divisor": pairs_field(divisor),
        "witness": rank_at_least_field(divisor, rank, math.inf),
    }


def _absence(finder: CurveFinder, degree: int, rank: int, proof: Proof) -> Json:
    """For a degree and rank that no divisor has. If "full", no effort is spared on a scramble."""
    shape = finder.shape
    if shape.settled(degree, rank) is not None:
        return "clifford"
    if proof == "short":
        return "search"
    low, needed = shape.dual(degree, rank)
    known = shape.scrambles.get(order := low - needed + 2)
    if known is None and proof == "full" and (known := find_scramble(shape.graph, order)) is None:
        warnings.warn(
            "the proof is not complete: on a metric graph only a scramble can prove the lower "
            f"bound, and none has order {order}; the certificate proves the rest",
            RuntimeWarning,
            stacklevel=1,
        )
        return "search"
    eggs = tight_evidence(shape.graph, order, known)
    return "search" if eggs is None else {"scramble": eggs}
