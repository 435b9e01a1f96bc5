"""From an open source to its values: which format it has, and what was assumed in reading it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from cocycle.core.foreign import graph6
from cocycle.core.foreign.notices import warn
from cocycle.formats import catalogue
from cocycle.formats.catalogue import Reader
from cocycle.formats.graphs import unread
from cocycle.formats.options import Options, Reading
from cocycle.formats.pasted import statement
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import located
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

Item = Callable[[], Any]
"""One value of a file, built only if it is wanted."""

Open = Callable[[bytes | None, Any, str | None], Document]

_MOST_ALIKE = 2  # notices that differ only in their particulars; more are given as one
_PARTICULARS = re.compile(r"""^line [0-9]+:|'[^']*'|"[^"]*\"""")
_MOST_NOTICES = 20  # of one file; a sweep may meet the same doubt a million times


class EmptyFileError(FormatError):
    """It has nothing but blank lines and comments."""


class Notices:
    """Gives each notice about a file once."""

    def __init__(self, name: str) -> None:
        self._name, self._given = name, set[str]()

    def give(self, notices: list[str]) -> None:
        kinds: dict[str, list[str]] = {}
        for text in dict.fromkeys(notices):
            kinds.setdefault(_PARTICULARS.sub("", text), []).append(text)
        for text in (text for alike in kinds.values() for text in _summary(alike)):
            if text not in self._given and len(self._given) <= _MOST_NOTICES:
                self._given.add(text)
                is_last = len(self._given) > _MOST_NOTICES
                warn(f"{self._name}: {'further notices are left out' if is_last else text}")


def _summary(alike: list[str]) -> list[str]:
    if len(alike) <= _MOST_ALIKE:
        return alike
    others = [" ".join(_PARTICULARS.findall(text)).replace(":", "", 1) for text in alike[1:]]
    return [f"{alike[0]}; likewise {', '.join(others[:8] + ['...'] * (len(others) > 8))}"]


@dataclass
class Recognised:
    reader: Reader
    content: Any  # a `Document`, or for a binary format the stream
    options: Options

    def items(self, notices: Notices) -> Iterator[Item]:
        def build(record: Any) -> Any:
            reading = Reading(self.options, list(getattr(self.content, "notices", ())))
            value = self.reader.read(record, reading)
            notices.give(reading.notices)
            return value

        records = self.reader.records(self.content) if self.reader.records else [self.content]
        return (partial(build, record) for record in records)


def refuse_binary(start: bytes | None) -> None:
    for signature, what in unread.BINARY.items():
        if start and re.match(signature, start):
            raise FormatError(f"cocycle does not read this: it is {what}")


def recognise(start: bytes | None, stream: Any, options: Options, open: Open) -> Recognised:
    """From what `opened` gives."""
    reader = _choose(catalogue.BINARY, options, lambda reader: reader.matches(start or b""))
    if reader is None:
        refuse_binary(start)
        return recognise_text(open(start, stream, options.encoding), options)
    if start is None:
        raise FormatError(f"{options.format} is binary, so the file must be opened as such")
    options.refuse_claims("this format", reader.takes)
    return Recognised(reader, stream, options)


def recognise_text(document: Document, options: Options) -> Recognised:
    if not document.head and options.format is None:
        raise EmptyFileError("it is empty")
    document = statement.without_questions(document)
    reader = _choose(catalogue.TEXT, options, lambda reader: reader.matches(document, options))
    if reader is None:
        raise _unrecognised(document)
    options.refuse_claims("this format", reader.takes)
    return Recognised(reader, document, options)


def _choose(
    readers: tuple[Reader, ...], options: Options, matches: Callable[[Reader], bool]
) -> Reader | None:
    if options.format is None:
        return next(filter(matches, readers), None)
    spelt = filter(matches, (reader for reader in readers if options.format in reader.spells))
    return next(spelt, None) or next((r for r in readers if options.format in r.names), None)


def _unrecognised(document: Document) -> FormatError:
    number, line = document.head[len(document.head) // 2]
    if len(document.head) == 1 and re.fullmatch(r"[?-~]\S+", line):
        with located(f"line {number}: it is one word, so an end is missing; or else"):
            graph6.decode(line)
    cells = document.first_rows.cells
    width = len(cells[len(cells) // 2]) if cells else 0
    return FormatError(
        f"line {number}: {brief(line)} fits no format that cocycle reads; it has {width} "
        f"column{'s' * (width != 1)}, where edges without a header have two or three"
    )
