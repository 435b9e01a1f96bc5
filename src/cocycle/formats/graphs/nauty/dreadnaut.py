"""Graphs as nauty's dreadnaut takes them, and as showg -d and -c print them.

    graph: "n=" N ["$=" first] "g" body ["$$"]        comments begin with "!"

In the body, "V:" makes V the current vertex, a number is a neighbour of that, ";" goes on to the
next vertex, and "." ends. The evidence is "n=N g". Dreadnaut's other commands are refused.
"""

import re
from collections.abc import Iterator

from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import Line, located, not_a
from cocycle.formats.text.words import numbered_vertex
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import check_size

_ORIGIN = r"(?:\$\s*+=?\s*+([0-9]{1,18})\s*+)?"
_START = re.compile(rf";?\s*+{_ORIGIN}(d\s*+)?n\s*+=?\s*+([0-9]{{1,18}})\s*+{_ORIGIN}(d\s*+)?g")
_NEW = re.compile(r";?(?:\$\s*=?\s*[0-9]+\s*)?(?:d\s*)?n\s*=?\s*[0-9]")
_TOKEN = re.compile(r"([0-9]+)(\s*+:)?|\$\$|[^\s,]")


def _content(lines: Iterator[Line]) -> Iterator[Line]:
    return ((n, text) for n, line in lines if (text := line.partition("!")[0].strip()))


def matches(document: Document, options: Options) -> bool:
    text = " ".join(line[:200] for _, line in _content(iter(document.head[:12])))
    start = _START.match(text)
    # An edge list may begin "n1 g" too, but has none of these marks.
    return start is not None and bool(re.match(r";|.*=", start[0]) or re.search("[;:]", text))


def records(document: Document) -> Iterator[list[Line]]:
    record: list[Line] = []
    for line in _content(document.lines()):
        if _NEW.match(line[1]) and any("g" in text for _, text in record):
            yield record
            record = []
        record += [line] if record or not line[1].startswith("#") else []
    if record:
        yield record


def read(lines: list[Line], reading: Reading) -> AnyGraph:
    text = "\n".join(line for _, line in lines)
    if (start := _START.match(text)) is None:
        raise not_a(lines[0], "the start of a graph for dreadnaut, 'n=N g'")
    if start[2] or start[5]:
        raise FormatError(f"line {lines[0][0]}: dreadnaut's 'd' makes the graph directed")
    n, origin = int(start[3]), start[4] or start[1]
    check_size(n, 0)
    first = int(origin or 0)
    numbers = set(re.findall("[0-9]+", text[start.end() :]))
    if origin is None and str(n) in numbers and "0" not in numbers:
        reading.note("the vertices are read as numbered from 1", lines[0][0])
        first = 1
    edges: dict[frozenset[int], tuple[int, int]] = {}
    current, is_over, row, at = first, False, 0, 0
    for token in _TOKEN.finditer(text, start.end()):
        row, at = row + text.count("\n", at, token.start()), token.start()
        if token[0] in (".", "$$"):
            is_over = True
        elif is_over or not (token[1] or token[0] == ";"):
            raise not_a(lines[row], "part of the graph; dreadnaut's other commands are not read")
        elif token[0] == ";":
            current += 1
            is_over = current == first + n
        else:
            with located(lines[row][0]):
                vertex = numbered_vertex(token[1], first, n)
            if token[2]:
                current = vertex
            else:  # dreadnaut's neighbours are a set
                edges.setdefault(frozenset((current, vertex)), (current, vertex))
    if not is_over:
        raise FormatError(f"line {lines[-1][0]}: the graph does not end with a full stop")
    return Draft([*edges.values()], range(first, first + n), is_merged=True).build(reading)
