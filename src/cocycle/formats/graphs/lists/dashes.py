"""Edges written with a dash or an arrow.

    [titles] edges        an edge: end dash end [number]

Edges are separated by line ends, commas or semicolons, or without spaces in them, by spaces. A
dash is one of - -- – — <->, and an arrow -> or <-. The evidence is that most lines hold nothing
else. Two words such as a-b on every line are not that: they are an edge list's two ends.
"""

import re

from cocycle.formats.graphs.draft import AnyGraph
from cocycle.formats.graphs.lists import edge_list
from cocycle.formats.graphs.lists.preamble import has_header
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import MOST_TITLES, is_prose, not_a
from cocycle.formats.text.rows import Quoted, Row, Rows
from cocycle.formats.text.words import loose_words, without_remark

_MARK = r"<->|->|<-|--|[-–—→↔]"
_NUMBER = r"[0-9]+(?:[./][0-9]+)?(?:[eE][+-]?[0-9]+)?"
_WEIGHT = rf"(?:\s++(?:x ?)?|\s*+[:*×(\[] ?)({_NUMBER})[)\]]?"  # as in a-b 2, a-b x2 or a-b (2)
_END = r"\w[\w'.]*+|\([^()]*+\)"
_TIGHT = re.compile(rf"({_END}) ?({_MARK}) ?({_END})(?:{_WEIGHT})?")
_SPACED = re.compile(rf"\s({_MARK})\s")
_WEIGHTED = re.compile(rf"([^\s:*×(\[]++){_WEIGHT}")
_PART = re.compile(r'(?:"[^"]*"|\([^()]*\)|[^,;])++')

Edge = tuple[Row, bool]
"""The cells of an edge, and whether it is an arc."""


def _edge(u: str, mark: str, v: str, weight: str | None) -> Edge:
    u, v = (Quoted(w.strip('"')) if re.fullmatch(r'"[^"]*"|\(.*\)', w) else w for w in (u, v))
    ends = (v, u) if mark == "<-" else (u, v)
    return (*ends, weight) if weight else ends, mark in ("->", "<-", "→")


def _edges(line: str) -> list[Edge] | None:
    line = without_remark(line)
    if cells := re.fullmatch(rf"([^,;\t]+)[,;\t]({_MARK})[,;\t]([^,;\t]+)(?:[,;\t](.+))?", line):
        return [_edge(cells[1].strip(), cells[2], cells[3].strip(), cells[4])]
    found = []
    for part in map(str.strip, _PART.findall(line)):
        if len(pieces := _SPACED.split(part)) == 3:
            u, mark, v = map(str.strip, pieces)
            weighted = _WEIGHTED.fullmatch(v)
            found.append(_edge(u, mark, *((weighted[1], weighted[2]) if weighted else (v, None))))
            continue
        whole = _TIGHT.fullmatch(part)
        for match in [whole] if whole else map(_TIGHT.fullmatch, part.split()):
            if match is None:
                return None
            found.append(_edge(match[1], match[2], match[3], match[4]))
    return found or None


def matches(document: Document, options: Options) -> bool:
    lines = [line for _, line in document.head[len(document.head) // 3 :]]
    found = [edges for edges in map(_edges, lines) if edges]
    if 2 * len(found) < len(lines) or not found or document.head[0][1][0] in ",;":
        return False
    is_headed = any(has_header(loose_words(line)) for _, line in document.head[:MOST_TITLES])
    if is_headed:  # it has a column for each end, so other dashes belong to names
        return all(re.fullmatch(rf"\w+([ ,;\t])(?:{_MARK})\1\w+(?:\1\S+)?", x) for x in lines)
    if any(re.search(r"--|[<>→↔]", line) for line in lines):
        return True
    if all(len(_cells(line)) == 2 and not line.endswith(",") for line in lines):
        if len(found) < len(lines):
            return False  # some labels hold a hyphen
        if all(len(edges) == 1 for edges in found):  # a-b 2
            return not options.says_edges or options.weights is not None
        return len(document.head) == 1 and not options.says_edges
    return True


def _cells(line: str) -> list[str]:
    return _PART.findall(line) if _SPACED.search(line) else loose_words(line)


def read(document: Document, reading: Reading) -> AnyGraph:
    rows, directed = Rows([], [], ","), list[bool]()
    for number, line in document.peek_content():
        edges = _edges(line)
        if edges is None:
            if directed or not (is_prose(line) or line.isdigit()):
                raise not_a((number, line), "a list of edges such as a-b, a -- b or a -> b")
            rows.lines.append(number)
            rows.cells.append(tuple(loose_words(line)))
        for cells, is_arc in edges or ():
            rows.lines.append(number)
            rows.cells.append(cells)
            directed.append(is_arc)
            if any(" " in end and not isinstance(end, Quoted) for end in cells[:2]):
                reading.note("spaces are read as parts of names")
    return edge_list.read_rows(rows, reading, [False] * (len(rows) - len(directed)) + directed)
