"""Lists and dicts that are graphs, in any language's brackets.

edges:  [(u, v [, weight | {attributes}]) | u <-> v | {"source": u, "target": v, ...}, ...]
matrix: [[numbers], ...], or Julia's [numbers; ...]
lists:  {u: [neighbours] | {v: multiplicity | {attributes} | {key: {attributes}}}, ...}
"""

from itertools import pairwise
from typing import Any

from cocycle.core.foreign.adjacency import Adjacency, refuse_other_dicts
from cocycle.core.foreign.columns import WORDY_ENDS, end_columns
from cocycle.core.labels import Vertex, label_text
from cocycle.formats.graphs.attributes import UNNAMED, attribute_columns
from cocycle.formats.graphs.draft import AnyGraph, Draft, in_order
from cocycle.formats.graphs.lists import lookalikes
from cocycle.formats.graphs.matrices import matrix
from cocycle.formats.options import Reading
from cocycle.formats.pasted import brackets
from cocycle.formats.pasted.brackets import Group, Node, Pair, Word, elements, fault, label, shown
from cocycle.formats.text.lines import located
from cocycle.formats.text.rows import Rows
from cocycle.formats.text.words import integer_of, is_number
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

_EDGE_CALLS = {"UndirectedEdge": False, "TwoWayRule": False, "DirectedEdge": True, "Rule": True}


def rows(node: Node) -> Rows | None:
    """The rows, if the node is a rectangle of bare numbers, whole or ragged."""
    items = elements(node)
    assert isinstance(node, Group)
    if all(isinstance(item, Word) for item in items):
        bounds = sorted({0, *node.breaks, len(items)})
        parts = [items[a:b] for a, b in pairwise(bounds)]
    elif all(isinstance(item, Group) and not item.name for item in items):
        parts = list(map(elements, items))
    else:
        return None
    if not all(parts) or not all(type(x) is Word and not x.is_quoted for p in parts for x in p):
        return None
    cells = [tuple(map(brackets.number_text, part)) for part in parts]
    if not all(map(is_number, {cell for row in cells for cell in row})):
        return None
    return Rows([part[0].line for part in parts], cells, ",")


def is_matrix(node: Node, reading: Reading) -> bool:
    """Julia's and Sage's ways to print are only for matrices; small tuples are edges."""
    found = rows(node)
    if found is None or not found.cells or reading.options.says_edges:
        return reading.options.format == "matrix"
    assert isinstance(node, Group)
    first, is_square = node.items[0], len(found) == len(found.cells[0])
    if not isinstance(first, Group):
        return is_square or len(found.cells[0]) not in (2, 3) or len(found) == 1
    if not node.bracket and not first.has_commas and is_square and first.bracket == "[":
        return True
    if first.bracket == "(" and len(first.items) == 2 and reading.options.format != "matrix":
        return False
    return matrix.is_meant(found, reading.options)


def read_matrix(node: Node, reading: Reading, labels: list[Vertex] | None = None) -> AnyGraph:
    found = rows(node)
    if found is None:
        raise _not_numbers(node)
    n = len(found) if labels is None else len(labels)
    entries: matrix.Entries = {}
    for i, (line, row) in enumerate(zip(found.lines, found.cells, strict=True)):
        if len(row) != n or len(found) != n:
            problem = f"a matrix must be square, but this is one of {len(found)} rows"
            raise FormatError(f"line {line}: {problem}, and has {len(row)} numbers")
        entries |= matrix.row_entries(i, line, row)
    return matrix.build(entries, range(n) if labels is None else labels, reading)


def _not_numbers(node: Node) -> Exception:
    for row in elements(node):
        for cell in row.items if isinstance(row, Group) and not row.name else [row]:
            if not isinstance(cell, Word) or not is_number(brackets.number_text(cell)):
                return fault(cell, f"{shown(cell)} in the matrix is not a number")
    return fault(node, "a matrix is a list of rows of bare numbers")


