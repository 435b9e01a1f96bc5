"""Adjacency lists: a line for each vertex.

    [titles] [number of vertices] lists        a list: vertex ":" neighbours

The evidence is the colon after the first name of most lines. Neighbours are separated by spaces,
or by commas if names hold spaces, and may stand in one pair of brackets. After a blank line, the
first vertex again begins another graph, as the House of Graphs writes them.

Without colons, the lists look like other things. They are read if the format is named, or below
the comments that NetworkX writes.
"""

import re
from collections.abc import Iterator, Mapping, Set

from cocycle.core.foreign.adjacency import Adjacency
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex
from cocycle.formats.graphs.attributes import attribute_columns
from cocycle.formats.graphs.draft import AnyGraph, Draft, in_order
from cocycle.formats.graphs.flat import Flat
from cocycle.formats.graphs.lists.lookalikes import refuse_marked, refuse_punctuation
from cocycle.formats.options import Options, Reading, ambiguous
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import COMMENT, Line, is_prose, located, not_a, require_count
from cocycle.formats.text.words import is_count, is_number, label_of, without_remark
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

NETWORKX_COMMENT = re.compile(r"^# GMT \w{3} \w{3} ", re.M)

_QUOTED = r"""\"[^"]*"|'[^']*'"""
_LINE = re.compile(rf"""({_QUOTED}|\([^()]*\)|[^\s:,;"][^:,;"\t]*+)\s*:((?:{_QUOTED}|[^:])*+)""")
_ITEM = re.compile(rf"(?:{_QUOTED}|\([^()]*\))(?![^\s,;])|[^\s,;]+")
_PART = re.compile(rf"(?:{_QUOTED}|\([^()]*\)|[^,;\t])++")
_WORD = r"""(?!'.*'$)[^\s:,;"\[\]{}()#%/<\x00-\x1f\u200b\ufeff\ud800-\udfff]+"""


def _split(line: str) -> tuple[str, str] | None:
    line = without_remark(line)
    if re.fullmatch(r'"[^":]*+:[^"]*+"', line):  # a spreadsheet quotes the whole line
        line = line[1:-1]
    match = _LINE.fullmatch(re.sub(r'^"([^":]*:)"', r"\1", line))
    return (match[1].strip(), match[2]) if match else None


