"""Evidence for a lower bound on a rank: a tree of payments, or a pass for the checker to follow."""

from typing import Literal

import numpy as np

from cocycle.certificates.certificate import vector
from cocycle.chips.reducer import Reducer
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.traversal import Contraction
from cocycle.core.codec import Json, encode_integer
from cocycle.ranks.finite import FiniteRankGap
from cocycle.ranks.representative import effective_form, spread_out
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuning

Proof = Literal["auto", "full", "short"]

SMALL_TREE = 50_000  # firings
_PAYMENT, _VERTICES_A_FIRING = 5, 100  # what a payment and its copies of the graph count as


def rank_evidence(gap: FiniteRankGap, proof: Proof) -> tuple[Json, int]:
    """For the lower bound, with the version of certificate that it needs."""
    n, size = len(gap.side), 0 if proof == "short" else SMALL_TREE
    if proof == "full":  # a tree with a short payment at each vertex is quicker to check
        size += n * (2 * _PAYMENT + n // _VERTICES_A_FIRING)
    tree = _small_tree(gap, size * tuning().small_proofs)
    return (_searched_rank(gap, gap.lower), 2) if (tree, proof) == ("search", "full") else (tree, 1)


def _small_tree(gap: FiniteRankGap, size: float) -> Json:
    """Every payment; or "search" if they would pass `size`."""
    reducer, rank, dual = gap.whole, gap.lower - gap.shift, gap.shift > 0
    if rank < 0:
        return {"dual": dual, "tree": None}
    effective = effective_form(reducer, gap.side)
    assert effective is not None
    if rank > 1:
        effective = spread_out(reducer, effective.astype(np.int64), np.ones(len(effective), bool))
    payments = _payments(reducer, effective.astype(np.int64), rank, size)
    if payments is None:
        return "search"
    start = _start(reducer, gap.side, effective)
    return {"dual": dual, "tree": {"start": start, "payments": payments}}


def _start(reducer: Reducer, chips: Ints, effective: Ints) -> Json:
    script = reducer.jumper.script_for(exact_array(chips - effective))
    assert script is not None
    return {"script": vector(script), "result": vector(effective)}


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


def contraction_field(contraction: Contraction) -> Json:
    is_needed = len(contraction.preimage) < len(contraction.image)
    return contraction.image.tolist() if is_needed else None


def _searched_rank(gap: FiniteRankGap, rank: int) -> Json:
    """What the checker needs to follow a pass, for a divisor that has at least this rank."""
    if rank < gap.shift:
        return {"dual": gap.shift > 0, "search": None}
    tree, contraction = gap.exhaust(rank), gap.contraction
    numbers: dict[tuple[int, ...], int] = {}
    symmetries = []
    for taken, generators in tree.symmetries:
        piles = [[v, int(taken[v])] for v in np.flatnonzero(taken).tolist()]
        fixing = [numbers.setdefault(tuple(images), len(numbers)) for images in generators.tolist()]
        symmetries.append([piles, fixing])
    search = {
        "contraction": contraction_field(contraction),
        "start": _start(gap.reducer, contraction.push(gap.side), tree.chips),
        "sites": np.flatnonzero(np.broadcast_to(tree.sites, len(tree.chips))).tolist(),
        "automorphisms": list(map(list, numbers)),
        "symmetries": symmetries,
    }
    return {"dual": gap.shift > 0, "search": search}


def witness_evidence(reducer: Reducer, chips: Ints, rank: int, resources: Resources) -> Json:
    """For a divisor that has at least this rank. Ranks add up, so a multiple needs little."""
    if rank > 1 and not any(count % rank for count in chips.tolist()):
        part = FiniteRankGap(reducer, exact_array([x // rank for x in chips.tolist()]), resources)
        if part.is_at_least(1):
            return {"times": encode_integer(rank), "each": _searched_rank(part, 1)}
    return _searched_rank(FiniteRankGap(reducer, chips, resources), rank)
