"""planar_code and multicode, of plantri, nauty and the House of Graphs; and plantri's text (-a).

    planar_code: ">>planar_code<<" (N, and for each vertex: its neighbours, 0)*
    multicode:   [">>multi_code<<"] (N, and for each vertex but the last: its later neighbours, 0)*
    a line of text: N list ("," list)*        a list: a letter for each neighbour, from "a" on

Vertices are numbered from 1, or keep their letters. Entries are bytes; a graph that begins with a
zero byte has entries of two, in the order that " le" or " be" in the header gives. The evidence is
the header, or without it that the first bytes or lines are such graphs. The embedding is dropped.
"""

import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from cocycle.core.foreign.adjacency import Adjacency
from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.graphs.lists import adjacency
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.decoding import marked_encoding
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import Line, located, not_a, require_count
from cocycle.formats.text.streams import START_BYTES
from cocycle.runtime.errors import FormatError, InputError
from cocycle.runtime.limits import check_size

_HEADER = re.compile(rb">>(planar|multi)_code(?: ([lb]e))?<<")
_LONGEST_HEADER = 18
_LINE = re.compile(r"([0-9]{1,3}) ([a-~]++(?:,[a-~]++)++)")


@dataclass
class Record:
    is_planar: bool
    order: int
    lists: list[list[int]]
    is_order_assumed: bool


def records(stream: Any, kind: bytes) -> Iterator[Record]:
    start = stream.read(_LONGEST_HEADER)
    header = _HEADER.match(start)
    if header and header[1] != kind:
        raise FormatError(f"its header says that it is {header[1].decode()}_code")
    stated = header and header[2]
    order: Literal["little", "big"] = "big" if stated == b"be" else "little"
    first = io.BytesIO(start[header.end() if header else 0 :])

    def entry(width: int) -> int:
        data = first.read(width)
        if len(data := data + stream.read(width - len(data))) < width:
            raise FormatError(f"this {kind.decode()}_code ends inside a graph")
        return int.from_bytes(data, order)

    while byte := first.read(1) or stream.read(1):
        width = 1 if byte[0] else 2
        n, lists, entries = byte[0] or entry(2), list[list[int]](), 0
        for _ in range(n - (kind == b"multi")):
            lists.append(around := [])
            while vertex := entry(width):
                if vertex > n:
                    raise FormatError(f"in this {kind.decode()}_code, there is no vertex {vertex}")
                check_size(n, (entries := entries + 1) // 2)
                around.append(vertex)
        yield Record(kind == b"planar", n, lists, width == 2 and not stated)


def matches(start: bytes, kind: bytes) -> bool:
    """Whether the bytes are whole graphs, but for the last if the file goes on."""
    if header := _HEADER.match(start):
        return header[1] == kind
    if b"\0" not in start or start[0] == 0 or marked_encoding(start):
        return False
    file, count = io.BytesIO(start), 0
    try:
        for record in records(file, kind):
            arcs = Counter((u, v) for u, rest in enumerate(record.lists, 1) for v in rest)
            if kind == b"multi":
                is_graph = all(u <= v for u, v in arcs)
            else:
                is_graph = all(arcs[v, u] == k for (u, v), k in arcs.items())
            if not is_graph or (not count and not arcs and record.order > 1):
                return False
            count += 1
    except InputError:
        return count > 0 and len(start) == START_BYTES == file.tell()
    return True


def read(record: Record, reading: Reading) -> AnyGraph:
    if record.is_order_assumed:
        reading.note("no header gives the order of the bytes, so the low one is read first")
    if record.is_planar:
        return _from_rotations(dict(enumerate(record.lists, 1)), reading)
    edges = [(u, v) for u, around in enumerate(record.lists, 1) for v in around]
    for u, v in edges:
        if v < u:
            raise FormatError(f"multicode lists later neighbours only, but {u} lists {v}")
    return Draft([*edges], range(1, record.order + 1)).build(reading)


def matches_text(document: Document, options: Options) -> bool:
    found = (_LINE.fullmatch(line) for _, line in document.head)
    fitting = sum(m is not None and int(m[1]) == m[2].count(",") + 1 for m in found)
    return 2 * fitting >= len(document.head) > 0


def read_text(line: Line, reading: Reading) -> AnyGraph:
    if (match := _LINE.fullmatch(line[1])) is None:
        raise not_a(line, "a graph in plantri's ASCII code")
    lists = {chr(ord("a") + v): [*around] for v, around in enumerate(match[2].split(","))}
    require_count(line[0], int(match[1]), len(lists), "lists")
    with located(line[0]):
        if (last := max(match[2])) not in lists:
            raise FormatError(f"there is no vertex {last!r} among {len(lists)}")
        return _from_rotations(lists, reading)


def _from_rotations(lists: Mapping[Any, list[Any]], reading: Reading) -> AnyGraph:
    """Around each vertex stand the ends of all its edges, and so a loop stands there twice."""
    counts = {u: Counter(around) for u, around in lists.items()}
    for u, around in counts.items():
        if around[u] % 2:
            raise FormatError(f"a loop at {u!r} has only one end")
        around[u] //= 2
    listed = Adjacency({u: +around for u, around in counts.items()})
    listed.require_both_ways()
    return adjacency.draft(listed).build(reading)