def matches(document: Document, options: Options) -> bool:
    tail = [_split(line) for _, line in document.head[len(document.head) // 2 :]]
    listed = sum(name.isdigit() or rest[:1] in ' \t[({,;"' for name, rest in filter(None, tail))
    return 2 * listed > len(tail)


def records(document: Document) -> Iterator[list[Line]]:
    record: list[Line] = []
    first, after_blank = None, False
    for number, line in document.lines():
        if not (line := line.strip()).strip(",; \t"):
            after_blank = True
        elif not line.startswith(COMMENT):
            if (after_blank or first is None) and (parts := _split(line)):
                if parts[0] == first:
                    yield record
                    record = []
                first = first or parts[0]
            record.append((number, line))
            after_blank = False
    if record:
        yield record


def read(lines: list[Line], reading: Reading) -> AnyGraph:
    if not any(":" in line for _, line in lines):
        lines = _with_colons(lines, reading)
    split = [_split(line) for _, line in lines]
    start = next((place for place, parts in enumerate(split) if parts), 0)
    names = {parts[0] for parts in split if parts}
    quotes = "\"'" if all(name[0] in "\"'" or name.isdigit() for name in names) else '"'
    names = {name[1:-1] if name[0] == name[-1] in quotes else name for name in names}
    has_commas = any(len(_PART.findall(parts[1].strip())) > 1 for parts in split if parts)
    spaced = {name for name in names if " " in name}
    are_tuples = all(name.startswith("(") for name in names)
    lists: dict[Vertex, list[Vertex]] = {}
    for (number, line), parts in zip(lines[start:], split[start:], strict=True):
        if parts is None:
            raise not_a((number, line), 'of the form "vertex: neighbours"')
        with located(number):
            if (vertex := _label(parts[0], names)) in lists:
                raise FormatError(f"the vertex {brief(vertex)} has a list already")
            words = _neighbours(parts[1].strip(), names, spaced, has_commas, are_tuples)
            lists[vertex] = [_label(word, names) for word in words]
        for word in words:
            if " " in word and word[0] not in "\"'(" and word not in names:
                reading.note(f"{brief(word)} is read as one vertex", number)
    rows = list(lists.values())
    _refuse_strangers(lists, lines[start:], reading)
    is_square = len(rows) > 2 and all(len(row) == len(rows) for row in rows)
    if is_square and rows == [*map(list, zip(*rows, strict=True))]:
        raise FormatError("these lists are the rows of a symmetric matrix; remove the colons")
    known = {*lists, *(v for around in lists.values() for v in around)}
    for number, line in lines[:start]:
        words = _ITEM.findall(line)
        if is_count(line):
            require_count(number, int(line), len(known), "vertices")
            reading.note(f"{line} is read as the number of vertices", number)
        elif is_prose(line) and not set(map(label_of, words[:2])) <= known:
            reading.skip_title(number, line)
        else:
            raise not_a((number, line), 'of the form "vertex: neighbours"')
    return build(Adjacency(lists), reading)


def _refuse_strangers(
    lists: Mapping[Vertex, list[Vertex]], lines: list[Line], reading: Reading
) -> None:
    """A mark at the end of each list is no neighbour, and an invariant below them is no list."""
    named = {v for around in lists.values() for v in around}
    if len(lists) > 2 and all(type(v) is int for v in [*lists][:2]):
        for vertex, line in zip(lists, lines, strict=True):
            if isinstance(vertex, str) and vertex not in named:
                raise not_a(line, "the list of a numbered vertex; delete invariants and remarks")
    (last, *others) = {around[-1] if around else None for around in lists.values()}
    if others or last not in (0, -1) or last in lists or len(lists) < 2 or reading.options.format:
        return
    arcs = {(u, v) for u, around in lists.items() for v in around[:-1]}
    if not reading.options.for_sandpile and (last or all((v, u) in arcs for u, v in arcs)):
        doubt = f"each list ends with {last}, which may be a marker; if so, delete it, and if not"
        raise ambiguous(doubt, "format", "adjacency")


def _with_colons(lines: list[Line], reading: Reading) -> list[Line]:
    firsts = {word for _, line in lines for word in _ITEM.findall(line)[:1]}
    for number, line in lines if reading.options.format is None else ():
        for word in _ITEM.findall(line):
            if word not in firsts:
                raise FormatError(
                    f"line {number}: NetworkX gives each vertex a line, but {brief(word)} has "
                    "none; the file is cut short, or has names with spaces"
                )
    return [(number, _ITEM.sub(r"\g<0>:", line, count=1)) for number, line in lines]


def _neighbours(
    text: str, names: Set[str], spaced: Set[str], has_commas: bool, are_tuples: bool
) -> list[str]:
    if text in names:
        return [text]
    if names >= set(plain := text.split()):
        return plain
    is_in_parentheses = re.fullmatch(r"\([^()]*\)", text) and not are_tuples
    if is_in_parentheses or text[:1] + text[-1:] in ("[]", "{}"):
        text = text[1:-1]
        has_commas = has_commas or "," in text
    words = []
    for part in filter(None, map(str.strip, _PART.findall(text))):
        items = _ITEM.findall(part)
        if items[0][0] == "(" and part not in names and not are_tuples:
            raise FormatError(f"{brief(part)} is not a neighbour; these lists take no weights")
        if len(items) == 1 or part in names:
            words.append(part)
        elif all(item in names or is_number(item) or item[0] in "\"'(" for item in items):
            words += items
        elif has_commas:
            words.append(part)
        elif spaced:
            raise FormatError("names hold spaces, so put commas between the neighbours")
        else:
            words += items
    for word in words:
        if word not in names and re.fullmatch(r"\w+\([0-9.]+\)", word):
            raise FormatError(f"{brief(word)} is not a neighbour; these lists take no weights")
    return words


def _label(word: str, names: Set[str]) -> Vertex:
    """A name that has a list of its own is meant as it stands."""
    if word not in names and re.fullmatch(_QUOTED, word):
        return label_of(word[1:-1])
    refuse_punctuation(word, is_headed=word in names)
    refuse_marked(word, () if word in names else names, may_be_counted=True)
    return label_of(word)


def build(adjacency: Adjacency, reading: Reading) -> AnyGraph:
    """From lists that do not say whether they hold edges or arcs."""
    if reading.options.direction == "keep" or reading.options.weights == "capacity":
        return arcs_draft(adjacency).build(reading)
    if reading.options.for_sandpile and reading.options.direction is None and adjacency.one_way():
        question = "some neighbours are listed at one end only, which may mean arcs or edges"
        raise ambiguous(question, "direction", "keep", "ignore")
    if doubt := adjacency.doubt():
        reading.note(doubt)
    return draft(adjacency).build(reading)


def arcs_draft(adjacency: Adjacency) -> Draft:
    arcs, attributes = adjacency.arcs()
    return Draft(arcs, in_order(adjacency.vertices), attribute_columns(attributes), directed=True)


def draft(adjacency: Adjacency) -> Draft:
    edges, attributes = adjacency.edges()
    columns = attribute_columns(attributes) if any(attributes) else {}
    return Draft(edges, in_order(adjacency.vertices), columns, directed=False, is_merged=True)


def matches_networkx(document: Document, options: Options) -> bool:
    return NETWORKX_COMMENT.search(document.opening) is not None


def matches_without_colons(document: Document, options: Options) -> bool:
    """Each vertex begins one line, and the lists agree or name only later vertices."""
    if len({line.split()[0] for _, line in document.head}) < len(document.head):
        return False
    lists: dict[str, list[str]] = {}
    for _, line in document.peek_content():
        vertex, *around = line.replace(",", " ").split()
        if vertex in lists or vertex in around:
            return False
        lists[vertex] = around
        if len(lists) == len(document.head) and all(len(x) == 1 for x in lists.values()):
            return False  # spares a long edge list the rest
    arcs = {(u, v) for u, around in lists.items() for v in around}
    if not arcs or not all(v in lists for _, v in arcs) or len(lists) < 3:
        return False
    place = {vertex: k for k, vertex in enumerate(lists)}
    if all(place[u] < place[v] for u, v in arcs):
        return True
    is_wide = any(len(around) > 1 for around in lists.values())
    return is_wide and all((v, u) in arcs for u, v in arcs)


def write(graph: object, format: str) -> str:
    flat = Flat.of(graph, format, (Graph,))
    flat.require_names(_WORD, format)
    rows = [[f"{name}:"] for name in flat.names]
    for u, v in flat.ends:
        rows[u].append(flat.names[v])
        rows[v].append(flat.names[u])
    return "".join(" ".join(row) + "\n" for row in rows)
