"""The brackets, calls and operators that most languages share, parsed into a tree."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from cocycle.core.labels import Vertex
from cocycle.formats.text.words import is_number, label_of
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import check_depth

_TOKEN = re.compile(
    r"""(?P<comment>\#[^\n]*+|(?<![^\n])[ \t]*+(?:%|//|--\s)[^\n]*+|\(\*(?:[^*]|\*(?!\)))*+\*\))
    |(?P<string>[rRu]?(?:'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+"))
    |(?P<operator><->|->|=>|:=|--|[:=↔→\uf3d4\uf3d5]|\\\[\w++\])
    |(?P<mark>[\[\](){};,\n])
    |(?P<word>(?:(?!<->|->|--)[^\s\[\](){}:;,=↔→\uf3d4\uf3d5\#])++)""",
    re.X,
)
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_SPELLINGS = {
    **dict.fromkeys(("--", "↔", "\uf3d4", r"\[UndirectedEdge]", r"\[TwoWayRule]"), "<->"),
    **dict.fromkeys(("→", "\uf3d5", r"\[DirectedEdge]", r"\[Rule]"), "->"),
    ":=": "=",
}
_SCALAR = re.compile(r"(?:np\.|numpy\.)(?:u?int|float|str_|longlong)\w*|Integer|Decimal|ZZ|QQ")
_PREFIXES = ("graph", "digraph", "matrix", "set")  # Macaulay2 puts a space before the bracket
_NOTHING = ("None", "null", "nan", "NaN")
_BARE_LABEL = re.compile(r"[^\W\d][\w']*+|-?[0-9]\w*+")


@dataclass(slots=True)
class Word:
    text: str
    line: int
    is_quoted: bool = False


@dataclass(slots=True)
class Group:
    """What stands between two brackets. With a `name` before them, it is a call."""

    bracket: str
    line: int
    name: str = ""
    items: list["Node"] = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)  # where Julia would begin a row
    has_commas: bool = False


@dataclass(slots=True)
class Pair:
    operator: str
    line: int
    left: "Node"
    right: "Node"


Node = Word | Group | Pair


def fault(node: Node, text: str) -> FormatError:
    return FormatError(f"line {node.line}: {text}")


def shown(node: Node) -> str:
    if isinstance(node, Group):
        return brief(f"{node.name}{node.bracket}...{_CLOSING.get(node.bracket, '')}")
    return brief(node.text if isinstance(node, Word) else f"... {node.operator} ...")


def parse(text: str, line: int = 1) -> Group:
    """All that stands at the top level, as one group without brackets."""
    tokens = _tokens(text, line)
    return _filled(Group("", line), tokens, 0)


def single(text: str, line: int) -> Node:
    first, *rest = parse(text, line).items or [Word("", line)]
    if rest:
        raise fault(rest[0], f"{shown(rest[0])} stands after the closing bracket")
    return first


def _tokens(text: str, line: int) -> Iterator[tuple[str, str, int]]:
    for match in _TOKEN.finditer(text):
        kind, token = str(match.lastgroup), match[0]
        if kind == "word" and text[match.end() : match.end() + 1] in ("(", "[", "{"):
            kind = "name"
        elif kind == "word" and token.lower() in _PREFIXES:
            kind = "name" if re.compile(r"\s*[({\[]").match(text, match.end()) else kind
        if kind != "comment":
            yield kind, token, line
        line += token.count("\n")


def _filled(group: Group, tokens: Iterator[tuple[str, str, int]], depth: int) -> Group:
    check_depth(depth, group.line, "brackets")
    name, operator, after_comma = "", "", True
    for kind, token, line in tokens:
        node: Node
        if kind == "name":
            name = token
            continue
        if kind in ("word", "string"):
            node = Word(token, line) if kind == "word" else Word(_unquoted(token), line, True)
        elif token in _CLOSING:
            node, name = _scalar(_filled(Group(token, line, name), tokens, depth + 1)), ""
        elif token == "\n":
            group.breaks += [len(group.items)] * (not operator)
            continue
        elif operator:
            raise FormatError(f"line {line}: {brief(token)} is out of place")
        elif kind == "operator" and not after_comma and not isinstance(group.items[-1], Pair):
            operator = _SPELLINGS.get(token, token)
            continue
        elif token == ";" or (token == "," and not after_comma):
            group.breaks += [len(group.items)] * (token == ";")
            group.has_commas |= token == ","
            after_comma = True
            continue
        elif token == _CLOSING.get(group.bracket):
            return group
        else:
            raise FormatError(f"line {line}: {brief(token)} is out of place")
        group.items.append(Pair(operator, line, group.items.pop(), node) if operator else node)
        operator, after_comma = "", False
    if group.bracket or operator:
        raise fault(group, "a bracket is never closed" if group.bracket else "it is cut short")
    return group


def _unquoted(token: str) -> str:
    body = token.lstrip("rRu")[1:-1]
    if token[0] in "rR" or "\\" not in body:
        return body

    def unescaped(match: re.Match[str]) -> str:
        if match[0][1] == "u":
            return str(json.loads(f'"{match[0]}"'))
        return chr(int(match[0][2:], 16)) if match[0][1] == "x" else match[0][1]

    return re.sub(r"""(?:\\u[0-9a-fA-F]{4})+|\\x[0-9a-fA-F]{2}|\\[\\'"/]""", unescaped, body)


def _scalar(group: Group) -> Node:
    """What prints as a call: np.int64(3), Fraction(3, 2), and Macaulay2's set {1, 2}."""
    if (group.name, group.bracket) == ("set", "{"):
        group.name = ""
    words = [item for item in group.items if isinstance(item, Word)]
    if group.name and len(words) == len(group.items):
        if len(words) == 1 and _SCALAR.fullmatch(group.name):
            return words[0]
        if len(words) == 2 and group.name == "Fraction":
            return Word(f"{words[0].text}/{words[1].text}", group.line)
    return group


def number_text(node: Node) -> str:
    """NumPy prints 2.0 as "2.", and a matrix may hold truth values."""
    if not isinstance(node, Word):
        raise fault(node, f"{shown(node)} is not a number")
    truths = {"true": "1", "false": "0"}
    return truths.get(node.text.lower(), node.text.removesuffix(".") or ".")


def is_none(node: Node) -> bool:
    return isinstance(node, Word) and not node.is_quoted and node.text in _NOTHING


def label(node: Node) -> Vertex:
    if isinstance(node, Group) and not node.name:
        return tuple(map(label, node.items))
    if isinstance(node, Word) and node.is_quoted:
        return node.text
    if isinstance(node, Word) and is_number(node.text):
        return label_of(number_text(node))
    if isinstance(node, Word) and _BARE_LABEL.fullmatch(node.text) and not is_none(node):
        return node.text
    raise fault(node, f"{shown(node)} is not a vertex; nothing is evaluated")


def elements(node: Node) -> list[Node]:
    is_call = isinstance(node, Group) and node.name in ("set", "frozenset", "list")
    if isinstance(node, Group) and is_call and len(node.items) < 2:
        return elements(node.items[0]) if node.items else []
    if not isinstance(node, Group) or node.name:
        raise fault(node, f"expected a list, not {shown(node)}")
    return node.items


def is_dict(node: Node) -> bool:
    items = node.items if isinstance(node, Group) else ()
    return any(isinstance(item, Pair) and item.operator in (":", "=>") for item in items)


def entries(node: Node) -> list[tuple[Vertex, Node]]:
    """Of a dict. JSON has only strings for keys, so "1" must be the vertex 1."""
    found = {}
    for item in elements(node):
        if not isinstance(item, Pair) or item.operator not in (":", "=>"):
            raise fault(item, "a dict needs one value for each key")
        if (key := loose_label(item.left)) in found:
            raise fault(item, f"the key {brief(key)} appears twice")
        found[key] = item.right
    return list(found.items())


def loose_label(node: Node) -> Vertex:
    return label_of(found) if isinstance(found := label(node), str) else found


def attributes(node: Node) -> dict[Vertex, str]:
    """A dict of an edge's attributes, as text."""
    return {
        key: "" if is_none(x) else x.text if isinstance(x, Word) else shown(x)
        for key, x in entries(node)
    }
