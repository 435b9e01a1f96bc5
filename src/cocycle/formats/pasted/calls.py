"""What the systems' constructors share: arguments, options, and a declared list of vertices."""

from collections.abc import Container

from cocycle.core.labels import Vertex
from cocycle.formats.pasted.brackets import Group, Node, Pair, Word, elements, fault, label


def arguments(
    call: Group, operator: str, known: Container[str], idle: Container[str]
) -> tuple[list[Node], dict[str, Node]]:
    """By position, and the `known` ones by name. The `idle` ones cannot change the graph."""
    given, named = [], {}
    for item in call.items:
        if not isinstance(item, Pair) or item.operator != operator or type(item.left) is not Word:
            given.append(item)
        elif item.left.text in known and item.left.text not in named:
            named[item.left.text] = item.right
        elif item.left.text not in idle:
            raise fault(item, f"the option {item.left.text[:60]!r} of {call.name} is not read")
    if not given and not named:
        raise fault(call, f"{call.name} has no arguments")
    return given, named


def wrong_arguments(call: Group) -> Exception:
    return fault(call, f"these arguments of {call.name} are not read; give it a list of edges")


def labels(node: Node) -> list[Vertex]:
    return list(map(label, elements(node)))


def is_word(node: Node | None, *texts: str) -> bool:
    return isinstance(node, Word) and node.text in texts
