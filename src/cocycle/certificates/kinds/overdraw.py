"""r(D) ≥ k, by paying every overdraft. docs/proofs/checker.md has the rules.

The certificate says where to start, where to take chips, and which cases are alike. A payment is
not stored, since borrowing greedily finds it as fast as a stored one could be checked.
"""

from collections import Counter

from cocycle.certificates.kinds.chips import demand_winnable
from cocycle.certificates.plain import PlainGraph, Spread, demand, fields, flag, index, listed
from cocycle.certificates.spaces import Finite
from cocycle.certificates.structure import (
    Bundles,
    automorphisms_of,
    bundles_of,
    contracted,
    demand_rank_determining,
)
from cocycle.core.codec import Json, decode_integer
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import tick

Taken = tuple[tuple[int, int], ...]
"""Vertices in order, each with the chips taken from it."""

Case = tuple[list[int], dict[int, int], Taken, int]
"""An effective divisor equivalent to D less the chips taken; how many more may still be taken at
each site; the chips taken; and how many more in all."""

_PAYMENTS_A_JOB = 50_000  # about a second
_JOBS_A_ROUND = 64


def demand_rank_at_least(
    graph: PlainGraph, chips: list[int], rank: int, evidence: Json, spread: Spread
) -> str:
    """Returns how it was shown."""
    if isinstance(evidence, dict) and "times" in evidence:
        count, each = fields(evidence, "times", "each")
        times = decode_integer(count)
        demand(times > 1 and rank % times == 0 <= rank, "the rank is not that multiple")
        demand(not any(c % times for c in chips), "the divisor is not that multiple")
        demand(not isinstance(each, dict) or "times" not in each, "one multiple is enough")
        share = rank // times
        how = demand_rank_at_least(graph, [c // times for c in chips], share, each, spread)
        return f"D is {brief(times)} times a divisor of rank at least {brief(share)} ({how})"
    dual, search = fields(evidence, "dual", "search")
    name, reason, excess = "D", "", sum(chips) - graph.genus + 1
    demand(flag(dual, "dual") == (excess > 0), "K - D takes the place of D from degree g on")
    if dual:
        chips = [len(around) - 2 - c for around, c in zip(graph.around, chips, strict=True)]
        name, rank = "K - D", rank - excess
        reason = f"by the Riemann-Roch theorem, from r(K - D) >= {brief(rank)}: "
    demand((search is None) == (rank < 0), "a search is needed for ranks from 0 on, and only those")
    if search is None:
        return reason + "no rank is below -1"
    count = _demand_every_payment(graph, chips, rank, search, spread)
    return f"{reason}{name} is winnable, and all {count} overdrafts are paid"


def _demand_every_payment(
    graph: PlainGraph, chips: list[int], rank: int, search: Json, spread: Spread
) -> int:
    contraction, start, chosen, permutations, symmetries = fields(
        search, "contraction", "start", "sites", "automorphisms", "symmetries"
    )
    graph, image = contracted(graph, contraction)
    pushed: Counter[int] = Counter()
    for v, count in zip(image, chips, strict=True):
        pushed[v] += count
    effective = demand_winnable(Finite(graph), pushed, start)
    chips, bundles = [effective[v] for v in range(graph.n)], bundles_of(graph)
    demand_rank_determining(graph, sites := graph.vertex_set(chosen))
    group = automorphisms_of(graph, permutations)
    for images in group:
        difference = [chips[v] - chips[w] for v, w in enumerate(images)]
        is_fixed = _pays(bundles, difference, [v for v, c in enumerate(difference) if c < 0])
        demand(is_fixed, "an automorphism moves the class of the divisor")
    orbits = dict(_orbits(graph, group, entry) for entry in listed(symmetries, "the symmetries"))
    cases: list[Case] = [(chips, dict.fromkeys(sorted(sites), rank), (), rank)]
    payments = 0
    while cases:
        jobs = [(bundles, orbits, case) for case in cases[-_JOBS_A_ROUND:]]
        del cases[-_JOBS_A_ROUND:]
        for count, left in spread(_pay_for_a_while, jobs):
            payments += count
            cases += left
            tick(count)
    return payments


def _orbits(graph: PlainGraph, group: list[list[int]], entry: Json) -> tuple[Taken, list[int]]:
    """For some chips taken, a vertex in each vertex's orbit under automorphisms that fix them."""
    tick()
    places, chosen = listed(entry, "a symmetry", 2)
    pairs = [listed(pair, "a vertex with its chips", 2) for pair in listed(places, "the chips")]
    taken = {graph.vertex(v): decode_integer(count) for v, count in pairs}
    generators = [group[index(k, len(group), "an automorphism")] for k in listed(chosen, "a group")]
    for images in generators:
        is_fixed = all(taken.get(images[v]) == count for v, count in taken.items())
        demand(is_fixed, "an automorphism moves the chips that were taken")
    orbit = [-1] * graph.n
    for first in range(graph.n):
        stack = [first]
        while stack:
            if orbit[v := stack.pop()] < 0:
                orbit[v] = first
                stack += (images[v] for images in generators)
    return tuple(sorted(taken.items())), orbit


def _pays(bundles: Bundles, chips: list[int], debtors: list[int]) -> bool:
    """Borrow in place until no debt is left (True), or everyone has borrowed."""
    borrowers = set()
    for v in debtors:  # the list grows on the way
        borrowers.add(v)
        if len(borrowers) == len(chips):
            return False
        for w, count in bundles[v]:
            if 0 <= chips[w] < count:
                debtors.append(w)
            chips[w] -= count
            chips[v] += count
        if chips[v] < 0:
            debtors.append(v)
    return True


def _overdrawn(bundles: Bundles, chips: list[int], v: int) -> list[int]:
    """After taking one chip more than v holds, and paying."""
    tick()
    paid = chips.copy()
    paid[v] = -1
    demand(_pays(bundles, paid, [v]), "an overdraft cannot be paid, so the rank is lower")
    return paid


def _tour(bundles: Bundles) -> dict[int, int]:
    """Each vertex's place in a depth-first walk, along which chips have only a short way to go."""
    place, stack = dict[int, int](), [0]
    while stack:
        if (v := stack.pop()) not in place:
            place[v] = len(place)
            stack += (w for w, _ in bundles[v])
    return place


def _pay_for_a_while(
    bundles: Bundles, orbits: dict[Taken, list[int]], case: Case
) -> tuple[int, list[Case]]:
    """Returns the payments made, and the cases that are left."""
    stack, payments, place = [case], 0, _tour(bundles)
    while stack and payments < _PAYMENTS_A_JOB:
        chips, cap, taken, budget = stack[-1]
        choices = [v for v, most in cap.items() if chips[v] < most and chips[v] < budget]
        if budget == 1 or not choices:
            stack.pop()
            choices.sort(key=place.__getitem__)
            while choices:  # a vertex is safe if any member of the class has a chip on it
                chips = _overdrawn(bundles, chips, choices[0])
                chips[choices[0]] += 1
                choices, payments = [v for v in choices if not chips[v]], payments + 1
            continue
        v = min(choices, key=chips.__getitem__)
        cost, paid, payments = chips[v] + 1, _overdrawn(bundles, chips, v), payments + 1
        if budget > cost:
            more = dict(taken)
            more[v] = more.get(v, 0) + cost
            now_taken = tuple(sorted(more.items()))
            stack.append((paid, cap | {v: cap[v] - cost}, now_taken, budget - cost))
        orbit = orbits.get(taken)
        for w in [v] if orbit is None else [w for w in cap if orbit[w] == orbit[v]]:
            cap[w] = min(cap[w], cost - 1)
    return payments, stack
