"""Numbered lines, and what kind of line each is."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from cocycle.core.foreign.columns import WORDY_ENDS, end_columns
from cocycle.formats.text.words import is_number, loose_words
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError, InputError

Line = tuple[int, str]

COMMENT = ("#", "%", "//")
NAUTY_REMARK = (">A ", ">Z ")
MOST_TITLES = 10  # lines above the data; more words than that are not a title


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file name or a line number in front of any complaint about the input."""
    try:
        yield
    except InputError as error:
        prefix = f"line {place}" if isinstance(place, int) else place
        raise type(error)(f"{prefix}: {error}") from None


def content_lines(text: str) -> tuple[list[int], list[str]]:
    """Line numbers and lines, without blank lines and comments."""
    lines = text.split("\n")
    stripped = map(str.lstrip, lines)
    numbers = [i for i, line in enumerate(stripped, 1) if line and not line.startswith(COMMENT)]
    return numbers, [lines[i - 1] for i in numbers]


def content(lines: Iterable[Line]) -> Iterator[Line]:
    """The same for a stream, with each line stripped. A spreadsheet's empty row is blank too."""
    for number, line in lines:
        if (line := line.strip()).strip(",; \t") and not line.startswith(COMMENT):
            yield number, line


def without_remarks(lines: Iterable[Line]) -> Iterator[Line]:
    return (line for line in lines if not line[1].startswith(NAUTY_REMARK))


def is_prose(line: str) -> bool:
    """Whether a line may be a title: it has words, and is neither mostly numbers nor code."""
    words = loose_words(line)
    return (
        2 * sum(map(is_number, words)) <= len(words)
        and any(map(str.isalpha, line))
        and not re.search(r"\w[(\[{]|=\s*[(\[{]|--|->|[{}]", line)
    )


def after_titles(lines: Iterable[Line], start: re.Pattern[str]) -> tuple[list[Line], Line] | None:
    """The titles above the first line that begins with `start`, and that line.

    None if anything else stands above it.
    """
    titles: list[Line] = []
    for number, line in islice(lines, MOST_TITLES + 1):
        if start.match(line):
            return titles, (number, line)
        words = loose_words(line)
        if not is_prose(line) or end_columns(words[:2], WORDY_ENDS):  # the header of an edge list
            break
        titles.append((number, line))
    return None


def not_a(line: Line, what: str) -> FormatError:
    return FormatError(f"line {line[0]}: {brief(line[1].strip())} is not {what}")


def require_count(line: int, announced: int, found: int, noun: str) -> None:
    if announced != found:
        raise FormatError(
            f"line {line}: it announces {brief(announced)} {noun}, but {found} follow"
        )
