"""Numbers as text, by row and column."""

import re
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from cocycle.core import places as placing
from cocycle.core.arrays.integers import Ints
from cocycle.core.labels import Vertex, label_text
from cocycle.core.places import Places
from cocycle.runtime.arguments import parse_integer
from cocycle.runtime.errors import InputError


def require_squares(places: Places | None) -> Ints:
    if (squares := placing.squares(places)) is None:
        raise InputError(
            "the graph is not a board: that takes a family such as grid or queen, "
            "or whole numbers as its positions"
        )
    return squares


def aligned(rows: Sequence[Sequence[object]], gap: str) -> str:
    """Each column flush right."""
    cells = [list(map(label_text, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(gap.join(map(str.rjust, row, widths)) for row in cells)


def board_text(squares: Ints, labels: Sequence[Vertex], entries: Sequence[object]) -> str:
    """An entry of None is a dot."""
    rows, columns = squares.max(axis=0) + 1
    cells, beside = [[""] * columns for _ in range(rows)], []
    for (row, column), label, entry in zip(squares.tolist(), labels, entries, strict=True):
        if row >= 0:
            cells[row][column] = "." if entry is None else label_text(entry)
        elif entry is not None:
            beside.append(f"beside it, on {label_text(label)}: {label_text(entry)}")
    width = max(len(cell) for row in cells for cell in row)
    return "\n".join([*(" ".join(x.rjust(width) for x in row).rstrip() for row in cells), *beside])


def on_squares(places: Places | None, rows: Sequence[Sequence[Any]]) -> dict[int, Any] | None:
    """Each vertex's entry; None unless each row has one for each square of the board's row."""
    if (squares := placing.squares(places)) is None:
        return None
    on_board = [v for v in np.lexsort(squares.T[::-1]).tolist() if squares[v, 0] >= 0]
    lengths = np.unique(squares[on_board, 0], return_counts=True)[1].tolist()
    if list(map(len, rows)) != lengths:
        return None
    return dict(zip(on_board, chain.from_iterable(rows), strict=True))


def read_board(places: Places | None, labels: Sequence[Vertex], text: str) -> list[int] | None:
    """The inverse of `board_text`, which also takes commas and brackets. None if it is no board."""
    if places is None:
        return None
    text, is_beside, beside = text.partition("beside it, on ")
    lines = re.sub(r"\][,\s]*+\[", "\n", text).replace("−", "-").split("\n")
    rows = list(filter(None, (re.findall(r"[^\s,;\[\]]+", line) for line in lines)))
    if (words := on_squares(places, rows)) is None:
        return None
    if is_beside:
        name, _, count = beside.strip().rpartition(": ")
        sinks = [v for v in range(len(labels)) if v not in words and label_text(labels[v]) == name]
        if not sinks:
            return None
        words[sinks[0]] = count
    if not all(re.fullmatch(r"\.|[+-]?[0-9]+", word) for word in words.values()):
        return None
    chips = {v: parse_integer(word) for v, word in words.items() if word != "."}
    return [chips.get(v, 0) for v in range(len(labels))]
