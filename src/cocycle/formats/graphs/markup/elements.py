"""XML as a tree with line numbers, for GraphML and GEXF. Entities are never expanded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from cocycle.formats.text.lines import located, require_count
from cocycle.formats.text.words import integer_of
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import check_depth

_ROOT = re.compile(
    r"(?:\s|<\?(?s:.*?)\?>|<!--(?s:.*?)-->|<!DOCTYPE[^\[>]*+(?:\[[^\]]*+\])?>)*+<(?:\w+:)?([\w.-]+)[\s>/]"
)


def root_tag(text: str) -> str | None:
    match = _ROOT.match(text)
    return match[1] if match else None


@dataclass(slots=True)
class Element:
    tag: str  # without its namespace
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            yield child
            yield from child.descendants()

    def fault(self, text: str) -> FormatError:
        return FormatError(f"line {self.line}: {text}")

    def __getitem__(self, name: str) -> str:
        if name not in self.attributes:
            raise self.fault(f"a <{self.tag}> has no {name}")
        return self.attributes[name]

    def choice(self, name: str, meanings: dict[str, bool], default: bool) -> bool:
        if (word := self.attributes.get(name)) is not None and word.lower() not in meanings:
            raise self.fault(f"{name} must be {' or '.join(meanings)}, not {brief(word)}")
        return default if word is None else meanings[word.lower()]

    def require_only(self, *tags: str) -> None:
        """Anything else might be an edge that is misspelt, or a kind that is not read."""
        for child in self.children:
            if child.tag not in tags:
                raise child.fault(f"a <{child.tag}> inside a <{self.tag}> is not read")
        if self.text:
            raise self.fault(f"the text {brief(self.text)} stands loose in this <{self.tag}>")

    def require_all_read(self, *lists: list["Element"]) -> None:
        """No node or edge may hide where none is looked for."""
        read = {id(element) for elements in lists for element in elements}
        for element in self.descendants():
            if element.tag in ("node", "edge") and id(element) not in read:
                raise element.fault(f"this <{element.tag}> is out of place")

    def require_count(self, name: str, found: int, noun: str) -> None:
        if name in self.attributes:
            with located(self.line):
                announced = integer_of(self.attributes[name], name)
            require_count(self.line, announced, found, noun)


def parse(text: str) -> Element:
    parser, stack = expat.ParserCreate("utf-8"), [Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber)
        check_depth(len(stack), element.line, "elements")
        stack[-1].children.append(element)
        stack.append(element)

    def keep(piece: str) -> None:
        if stack[-1].pieces or not piece.isspace():
            stack[-1].pieces.append(piece)

    def refuse_entity(*_: object) -> None:
        raise FormatError(f"line {parser.CurrentLineNumber}: an XML entity is refused")

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: stack.pop()
    parser.CharacterDataHandler = keep
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(text.lstrip().encode(errors="surrogatepass"), True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise FormatError(f"line {error.lineno}: not valid XML: {reason}") from None
    return stack[0].children[0]
