"""Orientability and maximum flows."""

from fractions import Fraction

from cocycle.certificates.certificate import Verdict
from cocycle.certificates.plain import PlainGraph, demand, fields, flag, listed
from cocycle.core.codec import Json, decode_fraction


def check_orientability(body: Json) -> Verdict:
    data, divisor, orientable, evidence = fields(body, "graph", "divisor", "orientable", "evidence")
    graph = PlainGraph(data)
    chips = graph.vector(divisor, "the divisor")
    if flag(orientable, "orientable"):
        heads = graph.heads(*fields(evidence, "heads"))
        demand(graph.divisor_of(heads) == chips, "the orientation has another divisor")
        proved = f"D is the divisor of a {'partial' if None in heads else 'full'} orientation"
    else:
        inside = graph.vertex_set(*fields(evidence, "violating"))
        needed = sum(chips[v] + 1 for v in inside)
        meeting = sum(u in inside or v in inside for u, v in graph.edges)
        demand(not 0 <= needed <= meeting, "the set does not violate the bounds on indegrees")
        why = "a negative indegree" if needed < 0 else f"more than the {meeting} edges that meet it"
        proved = f"D is the divisor of no full or partial orientation: a set would need {why}"
    return Verdict(graph.subject(D=chips), (proved,))


def check_flow(body: Json) -> Verdict:
    data, capacities, source, sink, claim, amounts, side = fields(
        body, "graph", "capacities", "source", "sink", "value", "amounts", "side"
    )
    graph = PlainGraph(data, loops=True, connected=False)
    limits = [decode_fraction(x) for x in listed(capacities, "a list by arc", len(graph.edges))]
    flow = [decode_fraction(x) for x in listed(amounts, "a list by arc", len(graph.edges))]
    value, inside = decode_fraction(claim), graph.vertex_set(side)
    demand(graph.vertex(source) in inside, "the source is not on its side of the cut")
    demand(graph.vertex(sink) not in inside, "the sink is on the source's side of the cut")
    surplus, cut = [Fraction(0)] * graph.n, Fraction(0)
    surplus[source], surplus[sink] = value, -value
    for (u, v), limit, amount in zip(graph.edges, limits, flow, strict=True):
        demand(0 <= amount <= limit, "an amount is negative or above its capacity")
        surplus[u] -= amount
        surplus[v] += amount
        cut += limit * (u in inside and v not in inside)
    demand(not any(surplus), "the amounts are not a flow of the stated value")
    demand(cut == value, "the capacity of the cut is not the value of the flow")
    subject = f"{graph.subject('network')}; from {graph.names[source]} to {graph.names[sink]}"
    return Verdict(subject, (f"the maximum flow and the minimum cut are both {claim}",))
