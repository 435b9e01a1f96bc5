"""Winnability, linear equivalence and break divisors."""

from cocycle.certificates.certificate import Verdict
from cocycle.certificates.plain import demand, fields, flag, listed
from cocycle.certificates.spaces import Chips, Space, is_effective, minus, read_space
from cocycle.core.codec import Json


def demand_winnable(space: Space, chips: Chips, evidence: Json) -> Chips:
    result = space.fired(chips, *fields(evidence, "script", "result"))
    demand(is_effective(result), "the script leaves a debt")
    return result


def demand_unwinnable(space: Space, chips: Chips, evidence: Json) -> None:
    """The result lies below the divisor of an acyclic orientation, which is unwinnable (4.5)."""
    script, result, order = fields(evidence, "script", "result", "order")
    after = space.fired(chips, script, result)
    place = {space.point(point): i for i, point in enumerate(listed(order, "the order"))}
    points, graph = space.model([*after, *place])
    demand(len(order) == len(place) == len(points), "the order must list each vertex once")
    for point, around in zip(points, graph.around, strict=True):
        indegree = sum(place[points[w]] < place[point] for w in around)
        demand(after[point] < indegree, f"the orientation does not dominate at {space.name(point)}")


def check_winnability(body: Json) -> Verdict:
    data, divisor, winnable, evidence = fields(body, "graph", "divisor", "winnable", "evidence")
    space = read_space(data)
    chips = space.divisor(divisor)
    if flag(winnable, "winnable"):
        demand_winnable(space, chips, evidence)
        proved = "D is winnable: the script clears all debt"
    else:
        demand_unwinnable(space, chips, evidence)
        proved = "D is not winnable: after the script, an acyclic orientation dominates it"
    return Verdict(space.subject(D=chips), (proved,))


def check_equivalence(body: Json) -> Verdict:
    data, divisor, other, equivalent, evidence = fields(
        body, "graph", "divisor", "other", "equivalent", "evidence"
    )
    space = read_space(data)
    first, second = space.divisor(divisor), space.divisor(other)
    difference = minus(first, second)
    if flag(equivalent, "equivalent"):
        (script,) = fields(evidence, "script")
        space.fired(first, script, other)
        proved = "D and E are equivalent: the script takes D to E"
    elif difference.total():
        demand(space.divisor(*fields(evidence, "difference")) == difference, "that is not D - E")
        proved = "D and E are not equivalent: their degrees differ"
    else:
        demand_unwinnable(space, difference, evidence)
        proved = "D and E are not equivalent: D - E is not winnable"
    return Verdict(space.subject(D=first, E=second), (proved,))


def check_break(body: Json) -> Verdict:
    data, divisor, script, result, ends = fields(
        body, "graph", "divisor", "script", "result", "ends"
    )
    space = read_space(data)
    chips = space.divisor(divisor)
    after = space.fired(chips, script, result)
    points, graph = space.model(after)
    heads = graph.heads(ends)
    tree = [edge for edge, head in zip(graph.edges, heads, strict=True) if head is None]
    is_spanning = len(tree) == graph.n - 1 and graph.components(tree) == 1
    demand(is_spanning, "the tree is not a spanning tree")
    expected = [after[p] - 1 for p in points]
    demand(graph.divisor_of(heads) == expected, "the other edges give other chips")
    proved = ("B is equivalent to D", "B is a break divisor: one chip on each edge outside a tree")
    return Verdict(space.subject(D=chips, B=after), proved)
