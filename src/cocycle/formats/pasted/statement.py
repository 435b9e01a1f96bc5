"""One pasted statement.

    [titles] [prompt] [name "="] (call | list | dict | pairs) [";"]

The evidence is an opening bracket, alone or after the name of a constructor. Nothing may follow,
since a second statement may change the graph. Pairs such as (0, 1), (1, 2) need no brackets around
them all; but two on every line are an edge list's two ends.
"""

import re
from itertools import takewhile

from cocycle.core.foreign.columns import LETTER_ENDS, WORDY_ENDS, end_columns
from cocycle.formats.graphs.draft import AnyGraph
from cocycle.formats.options import Options, Reading
from cocycle.formats.pasted import brackets, macaulay2, mathematica, python
from cocycle.formats.pasted.brackets import Group, Node, Word, fault, shown
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import after_titles
from cocycle.formats.text.words import TUPLE

_ASKS = r">>>(?!\S)|sage:|julia>|i[0-9]+ :|In ?\[[0-9]+\]:?=?"
_PROMPT = rf"{_ASKS}|>>>|Out ?\[[0-9]+\](?:/+\w+)?:?=?"
_QUESTION = re.compile(rf"(?:{_ASKS}) *+(?=.*[.(\[]|edges )(?!.*[\[{{(] *+(?:[\[{{(0-9'\"]|$))")
_LEAD = rf"(?:(?:{_PROMPT})\s*+)?(?:\w++\s*+:?=\s*+)?"
_NAME = (
    r"[\w.]*?(?:array|[mM]atrix|[gG]raph|Sandpile|View|tensor)\s*+"
    r"|(?:Int|Float|Bool|Any)\w*+(?=\[)"
)
_START = re.compile(rf"{_LEAD}(?P<name>graph\s++matrix\s*+|{_NAME})?(?P<bracket>[\[{{(])")
_LABEL = rf"(?:{TUPLE}|\[\w++\]|[^\s,;()\[\]{{}}]++)"
_ROW_OF_LABELS = re.compile(rf"{_LABEL}(?:[\s,;]++{_LABEL}){{1,2}}")
_SYSTEMS = (mathematica, macaulay2, python)


def without_questions(document: Document) -> Document:
    """Of a printed session that ends in a question, such as G.edges(), only the answer counts."""
    asked = [*takewhile(lambda line: re.match(_ASKS, line[1]), document.head)]
    if not 0 < len(asked) < len(document.head) or not _QUESTION.match(asked[-1][1][:1000]):
        return document
    answer = re.sub(rf"\n(?:{_ASKS})\s*+\Z", "", document.text).split("\n", asked[-1][0])[-1]
    notice = f"line {asked[-1][0]}: only what is printed below this prompt is read"
    return Document(["\n" * asked[-1][0] + answer], [*document.notices, notice])


def matches(document: Document, options: Options) -> bool:
    found = after_titles(document.head, _START)
    if found is None or len(found[0]) > 2:
        return False
    lines = [line for _, line in document.head[len(found[0]) :]]
    if options.format == "adjacency" and lines[0][0] == "(":
        return False
    if lines[0][0] not in "([" or len(lines[0]) > 1000:
        return True
    if re.match(rf"{TUPLE}\s*+:|{TUPLE}\s++(?:--|->|-)\s", lines[0]):
        return False
    rows = [line for line in lines if _ROW_OF_LABELS.fullmatch(line.partition(" {")[0][:1000])]
    is_lone_list = len(lines) == 1 and re.search(r"\)\s*,\s*\(", lines[0]) is not None
    is_three = any(len(re.findall(TUPLE, line)) > 2 for line in rows)
    return 2 * len(rows) < len(lines) + 1 or is_three or (is_lone_list and not options.says_edges)


def read(document: Document, reading: Reading) -> AnyGraph:
    line, _ = reading.past_titles(document.head, _START, "a bracket, or a call such as Graph(...)")
    return read_text(document.text.split("\n", line - 1)[-1].lstrip(), line, reading)


def read_text(text: str, line: int, reading: Reading) -> AnyGraph:
    if start := _START.match(text):
        assigned = re.search(r"\b(\w++)\s*+:?=", start[0])
        text = text[start.start("name" if start["name"] else "bracket") :]
        if assigned:  # only to look at it, as in Sage's manual
            text = re.sub(rf"[;\n] *+{assigned[1]}(?:\.(?:show|plot)\(\))?\s*+\Z", "", text)
        if text.startswith(("graph", "matrix")):  # Macaulay2's comments
            text = re.sub(r"(?<![^\s;])--\s.*", "", text)
    text = re.sub(r"(?m)^o[0-9]++ : [\w -<]*+$", "", text)  # Macaulay2 prints the type below
    text = re.sub(r"(?m)^[ \t]*(?:\.\.\.\.:|\.\.\. (?=.*[\])}]))", "", text)  # prompts that go on
    top = brackets.parse(re.sub(r"^graph\s+(?=matrix)", "", text), line)
    node = _expression(top)
    if not isinstance(node, Group) or not node.name:
        return python.read_literal(node, reading)
    for system in _SYSTEMS:
        if system.is_call(node):
            graph: AnyGraph = system.read(node, reading)
            return graph
    if node.bracket == "[" and re.match("Int|Float|Bool|Any", node.name):  # Julia's typed arrays
        node.name = ""
        return python.read_literal(node, reading)
    raise fault(node, f"the call {shown(node)} is not read; nothing is evaluated")


def _expression(top: Group) -> Node:
    """The one value, or all the rows or pairs that stand side by side."""
    if not top.items:
        raise fault(top, "it holds nothing")
    first, *rest = top.items
    if isinstance(first, Group) and first.name == "Graph" and brackets.is_dict(top):
        first.items += rest  # Macaulay2 closes the brace on the first line
        return first
    if not isinstance(first, Group) or first.name or not _is_row(first, bool(rest)):
        if rest:
            raise fault(rest[0], f"{shown(rest[0])} comes after the graph, and may change it")
        return first
    for item in rest:
        if not isinstance(item, Group) or item.name or item.bracket != first.bracket:
            raise fault(item, f"{shown(item)} comes after the graph, and may change it")
    return top


def _is_row(group: Group, has_company: bool) -> bool:
    """Whether the group is one edge, or one row of a matrix."""
    if brackets.is_dict(group):
        fields = dict(brackets.entries(group))
        has_ends = end_columns(fields, WORDY_ENDS + LETTER_ENDS * has_company) is not None
        return has_ends and all(isinstance(value, Word) for value in fields.values())
    is_flat = all(isinstance(item, Word) for item in group.items) and not group.breaks
    if group.bracket == "(":
        return has_company or any(isinstance(item, Word) for item in group.items[:2])
    return is_flat and has_company
