"""Pajek's .net files.

    ["*Network" name] "*Vertices" N [N1], lines: number [label ...], and then any of these sections:
    "*Edges" or "*Arcs", lines: [relation ":"] end end [weight ...]
    "*Edgeslist" or "*Arcslist", lines: vertex neighbours
    "*Matrix", N rows of N numbers; for two modes, N1 rows of N - N1

A project (.paj) may hold several networks, and data on the vertices, which is skipped.
The evidence is "*Vertices". NetworkX's reader is not used: it skips short lines, and makes every
weight a float.
"""

import re
from collections.abc import Iterator

from cocycle.core.labels import Vertex
from cocycle.formats.graphs.attributes import Columns, node_labels
from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.graphs.matrices import matrix
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import Line, after_titles, located, not_a, require_count
from cocycle.formats.text.words import is_count, is_number, numbered_vertex
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import check_size

_START = re.compile(r"\*network(?:$|\s)|\*vertices\s+[0-9]", re.I)
_EDGES = re.compile(r"\*(edges|arcs)(list)?(?:$|\s+:[0-9]|\s+([0-9]{1,9})$)", re.I)
_OTHER_DATA = re.compile(r"\*(?:partition|vector|permutation|cluster|hierarchy)\b", re.I)
_WORD = re.compile(r'"((?:[^"\\]|\\.)*+)"(?!\S)|(\S+)')

Section = tuple[Line, list[Line]]


def matches(document: Document, options: Options) -> bool:
    return after_titles(document.head, _START) is not None


def _words(line: Line) -> list[str]:
    found = _WORD.findall(line[1])
    if any(bare.startswith('"') for _, bare in found):
        raise FormatError(f"line {line[0]}: a quotation mark is not closed")
    return [bare or quoted.replace('\\"', '"') for quoted, bare in found]


def records(document: Document) -> Iterator[tuple[list[Line], list[Section]]]:
    """Each network's sections, with the lines that are skipped."""
    skipped, start = after_titles(document.head, _START) or ([], None)
    if start is None:
        raise FormatError("there is no line '*Vertices N', so this is not Pajek's format")
    sections: list[Section] = []
    is_other = False
    for line in (line for line in document.peek_content() if line[0] >= start[0]):
        if line[1].lower().startswith("*network"):
            yield from [(skipped, sections)] * bool(sections)
            skipped, sections, is_other = [] if sections else skipped, [], False
        elif _OTHER_DATA.match(line[1]):
            skipped, is_other = [*skipped, line], True
        elif line[1].startswith("*") and not is_other:
            sections.append((line, []))
        elif not is_other:
            if not sections:
                raise not_a(line, "'*Vertices N'")
            sections[-1][1].append(line)
        elif _EDGES.match(line[1]):
            raise not_a(line, "in a network")
    yield skipped, sections or [(start, [])]


def read(record: tuple[list[Line], list[Section]], reading: Reading) -> AnyGraph:
    skipped, ((heading, listed), *rest) = record
    for number, text in skipped:
        fate = "not read" if text[0] == "*" else "skipped as a title"
        reading.note(f"{brief(text)} is {fate}", number)
    name, *counts = heading[1].lower().split()
    if name != "*vertices" or len(counts) not in (1, 2) or not all(map(is_count, counts)):
        raise not_a(heading, "'*Vertices N'")
    check_size(n := int(counts[0]), 0)
    labels = _labels(n, listed, reading)
    if len(rest) == 1 and rest[0][0][1].lower().split()[0] == "*matrix":
        return _read_matrix(*rest[0], labels, int(counts[-1]) % max(n, 1), reading)
    edges, weights, directed, numbers, has_more = [], [], [], [], False
    for heading, lines in rest:
        if (kind := _EDGES.match(heading[1].lower())) is None:
            raise not_a(heading, "a section of edges or arcs")
        if kind[3]:
            require_count(heading[0], int(kind[3]), len(lines), "lines")
        for line in lines:
            words = _words((line[0], re.sub(r"^[0-9]++:", "", line[1])))
            ends, more = (words, []) if kind[2] else (words[:2], words[2:])
            weight = more.pop(0) if more and is_number(more[0]) else ""
            if len(ends) < 2 - bool(kind[2]) or (more and (is_number(more[0]) or len(more) % 2)):
                raise not_a(line, "an edge")
            with located(line[0]):
                u, *around = (labels[numbered_vertex(word, 1, n) - 1] for word in ends)
            has_more |= bool(more)
            for v in around:
                edges.append((u, v))
                weights.append(weight)
                directed.append(kind[1] == "arcs")
                numbers.append(line[0])
    if has_more:
        reading.note("the attributes after the weight of an edge are not read")
    columns: Columns = {"weight": [weight or "1" for weight in weights]} if any(weights) else {}
    return Draft(edges, labels, columns, numbers, directed, may_be_doubled=True).build(reading)


def _labels(n: int, lines: list[Line], reading: Reading) -> list[Vertex] | range:
    if not lines and reading.options.labels is None:
        return range(1, n + 1)
    names: dict[int, str] = {}
    for line in lines:
        number, *words = _words(line)
        with located(line[0]):
            if (vertex := numbered_vertex(number, 1, n)) in names:
                raise FormatError(f"the vertex {vertex} is listed twice")
        names[vertex] = words[0] if words else number
    nodes = [{"label": names[v] if v in names else str(v)} for v in range(1, n + 1)]
    return list(node_labels(range(1, n + 1), nodes, reading, "label").values())


def _read_matrix(
    heading: Line, lines: list[Line], labels: list[Vertex] | range, first: int, reading: Reading
) -> AnyGraph:
    """With two modes, it joins the `first` vertices to the others."""
    first *= len(lines) != len(labels)
    require_count(heading[0], first or len(labels), len(lines), "rows")
    entries: matrix.Entries = {}
    for i, line in enumerate(lines):
        if len(cells := line[1].split()) != len(labels) - first:
            raise not_a(line, f"a row of {len(labels) - first} entries")
        entries |= matrix.row_entries(i, line[0], cells, first)
    return matrix.build(entries, labels, reading)
