"""Things that have the shape of an edge list, and would give another graph if read as one."""

import re
from collections.abc import Callable, Container, Iterable, Sequence

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.labels import Vertex
from cocycle.formats.graphs.attributes import UNNAMED
from cocycle.formats.graphs.lists.preamble import counts_rows
from cocycle.formats.options import Reading, ambiguous
from cocycle.formats.text.rows import Quoted, Rows
from cocycle.formats.text.words import is_number
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

_MISSING = ("nan", "n/a", "na", "<na>", "null", "none", "inf", "infinity")
_LONGEST_MARKED = 200  # characters
_FEW_WORDS = 4  # among numbers, so few are more likely a stray line than names
_SYNTAX = re.compile(
    r"""^[-–—<>=:;,|{}\[\]()\\]+$|[,;:]$|^[,;:=]|--|->|<-|^-?[0-9]+\.$|^['"`]|["`]|\\\["""
    r"|^[0-9]+(?:[\s,;|]+[0-9]+)+$"
)
_MARKED = re.compile(r"(?:\w[\w ]*+: ?)?(.+?)(?:[.!?]| ?[*×^] ?[0-9]++| x ?[0-9]++)?")
_COUNTED = re.compile(r"[0-9]++ ?[x×*]? ?([^\W\d].*)|(.+?)x[0-9]++")
_PAIR = re.compile(r"[(\[{]\w+, ?\w+[)\]}]|\w+ ?- ?\w+")
_SINGLE_QUOTED = re.compile(r"'[^']+'")


def refuse_punctuation(word: str, is_headed: bool = False) -> None:
    """In a bare word as a label. Below a header, only a broken bracket is wrong."""
    if word.isalnum() or (is_number(word) and not re.search(r"[.,]$|,0*[1-9]", word)):
        return
    is_balanced = all(word.count(a) == word.count(b) for a, b in ("()", "[]", "{}", "（）"))
    if not is_balanced or (not is_headed and _SYNTAX.search(word)):
        problem = f"{brief(word)} looks like part of a syntax, not a label"
        raise FormatError(f"{problem}; if it is one, quote it")


def refuse_marked(word: str, vertices: Container[str], may_be_counted: bool = False) -> None:
    """A vertex with a caption, a full stop or a count is no new vertex."""
    for pattern in (_MARKED, _COUNTED)[: 1 + may_be_counted] if len(word) < _LONGEST_MARKED else ():
        match = pattern.fullmatch(word)
        if match and (bare := match[match.lastindex or 0]) != word and bare in vertices:
            raise FormatError(
                f"{brief(word)} may be the vertex {brief(bare)} with a caption, a full stop or a "
                "count; list an edge as often as it counts, or if this is a label, quote it"
            )


def checked_words(
    words: list[str], lines: Sequence[int], is_headed: bool, reading: Reading
) -> list[str]:
    """The words of the ends, two for each line, without quotation marks."""
    distinct = dict.fromkeys(words)
    odd = [word for word in distinct if not word.isalnum()]
    is_mixed = odd and is_headed and any(w.isalnum() and not w.isdigit() for w in distinct)
    are_quoted = all(_SINGLE_QUOTED.fullmatch(w) and not isinstance(w, Quoted) for w in odd)
    if odd and are_quoted and not is_mixed:
        reading.note("single quotation marks are not read as parts of labels")
        return [word if word.isalnum() else word[1:-1] for word in words]
    is_unsure = not is_headed and not reading.options.says_edges
    for word in odd:
        try:
            if not isinstance(word, Quoted):
                refuse_punctuation(word, is_headed)
                refuse_marked(word, distinct if is_unsure else ())
        except FormatError as error:
            raise FormatError(f"line {lines[words.index(word) // 2]}: {error}") from None
    if is_unsure and len(odd) > 1 and all(map(_PAIR.fullmatch, distinct)):
        reading.note(f"pairs such as {brief(odd[0])} are read as vertices, not as edges")
    is_spaced = any(" " in word and not isinstance(word, Quoted) for word in odd)
    if len(words) == 2 and is_spaced and not is_headed:
        reading.note("this one line is read as an edge between two names", lines[0])
    return words


def are_symmetric_lists(rows: Iterable[Sequence[str]]) -> bool:
    """Whether each row is a vertex and its neighbours, with each edge listed from both ends."""
    lists = list(rows)
    if len({row[0] for row in lists}) < len(lists):
        return False
    arcs = {(u, v) for u, *around in lists for v in around}
    return all(u != v and (v, u) in arcs for u, v in arcs)


