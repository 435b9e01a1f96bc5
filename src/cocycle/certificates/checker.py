"""`verify`: read the envelope, and hand the rest to the checker for its kind."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from cocycle.certificates.certificate import FORMAT, Certificate, Verdict, whole_graph_field
from cocycle.certificates.kinds.chips import check_break, check_equivalence, check_winnability
from cocycle.certificates.kinds.flows import check_flow, check_orientability
from cocycle.certificates.kinds.gonality import check_existence, check_proved_gonality
from cocycle.certificates.kinds.moves import check_moves
from cocycle.certificates.kinds.rank import (
    check_gonality,
    check_rank,
    check_searched_rank,
    check_special_open_set,
)
from cocycle.certificates.kinds.scramble import check_scramble
from cocycle.certificates.plain import Spread, demand, fingerprint
from cocycle.certificates.renaming import in_terms_of
from cocycle.core.codec import Json
from cocycle.core.graph import Graph
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.network import Network
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.errors import CertificateError, InputError
from cocycle.runtime.processes import Workers
from cocycle.runtime.threads import thread_count

_CHECKERS: dict[str, Callable[[Json], Verdict]] = {
    "equivalence": check_equivalence,
    "break": check_break,
    "flow": check_flow,
    "orientability": check_orientability,
    "gonality": check_gonality,
    "moves": check_moves,
    "rank": check_rank,
    "scramble": check_scramble,
    "special-open-set": check_special_open_set,
    "winnability": check_winnability,
}
"""Of version 1."""

_SEARCH_CHECKERS: dict[tuple[str, int], Callable[[Json, Spread], Verdict]] = {
    ("existence", 1): check_existence,
    ("existence", 2): check_existence,
    ("existence", 3): check_existence,
    ("gonality", 2): check_proved_gonality,
    ("gonality", 3): check_proved_gonality,
    ("gonality", 4): check_proved_gonality,
    ("rank", 2): check_searched_rank,
}
"""By kind and version: those that follow a search, on several cores."""


def check(document: Json, complete: bool, spread: Spread) -> Verdict:
    body = dict(document) if isinstance(document, dict) else {}
    is_ours = body.pop("format", None) == FORMAT
    demand(is_ours, f"this is not a certificate: its format is not {FORMAT}")
    version, kind = body.pop("version", None), body.pop("kind", None)
    demand(type(version) is int and version >= 1, "the certificate has no valid version")
    known = [*((name, 1) for name in _CHECKERS), *_SEARCH_CHECKERS]
    newest = max((number for name, number in known if name == kind), default=0)
    demand(newest, f"there is no certificate kind {brief(kind)}")
    demand(
        version <= newest,
        f"the certificate has version {brief(version)}, but this cocycle reads up to version "
        f"{newest}; upgrade cocycle",
    )
    try:
        follow = _SEARCH_CHECKERS.get((kind, version))
        verdict = follow(body, spread) if follow else _CHECKERS[kind](body)
    except InputError as error:  # a malformed number or label
        raise CertificateError(str(error)) from None
    demand(verdict.is_complete or not complete, f"not proved: {'; '.join(verdict.claimed)}")
    mark = fingerprint(body["graph"], body.get("capacities"))
    size, semicolon, rest = verdict.subject.partition(";")
    return replace(verdict, subject=f"{size} [graph {mark}]{semicolon}{rest}", fingerprint=mark)


def verify(
    certificate: Certificate | Mapping[str, Json],
    *,
    complete: bool = False,
    graph: Graph | MetricGraph | Network | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = None,
    threads: int | None = None,
) -> Verdict:
    """Check a certificate, and say what it proves. Raises `CertificateError` if it is false.

    A lower bound that rests on a search is listed under `claimed`. A graph is compared by its
    labels and edges, in any order.

    Args:
        certificate: A `Certificate`, from a `certify_` function or from `load`.
        complete: Whether to refuse a claim that is not proved.
        graph: The graph that it must be about.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.
        threads: The processes that check a long proof; by default one for each core.

    Cost: Linear in a logged proof; a replayed rank repeats its last pass, and a scramble can take
    exponential time.
    Source: The manual, under "What the checker assumes".

    >>> D = cc.Divisor(cc.families.cycle(3), [1, -1, 0])
    >>> print(cc.verify(cc.certify_winnability(D), graph=D.graph))
    on a graph with 3 vertices and 3 edges [graph ...]; D = (0) - (1)
    proved: D is not winnable: after the script, an acyclic orientation dominates it
    """
    if not isinstance(certificate, Certificate):
        certificate = Certificate(certificate)
    document = certificate._document()
    if graph is not None:
        _demand_graph(document, fingerprint(*whole_graph_field(graph)))
    with Clock("the verdict", time_limit, progress), Workers(thread_count(threads)) as workers:
        verdict = check(document, complete, workers.spread)
    if isinstance(graph, MetricGraph):
        return in_terms_of(verdict, document["graph"], whole_graph_field(graph)[0])
    return verdict


def _demand_graph(document: Json, meant: str) -> None:
    """Before the proof, which may take hours."""
    try:
        mark = fingerprint(document["graph"], document.get("capacities"))
    except (AttributeError, LookupError, TypeError, ValueError, InputError):
        raise CertificateError("the certificate has no valid graph") from None
    complaint = f"it is about another graph: [graph {mark}], where the one given is [graph {meant}]"
    demand(mark == meant, complaint)
