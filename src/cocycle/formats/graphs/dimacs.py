"""DIMACS: maximum flow problems, and plain graphs.

    "p max" N M, lines "n" vertex ("s" | "t"), and M lines "a" tail head capacity
    "p edge" N M, and M lines "e" end end [weight]        comments begin with "c"

Vertices are numbered from 1. The evidence is the "p" line.
"""

import re
from collections.abc import Iterator
from itertools import islice

from cocycle.core.graph import Graph
from cocycle.core.network import Network
from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.graphs.flat import Flat
from cocycle.formats.options import Options, Reading, ambiguous
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import Line, after_titles, content, located, not_a, require_count
from cocycle.formats.text.words import integer_of, numbered_vertex
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import check_size

_START = re.compile(r"p\s+(max|edges?|col|band|clq|graph)\s+(\S+)\s+([^\s,;]+)[\s,;]*$", re.I)


def _uncommented(document: Document) -> Iterator[Line]:
    return (line for line in content(document.peek()) if not re.match(r"[cC](?:$|[\s,;])", line[1]))


def find_start(document: Document, start: re.Pattern[str]) -> tuple[list[Line], Line] | None:
    return after_titles(_uncommented(document), start)


def body(
    document: Document, start: re.Pattern[str], missing: str, reading: Reading
) -> tuple[int, re.Match[str], Iterator[Line]]:
    """The number of the "p" line, what it says, and the lines below it."""
    found = find_start(document, start)
    match = start.match(found[1][1]) if found else None
    if found is None or match is None:
        raise FormatError(f"it does not begin with {missing}")
    for title in found[0]:
        reading.skip_title(*title)
    return found[1][0], match, islice(_uncommented(document), len(found[0]) + 1, None)


def matches(document: Document, options: Options) -> bool:
    return find_start(document, _START) is not None


def read(document: Document, reading: Reading) -> AnyGraph:
    first, start, lines = body(
        document, _START, "'p max N M' or 'p edge N M', as DIMACS does", reading
    )
    is_network = start[1].lower() == "max"
    with located(first):
        n, m = (integer_of(word, "a count", 0) for word in start.group(2, 3))
        check_size(n, m)
    edges, weights, numbers, terminals = [], [], [], {}
    for line in lines:
        match line[1].lower().rstrip(",; \t").split():
            case ["a", u, v, capacity] if is_network:
                weights.append(capacity)
            case ["e", u, v, *weight] if not is_network and len(weight) < 2:
                weights.append("".join(weight))
            case ["n" | "v", _, *_] if not is_network:
                reading.note("the weights and places of the vertices are not read")
                continue
            case ["n", v, "s" | "t" as role] if is_network and role not in terminals:
                with located(line[0]):
                    terminals[role] = numbered_vertex(v, 1, n)
                continue
            case _:
                raise not_a(line, "a line of DIMACS that belongs here")
        with located(line[0]):
            edges.append((numbered_vertex(u, 1, n), numbered_vertex(v, 1, n)))
        numbers.append(line[0])
    how = reading.options.both_directions
    if (
        is_network
        or len(edges) != 2 * m
        or how == "keep"
        or sorted(edges) != sorted(e[::-1] for e in edges)
    ):
        require_count(first, m, len(edges), "edges")
    elif m and how is None:
        doubt = f"line {first}: it announces {m} edges, and lists each in both directions"
        raise ambiguous(doubt, "both_directions", "merge")
    return Draft(
        [*edges],
        range(1, n + 1),
        {"capacity" if is_network else "weight": weights} if is_network or any(weights) else {},
        numbers,
        is_network,
        may_be_doubled=True,
        terminals=(terminals.get("s"), terminals.get("t")),
    ).build(reading)


def write(graph: object, format: str) -> str:
    flat = Flat.of(graph, format, (Graph, Network), labelled=False)
    lines = [f"p {'max' if flat.terminals else 'edge'} {len(flat.names)} {len(flat.ends)}"]
    lines += [f"n {v + 1} {role}" for v, role in zip(flat.terminals.values(), "st", strict=False)]
    if flat.terminals:
        lines += [
            f"a {u + 1} {v + 1} {x}" for (u, v), x in zip(flat.ends, flat.weights, strict=True)
        ]
    else:
        lines += [f"e {min(ends) + 1} {max(ends) + 1}" for ends in flat.ends]
    return "\n".join(lines) + "\n"
