"""Vertices, points, divisors and orientations as people type them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, overload

from cocycle.core.arguments.checks import require
from cocycle.core.boards import read_board
from cocycle.core.divisor import Divisor
from cocycle.core.foreign.notices import warn
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex, label_text, listing
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph, Point
from cocycle.core.orientation import Orientation
from cocycle.formats.pasted import brackets, python
from cocycle.formats.text.lines import content_lines
from cocycle.formats.text.words import closing_bracket, integer_of, label_of, number_of
from cocycle.runtime.arguments import brief, parse_integer
from cocycle.runtime.errors import FormatError, InputError, UnknownVertexError

_NAME = r"[^\W\d]\w*+'*+"
_TERM = re.compile(rf"\s*+([+\-−–]?)\s*+([0-9][0-9.]*+)?\s*+[*·]?\s*+(\(|{_NAME})")
_VECTOR = re.compile(r"[\[{]|(?:\w+\.)?(?:array|vector|tensor)\(")
_NO_HEAD = "null", "None"  # in a list of heads
_MOST_MARKS = 20  # in one arc: its own, and those inside two labels
CAPTION = re.compile(  # that a command prints before a value
    r"^(witness|(?:break |reduced )?divisor|reduced|script|stable|odometer|identity|configuration"
    r"|generator|theta characteristic|(?:recurrent|superstable) form|orientation|Start from)"
    r"(?: (?![=+*]|- )|$)",
    re.M,
)
_POINT = re.compile(r"e([0-9]+)\s*@\s*(\S+)")


class Names:
    """Finds the vertices of a graph by the text of their labels."""

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self._exact = _index((label_text(v), v) for v in graph.vertices)
        worded = (v for v in graph.vertices if type(v) is not int)
        self._loose = _index((_squeezed(label_text(v)), v) for v in worded)

    def find(self, text: str) -> Point | None:
        """None if it names nothing."""
        word = text.strip()
        as_label, squeezed = label_text(label_of(word)), _squeezed(word)
        for found in (self._exact.get(text), self._exact.get(as_label), self._loose.get(squeezed)):
            if found and len(found) > 1:
                raise FormatError(f"{brief(word)} may mean any of the vertices {listing(found)}")
            if found:
                return found[0]
        if isinstance(self.graph, MetricGraph) and (point := _POINT.fullmatch(word)):
            edge = parse_integer(point[1])
            return self.graph.point(edge, number_of(point[2], "the offset of a point"))
        return None

    def __getitem__(self, text: str) -> Point:
        if (point := self.find(text)) is None:
            hint = ", and a point is written e0@1/2" * isinstance(self.graph, MetricGraph)
            vertices = listing(self.graph.vertices)
            raise UnknownVertexError(
                f"{brief(text.strip())} is not a vertex; the vertices are {vertices}{hint}"
            )
        return point

    def several(self, text: str) -> list[Point]:
        """A list with commas; those inside brackets belong to a label."""
        return [self[word] for word in split_outside_brackets(text)]


def _index(pairs: Iterable[tuple[str, Vertex]]) -> dict[str, list[Vertex]]:
    found: dict[str, list[Vertex]] = {}
    for text, vertex in pairs:
        found.setdefault(text, []).append(vertex)
    return found


def _squeezed(text: str) -> str:
    """Lets 0,1 stand for the label (0, 1)."""
    return re.sub(r"""[\s'"]""", "", text).removeprefix("(").removesuffix(")")


def split_outside_brackets(text: str, quoted: str = "(?!)") -> list[str]:
    """At commas and line ends, but not inside what matches `quoted`. None of them is blank."""
    words, depth, start = [], 0, 0
    for mark in re.finditer(rf"{quoted}|[(),\n]", text):
        depth += {"(": 1, ")": -1}.get(mark[0], 0)
        if mark[0] in ",\n" and not depth:
            words.append(text[start : mark.start()])
            start = mark.end()
    return [word for word in (*words, text[start:]) if word.strip()]


def build_divisor(graph: Graph | MetricGraph, chips: Any) -> Divisor | MetricDivisor:
    return MetricDivisor(graph, chips) if isinstance(graph, MetricGraph) else Divisor(graph, chips)


def is_sum(text: str) -> bool:
    is_tuple = re.fullmatch(r"\s*\([^(),\s]*+[,\s][^()]*+\)\s*", text)
    return bool(re.search(r"[(KV]", text)) and not is_tuple


def is_bare_sum(text: str, names: Names) -> bool:
    """Whether the text is a sum such as 2A - 3B, and one of those names is a vertex."""
    text = re.sub(r"\([^()]*\)", "(", text)
    terms: list[re.Match[str]] = []
    while term := _TERM.match(text, terms[-1].end() if terms else 0):
        terms.append(term)
    is_sum = bool(terms) and terms[-1].end() == len(text) and all(t[1] for t in terms[1:])
    return is_sum and any(names.find(term[3]) is not None for term in terms if term[3] != "(")


def without_name(text: str) -> str:
    """Of D = 2A - B, and of a repr."""
    text = re.sub(r"^\w++'*+\s*+=\s*+(?=\S)", "", text.strip())
    return re.sub(r"^(?:(?:Metric)?Divisor|FiringScript|Orientation)\((.*)\)$", r"\1", text)


def board_or(
    graph: Any, text: str, otherwise: Callable[[], Any], note: Callable[[str], None]
) -> Any:
    """Chips as `Divisor.board` prints them, or else what they `otherwise` are."""
    places = getattr(graph, "_places", None) if re.search(r"[\n.\]]", text) else None
    chips = read_board(places, graph.vertices, "\n".join(content_lines(text)[1]))
    if chips is None:
        return otherwise()
    board = Divisor(graph, chips)
    with suppress(InputError):
        if (other := otherwise()) != board:
            is_board = "\n" in text.strip() and "," not in text
            said = "a board, not as pairs" if is_board else "pairs or a vector, not as a board"
            note(f"it is read as {said}; a header vertex,chips means pairs, and a dot a board's 0")
            return board if is_board else other
    return board


def is_vector(text: str) -> bool:
    """Whether the text opens as a list does in Python, NumPy, Sage or Mathematica."""
    return _VECTOR.match(text) is not None


@overload
def parse_divisor(graph: Graph, text: str) -> Divisor: ...
@overload
def parse_divisor(graph: MetricGraph, text: str) -> MetricDivisor: ...
def parse_divisor(graph: Graph | MetricGraph, text: str) -> Divisor | MetricDivisor:
    """A vector such as "-1,0,2", or a sum such as "K - 2(a) + (3)".

    A vector may also be written "{3, -1, 0}" or "array([3, -1, 0])". A label that begins with a
    letter needs no brackets, as in "2A - 3B + 4C - E".

    K is the canonical divisor, V has one chip on every vertex, and 0 is the zero divisor. On a
    metric graph, (e2@1/3) is the point on edge 2 at distance 1/3 from its first end.

    Args:
        graph: A `Graph` or a `MetricGraph`.
        text: As on the command line.

    Cost: Linear in the text and the graph.
    Source: The manual, under "Divisors and their rank".

    >>> cc.parse_divisor(cc.families.complete(4), "2K - V - 3(0)")
    Divisor(-2(0) + (1) + (2) + (3))
    """
    if not isinstance(graph, MetricGraph):
        require(graph, Graph)
    if not isinstance(text, str) or not text.strip():
        raise FormatError(f"expected the text of a divisor, not {brief(text)}")
    text = _without_caption(graph, text)
    divisor: Divisor | MetricDivisor = board_or(graph, text, lambda: _typed(graph, text), warn)
    return divisor


def _without_caption(graph: Graph | MetricGraph, text: str) -> str:
    found = CAPTION.match(text := without_name(text))
    is_caption = found and found[1] not in graph.vertices and found[0] != text
    return text[found.end() :].lstrip("\n") if found and is_caption else text


def _typed(graph: Graph | MetricGraph, text: str) -> Divisor | MetricDivisor:
    names, text = Names(graph), text.strip() or "nothing"
    if is_vector(text):
        words = _pasted_vector(text)
    elif (
        is_sum(text)
        or is_bare_sum(text, names)
        or (text[0] == "(" and names.find(text[1:-1]) is not None)
    ):
        return build_divisor(graph, _sum(names, text))
    elif re.search(r"[^\W\d_eE]", text):
        raise FormatError(
            f"{brief(text)} is neither a vector such as -1,0,2 nor a sum such as K - 2(a) + (3) "
            f"of the vertices {listing(graph.vertices)}"
        )
    else:
        words = _words(text[1:-1] if text[0] + text[-1] == "()" else text)
    words = [word.replace("–", "-") for word in words]
    chips = [integer_of(word, f"entry {i} of the divisor") for i, word in enumerate(words, 1)]
    return build_divisor(graph, {} if chips == [0] else chips)


def _words(text: str) -> list[str]:
    words = re.split(";" if ";" in text else r"\s*+,\s*+|\s++", text.strip().rstrip(",; "))
    return [word.strip() for word in words]


def _pasted_vector(text: str) -> list[str]:
    node = brackets.single(text, 1)
    if isinstance(node, brackets.Group) and node.name:
        node = python.array_contents(node)
    items = brackets.elements(node)
    if len(items) == 1 and isinstance(items[0], brackets.Group):  # a matrix of one row
        items = brackets.elements(items[0])
    return list(map(brackets.number_text, items))


def _sum(names: Names, text: str) -> Counter[Point]:
    graph, at = names.graph, 0
    chips: Counter[Point] = Counter()
    multiples: Counter[str] = Counter()
    bare = []
    while at < len(text):
        term = _TERM.match(text, at)
        if not term or (at and not term[1]):
            raise FormatError(
                f"cannot read the divisor from {brief(text[at:].strip())} on; "
                "write it as K - 2(a) + (3)"
            )
        count = integer_of(term[2] or "1", "a number of chips") * (-1 if term[1] not in "+" else 1)
        at = term.end()
        if term[3] == "(":
            if (end := closing_bracket(text, at, "()")) is None:
                raise FormatError(f"the bracket before {brief(text[at:])} is never closed")
            chips[names[text[at:end]]] += count
            at = end + 1
        elif term[3] in ("K", "V"):
            multiples[term[3]] += count
        else:
            chips[names[term[3]]] += count
            bare.append(term[3])
    _refuse_two_meanings(names, text, bare, [*multiples])
    for vertex, degree in zip(graph.vertices, graph._skeleton.degrees.tolist(), strict=True):
        chips[vertex] += multiples["K"] * (degree - 2) + multiples["V"]
    return chips


def _refuse_two_meanings(names: Names, text: str, bare: list[str], letters: list[str]) -> None:
    advice = "put vertices in brackets"
    for letter in letters:
        if letter in names.graph.vertices:
            meaning = "the canonical divisor" if letter == "K" else "one chip on every vertex"
            if bare:
                raise FormatError(f"{letter} may be a vertex or {meaning}; {advice}")
            warn(f"{letter} is read as {meaning}; the vertex is written ({letter})")
    either = "|".join(map(re.escape, bare))
    like_a_sum = rf"(?:.*[-+]|[0-9]+)(?:{either})|(?:{either})[-+].*"
    for label in names.graph.vertices if bare else ():
        is_loose = isinstance(label, str) and label in text and f"({label})" not in text
        if is_loose and label not in bare and re.fullmatch(like_a_sum, label):
            raise FormatError(f"{brief(label)} may be one vertex or a sum; {advice}")


def parse_orientation(graph: Graph, text: str) -> Orientation:
    """Arcs such as "0>1, 2<1, 0-2", in any order. Edges that are left out are unoriented.

    Args:
        graph: A `Graph`.
        text: As on the command line.

    Cost: Linear in the text and the graph.
    Source: The manual, under "Divisors and their rank".

    >>> cc.parse_orientation(cc.families.cycle(3), "2>1, 0>1")
    Orientation([0>1, 2>1, 2-0])
    """
    require(graph, Graph)
    if not isinstance(text, str):
        raise FormatError(f"expected the text of an orientation, not {brief(text)}")
    names, text = Names(graph), _without_caption(graph, text)
    words = [x.strip() for x in split_outside_brackets(text.removeprefix("[").removesuffix("]"))]
    heads = [None if x in _NO_HEAD else x.strip("\"'") for x in words]
    if text[:1] == "[" and words and all(x is None or names.find(x) is not None for x in heads):
        return Orientation(graph, [None if x is None else names[x] for x in heads])
    listed = [_arc(names, word) for word in words]
    # Listed in the order of the edges, parallel ones can be told apart.
    if [{u, v} for u, v, _ in listed] == list(map(set, graph.edges)):
        return Orientation(graph, [v if oriented else None for _, v, oriented in listed])
    Orientation.from_arcs(graph, [(u, v) for u, v, _ in listed])  # checks that all are edges
    return Orientation.from_arcs(graph, [(u, v) for u, v, oriented in listed if oriented])


def _arc(names: Names, word: str) -> tuple[Vertex, Vertex, bool]:
    marks = list(re.finditer(r"->|<-|[<>-]", word[:1000]))
    for mark in marks[:_MOST_MARKS]:
        for sign in (mark[0], mark[0][0]):  # a<-1 may be a < -1
            u, v = names.find(word[: mark.start()]), names.find(word[mark.start() + len(sign) :])
            if u is not None and v is not None:
                return (v, u, True) if "<" in sign else (u, v, sign != "-")
    if len(marks) == 1:
        return names[word[: marks[0].start()]], names[word[marks[0].end() :]], False  # raises
    raise FormatError(f"{brief(word)} is not an arc such as a>b, nor an edge such as a-b")
