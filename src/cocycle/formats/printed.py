"""What the commands print, as text or with --json, read back."""

import json
import re

from cocycle.core.codec import Json, decode_label, parse_json
from cocycle.core.labels import Vertex, label_text, listing
from cocycle.formats.expressions import CAPTION, split_outside_brackets
from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import not_a
from cocycle.formats.text.words import label_of
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

_INFO = re.compile(r"vertices ([0-9]{1,9}+): (.*+)\nedges ([0-9]{1,9}+): ?(.*+)")
_BELOW_INFO = re.compile(r"(?:genus|fingerprint|divisor|degree|note:|beside it,) ")
_LONGEST = 200  # characters of an edge, in which each dash is tried as the one between the ends
_SECONDARY = ("script", "odometer")  # how the answer was reached
_SECOND_COLUMN = re.compile(r"[^\W\d]{2,}+ *+(?:\n|$)")  # of a header, such as divisor chips
_NEXT_LINE = re.compile(r"\n(?:script|odometer|degree|steps|tree edges|is \w++:|note:)\s")


def matches(document: Document, options: Options) -> bool:
    return re.match(r"vertices [0-9]++:", document.opening) is not None


def read(document: Document, reading: Reading) -> AnyGraph:
    """The graph that `cocycle info` shows."""
    if (found := _INFO.match(document.opening)) is None:
        raise FormatError("it begins as the output of cocycle info does, but is not all of that")
    n, names, m, items = found.groups()
    for line in document.head[2:]:
        is_board = "\nboard\n" in document.opening and ": " not in line[1]
        if not is_board and not _BELOW_INFO.match(line[1]):
            raise not_a(line, "a line of cocycle info; keep one graph")
    label = {x.strip(): label_of(x.strip()) for x in split_outside_brackets(names)}
    rows = []
    for item in split_outside_brackets(items):
        pair, _, length = item.strip().partition(" (length ")
        halves = [(pair[:k], pair[k + 1 :]) for k, x in enumerate(pair[:_LONGEST]) if x == "-"]
        ends = [[label[u], label[v]] for u, v in halves if u in label and v in label]
        rows += [ends[0] + [length[:-1]] * bool(length)] if len(ends) == 1 else []
    if (len(label), len(rows)) != (int(n), int(m)):
        raise FormatError(f"it announces {m} edges, but is abridged or unclear; use info --json")
    return read_json({"vertices": [*label.values()], "edges": rows}, reading)


def has_graph(data: dict[str, Json]) -> bool:
    rows, is_listed = data.get("edges"), isinstance(data.get("vertices"), list)
    is_table = isinstance(rows, list) and all(isinstance(x, list) and 1 < len(x) < 4 for x in rows)
    return is_listed and is_table and ("fingerprint" in data or "orientation" in data)


def read_json(data: dict[str, Json], reading: Reading) -> AnyGraph:
    edges = [(decode_label(u), decode_label(v)) for u, v, *_ in data["edges"]]
    lengths = ["".join(map(label_text, row[2:])) for row in data["edges"]]
    vertices = list(map(decode_label, data["vertices"]))
    return Draft(edges, vertices, {"length": lengths} if any(lengths) else {}).build(reading)


def answer(text: str, vertices: tuple[Vertex, ...], reading: Reading) -> tuple[str, str]:
    """The caption and the text of the one value among the lines. Without any, "" and all."""
    if re.match(r'\s*+\{"\w++": ', text) and re.search(r'"vertices": \[|": \{"', text):
        text = _as_lines(parse_json(text)) or text
    found = [x for x in CAPTION.finditer(text) if x[1] not in vertices]
    found = [x for x in found if not _SECOND_COLUMN.match(text, x.end())]
    found = [x for x in found if x[1] not in _SECONDARY] or found
    if len(found) > 1:
        raise FormatError(f"it holds {listing([x[1] for x in found])}; keep one")
    if not found:
        return "", text
    above, rest = text[: found[0].start()], text[found[0].end() :]
    end = below.start() if (below := _NEXT_LINE.search(rest)) else len(rest)
    if others := (above + rest[end:]).strip():
        reading.note(f"only the {found[0][1]} is read, and not {brief(others)}")
    return found[0][1], "\n" * above.count("\n") + rest[:end]


def _as_lines(data: dict[str, Json]) -> str:
    listed, lines = data.get("vertices"), []
    for key, value in data.items():
        if CAPTION.fullmatch(caption := key.replace("_", " ")) and isinstance(value, list | dict):
            is_vector = isinstance(value, list) and caption != "orientation"
            if is_vector and isinstance(listed, list) and len(listed) == len(value):
                value = dict(zip(map(_text, listed), value, strict=True))
            if isinstance(value, dict):
                entries = (f"{json.dumps(v, ensure_ascii=False)}: {_text(value[v])}" for v in value)
                lines.append(f"{caption} {{{', '.join(entries)}}}")
            else:
                lines.append(f"{caption} [{', '.join(map(_text, value))}]")
    return "\n".join(lines)


def _text(data: Json) -> str:
    return label_text(decode_label(data))
