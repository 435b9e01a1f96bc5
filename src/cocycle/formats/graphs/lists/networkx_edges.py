"""What NetworkX's `write_edgelist` writes.

    rows        a row: end end {attributes}

The evidence is the dict at the end of most lines. Names with spaces are written without quotation
marks, and so are refused, unless a comma, a semicolon or a tab separates the ends.
"""

import re

from cocycle.formats.graphs.attributes import attribute_columns
from cocycle.formats.graphs.draft import AnyGraph, Draft, labelled_edges
from cocycle.formats.graphs.lists.lookalikes import checked_words
from cocycle.formats.options import Options, Reading
from cocycle.formats.pasted import brackets
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import not_a
from cocycle.formats.text.rows import Quoted
from cocycle.formats.text.words import TUPLE

_ENDING = re.compile(r"""[\s,;]\{(?:\}|['"].*\})$""")
_FORMS = [
    re.compile(rf"({TUPLE}|[^{gap}]++)[{gap}]++({TUPLE}|[^{gap}]++)[{gap}]++(\{{.*\}})")
    for gap in (r"\t", r"\s", ",", ";")
]


def matches(document: Document, options: Options) -> bool:
    starts = (line[:1000] + line[1000:][-1:] for _, line in document.head)
    ends = (_ENDING.search(line) and ":" not in line.partition("{")[0][-2:] for line in starts)
    return 2 * sum(map(bool, ends)) >= len(document.head) > 0


def read(document: Document, reading: Reading) -> AnyGraph:
    words, attributes, lines = [], [], []
    for number, line in document.peek_content():
        match = next(filter(None, (form.fullmatch(line) for form in _FORMS)), None)
        if match is None:
            raise not_a((number, line), "two ends and a dict; names with spaces need a delimiter")
        words += [Quoted(word) if word[0] == "(" else word.strip() for word in match.group(1, 2)]
        fields = {} if match[3] == "{}" else brackets.attributes(brackets.single(match[3], number))
        attributes.append(fields)
        lines.append(number)
    edges, vertices = labelled_edges(checked_words(words, lines, True, reading), reading)
    columns = attribute_columns(attributes)
    return Draft(edges, vertices, columns, lines, may_be_doubled=True).build(reading)
