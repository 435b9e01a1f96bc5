"""Commands on flows, the Jacobian and spanning trees."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal

import cocycle as cc
from cocycle.cli.app import command
from cocycle.cli.commands.curves import jacobian_reports
from cocycle.cli.inputs import GRAPH, OPTIONAL_DIVISOR, Inputs, base_vertex, edge_indices, root
from cocycle.cli.parameters import CERTIFICATE, ROOT, SINK, SOURCE, argument, flag, option
from cocycle.cli.report import Report, listed, save_certificate
from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.foreign.notices import warn
from cocycle.formats.expressions import Names
from cocycle.runtime.arguments import integer_text

SECTION = "Flows, trees and the Jacobian"
_MOST_ARCS_LISTED = 20_000  # some hundred kilobytes


@command("maxflow", SECTION, "cocycle maxflow petersen --source 0 --sink 7")
def maxflow(
    inputs: Inputs,
    network: str = argument(
        "NETWORK", "DIMACS, or arcs with capacities. Without any, each edge carries 1 either way."
    ),
    source: str | None = SOURCE,
    sink: str | None = SINK,
    every: bool = flag("--all", "List every path, however many there are."),
    certificate: Path | None = CERTIFICATE,
) -> Iterator[Report]:
    """A maximum flow with its paths, and a minimum cut."""
    N, notes = read_network(inputs, network, source, sink)
    flow = cc.maximum_flow(N)
    fields = {key: getattr(flow, key) for key in ("value", "amounts", "side", "cut")}
    fields["arcs"] = N.arcs
    lines = [
        f"maximum flow {fraction_text(flow.value)}",
        f"minimum cut {listed(f'{N.arcs[a][0]}>{N.arcs[a][1]}' for a in flow.cut)}",
    ]
    yield Report(fields, lines + notes)
    save_certificate(lambda: cc.certify_flow(flow), certificate)
    strands, is_whole = _strands(flow, math.inf if every else _MOST_ARCS_LISTED)
    for _, amount, arcs in strands:
        stops = [N.arcs[arcs[0]][0], *(N.arcs[arc][1] for arc in arcs)]
        lines.append(f"{fraction_text(amount)} along {' > '.join(map(str, stops))}")
    for key, wanted in (("paths", True), ("cycles", False)):
        fields[key] = [x[1:] for x in strands if x[0] == wanted] if is_whole else None
    if not is_whole:
        used = sum(map(bool, flow.amounts))
        lines.append(
            f"the flow uses {used:,} arcs; its paths are long in all, and --all lists them"
        )
    yield Report(fields, lines + notes)


def read_network(
    inputs: Inputs, network: str, source: str | None, sink: str | None
) -> tuple[Any, list[str]]:
    """With notes on what was assumed."""
    given = {"source": source, "sink": sink}
    ends = {role: word.strip() for role, word in given.items() if word is not None}
    N = inputs.value(network, for_flow=True, **ends)
    notes = []
    if isinstance(N, cc.Graph):
        notes.append("there are no capacities, so each edge carries 1 in either direction")
        if source is None or sink is None:
            raise cc.InputError("name the source and the sink with --source and --sink")
        arcs = [(*arc, 1) for u, v in N.edges for arc in ((u, v), (v, u))]
        N = cc.Network(arcs, Names(N)[source], Names(N)[sink], N.vertices)
    elif isinstance(N, cc.Network) and ends:
        chosen = {"source": N.source, "sink": N.sink}
        chosen |= {role: Names(N)[word] for role, word in ends.items()}
        N = cc.Network(N.arcs, chosen["source"], chosen["sink"], N.vertices)
    return N, notes


def _strands(flow: cc.Flow, room: float) -> tuple[list[Any], bool]:
    """Paths and then cycles; or none, and False, if their arcs outnumber the room."""
    strands = []
    for strand in flow._unravel():
        if (room := room - len(strand[2])) < 0:
            return [], False
        strands.append(strand)
    return sorted(strands, key=lambda strand: not strand[0]), True


@command("jacobian", SECTION, "cocycle jacobian petersen '(1) - (0)'")
def jacobian(
    inputs: Inputs,
    graph: str = GRAPH,
    divisor: str | None = OPTIONAL_DIVISOR,
    q: str | None = ROOT,
    generators: bool = flag("--generators", "Print a generator for each factor."),
    theta: bool = flag("--theta", "Print the theta characteristics of a metric graph."),
) -> Iterator[Report]:
    """The Jacobian's invariant factors or period matrix, and a divisor's coordinates."""
    G = inputs.curve(graph) if theta else inputs.any_graph(graph)
    D = None if divisor is None else inputs.divisor(G, divisor)
    base = base_vertex(G, q) if D is not None and D.degree else root(G, q)
    if isinstance(G, cc.MetricGraph):
        if generators:
            raise cc.InputError("--generators needs a finite graph; this Jacobian is a real torus")
        yield from jacobian_reports(cc.MetricJacobian(G, base), D, theta)
        return
    J = cc.Jacobian(G, base)
    fields: dict[str, Any] = {"order": J.order}
    yield Report(dict(fields), lines := [f"order {integer_text(J.order)}"])
    fields["invariant_factors"] = J.invariant_factors
    lines.append(f"invariant factors {listed(J.invariant_factors)}")
    yield Report(dict(fields), lines)
    if generators:
        fields |= {"generators": J.generators, "vertices": G.vertices}
        lines += (f"generator {generator}" for generator in J.generators)
    if D is not None:
        order = J.order_of(D - cc.Divisor(G, {J.q: D.degree}))
        fields |= {"coordinates": J.coordinates(D), "class_order": order}
        lines.append(f"coordinates {listed(J.coordinates(D))}")
        lines.append(f"order of D - deg(D)(q) {integer_text(order)}")
    yield Report(fields, lines)


@command("tree", SECTION, "cocycle tree grid:3,3 --seed 1")
def tree(
    inputs: Inputs,
    graph: str = GRAPH,
    divisor: str | None = OPTIONAL_DIVISOR,
    by: Literal["break", "reduced"] = option(
        "KIND", "The bijection: with break divisors, or with reduced ones.", default="break"
    ),
    edges: str | None = option("0,2,5", "Go the other way, from the tree with these edges."),
    q: str | None = ROOT,
    seed: int | None = option("N", "Repeats the random tree."),
) -> Report:
    """The spanning tree of a divisor's class; without a divisor, an exactly uniform one."""
    G = inputs.graph(graph)
    if sum(given is not None for given in (divisor, edges, seed)) > 1:
        raise cc.InputError("give only one of a divisor, --edges and --seed")
    if by == "break" and q is not None:
        warn("-q has no effect on a break divisor; it goes with --by reduced")
    base, degree = root(G, q) if by == "break" else base_vertex(G, q), 0
    if divisor is not None:
        D = inputs.divisor(G, divisor)
        degree = D.degree
        if by == "break":
            T = cc.tree_from_break_divisor(cc.break_divisor(D))
        else:
            T = cc.tree_from_reduced(cc.q_reduce(D, base), base)
    else:
        T = cc.random_spanning_tree(G, seed=seed) if edges is None else edge_indices(edges)
    if by == "break":
        E = cc.break_divisor_from_tree(G, T)
    else:
        E = cc.reduced_from_tree(G, T, base, degree=degree)
    ends = [G.edges[edge] for edge in T]
    pairs = listed(f"{u}-{v}" for u, v in ends)
    lines = [f"tree edges {listed(T)}", f"joining {pairs}", f"{by} divisor {E}"]
    return Report({"tree": T, "ends": ends, "divisor": E, "vertices": G.vertices}, lines)
