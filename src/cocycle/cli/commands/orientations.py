"""Commands on partial orientations."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import cocycle as cc
from cocycle.cli.app import command
from cocycle.cli.inputs import DIVISOR, GRAPH, Inputs
from cocycle.cli.parameters import CERTIFICATE, argument, flag, option, output
from cocycle.cli.report import Report, listed, numbered, save_certificate, save_json
from cocycle.flows.construction import Method
from cocycle.flows.orientability import orientability_certificate

SECTION = "Orientations"

_OUT = output("Save the orientation, as JSON.")
_STEPS = flag("--steps", "Print the moves in words.")


def _outcome(
    moves: cc.MoveSequence, fields: dict[str, Any], lines: list[str], steps: bool, out: Path | None
) -> Iterator[Report]:
    graph = moves.end.graph
    if out:
        save_json(moves.end, out)
    fields |= {"orientation": moves.end, "vertices": graph.vertices, "edges": graph.edges}
    lines.append(f"orientation {moves.end}")
    yield Report(fields, lines)
    if steps:
        story = chain([f"Start from {moves.start}"], numbered(moves.describe()), lines)
        yield Report(fields | {"start": moves.start, "steps": moves.describe()}, story)


@command("orient", SECTION, "cocycle orient complete:4 '3(0) - (1)' --steps")
def orient(
    inputs: Inputs,
    graph: str = GRAPH,
    divisor: str = DIVISOR,
    method: Method = option(
        "NAME", "unfurling (Algorithm 4.7), or flow (7.7).", default="unfurling"
    ),
    steps: bool = _STEPS,
    certificate: Path | None = CERTIFICATE,
    out: Path | None = _OUT,
) -> Iterator[Report]:
    """A partial orientation with an equivalent divisor, for degrees up to g - 1."""
    built = cc.construct_orientation(inputs.divisor(inputs.graph(graph), divisor), method)
    verdict = (
        "an equivalent divisor has a partial orientation"
        if built.is_exact
        else "no equivalent divisor has a partial orientation; this one lies below an acyclic one"
    )
    fields = {"orientable": built.is_exact, "divisor": built.divisor}
    yield from _outcome(built.moves, fields, [verdict, f"divisor {built.divisor}"], steps, out)
    save_certificate(lambda: built.obstruction or cc.certify_moves(built.moves), certificate)


@command("unfurl", SECTION, "cocycle unfurl complete:4 '0>1, 1>2, 2>0' --steps")
def unfurl(
    inputs: Inputs,
    graph: str = GRAPH,
    orientation: str = argument(
        "ORIENTATION", "A file, or arcs such as '0>1, 2>1'. Other edges are unoriented."
    ),
    steps: bool = _STEPS,
    certificate: Path | None = CERTIFICATE,
    out: Path | None = _OUT,
) -> Iterator[Report]:
    """Make a partial orientation acyclic or sourceless, by pivots and cut reversals."""
    result = cc.unfurl(inputs.orientation(inputs.graph(graph), orientation))
    outcome = "acyclic" if result.is_complete else "sourceless"
    lines = [f"{outcome}, so its divisor is {'not ' * result.is_complete}winnable"]
    fields = {"outcome": outcome, "divisor": result.orientation.divisor}
    yield from _outcome(result.moves, fields, lines, steps, out)
    save_certificate(lambda: cc.certify_moves(result.moves), certificate)


@command("orientable", SECTION, "cocycle orientable cycle:3 2,-1,-1")
def orientable(
    inputs: Inputs,
    graph: str = GRAPH,
    divisor: str = DIVISOR,
    partial: bool = flag("--partial", "Allow unoriented edges, and so any degree."),
    certificate: Path | None = CERTIFICATE,
) -> Iterator[Report]:
    """An orientation with exactly this divisor, or a set of vertices that rules one out."""
    G = inputs.graph(graph)
    D = inputs.divisor(G, divisor)
    answer = cc.orientability(D, partial=partial)
    word = "partially " * partial + "orientable"
    fields = {"orientable": bool(answer), **vars(answer), "vertices": G.vertices, "edges": G.edges}
    if answer:
        yield Report(fields, [word, f"orientation {answer.orientation}"])
    else:
        yield Report(fields, [f"not {word}", f"violating set {listed(answer.violating or ())}"])
    save_certificate(lambda: orientability_certificate(D, answer), certificate)
