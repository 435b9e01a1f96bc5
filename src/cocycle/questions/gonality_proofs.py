"""Certificates of a gonality, and of whether some divisor has a degree and rank."""

from typing import Any, Unpack

from cocycle.certificates.certificate import Answer, Certificate, issue
from cocycle.certificates.chunks import Chunks
from cocycle.core.arguments.checks import require_choice
from cocycle.core.codec import Json, encode_integer
from cocycle.core.graph import Graph
from cocycle.gonalities.finder import Finder
from cocycle.questions.existence import exactly
from cocycle.questions.gonality import GonalityOptions, least_degree
from cocycle.questions.spaces import space_of, space_under
from cocycle.questions.spaces.space import AnyGraph, Evidence
from cocycle.ranks.proof import Proof
from cocycle.runtime.arguments import as_integer, r_or_rank
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import with_options
from cocycle.search.resources import MemoryOptions, Resources


@r_or_rank
@with_options
def certify_gonality(
    graph: AnyGraph, r: int = 1, *, proof: Proof = "auto", **options: Unpack[GonalityOptions]
) -> Certificate:
    """A certificate whose field "gonality" is the gonality. Its witness is always proved.

    That no smaller witness exists is proved always if `proof` is "full", by a log of the search; if
    "auto", by a tight scramble or by a log that is small; and if "short", only by Clifford's
    theorem. A `lower_bound` that the answer rests on is listed as assumed, unless the proof is
    "full".

    On a metric graph the search leaves no log. "full" looks for a tight scramble without limit, and
    if there is none, the verdict says that the lower bound rests on the search.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        r: The rank to reach; also called `rank`.
        proof: "auto", "full" or "short".

    Cost: That of `gonality`; a full proof takes about twice that.
    Source: The manual, under "What the checker assumes".

    >>> cc.verify(cc.certify_gonality(cc.families.petersen(), proof="full")).proved[0]
    'gon_1 = 4'
    """
    require_one_machine(graph, proof, options.get("scheduler"))
    with Resources.of("gonality", options) as resources:
        return find_gonality(graph, r, proof, resources, options).certify()


@r_or_rank
@with_options
def certify_existence(
    graph: AnyGraph,
    degree: int,
    rank: int,
    *,
    proof: Proof = "auto",
    **options: Unpack[MemoryOptions],
) -> Certificate:
    """A certificate whose field "exists" says whether `find_divisor` finds one.

    `proof` is as for `certify_gonality`.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        degree: The number of chips.
        rank: The least rank; also called `r`.
        proof: "auto", "full" or "short".

    Cost: That of `find_divisor`; a full proof takes about twice that.
    Source: The manual, under "What the checker assumes".

    >>> cc.verify(cc.certify_existence(cc.families.petersen(), 5, 2, proof="full")).proved
    ('no divisor of degree 5 has rank at least 2: ...',)
    """
    require_one_machine(graph, proof, options.get("scheduler"))
    with Resources.of("the answer", options) as resources:
        return find_existence(graph, degree, rank, proof, resources).certify()


def require_one_machine(graph: AnyGraph, proof: Proof, scheduler: str | None) -> None:
    require_choice(proof, Proof, "proof")
    if proof == "full" and scheduler is not None and isinstance(graph, Graph):
        raise InputError("a full proof of a gonality is logged on one machine: give no scheduler")


def find_gonality(
    graph: AnyGraph, r: int, proof: Proof, resources: Resources, options: GonalityOptions
) -> Answer[Any]:
    gap = least_degree(graph, r, resources, options, proof == "full")
    space, finder, rank, degree = space_under(gap.witness), gap.finder, gap.rank, gap.upper

    def certify() -> Certificate:
        absence, steps = _absence(finder, degree - 1, rank, proof, gap.lower < degree)
        fields: dict[str, Json] = {"r": encode_integer(rank), "gonality": encode_integer(degree)}
        fields |= _witness(gap.witness, rank, resources) | {"absence": absence, "steps": steps}
        return issue("gonality", space.field(), version=space.gonality_version, **fields)

    return Answer(gap.witness, certify)


def find_existence(
    graph: AnyGraph, degree: int, rank: int, proof: Proof, resources: Resources
) -> Answer[Any]:
    degree, rank = as_integer(degree, "the degree"), as_integer(rank, "the rank")
    finder = (space := space_of(graph)).finder(resources, is_proving=proof == "full")
    found = exactly(finder, degree, rank)

    def certify() -> Certificate:
        if found is None:
            evidence, steps = _absence(finder, degree, rank, proof)
        else:
            evidence, steps = _witness(found, rank, resources), Chunks()
        fields: dict[str, Json] = {"degree": encode_integer(degree), "rank": encode_integer(rank)}
        fields |= {"exists": found is not None, "evidence": evidence, "steps": steps}
        return issue("existence", space.field(), version=space.existence_version, **fields)

    return Answer(found, certify)


def _witness(divisor: Any, rank: int, resources: Resources) -> dict[str, Json]:
    evidence = (space := space_under(divisor)).witness_evidence(divisor, rank, resources)
    return {"divisor": space.write(divisor), "witness": evidence}


def _absence(
    finder: Finder[Any], degree: int, rank: int, proof: Proof, is_assumed: bool = False
) -> Evidence:
    """For a degree and rank that no divisor has."""
    if finder.settled(degree, rank) is not None:
        return "clifford", Chunks()
    return space_of(finder.graph).absence(finder, *finder.dual(degree, rank), proof, is_assumed)
