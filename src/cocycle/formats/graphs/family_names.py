"""Names of families, such as petersen or king:4,4, for any number of graphs.

The evidence is that most lines hold only such names, or misspelt ones with their arguments.
"""

import re
from collections.abc import Iterator

from cocycle import families
from cocycle.core.foreign.graph6 import is_valid
from cocycle.formats.graphs.draft import AnyGraph
from cocycle.formats.graphs.nauty import graph6
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import Line, content, located

_WITH_ARGUMENTS = re.compile(r"[a-z][a-z_-]{2,}+:[0-9][0-9,x/]*+", re.I)


def is_name(word: str) -> bool:
    family, arguments = families.split_name(word)
    return family in families.FAMILIES and re.fullmatch(r"[0-9,x/.-]*+", arguments) is not None


def _words(line: str) -> list[str]:
    """A space after a colon or a comma is inside a name."""
    line = re.sub(r"""(?<=[:,])\s++(?=[0-9])|["'\[\]]""", "", line.rstrip(",; \t"))
    return re.sub(r"[,;](?![0-9])", " ", line).split()


def matches(document: Document, options: Options) -> bool:
    rows = [_words(line) for _, line in document.head]
    named = sum(all(map(is_name, row)) for row in rows if row)
    alike = sum(len(row) == 1 and is_valid(row[0]) for row in rows)
    spelt = all(
        _WITH_ARGUMENTS.fullmatch(line) or (row and ":" in row[0][:-1] and is_name(row[0]))
        for (_, line), row in zip(document.head, rows, strict=True)
    )
    return spelt or (named > 0 and 2 * (named + alike) >= len(rows))


def records(document: Document) -> Iterator[Line]:
    for number, line in content(document.lines()):
        yield from ((number, word) for word in _words(line))


def read(record: Line, reading: Reading) -> AnyGraph:
    with located(record[0]):
        return graph_named(record[1], reading.options)


def graph_named(word: str, options: Options) -> AnyGraph:
    """By its family, or by its code in graph6 or sparse6."""
    if is_valid(word) and not is_name(word):
        return graph6.read_code(graph6.codes_in(word)[0], options)
    graph: AnyGraph = families.named(word)
    return graph
