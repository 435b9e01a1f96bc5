"""Certificates of rank."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cocycle.certificates.certificate import Certificate, Finding, graph_field, issue, vector
from cocycle.chips.evidence import unwinnable_evidence
from cocycle.chips.reducer import Reducer
from cocycle.core.checks import require_choice
from cocycle.core.codec import Json, encode_integer
from cocycle.core.divisor import Divisor
from cocycle.core.integers import Ints, exact_array
from cocycle.ranks.bounds import RankBounds
from cocycle.ranks.checkpoints import settle
from cocycle.ranks.duality import lower_side
from cocycle.ranks.proof import searched_rank
from cocycle.ranks.rank import pose
from cocycle.ranks.representative import effective_form, spread_out
from cocycle.runtime.checkpoint import Resumption, resumption
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.files import PathLike
from cocycle.runtime.spreading import spread_over

Proof = Literal["auto", "full", "short"]

_SMALL_TREE = 50_000  # firings
_PAYMENT, _VERTICES_A_FIRING = 5, 100  # what a payment and its copies of the graph count as


def tree_size(proof: Proof) -> float:
    require_choice(proof, Proof, "proof")
    return {"auto": _SMALL_TREE, "full": math.inf, "short": 0}[proof]


def certify_rank(
    divisor: Divisor,
    *,
    proof: Proof = "auto",
    time_limit: float | None = None,
    progress: ProgressOption = None,
    threads: int | None = None,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    scheduler: str | None = None,
) -> Certificate:
    """A certificate whose field "rank" is the rank. The upper bound is always proved.

    The proof of the lower bound is a search, which `proof` includes if small ("auto"), always
    ("full"), or only if it does not branch ("short").

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        proof: "auto", "full" or "short".
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.
        threads: By default, one for each core.
        checkpoint: A file to save the search to every few seconds, and to resume from.
        recheck: Whether to prove again the bounds in it that are unconfirmed.
        scheduler: The address of a Dask scheduler, whose workers share the search.

    Cost: That of `rank`.
    Source: The manual, under "What the checker assumes".

    >>> certificate = cc.certify_rank(cc.canonical_divisor(cc.families.petersen()))
    >>> certificate.to_dict()["rank"], cc.verify(certificate).is_complete
    (5, True)
    """
    with Clock("rank", time_limit, progress) as clock, spread_over(scheduler):
        return find_rank(divisor, proof, clock, threads, resumption(checkpoint, recheck)).certify()


@dataclass(frozen=True)
class RankFinding(Finding[int]):
    bounds: RankBounds


def find_rank(
    divisor: Divisor,
    proof: Proof,
    clock: Clock,
    threads: int | None,
    checkpoint: Resumption | None = None,
) -> RankFinding:
    size, bounds = tree_size(proof), pose(divisor, clock, threads)
    if proof == "full":  # a tree with a short payment at each vertex is quicker to check
        n = divisor.graph._skeleton.n
        size = _SMALL_TREE + n * (2 * _PAYMENT + n // _VERTICES_A_FIRING)
    settle(bounds, checkpoint)

    def certify() -> Certificate:
        chips, ruin, rank = divisor._array(), bounds.ruin(), bounds.lower
        unwinnable = unwinnable_evidence(bounds.reducer, exact_array(chips - ruin))
        lower = _small_tree(bounds.reducer, chips, rank, size)
        is_searched = lower == "search" and proof == "full"
        return issue(
            "rank",
            graph_field(divisor.graph),
            version=2 if is_searched else 1,
            divisor=vector(divisor.values),
            rank=encode_integer(rank),
            upper={"taken": vector(ruin), "unwinnable": unwinnable},
            lower=searched_rank(bounds, rank) if is_searched else lower,
        )

    return RankFinding(bounds.lower, certify, bounds)


def _small_tree(reducer: Reducer, chips: Ints, rank: int, size: float) -> Json:
    """For a divisor known to have at least this rank; "search" if the tree would pass `size`."""
    skeleton = reducer.skeleton
    chips, excess = lower_side(skeleton, chips)
    rank, dual = rank - excess, excess > 0
    if rank < 0:
        return {"dual": dual, "tree": None}
    effective = effective_form(reducer, chips)
    assert effective is not None
    if rank > 1:
        effective = spread_out(reducer, effective.astype(np.int64), np.ones(skeleton.n, dtype=bool))
    payments = _payments(reducer, effective.astype(np.int64), rank, size)
    if payments is None:
        return "search"
    script = reducer.jumper.script_for(exact_array(chips - effective))
    assert script is not None
    start = {"script": vector(script), "result": vector(effective)}
    return {"dual": dual, "tree": {"start": start, "payments": payments}}


def _payments(reducer: Reducer, chips: Ints, budget: int, size: float) -> list[Json] | None:
    """The scripts that pay each overdraft, in the order in which the checker asks for them."""
    n = len(chips)
    payments = []
    stack = [(chips, budget, np.full(n, budget))]
    while stack:
        chips, budget, cap = stack.pop()
        for v in np.flatnonzero(chips < np.minimum(cap, budget)).tolist():
            reducer.clock.tick()
            cost, paid = int(chips[v]) + 1, chips.copy()
            paid[v] = -1
            script = reducer.clear_debts(paid)
            fired = np.flatnonzero(script)
            size -= _PAYMENT + len(fired) + n // _VERTICES_A_FIRING
            if size < 0:
                return None
            payments.append(np.stack([fired, script[fired]], axis=1).tolist())
            if budget > cost:
                stack.append((paid, budget - cost, cap - cost * (np.arange(n) == v)))
            cap[v] = cost - 1
    return payments
