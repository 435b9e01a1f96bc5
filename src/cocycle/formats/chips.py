"""Files that hold chips or arcs but no graph, and values that must be moved onto a given graph."""

import re
from collections import Counter
from functools import partial
from typing import Any

from cocycle.core.codec import parse_json
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.graph import Graph
from cocycle.core.labels import label_text
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.orientation import Orientation
from cocycle.formats import expressions, json_values, printed
from cocycle.formats.expressions import Names, build_divisor, split_outside_brackets
from cocycle.formats.graphs.markup import chipfiring
from cocycle.formats.graphs.matrices import arrays
from cocycle.formats.options import Options, Reading
from cocycle.formats.pasted import brackets
from cocycle.formats.reading import Notices, recognise_text, refuse_binary
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import MOST_TITLES, content_lines, is_prose, located, not_a
from cocycle.formats.text.rows import Row, Rows, split_rows
from cocycle.formats.text.words import TUPLE, integer_of, is_number
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError, GraphMismatchError

_HEADERS = (
    ("vertex", "vertices", "node", "point", "v", "label", "name", "id"),
    ("chips", "value", "coefficient", "degree", "dollars", "divisor", "count"),
)
_SUM = re.compile(r"\s*+[+\-−]?\s*+[0-9]*+\s*+\*?\s*+(?:\(|[KV]\s*+(?:$|[+\-−]))")
_FOOTER = re.compile(r"^(?:Name: .*, )?(?:Length: [0-9]+, )?dtype: \w+\s*\Z", re.M)  # of a Series


def read(
    start: bytes | None, stream: Any, graph: Graph | MetricGraph, options: Options, notices: Notices
) -> Any:
    """From what `opened` gives."""
    options.refuse_claims("a file of chips", ("header",))
    if start and arrays.matches(start):
        return build_divisor(graph, arrays.load_array(stream))
    refuse_binary(start)
    document = Document.whole(start, stream, options.encoding)
    has_graph = re.search(r'"(format|graph)"\s*:\s*["{]', document.opening)
    if chipfiring.matches_text(document) or (json_values.matches(document, options) and has_graph):
        found = recognise_text(document, Options(loops=options.loops))
        values = [item() for item in found.items(notices)]
        if len(values) != 1:
            raise FormatError(f"it holds {len(values)} values, where one is needed")
        return moved_to(values[0], graph)
    reading = Reading(options, document.notices)
    caption, text = printed.answer(_FOOTER.sub("", document.text), graph.vertices, reading)
    if caption == "orientation" and isinstance(graph, Graph):
        value: Any = expressions.parse_orientation(graph, text)
    else:
        otherwise = partial(_read_text, text, graph, reading)
        value = expressions.board_or(graph, text, otherwise, reading.note)
    notices.give(reading.notices)
    return value


def _read_text(text: str, graph: Graph | MetricGraph, reading: Reading) -> Any:
    body, names = expressions.without_name("\n".join(content_lines(text)[1])), Names(graph)
    items = [re.sub(TUPLE, "v", x).strip() for x in split_outside_brackets(body)]
    is_dashed = len(items) == len(graph.edges) > 1 and all("-" in x[1:] for x in items)
    if isinstance(graph, Graph) and (">" in "".join(items) or (is_dashed and "\n" not in body)):
        return expressions.parse_orientation(graph, body)
    if body.startswith("{") and ":" in body:
        return _table(_pairs(body), names)
    is_table = re.match(r"\([^()]*\)(?:\s*[,;\t]|\s+-?[0-9]+\s*\n)", body)
    is_bracketed_sum = _SUM.match(body) and not is_table
    if expressions.is_vector(body) or expressions.is_bare_sum(body, names) or is_bracketed_sum:
        return expressions.parse_divisor(graph, body)
    rows = split_rows(re.sub(r":(?=[ \t]*[+\-−]?[0-9]+[ \t]*$)", " ", text, flags=re.M))
    if table := _named_columns(rows, reading):
        return _table(table, names)
    if _has_labels_above_chips(rows, names):
        _skip_titles(rows, len(rows) - 2, reading)
        columns: list[Row] = list(zip(*rows.cells[-2:], strict=True))
        return _table(Rows([rows.lines[-1]] * len(columns), columns), names)
    # pandas leaves the corner blank, and calls a Series without a name 0.
    corner, *titles = rows.cells[0] if len(rows) > 1 else ("?",)
    is_headed = reading.options.header == "yes"
    if len(titles) == 1 and not is_headed:
        is_headed = not corner or (corner.lower() in _HEADERS[0] and names.find(corner) is None)
    rows = rows.after(is_headed)
    count = 0
    while count < min(len(rows) - 1, MOST_TITLES) and _is_heading(rows.after(count), names):
        count += 1
    _skip_titles(rows, count, reading)
    rows = rows.after(count)
    widths = set(map(len, rows.cells))
    may_be_vector = len(rows) == 1 and len(graph.vertices) == 2 and not is_headed
    if widths == {2} and not (may_be_vector and is_number(rows.cells[0][0])):
        return _table(rows, names)
    if len(rows) > 1 and widths != {1}:
        raise FormatError(
            "expected a vector in one row or column, or a table of vertices and chips"
        )
    if len(rows) == len(graph.vertices) + 1 and rows.cells[0] == ("0",):
        raise FormatError("there is one number too many; if the first is pandas' header, delete it")
    chips = []
    for line, row in zip(rows.lines, rows.cells, strict=True):
        with located(line):
            chips += [integer_of(cell, "a number of chips") for cell in row]
    return build_divisor(graph, {} if chips == [0] else chips)


