"""DIMACS's flow problems and plain graphs, and the .gr files of the PACE challenges.

    "p max" N M, lines "n" vertex ("s" | "t"), and M lines "a" tail head capacity
    "p edge" N M, and M lines "e" end end [weight]
    "p" problem of PACE N M, and M lines: end end        comments begin with "c"

Vertices are numbered from 1. The evidence is the "p" line.
"""

import re
from collections.abc import Iterator

from cocycle.core.graph import Graph
from cocycle.core.network import Network
from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.graphs.flat import Flat
from cocycle.formats.options import Options, Reading, ambiguous
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import Line, after_titles, located, not_a, require_count
from cocycle.formats.text.words import integer_of, loose_words, numbered_vertex, without_remark
from cocycle.runtime.limits import check_size

_PACE = "tw|td|tdp|tww|cep|ds|vc"
_COUNTS = r"[\s,;]+([^\s,;]+)" * 2
_START = re.compile(rf"p[\s,;]+(max|edges?|col|band|clq|graph|{_PACE}){_COUNTS}[\s,;]*$", re.I)


def _uncommented(document: Document) -> Iterator[Line]:
    return (line for line in document.peek_content() if not re.match(r"[cC](?:$|[\s,;])", line[1]))


def matches(document: Document, options: Options) -> bool:
    return after_titles(_uncommented(document), _START) is not None


def read(document: Document, reading: Reading) -> AnyGraph:
    what = "a line such as 'p max N M', 'p edge N M' or 'p tw N M'"
    first, start = reading.past_titles(_uncommented(document), _START, what)
    _, problem, *counts = loose_words(start.lower())
    is_network, is_pace = problem == "max", problem in _PACE.split("|")
    with located(first):
        n, m = (integer_of(word, "a count", 0) for word in counts)
        check_size(n, m)
    edges, weights, numbers, terminals = [], [], [], {}
    for line in (line for line in _uncommented(document) if line[0] > first):
        text = without_remark(line[1]).lower()
        match loose_words(text) if is_pace else text.split():
            case [u, v] if is_pace:
                pass
            case _ if is_pace:
                raise not_a(line, "an edge")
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
    is_doubled = len(edges) == 2 * m and sorted(edges) == sorted(e[::-1] for e in edges)
    if is_network or how == "keep" or not is_doubled:
        require_count(first, m, len(edges), "edges")
    elif m and how is None:
        doubt = f"line {first}: it announces {m} edges, and lists each in both directions"
        raise ambiguous(doubt, "both_directions", "merge")
    stated = terminals.get("s"), terminals.get("t")
    draft = Draft([*edges], range(1, n + 1), {}, numbers, is_network, terminals=stated)
    if is_network or any(weights):
        draft.columns["capacity" if is_network else "weight"] = weights
    draft.may_be_doubled = True
    return draft.build(reading)


def write(graph: object, format: str) -> str:
    flat = Flat.of(graph, format, (Graph, Network), labelled=False)
    lines = [f"p {'max' if flat.terminals else 'edge'} {len(flat.names)} {len(flat.ends)}"]
    lines += [f"n {v + 1} {role}" for v, role in zip(flat.terminals.values(), "st", strict=False)]
    for u, v, x in flat.edges():
        lines.append(f"a {u + 1} {v + 1} {x}" if x else f"e {min(u, v) + 1} {max(u, v) + 1}")
    return "\n".join(lines) + "\n"
