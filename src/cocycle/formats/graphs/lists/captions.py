"""A graph as its two sets, the way that textbooks write it.

    [titles] [("V =" | "Vertices:") vertices] ("E =" | "Edges:") edges

The evidence is the caption of the edges. They are written with dashes, in brackets or as rows.
"""

import re
from dataclasses import replace

from cocycle.formats.graphs.draft import AnyGraph
from cocycle.formats.graphs.lists import dashes, edge_list
from cocycle.formats.options import Options, Reading
from cocycle.formats.pasted import brackets, calls, statement
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import after_titles

_START = r"(?:^|(?<=[}\]][,;])|(?<=[}\]] and))[ \t]*+"
_CAPTION = r"(?:{}(?:\(\w++\))? *+:?=|(?i:{}) *+[:=])"
_VERTICES = re.compile(_START + _CAPTION.format("V", "vertices|nodes|vertex set"), re.M)
_EDGES = re.compile(_START + _CAPTION.format("E", "edges?|edge (?:list|set)|links"), re.M)
_EITHER = re.compile(f"{_VERTICES.pattern}|{_EDGES.pattern}")


def matches(document: Document, options: Options) -> bool:
    """With nothing beside it and no vertices, the caption is only a title."""
    found, edges = after_titles(document.head, _EITHER), _EDGES.search(document.opening)
    if found is None or edges is None:
        return False
    first = _EITHER.sub("", found[1][1]).strip()
    return not first.isdigit() and bool(first or _VERTICES.match(found[1][1]))


def read(document: Document, reading: Reading) -> AnyGraph:
    first, _ = reading.past_titles(document.head, _EITHER, "a caption")
    edges = _EDGES.search(text := document.text)
    assert edges is not None
    line = text.count("\n", 0, edges.start()) + 1
    vertices = _VERTICES.search(text, 0, edges.start())
    names = text[vertices.end() : edges.start()].removesuffix(" and") if vertices else ""
    if (listed := brackets.parse(names, first)).items:
        is_set = len(listed.items) == 1 and isinstance(listed.items[0], brackets.Group)
        reading = replace(reading, vertices=calls.labels(listed.items[0] if is_set else listed))
    elif vertices:
        reading.skip_title(first, vertices[0])
    rest = text[edges.end() :]
    plain = Document(["\n" * (line - 1) + re.sub(r"\A\s*+[{\[](.*)[}\]]\s*+\Z", r"\1", rest)])
    if plain.head and dashes.matches(plain, reading.options):
        return dashes.read(plain, reading)
    if rest.startswith("\n") and not re.search(r"[(\[{]", rest):
        return edge_list.read(plain, reading)
    return statement.read_text(rest.lstrip(" \t"), line, reading)
