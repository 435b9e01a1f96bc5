"""Filling the page's template with a graph, its games and its replays."""

import json
from importlib import resources
from itertools import islice
from operator import attrgetter
from string import Template

from cocycle.core.arguments.checks import require
from cocycle.core.codec import Json
from cocycle.core.divisor import Divisor
from cocycle.core.labels import label_text
from cocycle.core.moves import encode_move
from cocycle.core.orientation import Orientation
from cocycle.core.places import Positions
from cocycle.core.sequence import MoveSequence
from cocycle.drawing.captions import Captions
from cocycle.drawing.geometry import RADIUS, Geometry
from cocycle.drawing.player.starts import unsolved
from cocycle.drawing.scene import Text, caption
from cocycle.orientations.construction import construct_by_unfurling
from cocycle.orientations.unfurling import unfurl
from cocycle.questions.reversals import rank_moves
from cocycle.runtime.arguments import integer_text
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.errors import SizeLimitError, TimeLimitError
from cocycle.runtime.files import PathLike, mention_suffix, write_atomically

MAX_VERTICES, MAX_EDGES, MAX_MOVES = 100, 300, 5000
_SCRIPTS = "rules", "solvers", "words", "board", "editor", "address", "player"
_IS_SOLVED = {"sourceless": attrgetter("is_sourceless"), "acyclic": attrgetter("is_acyclic")}
_ROOM, _FINGER = 400 + 340j, 20  # pixels: a phone's board, and half of what can be tapped


def play(
    value: Divisor | Orientation,
    path: PathLike,
    *,
    positions: Positions | None = None,
    time_limit: float | None = 30,
    progress: ProgressOption = None,
) -> None:
    """Write one self-contained web page, with games and step-by-step replays.

    It has the dollar game, Dhar's fire and an editor. If the class has a partial orientation, it
    also has the construction, the unfurling, the path reversals that give the rank, and the games
    of making the orientation sourceless or acyclic. A rank that is not found within `time_limit` is
    left out, with a note.

    Args:
        value: A `Divisor`, or the `Orientation` to start from.
        path: The file to write.
        positions: The (x, y) of each vertex, in place of the graph's own.
        time_limit: Seconds for the rank.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: That of `rank`, and up to some seconds for the games.
    Source: Backman, arXiv:1401.3309, sections 4 and 5.

    >>> cc.play(cc.Divisor(cc.families.complete(4), [2, 1, 0, -1]), "page.html")
    """
    divisor = value.divisor if isinstance(value, Orientation) else value
    require(divisor, Divisor)
    skeleton = divisor.graph._skeleton
    if skeleton.n > MAX_VERTICES or skeleton.m > MAX_EDGES:
        raise SizeLimitError(
            f"the player takes up to {MAX_VERTICES} vertices and {MAX_EDGES} edges, and this graph "
            f"has {skeleton.n:,} and {skeleton.m:,}"
        )
    limits = {"vertices": MAX_VERTICES, "edges": MAX_EDGES}
    data = {"puzzle": _puzzle(divisor, positions), "limits": limits, "modes": [], "notes": []}
    with Clock(progress=progress):
        _add_orientation_modes(data, value, time_limit)
    folder = resources.files(__package__)
    template, style, *scripts = (
        folder.joinpath(name).read_text(encoding="utf-8")
        for name in ("page.html", "page.css", *(f"{script}.js" for script in _SCRIPTS))
    )
    # With every "<" escaped, no label can close the element that holds the data.
    embedded = json.dumps(data).replace("<", "\\u003c")
    mention_suffix(path, "HTML", ".html")
    write_atomically(
        path, Template(template).substitute(style=style, data=embedded, script="\n".join(scripts))
    )


