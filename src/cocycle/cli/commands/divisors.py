"""Commands on divisors, for finite and metric graphs alike."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocycle as cc
from cocycle.certificates.certificate import Answer, whole_graph_field
from cocycle.certificates.plain import fingerprint
from cocycle.chips.steps import reduction_steps
from cocycle.cli import notices
from cocycle.cli.app import command
from cocycle.cli.groups import Proving, Searching
from cocycle.cli.inputs import DIVISOR, GRAPH, OPTIONAL_DIVISOR, Inputs, base_vertex
from cocycle.cli.parameters import BOARD, CERTIFICATE, ROOT, argument, flag, option
from cocycle.cli.report import Report, listed, numbered, require_board, save_certificate, shown
from cocycle.core.boards import board_text, require_squares
from cocycle.formats.expressions import Names
from cocycle.questions.rank import find_rank
from cocycle.questions.reduction import find_break
from cocycle.questions.reversals import moves_to_ruin
from cocycle.questions.winning import find_equivalence, find_winnability
from cocycle.ranks.gap import RankGap
from cocycle.runtime.arguments import integer_text

SECTION = "Divisors"


@command("rank", SECTION, "cocycle rank petersen K --certificate c.json")
def rank(
    inputs: Inputs,
    search: Searching,
    proving: Proving,
    graph: str = GRAPH,
    divisor: str = DIVISOR,
    at_least: int | None = option("K", "Only decide whether the rank is at least K."),
    steps: bool = flag("--steps", "Print the path reversals that give the rank."),
) -> Iterator[Report]:
    """The exact Baker-Norine rank of a divisor."""
    D = inputs.divisor(inputs.graph(graph) if steps else inputs.any_graph(graph), divisor)
    proving.mention_if_idle()
    if at_least is not None:
        if proving.certificate or steps:
            raise cc.InputError("--at-least goes with neither --certificate nor --steps")
        holds = cc.rank_at_least(D, at_least, **search.options)
        lines = [f"rank {'>=' if holds else '<'} {at_least}"]
        yield Report({"at_least": at_least, "holds": holds}, lines)
        return
    with search.resources("rank") as resources:
        found, gap = find_rank(D, proving.proof, resources)
    fields = {"rank": found.answer, "degree": D.degree, "genus": D.graph.genus}
    yield Report(fields, lines := [f"rank {integer_text(found.answer)}"])
    save_certificate(found.certify, proving.certificate)
    if steps:
        sentences = _rank_steps(D, gap)
        yield Report(fields | {"steps": sentences}, lines + sentences)


def _rank_steps(D: cc.Divisor, gap: RankGap) -> list[str]:
    lines, excess = [], D.degree - D.graph.genus + 1
    if excess > 0:
        D = cc.canonical_divisor(D.graph) - D
        lines.append(
            f"As deg > g - 1, the steps are for K - D, whose rank is {integer_text(excess)} less."
        )
    built = cc.construct_orientation(D)
    if not built.is_exact:
        below = f"an equivalent divisor is below the acyclic {built.orientation}"
        return [*lines, f"No path is needed: {below}"]
    moves = moves_to_ruin(built.orientation, cc.Divisor(D.graph, gap.ruin_of_side()))
    paths = sum(move.kind == "path" for move in moves)
    lines += [f"Start from {moves.start}", *numbered(moves.describe())]
    return [*lines, f"Path reversals: {paths}. Now acyclic: {moves.end}"]


@command("reduce", SECTION, "cocycle reduce cycle:4 -1,0,3,0 -q 0")
def reduce(
    inputs: Inputs,
    graph: str = GRAPH,
    divisor: str = DIVISOR,
    q: str | None = ROOT,
    certificate: Path | None = CERTIFICATE,
    steps: bool = flag("--steps", "Print each borrowing and each of Dhar's fires."),
    board: bool = BOARD,
) -> Iterator[Report]:
    """The q-reduced form of a divisor, and the script that leads to it."""
    G = inputs.graph(graph) if steps else inputs.any_graph(graph)
    D, base = inputs.divisor(G, divisor), base_vertex(G, q)
    require_board(G, board)
    script = cc.reduction_script(D, base)
    reduced = D.fire_script(script)
    fields = {"reduced": reduced, "script": script, "q": base, "vertices": G.vertices}
    yield Report(fields, lines := [shown(key, fields[key], board) for key in ("reduced", "script")])
    save_certificate(find_equivalence(D, reduced, script).certify, certificate)
    if steps:
        sentences = reduction_steps(D, base)
        yield Report(fields | {"steps": sentences}, [*lines, *numbered(sentences)])


def _decision(key: str, found: Answer[Any], graph: Any, path: Path | None) -> Iterator[Report]:
    script = found.answer
    fields = {key: script is not None, "script": script, "vertices": graph.vertices}
    yield Report(fields, [f"not {key}"] if script is None else [key, f"script {script}"])
    save_certificate(found.certify, path)


@command("winnable", SECTION, "cocycle winnable complete:4 '3(0) - (1)'")
def winnable(
    inputs: Inputs,
    graph: str = GRAPH,
    divisor: str = DIVISOR,
    certificate: Path | None = CERTIFICATE,
) -> Iterator[Report]:
    """Whether firing can clear all debt, and how."""
    D = inputs.divisor(inputs.any_graph(graph), divisor)
    return _decision("winnable", find_winnability(D), D.graph, certificate)


@command("equivalent", SECTION, "cocycle equivalent cycle:3 '3(0)' '3(1)'")
def equivalent(
    inputs: Inputs,
    graph: str = GRAPH,
    divisor: str = DIVISOR,
    other: str = argument("OTHER", "A second divisor."),
    certificate: Path | None = CERTIFICATE,
) -> Iterator[Report]:
    """Whether firing can take one divisor to another, and how."""
    G = inputs.any_graph(graph)
    D, E = inputs.divisor(G, divisor), inputs.divisor(G, other)
    return _decision("equivalent", find_equivalence(D, E), G, certificate)


@command("riemann-roch", SECTION, "cocycle riemann-roch petersen '3(0) + 2(7)'")
def riemann_roch(
    inputs: Inputs, search: Searching, graph: str = GRAPH, divisor: str = DIVISOR
) -> Report:
    """Search r(D) and r(K - D) separately, and compare them with the Riemann-Roch formula."""
    D = inputs.divisor(inputs.any_graph(graph), divisor)
    report = cc.riemann_roch(D, **search.options)
    lines = [str(report), f"the formula {'holds' if report.holds else 'FAILS'}"]
    return Report(vars(report) | {"holds": report.holds}, lines)


@command("break", SECTION, "cocycle break petersen '6(0)'")
def break_(
    inputs: Inputs,
    graph: str = GRAPH,
    divisor: str = DIVISOR,
    certificate: Path | None = CERTIFICATE,
) -> Iterator[Report]:
    """The break divisor equivalent to a divisor of degree g."""
    D = inputs.divisor(inputs.any_graph(graph), divisor)
    found = find_break(D)
    lines = (
        f"tree edges {listed(x)}" if key == "tree" else f"{key.replace('_', ' ')} {x}"
        for key, x in found.answer.items()
    )
    yield Report(found.answer | {"vertices": D.graph.vertices}, lines)
    save_certificate(found.certify, certificate)


@command("rank-determining", SECTION, "cocycle rank-determining cycle:4 0,2")
def rank_determining(
    inputs: Inputs,
    graph: str = GRAPH,
    points: str | None = argument(
        "POINTS", "Such as a,b,e0@1/2. Without them, find a minimal set.", default=None
    ),
    certificate: Path | None = CERTIFICATE,
) -> Report:
    """Whether taking chips only from some points gives every divisor its true rank."""
    C = inputs.curve(graph)
    if points is None:
        chosen = list(next(cc.minimal_rank_determining_sets(C, cc.rank_determining_set(C))))
        found, lines = None, [f"a minimal rank-determining set: {listed(chosen)}"]
    else:
        chosen = Names(C).several(points)
        found = cc.rank_obstruction(C, chosen)
        lines = ["rank-determining"]
    if found is None:
        lines += ["no certificate was written: this answer rests on the search"] * bool(certificate)
        return Report({"rank_determining": True, "points": chosen}, lines)
    U = found.open_set
    save_certificate(lambda: cc.certify_special_open_set(U, chosen), certificate)
    fields = {"open_set": {"inside": U.inside, "boundary": U.boundary}, "divisor": found.divisor}
    lines = [
        "not rank-determining",
        f"they miss the special open set around {U.inside} with boundary {listed(U.boundary)}",
        f"the rank is 0, but they give more, for {found.divisor}",
    ]
    return Report({"rank_determining": False, "points": chosen} | fields, lines)


@command("info", SECTION, "cocycle info grid:2,3 K")
def info(
    inputs: Inputs, graph: str = GRAPH, divisor: str | None = OPTIONAL_DIVISOR, board: bool = BOARD
) -> Report:
    """How a graph and a divisor were read: vertices and edges in order, and what was assumed."""
    with notices.heard() as notes:
        G = inputs.any_graph(graph)
        D = None if divisor is None else inputs.divisor(G, divisor)
    fields = {"vertex_count": len(G.vertices), "edge_count": len(G.edges), "genus": G.genus}
    fields["fingerprint"] = fingerprint(*whole_graph_field(G))
    edges = [
        f"{u}-{v}" + "".join(f" (length {x})" for x in length) for u, v, *length in G.edges[:101]
    ]
    lines = [
        f"vertices {len(G.vertices)}: {_some(G.vertices)}",
        f"edges {len(G.edges)}: {_some(edges)}",
        f"genus {G.genus}",
        f"fingerprint {fields['fingerprint']}",
    ]
    if board:
        squares = require_squares(getattr(G, "_places", None))
        lines.append(f"board\n{board_text(squares, G.vertices, G.vertices)}")
    if D is not None:
        fields |= {"divisor": D, "degree": D.degree, "effective": D.is_effective}
        lines += [shown("divisor", D, board), f"degree {integer_text(D.degree)}"]
    lines += (f"note: {note}" for note in notes)
    return Report(fields | {"vertices": G.vertices, "edges": G.edges, "notices": notes}, lines)


def _some(items: Any) -> str:
    return listed(items[:100]) + ", ..." * (len(items) > 100)
