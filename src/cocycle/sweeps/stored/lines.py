"""The lines of a result file. docs/reference/sweeps.md describes them.

A graph's line stands alone, or belongs to a *group*: a batch or a shard, which is written at once
and closed by a line of counts. Lines of a group that was never closed do not count.
"""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from cocycle.core.codec import Json, parse_json
from cocycle.formats.text.lines import located
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError, InputError
from cocycle.sweeps.results import Tally
from cocycle.sweeps.stored.doubts import MARK, Width
from cocycle.sweeps.stored.identity import Settings
from cocycle.sweeps.tasks import Answer, is_exceptional

Line = dict[str, Json]

VERSION = 2
KILLS_ITS_WORKER = "it kills its worker"
_START = b'{"index": '
_ENVELOPE = "index", "graph", "shard", "batch", "task", "version", "settings"


def envelope(label: str, settings: Settings | None) -> Line:
    """With None for a line in a group. A line that needs no more than version 1 has that."""
    if settings == {}:
        return {"task": label, "version": 1}
    return {"task": label, "version": VERSION} | ({"settings": settings} if settings else {})


def answer_of(line: Line) -> Answer:
    return {key: x for key, x in line.items() if key not in _ENVELOPE}


def with_answer(line: Line, answer: Answer) -> Line:
    head = {key: line[key] for key in _ENVELOPE[:2]}
    return head | answer | {key: line[key] for key in _ENVELOPE[2:] if key in line}


def group_of(line: Line) -> tuple[str, int] | None:
    return next(((key, line[key]) for key in ("shard", "batch") if key in line), None)


def has_hit_a_limit(line: Line) -> bool:
    """Of time or of memory."""
    error = str(line.get("error"))
    is_short = "memory" in error.lower() or error == KILLS_ITS_WORKER
    return bool(line.get("status") == "time-limit" or (line.get("status") == "failed" and is_short))


def is_in_doubt(line: Line, width: Width) -> bool:
    """Of a graph's line, or of the counts of a shard. Those of a batch do not name its graphs."""
    if line.keys() >= MARK.keys() or line.get("error") == KILLS_ITS_WORKER:
        return False
    if "graph" not in line:
        return any(map(width.has_wide_peers, line["examples"].values()))
    return line.get("status") not in ("malformed", "disconnected") and width.is_wide(line["graph"])


def encoded(line: Line) -> bytes:
    return json.dumps(line).encode() + b"\n"


def format_lines(
    indices: Sequence[int], graphs: list[str], answers: list[Answer], ending: Line, keeps_all: bool
) -> tuple[bytes, Tally]:
    """Most answers in a batch are one of a few objects, so each is encoded once."""
    identities = list(map(id, answers))
    places = dict(zip(reversed(identities), reversed(range(len(answers))), strict=True))
    tally, endings = Tally(), {}
    for identity, times in Counter(identities).items():
        answer, later = answers[places[identity]], range(places[identity], len(answers))
        if keeps_all or is_exceptional(answer):
            endings[identity] = json.dumps(answer | ending)[1:]
        alike = ((indices[p], graphs[p]) for p in later if answers[p] is answer)
        tally.add(answer, times, alike, ending.get("shard"))
    quoted = map(json.encoder.encode_basestring_ascii, graphs if endings else ())
    rows = zip(indices, quoted, identities, strict=False)
    lines = [f'{{"index": {i}, "graph": {g}, {endings[a]}\n' for i, g, a in rows if a in endings]
    return "".join(lines).encode(), tally


def counts_line(first: int, tally: Tally, ending: Line) -> bytes:
    counts = {"count": tally.count, "distribution": tally.distribution, "examples": tally.examples}
    return encoded({"index": first} | counts | ending)


def _is_count(value: Json) -> bool:
    return type(value) is int and value >= 0


def _is_whole(line: Line) -> bool:
    group, has_settings = group_of(line), isinstance(line.get("settings"), dict)
    if not _is_count(line["index"]) or (group and not _is_count(group[1])):
        return False
    if "graph" in line:
        is_placed = line["version"] == 1 or has_settings or group
        is_named = "error" not in line or isinstance(line.get("status"), str)
        return bool(isinstance(line["graph"], str) and answer_of(line) and is_placed and is_named)
    counts, examples = line.get("distribution"), line.get("examples")
    return bool(
        group
        and has_settings
        and isinstance(counts, dict)
        and isinstance(examples, dict)
        and counts.keys() == examples.keys()
        and all(map(_is_count, counts.values()))
        and sum(counts.values()) == line.get("count")
    )


def _parsed(data: bytes) -> Line:
    line = parse_json(data) if data.startswith(_START) else None
    if not isinstance(line, dict) or not line.keys() > {"index", "task", "version"}:
        raise FormatError("this is not a result of a sweep")
    if line["version"] not in range(1, VERSION + 1):
        raise FormatError(
            f"it has version {brief(line['version'])}, but this cocycle reads up to {VERSION}"
        )
    if not _is_whole(line):
        raise FormatError(f"this result of version {line['version']} is damaged")
    return line


def whole_lines(file: Any) -> Iterator[tuple[Line, bytes]]:
    """Each line, parsed and as it stands. A last line that a crash tore is passed over."""
    for number, data in enumerate(file, 1):
        start = data[: len(_START)].rstrip(b"\0")
        if data.endswith(b"\n") or not _START.startswith(start):
            try:
                yield _parsed(data), data
            except InputError:
                with located(number):
                    raise
