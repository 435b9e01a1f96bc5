"""pandas' DataFrame and Series, which are read by their labels."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from cocycle.core.foreign import columns as headings
from cocycle.core.foreign.adjacency import repeated
from cocycle.core.foreign.columns import IDENTIFIERS, MEANINGS, VAGUE, WEIGHTS
from cocycle.core.foreign.matrices import matrix_edges
from cocycle.core.foreign.notices import warn
from cocycle.core.labels import Vertex, checked_labels, label_text, listing
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import InputError


def _is_a(value: Any, name: str) -> bool:
    """Without importing pandas: if it is not loaded, nothing is of it."""
    return isinstance(value, getattr(sys.modules.get("pandas"), name, ()))


def is_frame(value: Any) -> bool:
    return _is_a(value, "DataFrame")


def is_series(value: Any) -> bool:
    return _is_a(value, "Series")


def _is_default(index: Any) -> bool:
    """Whether pandas made up these labels."""
    return _is_a(index, "RangeIndex") and list(index) == list(range(len(index)))


def has_default_index(series: Any) -> bool:
    return _is_default(series.index)


def labelled_matrix(frame: Any) -> tuple[Any, Sequence[Vertex]]:
    """The entries with the columns in the order of the rows, and the labels."""
    rows, columns = checked_labels(frame.index), checked_labels(frame.columns)
    if len(rows) != len(columns):
        raise InputError(f"a multiplicity matrix must be square, not of shape {frame.shape}")
    # Saved and read back, a matrix has numbers down its side and their text along its top.
    place = {label_text(label): c for c, label in enumerate(columns)}
    if len(place) == len(rows) and place.keys() == set(map(label_text, rows)):
        return frame.to_numpy()[:, [place[label_text(label)] for label in rows]], rows
    if _is_default(frame.index) or _is_default(frame.columns):
        return frame.to_numpy(), columns if _is_default(frame.index) else rows
    raise InputError(
        f"the matrix has the rows {listing(rows)}, but the columns {listing(columns)}; "
        "to match them by position, give frame.to_numpy()"
    )


def edges(frame: Any) -> tuple[Iterable[Any], Iterable[Vertex] | None]:
    """Of a labelled matrix, or of a frame with a row for each edge."""
    if _is_matrix(frame):
        entries, labels = labelled_matrix(frame)
        return [(labels[u], labels[v]) for u, v in matrix_edges(entries)[1].tolist()], labels
    pairs, columns = _pairs(frame)
    counts = _taken(columns, "multiplicity")
    for name, column in columns.items():
        is_weight = counts is None and (name in VAGUE or name.isdigit())
        if (is_weight or MEANINGS.get(name) == "length") and set(map(str, column)) - {"1", "1.0"}:
            raise InputError(
                f"the column {name!r} may hold multiplicities or lengths; name it "
                "'multiplicity', or name it 'length' and use MetricGraph, or drop it"
            )
    _mention_unread(columns)
    return _counted(pairs, counts), None


def triples(frame: Any, quantity: str) -> list[Any]:
    pairs, columns = _pairs(frame)
    weights, counts = _taken(columns, quantity), _taken(columns, "multiplicity")
    others = [name for name in columns if name not in IDENTIFIERS and name not in MEANINGS]
    if weights is None and len(others) == 1 and (others[0] in VAGUE or others[0].isdigit()):
        weights = columns.pop(others[0])
    if weights is None:
        raise InputError(f"the DataFrame needs a column named {quantity!r}")
    _mention_unread(columns)
    return _counted([(*pair, x) for pair, x in zip(pairs, weights, strict=True)], counts)


def _is_matrix(frame: Any) -> bool:
    n, width = frame.shape
    if n != width:
        return False
    if not _is_default(frame.index) and set(map(str, frame.index)) == set(map(str, frame.columns)):
        return True
    entries = frame.to_numpy()
    if entries.dtype.kind not in "iufb" or not np.array_equal(entries, entries.T):
        return False
    if n in (2, 3) and not entries.diagonal().any():
        raise InputError(
            f"this {n}x{n} DataFrame may be a matrix or a list of edges; "
            "use Graph.from_matrix, or give the edges as pairs"
        )
    return n not in (2, 3)


def _pairs(frame: Any) -> tuple[list[Any], dict[str, list[Any]]]:
    """The ends of each edge, and the other columns."""
    names = list(map(headings.column_key, frame.columns))
    if len(set(names)) < len(names):
        raise InputError(f"the DataFrame has two columns of one name: {listing(names)}")
    ends = headings.end_columns(names)
    if ends is None:
        free = [c for c, name in enumerate(names) if name not in WEIGHTS and name != "unnamed:0"]
        if len(free) != 2 and not (_is_default(frame.columns) and len(free) == 3):
            raise InputError(
                f"cannot tell the ends of an edge among the columns {listing(names)}; name them "
                "source and target, or give a square matrix with the same labels on both axes"
            )
        ends = free[0], free[1]
    gaps = frame.iloc[:, list(ends)].isna().any(axis=1).to_numpy()
    if gaps.any():
        raise InputError(f"row {brief(frame.index[gaps].tolist()[0])} lacks an end of its edge")
    # Column by column, since a whole row would turn integers into floats.
    columns = {name: frame.iloc[:, c].tolist() for c, name in enumerate(names)}
    firsts, seconds = (columns.pop(names[c]) for c in ends)
    titles = {label_text(frame.columns[c]) for c in ends}
    if not _is_default(frame.columns) and not titles.isdisjoint(map(label_text, firsts + seconds)):
        warn(
            f"the columns are named {listing(sorted(titles))}, like vertices; if that is the "
            "first edge, it is missing: read the file with header=None"
        )
    return list(zip(firsts, seconds, strict=True)), columns


def _taken(columns: dict[str, list[Any]], meaning: str) -> list[Any] | None:
    names = [name for name in columns if MEANINGS.get(name) == meaning]
    if len(names) > 1:
        raise InputError(f"the columns {listing(names)} each give a {meaning}; keep one")
    return columns.pop(names[0]) if names else None


def _counted(rows: list[Any], counts: list[Any] | None) -> list[Any]:
    if counts is None:
        return rows
    return repeated(rows, [as_integer(k, "a multiplicity", minimum=0) for k in counts])


def _mention_unread(columns: dict[str, list[Any]]) -> None:
    if names := [name for name in columns if name not in IDENTIFIERS]:
        warn(f"these columns are not read: {listing(names)}")
