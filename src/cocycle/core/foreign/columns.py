"""What the names of columns and edge attributes mean, in files and in Python objects alike."""

import re
from collections.abc import Iterable, Sequence

from cocycle.core.labels import label_text

_COUNTS = "multiplicity", "multiplicities", "mult", "count", "valence", "edges"
MEANINGS = {
    **dict.fromkeys(_COUNTS, "multiplicity"),
    **dict.fromkeys(("length", "lengths", "len", "distance"), "length"),
    **dict.fromkeys(("capacity", "capacities", "cap"), "capacity"),
}
"""The names that say what they hold."""

VAGUE = ("weight", "value")
"""The names of numbers that may be any of those."""

WEIGHTS = frozenset({*MEANINGS, *VAGUE})
IDENTIFIERS = frozenset({"id", "key", "index", "label", "name", "edge", "unnamed:0", ""})

_STEMS = "vertex", "node", "end", "id"
WORDY_ENDS: list[tuple[str, str]] = [
    ("source", "target"),
    ("from", "to"),
    ("tail", "head"),
    ("start", "end"),
    ("src", "dst"),
    ("source", "destination"),
    ("first", "second"),
    *((f"{stem}{a}", f"{stem}{b}") for stem in _STEMS for a, b in (("1", "2"), ("a", "b"))),
]
LETTER_ENDS = [("u", "v"), ("i", "j"), ("x", "y"), ("v1", "v2"), ("n1", "n2"), ("a", "b")]
"""These are as likely to be vertices as to name the columns of an edge's ends."""


def column_key(name: object) -> str:
    """So that "Edge Length (cm)" is "length"."""
    return re.sub(r"^edge[\s_]+(?=\w)|\([^()]*\)|[\s_\-]", "", label_text(name).lower())


def end_columns(
    names: Iterable[object], pairs: Sequence[tuple[str, str]] = (*WORDY_ENDS, *LETTER_ENDS)
) -> tuple[int, int] | None:
    """The positions of the columns that hold an edge's ends, if their names tell."""
    keys = list(map(column_key, names))
    return next(((keys.index(a), keys.index(b)) for a, b in pairs if a in keys and b in keys), None)