def _skip_titles(rows: Rows, count: int, reading: Reading) -> None:
    for line, row in zip(rows.lines, rows.cells[:count], strict=False):
        text = " ".join(row)
        could_be_chips = len(row) == 2 and is_number(row[1]) and len(rows.cells[-1]) == 2
        if could_be_chips or not is_prose(text):
            raise not_a((line, text), "a title, nor a vertex with its chips below the header")
        if text.lower() not in _HEADERS[0] + _HEADERS[1]:
            reading.skip_title(line, text)


def _pairs(body: str) -> Rows:
    """Of a dict; also of a Series as JSON, with its index and its data apart."""
    if re.search(r'"data"\s*:\s*\[', body) and isinstance(split := parse_json(body), dict):
        index, data = split.get("index"), split.get("data")
        if not isinstance(index, list) or not isinstance(data, list) or len(index) != len(data):
            raise FormatError("a saved Series has an index and data of one length")
        pairs = zip(map(label_text, index), map(label_text, data), strict=True)
        return Rows([1] * len(data), [*pairs])
    if not body.endswith("}"):
        raise FormatError("the brace is never closed")
    cells: list[Row] = []
    for item in split_outside_brackets(body[1:-1].replace("\n", " "), "\"[^\"]*+\"|'[^']*+'"):
        key, colon, value = (part.strip() for part in item.rpartition(":"))
        cells.append((_scalar_text(key), _scalar_text(value)) if colon else ())
    return Rows([1] * len(cells), cells)


def _scalar_text(text: str) -> str:
    """Without quotation marks, or the np.int64( ) around a number."""
    word = brackets.single(text, 1) if re.match(r"""np\.\w+\(|['"]""", text) else None
    return word.text if isinstance(word, brackets.Word) else text


def _named_columns(rows: Rows, reading: Reading) -> Rows | None:
    """The vertices and their chips, wherever a header puts them."""
    for place, row in enumerate(rows.cells[:MOST_TITLES]):
        found = [[c for c, cell in enumerate(row) if cell.lower() in words] for words in _HEADERS]
        if all(found):
            if len(found[1]) > 1:
                raise not_a((rows.lines[place], " ".join(row)), "a header with one column of chips")
            _skip_titles(rows, place, reading)
            body = rows.after(place + 1)
            if (wide := max(map(len, body.cells), default=0)) > len(row):
                raise FormatError(f"a row has {wide} cells, but the header has {len(row)}")
            v, c = found[0][0], found[1][0]
            picked = [cells[v : v + 1] + cells[c : c + 1] for cells in body.cells]
            return Rows(body.lines, picked) if picked else None
    return None


def _has_labels_above_chips(rows: Rows, names: Names) -> bool:
    if len(rows) < 2 or any(is_number(cell) for row in rows.cells[:-2] for cell in row):
        return False
    labels = {names.find(cell) for cell in rows.cells[-2]} - {None}
    is_pair = len(labels) == 2 and names.find(rows.cells[-1][0]) is not None  # or two table rows
    return len(labels) == len(rows.cells[-2]) == len(rows.cells[-1]) > 1 and not is_pair


def _is_heading(rows: Rows, names: Names) -> bool:
    row = rows.cells[0]
    if all(map(is_number, row)) or (len(row) == 2 and names.find(row[0]) is not None):
        return False
    is_entry = len(row) == len(rows.cells[-1]) == 2 and is_number(row[1])
    return not is_entry or not any(map(is_number, rows.cells[1]))


def _table(rows: Rows, names: Names) -> Any:
    chips = {}
    for line, row in zip(rows.lines, rows.cells, strict=True):
        with located(line):
            if len(row) != 2:
                raise FormatError("expected a vertex and its chips")
            if (point := names[row[0]]) in chips:
                raise FormatError(f"{brief(point)} is listed twice")
            chips[point] = integer_of(row[1], f"the number of chips at {brief(point)}")
    return build_divisor(names.graph, chips)


def moved_to(value: Any, graph: Graph | MetricGraph) -> Any:
    """The value on an equal graph, or on one that differs only in order and in labels as text."""
    own = getattr(value, "graph", None)
    if own == graph:
        return value
    kind = type(value).__name__
    if not isinstance(value, Divisor | FiringScript | Orientation):
        raise GraphMismatchError(f"it holds a {kind}, but not one on the given graph")

    def shape(of: Graph | MetricGraph) -> tuple[set[str], Counter[frozenset[str]]]:
        edges = Counter(frozenset(map(label_text, edge)) for edge in of.edges)
        return set(map(label_text, of.vertices)), edges

    if not isinstance(graph, Graph) or shape(value.graph) != shape(graph):
        raise GraphMismatchError(f"its {kind} lives on a different graph")
    names = Names(graph)
    if isinstance(value, Orientation):
        pairs = zip(value.graph.edges, value.heads, strict=True)
        arcs = [(u if h == v else v, h) for (u, v), h in pairs if h is not None]
        moved = [(names[label_text(tail)], names[label_text(head)]) for tail, head in arcs]
        return Orientation.from_arcs(graph, moved)
    return type(value)(graph, {names[label_text(v)]: count for v, count in value.items()})
