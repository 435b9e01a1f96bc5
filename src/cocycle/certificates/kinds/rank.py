"""Ranks, gonalities, and sets that do not determine ranks."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from cocycle.certificates.certificate import Verdict
from cocycle.certificates.kinds.chips import demand_unwinnable, demand_winnable
from cocycle.certificates.kinds.overdraw import demand_rank_at_least
from cocycle.certificates.plain import Spread, demand, fields, flag, listed
from cocycle.certificates.spaces import Chips, Curve, Finite, Space, is_effective, minus, read_space
from cocycle.core.codec import Json, decode_integer
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import tick


def check_rank(body: Json) -> Verdict:
    return _rank_verdict(body, demand_rank_by_payments)


def check_searched_rank(body: Json, spread: Spread) -> Verdict:
    def demand_lower(space: Space, chips: Chips, rank: int, evidence: Json) -> str:
        demand(isinstance(space, Finite), "version 2 is for finite graphs")
        vector = [chips[v] for v in range(space.graph.n)]
        return demand_rank_at_least(space.graph, vector, rank, evidence, spread)

    return _rank_verdict(body, demand_lower)


def _rank_verdict(body: Json, demand_lower: Callable[[Space, Chips, int, Json], str]) -> Verdict:
    data, divisor, claim, upper, lower = fields(body, "graph", "divisor", "rank", "upper", "lower")
    space = read_space(data)
    chips, rank = space.divisor(divisor), decode_integer(claim)
    taken, unwinnable = fields(upper, "taken", "unwinnable")
    ruin = space.divisor(taken)
    demand(is_effective(ruin), "a negative number of chips is taken")
    demand(ruin.total() == rank + 1, "the number of chips taken is not the rank plus one")
    demand_unwinnable(space, minus(chips, ruin), unwinnable)
    at_most = f"r(D) <= {brief(rank)}: taking {brief(rank + 1)} given chips leaves D unwinnable"
    at_least = f"r(D) >= {brief(rank)}"
    if lower == "search":
        return Verdict(space.subject(D=chips), (at_most,), (f"{at_least} rests on the search",))
    at_least += f": {demand_lower(space, chips, rank, lower)}"
    return Verdict(space.subject(D=chips), (at_most, at_least, f"r(D) = {brief(rank)}"))


def check_gonality(body: Json) -> Verdict:
    data, r, claim, divisor, upper, lower = fields(
        body, "graph", "r", "gonality", "divisor", "upper", "lower"
    )
    witness = {"graph": data, "divisor": divisor, "rank": r, "upper": upper, "lower": lower}
    ranked = check_rank(witness)
    rank, degree = decode_integer(r), decode_integer(claim)
    demand(rank >= 0 and ranked.is_complete, "the witness is not proved to have rank r >= 0")
    demand(Finite(data).divisor(divisor).total() == degree, "the witness has another degree")
    name, bound = f"gon_{brief(rank)}", brief(degree)
    claimed = f"{name} >= {bound} rests on the search"
    return Verdict(ranked.subject, (*ranked.proved, f"{name} <= {bound}"), (claimed,))


def demand_rank_by_payments(space: Space, chips: Chips, rank: int, evidence: Json) -> str:
    """Check that the rank is at least `rank`, and say how that was shown."""
    dual, tree = fields(evidence, "dual", "tree")
    name, reason = "D", ""
    is_high = chips.total() >= space.graph.genus
    is_dual = flag(dual, "dual")
    demand(is_dual == is_high, "K - D takes the place of D from degree g on, and only then")
    if is_high:
        rank -= chips.total() - space.graph.genus + 1
        canonical = Counter({v: len(around) - 2 for v, around in enumerate(space.graph.around)})
        chips = minus(canonical, chips)
        name, reason = "K - D", f"by the Riemann-Roch theorem, from r(K - D) >= {brief(rank)}: "
    has_tree = tree is not None
    demand(has_tree == (rank >= 0), "a search tree is needed for ranks from 0 on, and only those")
    if tree is None:
        return reason + "no rank is below -1"
    start, payments = fields(tree, "start", "payments")
    unused = iter(listed(payments, "the payments"))
    _demand_no_ruin(space, demand_winnable(space, chips, start), rank, unused)
    demand(not list(unused), "the search tree has payments left over")
    reason += f"{name} is winnable, and all {len(payments)} overdrafts in the tree are paid"
    if isinstance(space, Curve):
        reason += " (by Luo's theorem, a loopless model's vertices suffice)"
    return reason


def _demand_no_ruin(space: Space, chips: Chips, budget: int, payments: Iterator[Json]) -> None:
    """Whatever ruins an effective divisor overdraws some vertex; split by the first such v.

    Each case takes one chip more than v holds, and the next payment must clear that debt. The
    later cases, in which v is not overdrawn, may take at most what v holds.
    """
    chips, cap = chips.copy(), dict.fromkeys(space.model(())[0], budget)

    def children(budget: int) -> Iterator[int]:
        """Makes `chips` and `cap` those of each child in turn, last first, then restores them."""
        cases = []
        for v, most in cap.items():
            if (cost := chips[v] + 1) <= budget and cost <= most:
                payment = next(payments, None)
                lost = _lost(space, payment, v, cost)
                is_paid = all(chips[p] >= count for p, count in lost.items())
                demand(is_paid, "a payment in the search tree leaves a debt")
                cases.append((v, most, cost, payment))
                cap[v] = cost - 1
        for v, most, cost, payment in reversed(cases):
            if budget > cost:
                chips.subtract(_lost(space, payment, v, cost))
                cap[v] = most - cost
                yield budget - cost
                chips.update(_lost(space, payment, v, cost))
            cap[v] = most

    path = [children(budget)]
    while path:
        if (left := next(path[-1], None)) is None:
            path.pop()
        else:
            path.append(children(left))


def _lost(space: Space, payment: Json, v: Any, cost: int) -> Chips:
    tick()
    lost = space.laplacian(payment, sparse=True)
    lost[v] += cost
    return lost


def check_special_open_set(body: Json) -> Verdict:
    data, points, boundary, inside = fields(body, "graph", "points", "boundary", "inside")
    space = Curve(data)
    avoided = [space.point(p) for p in listed(points, "a set of points")]
    walls = [space.point(p) for p in listed(boundary, "a set of points")]
    stops, graph = space.model([*avoided, *walls, space.point(inside)])
    number = {point: v for v, point in enumerate(stops)}
    demand(space.point(inside) not in walls, "the inside point is on the boundary")
    region = graph.flood([number[space.point(inside)]], {number[point] for point in walls})
    demand(region.isdisjoint(number[p] for p in avoided), "the open set contains one of the points")
    outside = set(range(graph.n)) - region
    doors = [v for v in outside if sum(w in region for w in graph.around[v]) >= 2]
    demand(graph.flood(doors, region) == outside, "the open set is not special")
    subject = f"{space.subject()}; A = {{{', '.join(map(space.name, avoided))}}}"
    proved = ("A misses a special open set", "A is not rank-determining, by Luo's theorem")
    return Verdict(subject, proved)
