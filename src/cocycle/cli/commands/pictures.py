"""Commands that draw."""

from pathlib import Path
from typing import Any

import typer

import cocycle as cc
from cocycle.cli.app import command
from cocycle.cli.inputs import GRAPH, Inputs, edge_indices, root, source
from cocycle.cli.parameters import REQUIRED, argument, flag, option, output
from cocycle.cli.report import Report
from cocycle.formats.expressions import Names
from cocycle.formats.files import read_text
from cocycle.formats.text.lines import located
from cocycle.formats.text.rows import split_rows
from cocycle.formats.text.words import is_number, number_of

SECTION = "Pictures"

_POSITIONS = option("FILE", "Rows of a vertex, x and y.")
_SHOWN_HELP = "A divisor, or an orientation such as '0>1, 2>1'."
_BOARD_HELP = "Squares in place of edges; by default for rooks and queens."
_COLOUR_HELP = "Such as chips=#ffe9a8; also edges, labels, debt, stress, shade."
_LOOK: Any = {"rich_help_panel": "Look", "show_default": False}


def _switch(help: str, *names: str, default: bool | None = False) -> Any:
    return typer.Option(default, *names, help=help, **_LOOK)


def _colours(choices: list[str], is_grey: bool) -> Any:
    if choices and is_grey:
        raise cc.InputError("--colour does not go with --black-and-white")
    pairs = (choice.partition("=") for choice in choices)
    return not is_grey and {role.strip(): "#" + code.strip(" #") for role, _, code in pairs}


def _positions(graph: Any, word: str | None) -> Any:
    if word is None or not hasattr(graph, "vertices"):
        return None
    with located(word):
        rows, names = split_rows(read_text(source(word), None)), Names(graph)
        positions: dict[Any, Any] = {}
        for line, row in zip(rows.lines, rows.cells, strict=True):
            if positions or any(map(is_number, row[1:])):  # otherwise a header
                with located(line):
                    positions[names[row[0]]] = [number_of(x, "a coordinate") for x in row[1:]]
    return positions


@command("draw", SECTION, "cocycle draw petersen K -o petersen.svg")
def draw(
    inputs: Inputs,
    graph: str = GRAPH,
    out: Path = output("Ending in .svg, .tikz, .tex, .png or .pdf.", default=REQUIRED),
    divisor: str | None = argument("DIVISOR", _SHOWN_HELP, default=None),
    orientation: str | None = option("ARCS", "An orientation to draw with the divisor."),
    tree: str = option("0,2,5", "Edges to stress.", default="", show_default=False),
    points: str = option("a,e0@1/2", "Points to ring.", default="", show_default=False),
    special: bool = flag("--special", "Shade a special open set that avoids the points."),
    heat: bool = flag("--heat", "A heat map of the chips on a grid."),
    fire: str | None = option("VERTEX", "Show Dhar's fire from here, by rounds."),
    slopes: str | None = option("POINT", "Show the function that reduces the divisor here."),
    positions: str | None = _POSITIONS,
    board: bool | None = _switch(_BOARD_HELP, "--board/--no-board", default=None),
    width: str | None = option(
        "LENGTH", "Such as 8cm or 200pt; by default it fits a page.", **_LOOK
    ),
    title: str | None = option("TEXT", "Goes above the picture.", **_LOOK),
    colour: list[str] | None = option("ROLE=HEX", _COLOUR_HELP, "--colour", "--color", **_LOOK),
    black_and_white: bool = _switch("Use only greys.", "--black-and-white", "--bw"),
    show_labels: bool = _switch("Show the labels.", "--show-labels/--no-labels", default=True),
    zeros: bool = _switch("Show 0 on a vertex with no chips.", "--zeros/--no-zeros", default=True),
    tex: bool = _switch("Read the labels and the title as TeX.", "--tex"),
) -> Report:
    """Draw a graph and what lives on it. A network is drawn with a maximum flow and its cut."""
    values = [inputs.value(graph)]
    G = getattr(values[0], "graph", values[0])
    if isinstance(G, cc.Network):
        values = [cc.maximum_flow(G)]
    if not isinstance(G, cc.Graph | cc.MetricGraph) and (divisor or orientation or points):
        raise cc.InputError(
            f"{graph} holds a {type(G).__name__}, which takes no divisor and no points"
        )
    values += [inputs.on(G, divisor)] if divisor else []
    values += [inputs.orientation(G, orientation)] if orientation else []
    ringed = Names(G).several(points) if points else []
    if special:
        if not isinstance(G, cc.MetricGraph) or (found := cc.special_open_set(G, ringed)) is None:
            raise cc.InputError(
                "--special needs a metric graph, and points that are not rank-determining"
            )
        values.append(found)
    if fire is not None or slopes is not None:
        if not isinstance(D := values[-1], cc.Divisor | cc.MetricDivisor):
            raise cc.InputError("--fire and --slopes need a divisor")
        if fire is not None and slopes is not None:
            raise cc.InputError("--fire does not go with --slopes")
        if fire is not None:
            values.append(cc.dhar(D, root(G, fire)))
        else:
            values[-1] = cc.reduction_script(D, root(G, slopes))
    look: Any = {"positions": _positions(G, positions), "width": width, "title": title, "tex": tex}
    look["colours"] = _colours(colour or [], black_and_white)
    if not heat:
        marked: Any = {"tree": edge_indices(tree), "points": ringed, "board": board}
        cc.draw(*values, labels=show_labels, zeros=zeros, **marked, **look).save(out)
    elif tree or ringed or board is not None or len(values) > 2:
        raise cc.InputError("--heat shows one divisor, with none of --tree, --points and --board")
    else:
        cc.heat_map(values[-1], **look).save(out)
    return Report({"file": str(out)}, [f"wrote {out}"])


@command("play", SECTION, "cocycle play complete:4 '3(0) - (1)' -o page.html")
def play(
    inputs: Inputs,
    graph: str = GRAPH,
    divisor: str = argument("DIVISOR", _SHOWN_HELP),
    out: Path = output("The page to write.", default=REQUIRED),
    positions: str | None = _POSITIONS,
    time_limit: float = option("SECONDS", "For the rank.", default=30),
) -> Report:
    """Write one web page with the games, and the algorithms move by move."""
    G = inputs.graph(graph)
    cc.play(inputs.on(G, divisor), out, positions=_positions(G, positions), time_limit=time_limit)
    return Report({"file": str(out)}, [f"wrote {out}"])