def _puzzle(divisor: Divisor, positions: Positions | None) -> dict[str, Json]:
    geometry, reach = Geometry(divisor.graph, positions, _FINGER, _ROOM), (RADIUS + 2) * (1 + 1j)
    room = Captions(geometry.tracks, geometry.places)
    for place in geometry.places:
        room.reserve(place, reach, True)
    names = [label_text(vertex) for vertex in divisor.graph.vertices]
    labels = [
        room.by_vertex(place, reach, Text(0, caption(name), 13)).centre
        for place, name in zip(geometry.places, names, strict=True)
    ]
    at, label_at = (
        [[round(p.real, 1), round(p.imag, 1)] for p in x] for x in (geometry.places, labels)
    )
    return {
        "names": names,
        "at": at,
        "labelAt": label_at,
        "ends": geometry.ends,
        "turn": [round(track.arcs[0].turn, 3) for track in geometry.tracks],
        "chips": list(map(integer_text, divisor.values)),
    }


def _steps(moves: MoveSequence) -> list[Json]:
    pairs = zip(moves, moves.describe(), strict=True)
    return [
        encode_move(moves.start.graph, move) | {"text": text}
        for move, text in islice(pairs, MAX_MOVES + 1)
    ]


def _add_orientation_modes(
    data: Json, value: Divisor | Orientation, time_limit: float | None
) -> None:
    def add(moves: MoveSequence, **mode: Json) -> None:
        steps = _steps(moves)
        if len(steps) > MAX_MOVES:
            data["notes"].append(
                f"{mode['title']} is left out: it takes more than {MAX_MOVES:,} moves."
            )
        else:
            start = moves.start._heads.tolist()
            data["modes"].append({"kind": "replay", "heads": start, "moves": steps} | mode)

    if isinstance(value, Divisor):
        if value.degree >= value.graph.genus:
            data["notes"].append("The degree is above g − 1, so no orientation has this divisor.")
            return
        built = construct_by_unfurling(value)
        ending = (
            "This orientation's divisor is equivalent to the given one."
            if built.is_exact
            else "It is acyclic with chips still to take: no equivalent divisor has an orientation."
        )
        add(
            built.moves,
            id="construction",
            title="Construction",
            goal="Build an orientation for the divisor.",
            ending=ending,
        )
        if not built.is_exact:
            return
        value = built.orientation
    unfurled = unfurl(value).moves
    outcome, verdict = (
        ("acyclic", "not winnable") if unfurled.end.is_acyclic else ("sourceless", "winnable")
    )
    ending = f"The orientation is {outcome}, so its divisor is {verdict}."
    add(
        unfurled,
        id="unfurling",
        title="Unfurling",
        goal="Pivot and reverse cuts until acyclic or sourceless.",
        ending=ending,
    )
    try:
        reversals = rank_moves(value, time_limit=time_limit)
    except TimeLimitError as error:
        data["notes"].append(f"The rank is left out: {error}.")
    else:
        paths = sum(move.kind == "path" for move in reversals)
        count = f"{paths} path reversal{'s' * (paths != 1)}"
        ending = f"Acyclic after {count}, the fewest possible: the rank is {paths - 1}."
        add(
            reversals,
            id="rank",
            title="Rank",
            goal="Reach an acyclic orientation with the fewest path reversals.",
            ending=ending,
        )
    data["modes"] += (_game(value, goal) for goal in _IS_SOLVED)


def _game(given: Orientation, goal: str) -> Json:
    start, is_whole = unsolved(given, _IS_SOLVED[goal])
    mode: Json = {
        "id": goal,
        "kind": "arrows",
        "title": f"Make it {goal}",
        "goal": f"Make the orientation {goal}. To pivot, tap an arrow and then a dashed edge at "
        "its head. To reverse a cut, select the vertices on one side.",
        "heads": (start or given)._heads.tolist(),
    }
    if start is None:
        why = (
            f"Every orientation in this class is {goal}"
            if is_whole
            else "No unsolved start was found"
        )
        mode["goal"] += f" {why}; “New puzzle” tries another class."
    return mode
