"""What nauty's showg and listg print, for any number of graphs.

    graph: ("Graph K, order N." | N) (lists | matrix)  |  ["Graph K, order N."] N M pairs
    lists: (vertex ":" neighbours ";")*        matrix: rows of digits, whole or above the diagonal

Lists and pairs may be wrapped anywhere. The evidence is the title; or without it (-q), numbers
that announce exactly what follows. A digraph looks like a graph but for its lists' asymmetry.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from cocycle.core.foreign.adjacency import Adjacency
from cocycle.formats.graphs.draft import AnyGraph
from cocycle.formats.graphs.lists import adjacency, plain
from cocycle.formats.graphs.matrices import matrix
from cocycle.formats.options import Options, Reading, ambiguous
from cocycle.formats.text import lines
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import Line, after_titles, located, not_a, require_count
from cocycle.formats.text.words import is_count, numbered_vertex
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import check_size

_TITLE = re.compile(r"Graph [0-9]+, order ([0-9]{1,18})\.$")
_LIST = re.compile(r"\s*+([0-9]{1,18}) :([0-9\s]*+);")
_NUMBERS = re.compile(r"[0-9\s]++")


@dataclass
class Record:
    first: Line
    order: int | None  # None for N M, where the first line belongs to the body
    body: list[Line] = field(default_factory=list)
    titles: list[Line] = field(default_factory=list)


def _titled(body: Iterable[Line]) -> Iterator[Record]:
    record, titles = None, list[Line]()
    for line in body:
        if title := _TITLE.match(line[1]):
            yield from [record] if record else []
            record, titles = Record(line, int(title[1]), titles=titles), []
        else:
            (record.body if record else titles).append(line)
    yield from [record] if record else []


def _quiet(body: Iterator[Line]) -> Iterator[Record]:
    """Without titles, only counting tells where a graph ends."""
    line = next(body, None)
    while line:
        words, below = line[1].split(), next(body, None)
        sizes = list(map(int, words)) if all(map(is_count, words)) else []
        record = Record(line, sizes[0]) if len(sizes) == 1 else Record(line, None, [line])
        first = below[1] if below else ""
        count: Callable[[str], int]
        if len(sizes) == 2:
            left, count = 2 * sizes[1], lambda text: len(text.split())
        elif len(sizes) == 1 and ":" in first:
            left, count = sizes[0], lambda text: text.count(";")
        elif len(sizes) == 1:
            is_whole = len(_cells(first)) == sizes[0] and (sizes[0] > 1 or first == "0")
            left, count = sizes[0] - (not is_whole), lambda text: 1
        else:
            left = 0
        while below and left > 0:
            record.body.append(below)
            left, below = left - count(below[1]), next(body, None)
        yield record
        line = below


def _cells(row: str) -> list[str]:
    return row.split() if " " in row or row.strip("01") else list(row)


def _is_whole(record: Record) -> bool:
    """Whether a quiet record is exactly what its first line announces."""
    texts, n = [text for _, text in record.body], record.order
    if n is None:
        words = " ".join(texts).split()
        if len(words) < 2 or not all(map(is_count, words)):
            return False
        n, m, *ends = map(int, words)
        is_sorted = all(u <= v for u, v in zip(ends[::2], ends[1::2], strict=False))
        return len(ends) == 2 * m and is_sorted and max(ends, default=0) <= n and n <= m + 1
    if texts and ":" in texts[0]:
        return _LIST.match(" ".join(texts)) is not None
    widths = [len(_cells(text)) for text in texts]
    is_shaped = len(texts) >= n - 1 and widths in ([n] * n, [*range(n - 1, 0, -1)])
    digits = _NUMBERS if len(texts) == n > 1 else re.compile("[01 ]+")
    return is_shaped and all(map(digits.fullmatch, texts))


def matches(document: Document, options: Options) -> bool:
    head = list(lines.without_remarks(document.head))
    if after_titles(head, _TITLE):
        return True
    if len(head) < 2 or not re.fullmatch(r"[0-9]+(?: [0-9]+)?", head[0][1]):
        return False
    if " " in head[0][1] and any(len(text.split()) > 2 and "  " in text for _, text in head):
        return all(re.fullmatch(r"[0-9]+ [0-9]+(?:  [0-9]+ [0-9]+)*", text) for _, text in head[:2])
    if " " in head[0][1] and (options.format or options.header or len(head[0][1]) > 5):
        return False  # one edge a line is the plain format, unless small graphs follow
    found = list(islice(_quiet(lines.without_remarks(document.peek_content())), 3))
    if not all(map(_is_whole, found if found[0].order is None else found[:1])):
        return False
    if found[0].order is not None:
        return bool(found[0].body) or (len(found) > 1 and _is_whole(found[1]))
    if len(found) > 1 and all(len(record.body) > 1 for record in found[1:]):
        doubt = "these pairs may be the edges of one graph, or several graphs below their sizes"
        raise ambiguous(doubt, "format", "edges", "showg")
    return False


def records(document: Document) -> Iterator[Record]:
    is_titled = after_titles(lines.without_remarks(document.head), _TITLE)
    return (_titled if is_titled else _quiet)(document.body())


def read(record: Record, reading: Reading) -> AnyGraph:
    for line in record.titles:
        if not lines.is_prose(line[1]):
            raise not_a(line, "a title")
        reading.skip_title(*line)
    n, body = record.order, record.body
    for line in body:
        if not re.fullmatch(r"[0-9\s:;]++", line[1]):
            raise not_a(line, "a line of showg's")
    check_size(n or 0, 0)
    if n is not None and body and ":" in body[0][1]:
        return _read_lists(n, record, reading)
    words = body[0][1].split() if body else []
    if n is None or (len(words) == 2 and words[0] == str(n) and (n != 1 or words[1] == "0")):
        return _read_pairs(body, reading)
    return _read_matrix(n, record, reading)


def _read_pairs(body: list[Line], reading: Reading) -> AnyGraph:
    pairs: list[tuple[int, str, str]] = []
    for line in body:
        words = line[1].split()
        if len(words) % 2 or not all(map(is_count, words)) or (not pairs and len(words) > 2):
            raise not_a(line, "a line of pairs of vertices")
        for u, v in zip(words[::2], words[1::2], strict=True):
            if pairs and int(u) > int(v):
                raise FormatError(f"line {line[0]}: showg lists {u} {v} only for a directed graph")
            pairs.append((line[0], u, v))
    return plain.read(plain.Record([], pairs), reading)


def _read_lists(n: int, record: Record, reading: Reading) -> AnyGraph:
    text, at, lists = "\n".join(text for _, text in record.body), 0, {}
    while match := _LIST.match(text, at):
        lists[int(match[1])], at = match[2].split(), match.end()
    if at < len(text):
        line = record.body[text.count("\n", 0, len(text) - len(text[at:].lstrip()))]
        raise not_a(line, 'a whole list "vertex : neighbours;"')
    require_count(record.first[0], n, text.count(";"), "lists")
    with located(record.first[0]):
        first = min(lists)
        if [*lists] != [*range(first, first + n)]:
            raise FormatError("the lists of this graph are not numbered in order")
        around = {u: [numbered_vertex(v, first, n) for v in rest] for u, rest in lists.items()}
        listed = Adjacency(around)
        if any(v < u for u, v in listed.counts):  # otherwise it is the upper triangle
            listed.require_both_ways()
    return adjacency.draft(listed).build(reading)


def _read_matrix(n: int, record: Record, reading: Reading) -> AnyGraph:
    is_upper = len(record.body) == n - 1
    require_count(record.first[0], n - is_upper, len(record.body), "rows")
    entries: matrix.Entries = {}
    for i, (number, text) in enumerate(record.body):
        start, cells = (i + 1) * is_upper, _cells(text)
        if len(cells) != n - start or not _NUMBERS.fullmatch(text):
            raise not_a((number, text), f"a row of {n - start} entries")
        entries |= matrix.row_entries(i, number, cells, start)
    return matrix.build(entries, range(n), reading)