def check_third_column(rows: Rows, reading: Reading) -> None:
    """For rows whose third cell has no name."""
    options = reading.options
    wide = [(n, row) for n, row in zip(rows.lines, rows.cells, strict=True) if row[2:] and row[2]]
    if not wide or max(len(row) for _, row in wide) > 3:
        return
    firsts, seconds = ({row[c] for row in rows.cells} for c in (0, 1))
    thirds = {row[2] for _, row in wide}
    is_numeric = all(map(is_number, thirds))
    is_full = len(wide) == len(rows) > 1
    doubt = None
    seconds_are_kinds = seconds.isdisjoint(firsts | thirds) and not any(map(is_number, seconds))
    thirds_are_ends = not thirds.isdisjoint(firsts) or (len(seconds) == 1 and not is_numeric)
    if is_full and seconds_are_kinds and thirds_are_ends:
        doubt = "the middle column may name the kind of each edge, as in Cytoscape's SIF"
    if not doubt and not is_numeric:
        for line, row in wide:
            if not is_number(row[2]) and (row[2] in firsts or row[2] in seconds):
                doubt = (
                    f"line {line}: {brief(row[2])} in {UNNAMED} is a vertex too, as in an "
                    "adjacency list, or where names with spaces lack their quotation marks"
                )
                break
    if not doubt and are_symmetric_lists(rows.cells):
        doubt = "each row may be a vertex and its neighbours"
    if not doubt and len(rows) == 1 and not is_numeric and options.weights is None:
        doubt = "the one row may be three edges without their dashes"
    # The first ends of a path or a cycle count the rows as well, but nearly all are second ends.
    may_be_ends = (
        not seconds.isdisjoint(thirds)
        and all(row[1] != row[2] for _, row in wide)
        and (len(seconds - firsts) > 1 or "0" in thirds)
    )
    if not doubt and is_full and may_be_ends and counts_rows(row[0] for row in rows.cells):
        doubt = "the first column may be an index that counts the rows"
    if doubt and not options.says_edges:
        if options.weights in (None, "ignore") or not is_numeric:
            raise FormatError(f"{doubt}; add a header that names the two ends source and target")
        reading.note(f"{doubt}; the first two columns are read as the ends")
    if options.weights is None and not any(map(is_number, thirds)):
        if not is_full and rows.separator is None:
            raise FormatError(
                f"line {wide[0][0]}: {brief(' '.join(wide[0][1]))} has a word too many; "
                "quote names with spaces, or add a header that names the columns"
            )
        raise ambiguous(f"{UNNAMED} holds no numbers, and has no header", "weights", "ignore")
    if not is_numeric and not is_full and rows.separator is None:
        line, row = next(entry for entry in wide if not is_number(entry[1][2]))
        reading.note(f"{brief(row[2])} is skipped, and not read as part of a name", line)


def check_first_row(edges: Ints, vertices: list[Vertex], rows: Rows, reading: Reading) -> None:
    """A first row of numbers is an edge, though it may be meant as sizes or as pandas' header."""
    if len(edges) < 3 or reading.options.says_edges:
        return
    (u, v), line, row = edges[0].tolist(), rows.lines[0], rows.cells[0]
    first = [vertices[u], vertices[v]]
    valences = np.bincount(edges[1:].ravel(), None, len(vertices))
    n, m = np.count_nonzero(valences), len(edges) - 1
    if len(row) == 2 and set(map(type, first)) == {int} and n > 2:
        is_new = not (valences[u] and valences[v])
        is_half_right = (first[0] == n and first[1] >= n - 1) or (first[1] == m and first[0] > n)
        if first in ([n, m], [m, n]) or (is_new and is_half_right):
            reading.note("it is read as an edge, not as the numbers of vertices and edges", line)
    if rows.separator and row == ("0", "1", "2")[: len(row)]:
        repeats = (np.sort(edges[1:]) == sorted([u, v])).all(axis=1).any()
        is_only_leaf = not valences[u] and not (np.delete(valences, v) == 1).any()
        if repeats or is_only_leaf or len(row) == 3:
            reading.note("it is read as an edge; if pandas wrote it, say --header yes", line)


def check_vertices(
    vertices: list[Vertex], line_of: Callable[[Vertex], int], reading: Reading
) -> None:
    """Among numbered vertices, a word may be a gap in the data, or a line that is no edge."""
    if set(map(type, vertices)) != {int, str}:
        return
    words = [vertex for vertex in vertices if isinstance(vertex, str)]
    missing = [word for word in words if word.lower() in _MISSING]
    if len(missing) == len(words) or len(words) <= min(_FEW_WORDS, len(vertices) // 2):
        word = (missing or words)[0]
        line = line_of(word)
        if len(missing) == len(words):
            raise FormatError(f"line {line}: {brief(word)} marks a missing value, not a vertex")
        reading.note(f"{brief(word)} is read as a vertex, though most vertices are numbers", line)
