"""Graphs in graph6 or sparse6, one a line.

    [">>graph6<<" | ">>sparse6<<"] lines        nauty's remarks ">A ..." and ">Z ..." are comments

The evidence is the header, or that half the lines are as long as their number of vertices demands.
A line may also hold codes in quotation marks, as Python, Sage and spreadsheets print them.
"""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from cocycle.core.foreign.graph6 import decode, graph6_text, is_valid, sparse6_text, without_header
from cocycle.core.graph import Graph
from cocycle.formats.graphs.draft import AnyGraph, finite_graph
from cocycle.formats.graphs.flat import Flat
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import Line, is_prose, located, without_remarks

_QUOTED = re.compile(r"""b?(["'])(?:>>\w++<<)?(:?[?-~]++)\1""")
_LIST = re.compile(rf"\[?(?:{_QUOTED.pattern},? *+)++\]?")


def codes_in(line: str) -> list[str]:
    """In quotation marks, a backslash may be doubled, and the end of the line spelt out."""
    line = line.rstrip(",; \t")
    if not _LIST.fullmatch(line):
        return [without_header(line)]
    words = [word for _, word in _QUOTED.findall(line)]
    codes = [x if is_valid(x) else x.removesuffix("\\n").replace("\\\\", "\\") for x in words]
    return codes if all(map(is_valid, codes)) and (len(codes) == 1 or line[0] == "[") else [line]


def _has_its_length(code: str) -> bool:
    if code.startswith((":", "~")):
        return re.fullmatch(r":[?-~]+|~[?-~]{300,}", code) is not None
    n, strays = ord(code[0]) - 63, re.findall("[^?-~]", code)
    is_clean = len(strays) < 2 and not re.search(r"[\s,;]", code)  # one may be a slip
    return 0 <= n < 63 and len(code) == 1 + (n * (n - 1) // 2 + 5) // 6 and is_clean


def matches(document: Document, options: Options) -> bool:
    lines = [line for _, line in without_remarks(document.head)]
    if any(line.startswith((">>graph6<<", ">>sparse6<<")) for line in lines[:2]):
        return True
    if len(lines) < len(document.head) and not lines:
        return True  # a generator that found nothing
    lines = [code for line in lines for code in codes_in(line)]
    codes = [line for line in lines if line.strip("[]{}") and _has_its_length(line)]
    words = sum(not re.search(r"[\s,;\[({]|^[0-9]", line) or line in codes for line in lines)
    return bool(codes) and (2 * len(codes) >= len(lines) or 2 * words > len(lines))


def records(document: Document) -> Iterator[tuple[Line | None, Line]]:
    """Each code; the first also with its title, if it has one."""
    codes = ((n, code) for n, line in document.body() for code in codes_in(line) if code)
    if (first := next(codes, None)) is not None:
        is_title = " " in first[1] and is_prose(first[1]) and not is_valid(first[1].split()[0])
        second = next(codes, None) if is_title else None
        yield (first, second) if second else (None, first)
    yield from ((None, code) for code in codes)


def read(record: tuple[Line | None, Line], reading: Reading) -> AnyGraph:
    title, (number, code) = record
    if title:
        reading.skip_title(*title)
    with located(number):
        return read_code(code, reading.options)


def read_code(code: str, options: Options) -> AnyGraph:
    n, ends = decode(code)
    return finite_graph(range(n), ends.astype(np.int32), options)


def write(graphs: Iterable[object], format: str) -> str:
    lines = []
    for graph in graphs:
        Flat.of(graph, format, (Graph,), labelled=False)
        assert isinstance(graph, Graph)
        lines.append((graph6_text if format == "graph6" else sparse6_text)(graph._skeleton) + "\n")
    return "".join(lines)
