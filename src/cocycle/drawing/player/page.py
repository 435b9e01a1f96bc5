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
_REPLAY_GOALS = {
    "Construction": "Build an orientation for the divisor.",
    "Unfurling": "Pivot and reverse cuts until acyclic or sourceless.",
    "Rank": "Reach an acyclic orientation with the fewest path reversals.",
}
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
    page = Template(template).substitute(style=style, data=embedded, script="\n".join(scripts))
    write_atomically(path, page)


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
    return {
        "names": names,
        "at": [[round(p.real, 1), round(p.imag, 1)] for p in geometry.places],
        "labelAt": [[round(p.real, 1), round(p.imag, 1)] for p in labels],
        "ends": geometry.ends,
        "turn": [round(track.arcs[0].turn, 3) for track in geometry.tracks],
        "chips": list(map(integer_text, divisor.values)),
    }


def _add_replay(data: Json, title: str, moves: MoveSequence, ending: str) -> None:
    pairs = islice(zip(moves, moves.describe(), strict=True), MAX_MOVES + 1)
    steps = [encode_move(moves.start.graph, move) | {"text": text} for move, text in pairs]
    if len(steps) > MAX_MOVES:
        data["notes"].append(f"{title} is left out: it takes more than {MAX_MOVES:,} moves.")
        return
    replay = {"kind": "replay", "heads": moves.start._heads.tolist(), "moves": steps}
    words = {"id": title.lower(), "title": title, "goal": _REPLAY_GOALS[title], "ending": ending}
    data["modes"].append(replay | words)


def _add_orientation_modes(
    data: Json, value: Divisor | Orientation, time_limit: float | None
) -> None:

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
        _add_replay(data, "Construction", built.moves, ending)
        if not built.is_exact:
            return
        value = built.orientation
    unfurled = unfurl(value).moves
    if unfurled.end.is_acyclic:
        ending = "The orientation is acyclic, so its divisor is not winnable."
    else:
        ending = "The orientation is sourceless, so its divisor is winnable."
    _add_replay(data, "Unfurling", unfurled, ending)
    try:
        reversals = rank_moves(value, time_limit=time_limit)
    except TimeLimitError as error:
        data["notes"].append(f"The rank is left out: {error}.")
    else:
        paths = sum(move.kind == "path" for move in reversals)
        count = f"{paths} path reversal{'s' * (paths != 1)}"
        ending = f"Acyclic after {count}, the fewest possible: the rank is {paths - 1}."
        _add_replay(data, "Rank", reversals, ending)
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
        always = f"Every orientation in this class is {goal}"
        why = always if is_whole else "No unsolved start was found"
        mode["goal"] += f" {why}; “New puzzle” tries another class."
    return mode
