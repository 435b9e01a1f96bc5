"""Certificates of a gonality, and of whether some divisor has a degree and rank."""

from typing import Unpack

from cocycle.certificates.certificate import Certificate, Finding, graph_field, issue, vector
from cocycle.certificates.chunks import Chunks
from cocycle.chips.reducer import Reducer
from cocycle.core.checks import require_choice
from cocycle.core.codec import Json, encode_integer
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.gonalities.finder import DivisorFinder, SearchOptions, search_clock
from cocycle.gonalities.proving import ProvingPass
from cocycle.gonalities.questions import find_exactly, solved_bounds, subdivided
from cocycle.ranks.evidence import Proof
from cocycle.ranks.proof import contraction_field, rank_at_least_evidence
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.checkpoint import Resumption, resumption
from cocycle.runtime.clock import Clock
from cocycle.runtime.errors import InputError, fault
from cocycle.runtime.files import PathLike
from cocycle.scrambles.evidence import tight_evidence

_SMALL_PROOF = 20_000  # steps: some seconds of the checker's time, and 200 kB


def certify_gonality(
    graph: Graph,
    r: int = 1,
    *,
    proof: Proof = "auto",
    subdivision: int = 1,
    witness: Divisor | None = None,
    lower_bound: int = 0,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    **options: Unpack[SearchOptions],
) -> Certificate:
    """A certificate whose field "gonality" is the gonality. Its witness is always proved.

    That no smaller witness exists is proved always if `proof` is "full", by a log of the search; if
    "auto", by a tight scramble or by a log that is small; and if "short", only by Clifford's
    theorem. A `lower_bound` that the answer rests on is listed as assumed, unless the proof is
    "full".

    Args:
        graph: A `Graph` or a `MetricGraph`.
        r: The rank to reach; also called `rank`.
        proof: "auto", "full" or "short".
        subdivision: Each edge is first cut into so many parts.
        witness: A known divisor of that rank. It is checked, and only lower degrees are searched.
        lower_bound: It is taken on trust.
        checkpoint: A file to save the search to every few seconds, and to resume from.
        recheck: Whether to prove again the bounds in it that are unconfirmed.
        **options: Those of `gonality`.

    Cost: That of `gonality`; a full proof takes about twice that.
    Source: The manual, under "What the checker assumes".

    >>> cc.verify(cc.certify_gonality(cc.families.petersen(), proof="full")).proved[0]
    'gon_1 = 4'
    """
    require_one_machine(proof, options)
    with search_clock("certify_gonality", "gonality", options) as clock:
        graph = subdivided(graph, subdivision)
        return find_gonality(
            graph, r, proof, resumption(checkpoint, recheck), witness, lower_bound, clock, options
        ).certify()


def certify_existence(
    graph: Graph,
    degree: int,
    rank: int,
    *,
    proof: Proof = "auto",
    **options: Unpack[SearchOptions],
) -> Certificate:
    """A certificate whose field "exists" says whether `find_divisor` finds one.

    `proof` is as for `certify_gonality`.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        degree: The number of chips.
        rank: The least rank; also called `r`.
        proof: "auto", "full" or "short".
        **options: Those of `gonality`.

    Cost: That of `find_divisor`; a full proof takes about twice that.
    Source: The manual, under "What the checker assumes".

    >>> cc.verify(cc.certify_existence(cc.families.petersen(), 5, 2, proof="full")).proved
    ('no divisor of degree 5 has rank at least 2: ...',)
    """
    require_one_machine(proof, options)
    with search_clock("certify_existence", "the answer", options) as clock:
        return find_existence(graph, degree, rank, proof, clock, options).certify()


def require_one_machine(proof: Proof, options: SearchOptions) -> None:
    if proof == "full" and options.get("scheduler") is not None:
        raise InputError("a full proof of a gonality is logged on one machine: give no scheduler")


def _finder(graph: Graph, proof: Proof, clock: Clock, options: SearchOptions) -> DivisorFinder:
    require_choice(proof, Proof, "proof")
    return DivisorFinder(graph, clock, options)


def find_gonality(
    graph: Graph,
    r: int,
    proof: Proof,
    checkpoint: Resumption | None,
    witness: Divisor | None,
    lower_bound: int,
    clock: Clock,
    options: SearchOptions,
) -> Finding[Divisor]:
    finder = _finder(graph, proof, clock, options)
    bounds = solved_bounds(finder, r, checkpoint, witness, lower_bound, proof == "full")
    least, rank = finder.divisor(bounds.witness), bounds.rank

    def certify() -> Certificate:
        absence, steps = (
            ("assumed", Chunks())
            if bounds.lower < least.degree
            else _absence(finder, least.degree - 1, rank, proof)
        )
        return issue(
            "gonality",
            graph_field(graph),
            version=3,
            r=encode_integer(rank),
            gonality=encode_integer(least.degree),
            **_witness(finder, least, rank),
            absence=absence,
            steps=steps,
        )

    return Finding(least, certify)


def find_existence(
    graph: Graph, degree: int, rank: int, proof: Proof, clock: Clock, options: SearchOptions
) -> Finding[Divisor | None]:
    degree, rank = as_integer(degree, "the degree"), as_integer(rank, "the rank")
    finder = _finder(graph, proof, clock, options)
    found = find_exactly(finder, degree, rank, proof == "full")

    def certify() -> Certificate:
        evidence, steps = (
            _absence(finder, degree, rank, proof)
            if found is None
            else (_witness(finder, found, rank), Chunks())
        )
        return issue(
            "existence",
            graph_field(graph),
            version=2,
            degree=encode_integer(degree),
            rank=encode_integer(rank),
            exists=found is not None,
            evidence=evidence,
            steps=steps,
        )

    return Finding(found, certify)


def _witness(finder: DivisorFinder, divisor: Divisor, rank: int) -> dict[str, Json]:
    reducer = Reducer(finder.graph._skeleton, finder.clock)
    evidence = rank_at_least_evidence(reducer, divisor._array(), rank, finder.threads)
    return {"divisor": vector(divisor.values), "witness": evidence}


def _absence(finder: DivisorFinder, degree: int, rank: int, proof: Proof) -> tuple[Json, Chunks]:
    """For a degree and rank that no divisor has."""
    if finder.settled(degree, rank) is not None:
        return "clifford", Chunks()
    if proof == "short":
        return "search", Chunks()
    low, needed = finder.dual(degree, rank)
    order = low - needed + 2
    if proof == "auto" and (
        eggs := tight_evidence(finder.graph, order, finder.scrambles.get(order))
    ):
        return {"scramble": eggs}, Chunks()
    attempt = finder.failures.get((low, needed))
    if not isinstance(attempt, ProvingPass):
        is_small = not finder.is_wide and (attempt is None or attempt.steps <= _SMALL_PROOF)
        is_wanted = proof == "full" or is_small
        attempt = ProvingPass(finder.search(low), low, needed) if is_wanted else None
        while attempt and not attempt.exhausted:
            if attempt.proceed() is not None:
                raise fault("the search for a proof found a divisor that had been ruled out")
            if proof == "auto" and attempt.steps > 2 * _SMALL_PROOF:
                attempt = None
        finder.release()
    if attempt is None:
        return "search", Chunks()
    cuts = {
        "contraction": contraction_field(finder.contraction),
        "root": attempt.search.root,
        "automorphisms": attempt.search.images.tolist(),
    }
    return {"cuts": cuts}, attempt.chunks()
