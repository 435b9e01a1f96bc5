"""The plain format of dgon-tools, for any number of graphs.

    graph: [name] N M, and then M lines: end end        vertices are numbered from 0, or from 1

The evidence is a first pair that counts what is below it, and cannot be an edge of it.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from cocycle.core.graph import Graph
from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.graphs.flat import Flat
from cocycle.formats.graphs.lists.preamble import has_header
from cocycle.formats.options import Options, Reading, ambiguous
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import Line, content, located, not_a, require_count
from cocycle.formats.text.words import integer_of, is_number, loose_words
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import MAX_VERTICES, check_size

_PAIR = re.compile(r"([0-9]++)(?:\.0++)?[\s,;]++([0-9]++)(?:\.0++)?[\s,;]*+(?:(?<=\s)#.*)?")
_MOST_DIGITS = 30  # a count of more is no count


@dataclass
class Record:
    """The lines of one graph, not yet checked. The last line above its pairs is its name."""

    above: list[Line]
    pairs: list[tuple[int, str, str]]


def _records(lines: Iterable[Line]) -> Iterator[Record]:
    record = Record([], [])
    for number, line in lines:
        if pair := _PAIR.fullmatch(line):
            record.pairs.append((number, pair[1], pair[2]))
            continue
        if record.pairs:
            yield record
            record = Record([], [])
        record.above.append((number, line))
    if record.above or record.pairs:
        yield record


def records(document: Document) -> Iterator[Record]:
    return _records(content(document.lines()))


def read(record: Record, reading: Reading) -> AnyGraph:
    if not record.pairs:
        raise not_a(record.above[-1], "followed by the line 'N M'")
    for title in record.above[:-1]:
        reading.skip_title(*title)
    (first, *sizes), *pairs = record.pairs
    with located(first):
        n, m = (integer_of(word, "a count") for word in sizes)
        check_size(n, m)
    require_count(first, m, len(pairs), "edges")
    edges = [(integer_of(u, "a vertex"), integer_of(v, "a vertex")) for _, u, v in pairs]
    origin = int(bool(edges) and min(map(min, edges)) == 1 and max(map(max, edges)) == n)
    for (line, _, _), edge in zip(pairs, edges, strict=True):
        if max(edge) >= n + origin:
            raise FormatError(f"line {line}: there is no vertex {brief(max(edge))} among {n}")
    lines = [line for line, _, _ in pairs]
    return Draft([*edges], range(origin, n + origin), lines=lines).build(reading)


def matches(document: Document, options: Options) -> bool:
    record = next(_records(document.head), None)
    if not record or not record.pairs or options.header:
        return False
    words = [loose_words(line) for _, line in record.above]
    has_numbers = any(len(row) > 1 and all(map(is_number, row)) for row in words)
    if has_numbers or any(map(has_header, words)):
        return False
    if max(len(word) for word in record.pairs[0][1:]) > _MOST_DIGITS:
        return False
    n, m = map(int, record.pairs[0][1:])
    is_long = record.pairs[-1][0] == document.head[-1][0] and len(record.pairs) > 50
    if is_long and m < max(n - 1, len(record.pairs) - 1):  # spares a long edge list the closer look
        return False
    record = next(_records(document.peek_content()))
    edges = [(int(u[:_MOST_DIGITS]), int(v[:_MOST_DIGITS])) for _, u, v in record.pairs[1:]]
    labels, is_named = {v for edge in edges for v in edge}, bool(record.above)
    if n > MAX_VERTICES and n not in labels and (m == len(edges) or m >= n - 1):
        return is_named or m not in labels
    if not labels:
        return is_named and (n, m) == (1, 0)
    if max(labels) > n and (m != len(edges) or labels & {n, m} or not is_named):
        return False
    if not labels & {n, m}:  # as an edge, the first pair would be a component of its own
        return m == len(edges) or (is_named and m >= n - 1)
    if m != len(edges) or len(labels) != n:
        return False
    if is_named and not _may_be_edge(words[-1], labels):
        return True
    doubt = f"line {record.pairs[0][0]} may be an edge, or count the vertices and edges"
    raise ambiguous(doubt, "format", "edges", "plain")


def _may_be_edge(words: list[str], labels: set[int]) -> bool:
    is_shaped = len(words) == 3 and is_number(words[2])
    return is_shaped and not set(map(str, labels)).isdisjoint(words[:2])


def write(graphs: Iterable[object], format: str) -> str:
    lines = []
    for number, graph in enumerate(graphs):
        flat = Flat.of(graph, format, (Graph,), labelled=False)
        lines += [f"Graph_{number}", f"{len(flat.names)} {len(flat.ends)}"]
        lines += [f"{u} {v}" for u, v in flat.ends]
    return "".join(line + "\n" for line in lines)
