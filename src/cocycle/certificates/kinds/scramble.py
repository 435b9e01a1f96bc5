"""Scrambles. The evidence is the eggs, and both of their numbers are bounded afresh here.

A set of vertices is an int whose bit v says whether v is in it.
"""

from collections import Counter
from itertools import combinations

from cocycle.certificates.certificate import Verdict
from cocycle.certificates.plain import PlainGraph, demand, fields, listed
from cocycle.certificates.structure import members
from cocycle.core.codec import Json, decode_integer
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import tick

_EGG_PAIRS_PER_SIDE = 4  # how soon the search over sides gives way to a flow for each pair


def check_scramble(body: Json) -> Verdict:
    data, claim, evidence = fields(body, "graph", "order", "evidence")
    graph, order = PlainGraph(data), decode_integer(claim)
    demand(order >= 1, "the order must be at least 1")
    demand_scramble(graph, evidence, order)
    scramble = f"scramble number >= {order}: no hitting set and no egg cut is smaller"
    gonality = f"gonality >= {order}, by Harp, Jackson, Jensen and Speeter (arXiv:2006.01020)"
    return Verdict(graph.subject(), (scramble, gonality))


def demand_scramble(graph: PlainGraph, evidence: Json, order: int) -> None:
    """Refuse the evidence unless it lists the eggs of a scramble of at least that order."""
    (data,) = fields(evidence, "eggs")
    eggs = [_read_egg(graph, egg) for egg in listed(data, "the eggs")]
    demand(eggs, "a scramble needs at least one egg")
    demand(len(set(eggs)) == len(eggs), "an egg is listed twice")
    hits = 0
    for clutch in _egg_clutches(eggs):
        hits += _hits_needed(clutch, order - hits)
    demand(hits >= order, f"{hits} vertices hit every egg, so the order is below {brief(order)}")
    flow = _EggFlow(graph)
    complaint = f"fewer than {order} edges separate two eggs"
    if not _sides_rule_out_egg_cuts(graph, flow, eggs, order, complaint):
        for first, second in combinations(eggs, 2):
            tick()
            demand(first & second or flow.ties(first, second, order), complaint)


def _read_egg(graph: PlainGraph, data: Json) -> int:
    tick()
    egg = graph.vertex_set(data)
    demand(egg, "an egg is empty")
    walls = {w for v in egg for w in graph.around[v]} - egg
    demand(graph.flood([min(egg)], walls) == egg, "an egg is not connected")
    return sum(1 << v for v in egg)


def _egg_clutches(eggs: list[int]) -> list[list[int]]:
    """Groups of eggs that share no vertex, so that their hitting numbers add."""
    supports: list[int] = []
    for egg in eggs:
        tick()
        joined = egg | sum(support for support in supports if support & egg)
        supports = [support for support in supports if not support & egg] + [joined]
    return sorted(([egg for egg in eggs if egg & support] for support in supports), key=len)


def _hits_needed(eggs: list[int], enough: int) -> int:
    """The hitting number, or `enough` if that is less."""
    least, stack = enough, [(eggs, 0, 0)]
    while stack:
        tick()
        eggs, chosen, banned = stack.pop()
        eggs = sorted({egg & ~banned for egg in eggs if not egg & chosen}, key=int.bit_count)
        needed, used = chosen.bit_count(), 0
        for egg in eggs:  # disjoint eggs need a vertex each
            if not egg & used:
                needed, used = needed + 1, used | egg
        if needed >= least:
            continue
        if not eggs:
            least = needed
            continue
        for v in reversed([*members(eggs[0])]):  # the first vertex of this egg in the hitting set
            stack.append((eggs, chosen | 1 << v, eggs[0] & (1 << v) - 1))
    return least


class _EggFlow:
    """A flow of at most one unit along each edge. It is kept from one question to the next."""

    def __init__(self, graph: PlainGraph) -> None:
        self.room = [dict(Counter(around)) for around in graph.around]
        self.outflow: dict[int, int] = {}

    def ties(self, first: int, second: int, order: int) -> bool:
        """Whether every side that holds `first` and avoids `second` is left by `order` edges.

        A side is left by at least as many edges as its net outflow. That is least when, besides
        `first`, it holds just the vertices with more coming in than going out.
        """
        inside, outside = set(members(first)), set(members(second))
        while True:
            side = inside | {v for v, net in self.outflow.items() if net < 0 and v not in outside}
            if sum(self.outflow.get(v, 0) for v in side) >= order:
                return True
            ends = outside | {v for v, net in self.outflow.items() if net > 0 and v not in inside}
            if not self._push(side, ends):
                return False

    def _push(self, starts: set[int], ends: set[int]) -> bool:
        """Send one more unit from any start to any end, if there is room."""
        tick()
        before, queue = dict.fromkeys(starts, -1), list(starts)
        for u in queue:
            for v, room in self.room[u].items():
                if room and v not in before:
                    before[v] = u
                    queue.append(v)
                    if v in ends:
                        self._send_to(v, before)
                        return True
        return False

    def _send_to(self, end: int, before: dict[int, int]) -> None:
        v = end
        while (u := before[v]) >= 0:
            self.room[u][v] -= 1
            self.room[v][u] += 1
            v = u
        for vertex, change in ((v, 1), (end, -1)):
            if net := self.outflow.pop(vertex, 0) + change:
                self.outflow[vertex] = net


def _sides_rule_out_egg_cuts(
    graph: PlainGraph, flow: _EggFlow, eggs: list[int], order: int, complaint: str
) -> bool:
    """Try every connected side with vertex 0, since some smallest egg cut has one.

    False if that takes too long, which proves nothing.
    """

    def around(v: int) -> int:
        return sum(1 << w for w in set(graph.around[v]))

    # The two sides so far, the neighbours of the first, and the eggs that each may still hold.
    stack = [(1, 0, around(0), eggs, eggs)]
    for _ in range(len(eggs) * (len(eggs) - 1) // 2 // _EGG_PAIRS_PER_SIDE):
        if not stack:
            break
        tick()
        inside, outside, fringe, inner, outer = stack.pop()
        inner = [egg for egg in inner if not egg & outside]
        outer = [egg for egg in outer if not egg & inside]
        if not inner or not outer or (outside and flow.ties(inside, outside, order)):
            continue
        if undecided := fringe & ~inside & ~outside:
            bit = undecided & -undecided
            wider = fringe | around(bit.bit_length() - 1)
            stack.append((inside | bit, outside, wider, inner, outer))
            stack.append((inside, outside | bit, fringe, inner, outer))
        else:
            demand(all(egg & ~inside for egg in inner), complaint)
    return not stack
