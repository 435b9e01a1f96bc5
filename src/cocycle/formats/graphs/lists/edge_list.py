"""Edge lists as text, CSV or TSV.

    [titles] [header | sizes] rows        a row: end end [number], or the columns of the header

The evidence is a header that names the ends, or rows of two or three cells. `preamble` accounts
for the lines above the first edge, and `lookalikes` for other things that have this shape.
"""

import re
from collections.abc import Sequence

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.foreign.columns import MEANINGS, WORDY_ENDS, column_key
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex
from cocycle.core.metric.graph import MetricGraph
from cocycle.formats.graphs.attributes import UNNAMED, Columns
from cocycle.formats.graphs.draft import AnyGraph, Draft, labelled_edges
from cocycle.formats.graphs.flat import ONE_LINE, Flat
from cocycle.formats.graphs.lists import lookalikes, preamble
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import MOST_TITLES
from cocycle.formats.text.rows import Rows, join_rows, split_rows
from cocycle.formats.text.words import is_number, label_of
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import DisconnectedGraphError, FormatError, InputError

_LONG_HEAD = 20_000  # characters of a long list that are read with full care
_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}  # Gephi's column "Type"


def matches(document: Document, options: Options) -> bool:
    rows = document.first_rows.cells
    if options.header == "yes" or any(map(preamble.has_header, rows[:MOST_TITLES])):
        return True
    if len(rows) == 1 and len(rows[0]) == 1:
        return is_number(rows[0][0])
    data = rows[len(rows) // 3 :]
    return bool(data) and 2 * sum(len(row) in (2, 3) for row in data) >= len(data)


def read(document: Document, reading: Reading) -> AnyGraph:
    return read_long(document.text, reading) or read_rows(document.rows, reading)


def read_rows(rows: Rows, reading: Reading, directed: Sequence[bool] | None = None) -> AnyGraph:
    """`directed`, if the rows say so themselves, belongs to the last rows."""
    if not rows.cells:
        raise FormatError("it has no rows")
    top = preamble.read(rows, reading)
    rows, (a, b) = rows.after(top.count), top.ends
    if len(rows) == 1 and len(rows.cells[0]) == 1 and (top.names or is_number(rows.cells[0][0])):
        reading.note("it is read as a graph with one vertex and no edges", rows.lines[0])
        return Draft([], [label_of(rows.cells[0][0])]).build(reading)
    width = max(len(top.names), 3)
    for line, row in zip(rows.lines, rows.cells, strict=True):
        if not max(a, b) < len(row) <= width or not row[a] or not row[b]:
            problem = f"it has {len(row)} cells" if len(row) > width else "an end is missing"
            raise FormatError(f"line {line}: {brief(' '.join(row))} is not an edge: {problem}")
    columns = _columns(rows, top, width)
    words = [word for row in rows.cells for word in (row[a], row[b])]
    words = lookalikes.checked_words(words, rows.lines, bool(top.names), reading)
    if UNNAMED in columns:
        lookalikes.check_third_column(rows, reading)
    if set(map(str.lower, columns.get("type", "-"))) <= _DIRECTIONS.keys():
        directed = [_DIRECTIONS[word.lower()] for word in columns.pop("type")]
    edges, vertices = labelled_edges(words, reading)
    _account_for_all(edges, vertices, rows, top, reading)
    draft = Draft(
        edges,
        vertices,
        columns,
        rows.lines,
        directed=directed and directed[len(directed) - len(rows) :],
        may_be_doubled="edge" not in columns,  # numbered rows are each an edge of their own
        is_table=True,
        decimal_comma=rows.separator == ";" and any("," in "".join(c) for c in columns.values()),
    )
    try:
        return draft.build(reading)
    except DisconnectedGraphError as error:
        if top.names or np.isin(edges[0], edges[1:]).any():
            raise
        hint = f"if line {rows.lines[0]} is no edge but a header, say --header yes"
        raise DisconnectedGraphError(f"{error}; {hint}") from None


def _columns(rows: Rows, top: preamble.Preamble, width: int) -> Columns:
    columns: Columns = {}
    for c in sorted(set(range(width)) - set(top.ends)):
        column = [row[c] if c < len(row) else "" for row in rows.cells]
        name = column_key(top.names[c]) if c < len(top.names) else UNNAMED
        name = UNNAMED if not name and c > max(top.ends) else name
        if any(column) or name in MEANINGS:
            if name in columns or name in (column_key(top.names[e]) for e in top.ends if top.names):
                raise FormatError(f"two columns have the name {brief(name)}")
            columns[name] = column
    return columns


def _account_for_all(
    edges: Ints, vertices: list[Vertex], rows: Rows, top: preamble.Preamble, reading: Reading
) -> None:
    preamble.check_sizes(top, len(vertices), len(edges), reading)
    if not top.names and not top.sizes and reading.options.header != "no":
        lookalikes.check_first_row(edges, vertices, rows, reading)
    lookalikes.check_vertices(
        vertices, lambda v: rows.lines[int(np.argmax(edges == vertices.index(v))) // 2], reading
    )


def read_long(text: str, reading: Reading) -> AnyGraph | None:
    """Quickly, if all but the first lines are two plain words. None leaves it to `read_rows`."""
    cut = text.find("\n", _LONG_HEAD) + 1
    head = split_rows(text[:cut]) if cut else Rows([], [])
    if len(head) < 6 * MOST_TITLES:
        return None
    trial = Reading(reading.options)
    try:
        top = preamble.read(head, trial)
    except InputError:
        return None
    body, gap, tail = head.after(top.count), head.separator or " ", text[cut:].rstrip("\n") + "\n"
    words = [cell for row in body.cells for cell in row]
    is_numbered = all(re.fullmatch("0|[1-9][0-9]{0,17}", word) for word in words)
    word = "(?:0|[1-9][0-9]{0,17}+)" if is_numbered else r"\w++"
    if top.ends != (0, 1) or len(top.names) > 2 or set(map(len, body.cells)) != {2}:
        return None
    is_plain = all(re.fullmatch(word, cell) for cell in words)
    if not is_plain or not re.fullmatch(rf"(?:{word}{re.escape(gap)}{word}\n)*+", tail):
        return None
    if is_numbered:
        numbers = np.fromstring(" ".join([*words, tail.replace(gap, " ")]), dtype=np.int64, sep=" ")
        edges, vertices = _numbered_edges(numbers)
    else:
        edges, vertices = labelled_edges(words + tail.replace(gap, " ").split(), trial)
    skipped = {cell for row in head.cells[: top.count] for cell in row if not is_number(cell)}
    if skipped and not skipped.isdisjoint(vertices):
        return None
    reading.notices += trial.notices
    first = text.count("\n", 0, cut) + 1
    body.lines += range(first, first + tail.count("\n"))
    _account_for_all(edges, vertices, body, top, reading)
    return Draft(edges, vertices, lines=body.lines, may_be_doubled=True).build(reading)


def _numbered_edges(numbers: Ints) -> tuple[Ints, list[Vertex]]:
    if numbers.max() > len(numbers):
        labels, places = np.unique(numbers, return_inverse=True)
    else:  # a table of all numbers is smaller than the list, and spares sorting it
        is_used = np.zeros(numbers.max() + 1, dtype=bool)
        is_used[numbers] = True
        labels, places = np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[numbers]
    return places.reshape(-1, 2), labels.tolist()


def write(graph: object, format: str) -> str:
    flat = Flat.of(graph, format, (Graph, MetricGraph))
    flat.require_names(ONE_LINE, format)
    taken = set(map(column_key, flat.names))
    header: tuple[str, ...] = next(pair for pair in WORDY_ENDS if not taken.intersection(pair))
    rows = [[flat.names[u], flat.names[v]] for u, v in flat.ends] or [flat.names]
    columns = {flat.attribute: flat.weights} if flat.attribute and flat.ends else {}
    if flat.ends and sorted(flat.ends) == sorted(ends[::-1] for ends in flat.ends):
        columns["edge"] = list(map(str, range(len(rows))))  # or it would look like each edge twice
    for name, column in columns.items():
        header, rows = (*header, name), [[*row, x] for row, x in zip(rows, column, strict=True)]
    return join_rows([header, *rows], {"csv": ",", "tsv": "\t"}.get(format, " "))