def _edge(node: Node) -> tuple[Node, Node, dict[Vertex, str], bool | None]:
    """Its ends, its attributes, and whether it says that it is directed."""
    if isinstance(node, Pair) and node.operator in ("<->", "->"):
        return node.left, node.right, {}, node.operator == "->"
    if isinstance(node, Group) and node.name in _EDGE_CALLS and len(node.items) == 2:
        return node.items[0], node.items[1], {}, _EDGE_CALLS[node.name]
    if brackets.is_dict(node):
        fields = dict(brackets.entries(node))
        names = list(fields)
        if (ends := end_columns(names)) is None:
            raise fault(node, "a record needs the keys source and target")
        rest = {k: x for k, x in brackets.attributes(node).items() if names.index(k) not in ends}
        return fields[names[ends[0]]], fields[names[ends[1]]], rest, None
    if not isinstance(node, Group) or node.name:
        raise fault(node, f"{shown(node)} is not an edge; nothing is evaluated")
    more = node.items[2:]
    if len(more) == 2 and isinstance(more[1], Group) and more[1].bracket == "{":
        more = more[1:]  # a multigraph's key comes before its attributes
    if len(more) > 1 or len(node.items) < 2:
        raise fault(node, f"an edge has two or three entries, not {len(node.items)}")
    u, v = node.items[:2]
    if not more or brackets.is_none(more[0]):
        return u, v, {}, None
    if isinstance(more[0], Word):
        return u, v, {UNNAMED: brackets.number_text(more[0])}, None
    return u, v, brackets.attributes(more[0]), None


def _lists_neighbours(table: Rows | None) -> bool:
    """Whether row k may hold the three neighbours of vertex k."""
    if table is None or set(map(len, table.cells)) != {3}:
        return False
    numberings = (enumerate(table.cells, first) for first in (0, 1))
    return any(lookalikes.are_symmetric_lists((str(k), *row) for k, row in x) for x in numberings)


def edges(node: Node, reading: Reading) -> Draft:
    items = elements(node)
    n = len(items)
    is_square = n > 3 and all(brackets.is_dict(x) and len(elements(x)) == n for x in items)
    if is_square and not end_columns(dict(brackets.entries(items[0])), WORDY_ENDS):
        raise fault(node, "these records may be a matrix; edges have the keys source and target")
    if reading.options.weights in (None, "ignore") and _lists_neighbours(rows(node)):
        raise fault(node, "these may be lists of neighbours; if so, write them as a dict")
    found = list(map(_edge, items))
    pairs = [(label(u), label(v)) for u, v, _, _ in found]
    vertices = in_order(v for pair in pairs for v in pair)
    if len(set(map(label_text, vertices))) < len(vertices):
        reading.note("a number and the same in quotation marks are read as two vertices")
    lines = [item.line for item in items]

    def line_of(vertex: Vertex) -> int:
        return next(line for line, pair in zip(lines, pairs, strict=True) if vertex in pair)

    lookalikes.check_vertices(vertices, line_of, reading)
    says = [is_arc for *_, is_arc in found]
    directed = None if set(says) <= {None} else list(map(bool, says))
    columns = attribute_columns([attributes for _, _, attributes, _ in found])
    return Draft(pairs, vertices, columns, lines, directed, may_be_doubled=directed is None)


def adjacency(node: Node, numbers_count: bool = True) -> Adjacency:
    """Unless `numbers_count` edges, a number is one edge's weight, as in Sage's Graph."""

    def nested(item: Node) -> Any:
        if isinstance(item, Word):
            return "" if brackets.is_none(item) else item.text
        is_empty = isinstance(item, Group) and item.bracket == "{" and not item.items
        is_dict = is_empty or brackets.is_dict(item)
        return {key: nested(x) for key, x in brackets.entries(item)} if is_dict else shown(item)

    def entry(item: Node) -> Any:
        if isinstance(item, Group) and item.bracket == "[":
            return [None] * len(elements(item))
        if not isinstance(item, Word):
            if not isinstance(found := nested(item), dict):
                raise fault(item, f"{shown(item)} is neither a number nor a dict of attributes")
            return found
        if brackets.is_none(item) or (item.is_quoted and not is_number(item.text)):
            return None
        if item.is_quoted or not numbers_count:
            return {"weight": item.text}
        with located(item.line):
            return integer_of(brackets.number_text(item), "a multiplicity", 0)

    def around(item: Node) -> Any:
        if brackets.is_dict(item):
            return {key: entry(x) for key, x in brackets.entries(item)}
        return list(map(brackets.loose_label, elements(item)))

    lists = {key: around(item) for key, item in brackets.entries(node)}
    refuse_other_dicts(lists)
    pairs = (v for rest in lists.values() for v in rest if isinstance(v, tuple))
    if tuple not in map(type, lists) and (pair := next(pairs, None)) is not None:
        raise fault(node, f"{brief(pair)} is listed as a neighbour; weights go in a dict, {{v: 2}}")
    return Adjacency(lists)
