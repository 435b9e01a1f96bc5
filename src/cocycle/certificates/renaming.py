"""A verdict in the terms of the caller's metric graph, whose edges may be listed in another way."""

import json
import re
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

from cocycle.certificates.certificate import Verdict
from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.codec import Json, decode_fraction
from cocycle.runtime.arguments import parse_integer

# A label that looks like a point is quoted, and is passed over.
_POINT = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|\be(\d+)@([0-9./]+)""")


def _edges(graph: Json) -> list[tuple[str, str, Fraction]]:
    labels, lengths = list(map(json.dumps, graph["vertices"])), graph["lengths"]
    pairs = zip(graph["edges"], lengths, strict=True)
    return [(labels[u], labels[v], decode_fraction(length)) for (u, v), length in pairs]


def in_terms_of(verdict: Verdict, own: Json, meant: Json) -> Verdict:
    """The two graphs have one fingerprint. Equal parallel edges are matched in their order."""
    theirs, free = _edges(meant), defaultdict(list)
    for number, (u, v, length) in reversed(list(enumerate(theirs))):
        free[frozenset((u, v)), length].append(number)
    ours = _edges(own)
    numbers = [free[frozenset((u, v)), length].pop() for u, v, length in ours]

    def renamed(found: re.Match[str]) -> str:
        if found[1] is None:
            return found[0]
        (start, _, length), number, offset = ours[int(found[1])], numbers[int(found[1])], found[2]
        if theirs[number][0] == start:
            return f"e{number}@{offset}"
        if "." in offset:  # it was cut short
            return f"e{number}@({fraction_text(length)[:60]} - {offset})"
        from_the_end = length - Fraction(*map(parse_integer, offset.split("/")))
        return f"e{number}@{fraction_text(from_the_end)}"

    proved = tuple(_POINT.sub(renamed, line) for line in verdict.proved)
    return replace(verdict, subject=_POINT.sub(renamed, verdict.subject), proved=proved)
