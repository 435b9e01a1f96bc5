"""What nauty's multig -T prints: one multigraph a line.

    N M (end end multiplicity)*        with M triples, on the vertices 0 to N - 1

The evidence is that most lines have as many numbers as they announce.
"""

from cocycle.formats.graphs.attributes import ENTRIES
from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import Line, located, not_a, without_remarks
from cocycle.formats.text.words import is_count, numbered_vertex
from cocycle.runtime.limits import check_size


def _fits(words: list[str]) -> bool:
    return len(words) > 1 and all(map(is_count, words)) and len(words) == 2 + 3 * int(words[1])


def matches(document: Document, options: Options) -> bool:
    lines = [line.split() for _, line in without_remarks(document.head)]
    fitting = [words for words in lines if _fits(words) and int(words[0]) > 0]
    wide = [words for words in fitting if len(words) > 2 and words[-1] != "0"]
    return bool(wide) and 2 * len(fitting) > len(lines) and 2 * len(wide) >= len(fitting)


def read(line: Line, reading: Reading) -> AnyGraph:
    if not _fits(words := line[1].split()):
        raise not_a(line, "a graph of multig -T: N, M, and M triples")
    with located(line[0]):
        check_size(n := int(words[0]), 0)
        ends = [[numbered_vertex(word, 0, n) for word in words[c::3]] for c in (2, 3)]
    edges = list(zip(*ends, strict=True))
    lines = [line[0]] * len(edges)
    return Draft([*edges], range(n), {ENTRIES: words[4::3]}, lines).build(reading)
